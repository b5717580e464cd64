//! `proxlab plot`.

use crate::text::{Error, text};
use crate::{FigureFormat, FigureOptions, Scene};
use clap::Args;
use std::path::PathBuf;

pub const EXAMPLES: &str = "\
Examples:
  proxlab plot scene.json -o figure.svg
  proxlab plot problem.txt -o figure.pdf --views levels --width 7cm --hide title,arrows
  proxlab plot problem.txt -o figure.tex --mono --levels 1,2,4";

#[derive(Args)]
pub struct FigureFlags {
    /// The file to write, ending in .svg, .pdf or .tex (TikZ); - or none for SVG on standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The views, such as levels,penalty [default: those that the scene shows]
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    views: Vec<String>,
    /// The step to show [default: the scene's, or the last if it gives no view]
    #[arg(long, value_name = "K")]
    step: Option<usize>,
    /// The width on paper, such as 7cm or 3.3in. Type is 8 to 9 pt at any width [default: 12cm; for SVG, a screen's]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    width: Option<String>,
    /// Layers to leave out: title, labels, level-values, shading, path, inner-path, arrows, solution, cursor,
    /// stripes, checklist
    #[arg(long, value_name = "LAYERS")]
    hide: Vec<String>,
    /// The level lines: auto, round, equal, or values such as 1,2,4
    #[arg(long, value_name = "LEVELS", allow_hyphen_values = true)]
    levels: Option<String>,
    /// Black line art, with hatched boundaries and dashed curves
    #[arg(long)]
    mono: bool,
    /// The colours
    #[arg(long, value_parser = ["light", "dark"], default_value = "light")]
    theme: String,
}

impl FigureFlags {
    /// Writes the figure, and returns what is left to print.
    pub fn plot(self, scene: &Scene) -> Result<String, Error> {
        let Self { output, views, step, width, hide, levels, mono, theme } = self;
        let options = FigureOptions { views, step, width, hide, levels, mono, dark: theme == "dark" };
        let Some(path) = output.filter(|path| path.as_os_str() != "-") else {
            return Ok(String::from_utf8_lossy(&scene.plot(FigureFormat::Svg, &options)?).into_owned());
        };
        std::fs::write(&path, scene.plot(FigureFormat::of_path(&path)?, &options)?)
            .map_err(|error| text!("Cannot write {}: {}.", path.display().to_string(), error.to_string()))?;
        Ok(String::new())
    }
}
