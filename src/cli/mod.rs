//! The command line.

mod input;
mod plot;
mod table;

use crate::scene::Scene;
use crate::text::Error;
use clap::{Args, Parser};
use input::Input;
use plot::FigureFlags;
use std::io::{Read, Write};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  echo 'minimize (x-2)^2 + y^2 subject to x + y <= 1' | proxlab run -
  proxlab run problem.txt --set theta=softplus --set r=0.5 --start '0, 0.5'
  proxlab run scene.json --json
  proxlab run scene.json --path my-iterates.csv
  proxlab plot scene.json -o figure.svg
  proxlab run houses.csv --response price --center --scale --alpha 2

The exit code is 0 whenever a run took place, whatever its status, and 2 for refused input.";

/// Penalty, multiplier, minimax, proximal and splitting methods, one step at a time.
#[derive(Parser)]
#[command(name = "proxlab", version, after_help = EXAMPLES)]
enum Command {
    /// Run a scene, a problem or a table, and print its steps
    #[command(after_help = EXAMPLES)]
    Run {
        #[command(flatten)]
        format: Format,
        #[command(flatten)]
        input: Box<Input>,
    },
    /// Draw the page's views of a scene as an SVG, PDF or TikZ figure
    #[command(after_help = plot::EXAMPLES)]
    Plot {
        #[command(flatten)]
        figure: FigureFlags,
        #[command(flatten)]
        input: Box<Input>,
    },
    /// List the methods, with their options and defaults
    Methods,
}

#[derive(Args)]
#[group(multiple = false)]
struct Format {
    /// Print the whole trace as JSON
    #[arg(long)]
    json: bool,
    /// Print the steps as CSV
    #[arg(long)]
    csv: bool,
    /// The same with semicolons and decimal commas, for a spreadsheet in Portuguese or German
    #[arg(long)]
    csv_semicolon: bool,
    /// Print the steps as a LaTeX table
    #[arg(long)]
    latex: bool,
}

impl Command {
    fn carry_out(self, stdin: &mut dyn Read) -> Result<String, Error> {
        match self {
            Self::Run { input, format } => run(input.scene(stdin)?, &format),
            Self::Plot { figure, input } => figure.plot(&input.scene(stdin)?),
            Self::Methods => Ok(methods()),
        }
    }
}

/// What the program prints for these arguments and this standard input. The fuzz targets come in here.
///
/// # Panics
/// If the arguments are not the program's.
pub fn answer(arguments: &[&str], mut stdin: &[u8]) -> Result<String, Error> {
    Command::try_parse_from(["proxlab"].iter().chain(arguments)).expect("valid arguments").carry_out(&mut stdin)
}

/// Runs the `proxlab` program.
pub fn main() -> ExitCode {
    main_with(std::env::args_os()).into()
}

/// Runs the program on `arguments`, of which the first is its name, and returns its exit code. The Python package's
/// `proxlab` command comes in here.
pub fn main_with(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let output = Command::parse_from(arguments).carry_out(&mut std::io::stdin());
    let mut stdout = std::io::stdout();
    match output.map(|output| stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush())) {
        // A reader such as `head` may have seen enough.
        Ok(Err(error)) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("proxlab: cannot write the output: {error}");
            1
        }
        Ok(_) => 0,
        Err(error) => {
            eprintln!("proxlab: {error}");
            2
        }
    }
}

fn run(scene: Scene, format: &Format) -> Result<String, Error> {
    let trace = scene.run()?.finish();
    if format.csv || format.csv_semicolon || format.latex {
        // The table must stay a table, but how the run ended should not go unsaid.
        eprintln!("{}: {}", trace.status, trace.message);
        trace.notes.iter().for_each(|note| eprintln!("note: {note}"));
        trace.paths.iter().for_each(|path| eprintln!("{path}"));
    }
    Ok(match format {
        Format { json: true, .. } => serde_json::to_string(&trace).unwrap_or_default() + "\n",
        Format { csv: true, .. } => trace.to_csv(),
        Format { csv_semicolon: true, .. } => trace.to_csv_with_decimal_commas(),
        Format { latex: true, .. } => trace.to_latex(),
        _ => trace.to_table(),
    })
}

fn methods() -> String {
    let mut out = String::new();
    for method in crate::methods() {
        out += &format!("{} ({})\n  {}\n", method.id(), method.authors(), method.summary());
        for option in method.options() {
            let setting = format!("{} = {}", option.name(), option.default());
            out += &format!("    {setting:<28} {}\n    {:<28} Takes {}.\n", option.about(), "", option.allowed());
        }
        out.push('\n');
    }
    out
}
