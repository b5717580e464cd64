//! What the user chooses about a figure.

use super::drawing::{Medium, POINTS_PER_PIXEL, Style};
use crate::scene::{Layer, LevelLines, ViewState};
use crate::text::{Error, excerpt, text};
use std::path::Path;

const POINTS_PER_CM: f64 = 72.0 / 2.54;
/// Each unit, in the points of PDF. TeX's `pt` is a little smaller.
const UNITS: [(&str, f64); 5] =
    [("cm", POINTS_PER_CM), ("mm", 0.1 * POINTS_PER_CM), ("in", 72.0), ("pt", 72.0 / 72.27), ("bp", 1.0)];
/// In centimetres. Below the first, the ticks alone fill the figure.
const WIDTHS: [f64; 2] = [3.0, 100.0];
/// It fits the text of LaTeX's standard classes.
const USUAL_WIDTH: &str = "12cm";

/// The kind of file that a figure is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureFormat {
    /// Its text is set in the reader's fonts.
    Svg,
    /// One page of the figure's size, with its font embedded.
    Pdf,
    /// A `tikzpicture` to `\input`, whose labels are LaTeX.
    Tikz,
}

impl FigureFormat {
    /// The format that a file's ending asks for. A file with no ending is SVG.
    ///
    /// # Errors
    /// If the ending is none of `.svg`, `.pdf`, `.tex` and `.tikz`.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            None | Some("svg") => Ok(Self::Svg),
            Some("pdf") => Ok(Self::Pdf),
            Some("tex" | "tikz") => Ok(Self::Tikz),
            Some(_) => Err(Error::new(text!(
                "A figure is written as SVG, PDF or TikZ, so {} should end in .svg, .pdf or .tex.",
                path.display().to_string()
            ))),
        }
    }
}

/// The choices of `proxlab plot`. The default is the scene as the page shows it, in light colours.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FigureOptions {
    /// The ids of the views, such as `levels` and `penalty`. With none, those that the scene shows.
    pub views: Vec<String>,
    /// The step to show. With none, the scene's, or the last if the scene gives no view.
    pub step: Option<usize>,
    /// The width on paper, such as `7cm`, `85mm`, `3.3in` or `240pt`. With none, PDF and TikZ are 12 cm wide, and SVG
    /// is laid out for a screen.
    pub width: Option<String>,
    /// Layers to leave out, such as `title`, besides those that the scene hides.
    pub hide: Vec<String>,
    /// The level lines: `auto`, `round`, `equal`, or values such as `1, 2, 4`. With none, the scene's.
    pub levels: Option<String>,
    /// Whether to draw black line art.
    pub mono: bool,
    /// Whether to draw light on dark.
    pub dark: bool,
}

impl FigureOptions {
    pub(crate) fn style(&self, format: FigureFormat) -> Result<Style, Error> {
        let width = self.width.as_deref().or((format != FigureFormat::Svg).then_some(USUAL_WIDTH));
        let medium = match width {
            Some(width) => Medium::Paper { width: read_width(width)? / POINTS_PER_PIXEL },
            None => Medium::Screen,
        };
        Ok(Style::new(medium, self.mono, self.dark))
    }

    /// `view`, with what these options override.
    pub(crate) fn applied_to(&self, mut view: ViewState) -> Result<ViewState, Error> {
        view.step = self.step.unwrap_or(view.step);
        view.hide.extend(Layer::list(&self.hide.join(","))?);
        if let Some(levels) = &self.levels {
            view.level_lines = LevelLines::read(levels)?;
        }
        Ok(view)
    }
}

/// In points.
fn read_width(typed: &str) -> Result<f64, Error> {
    let length = typed.trim().to_lowercase().replace(',', ".");
    let in_unit = |(unit, points): (&str, f64)| Some(length.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points);
    let Some(points) = UNITS.into_iter().find_map(in_unit) else {
        return Err(Error::new(text!("“{}” is not a width.", excerpt(typed)))
            .with_mend(text!("Write a number and a unit, such as 7cm, 85mm, 3.3in or 240pt.")));
    };
    let [least, most] = WIDTHS;
    if !(least - 1e-9..=most + 1e-9).contains(&(points / POINTS_PER_CM)) {
        return Err(text!("A figure must be from {} to {} cm wide, and {} is not.", least, most, excerpt(typed)).into());
    }
    Ok(points)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_width_has_a_unit_and_a_sensible_size() {
        for typed in ["5.08cm", " 5,08 CM", "50.8mm", "2in", "144.54pt", "144bp"] {
            assert!((read_width(typed).unwrap() - 144.0).abs() < 1e-9, "{typed}");
        }
        for typed in ["", "7", "cm", "7px", "\\linewidth", "-7cm", "0cm", "29mm", "101cm", "nancm", "infcm"] {
            assert!(read_width(typed).is_err(), "{typed}");
        }
        assert!(read_width("30mm").is_ok() && read_width("100cm").is_ok());
    }
}
