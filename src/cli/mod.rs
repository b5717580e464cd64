//! The command line.

mod input;

use crate::text::Error;
use clap::{Args, Parser};
use input::Input;
use std::io::Write;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  echo 'minimize (x-2)^2 + y^2 subject to x + y <= 1' | proxlab run -
  proxlab run problem.txt --set theta=softplus --set r=0.5 --start '0, 0.5'
  proxlab run scene.json --json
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
    /// Print the steps as a LaTeX table
    #[arg(long)]
    latex: bool,
}

/// Runs the `proxlab` program.
pub fn main() -> ExitCode {
    let output = match Command::parse() {
        Command::Run { input, format } => run(&input, &format),
        Command::Methods => Ok(methods()),
    };
    match output.map(|output| std::io::stdout().write_all(output.as_bytes())) {
        // A reader such as `head` may have seen enough.
        Ok(Err(error)) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("proxlab: cannot write the output: {error}");
            ExitCode::FAILURE
        }
        Ok(_) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("proxlab: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(input: &Input, format: &Format) -> Result<String, Error> {
    let trace = input.scene()?.run()?.finish();
    if format.csv || format.latex {
        // The table must stay a table, but how the run ended should not go unsaid.
        eprintln!("{}: {}", trace.status, trace.message);
        trace.notes.iter().for_each(|note| eprintln!("note: {note}"));
    }
    Ok(match format {
        Format { json: true, .. } => serde_json::to_string(&trace).unwrap_or_default() + "\n",
        Format { csv: true, .. } => trace.to_csv(),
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
