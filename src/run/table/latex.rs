//! The table of steps for pdfLaTeX, with no package.
//!
//! A `tabular` neither wraps nor breaks across pages. So the table is cut into blocks that each fit the text of the
//! standard classes, and LaTeX breaks the pages between them.

use super::{Column, MAX_LISTED, name_parts};
use crate::run::Trace;
use crate::text::{latex, number, translated};

/// Widths are in ems of `\footnotesize`. The text of `article` is at least this wide at 10, 11 and 12 points.
const TEXT_WIDTH: f64 = 38.0;
/// Of the space between two columns.
const GAP: f64 = 1.0;
/// A wider heading is set on several lines.
const MAX_HEADING_WIDTH: f64 = 10.0;
/// Two such blocks fit on a page.
const ROWS_PER_BLOCK: usize = 20;

/// LaTeX, and a width that it does not exceed.
struct Cell {
    latex: String,
    width: f64,
}

impl Cell {
    fn of_text(text: &str) -> Self {
        let piece = |(c, latex): (char, String)| {
            let width = match c {
                _ if latex.contains("U+") => 5.2,
                'm' | 'w' => 0.85,
                'a'..='z' | '0'..='9' | ' ' | 'à'..='å' | 'ç'..='ü' => 0.56,
                _ => 1.05,
            };
            Self { latex, width }
        };
        let pieces: Vec<Cell> = latex::of_characters(&crate::text::excerpt(text)).into_iter().map(piece).collect();
        let (mut latex, mut word_width, width) = (String::new(), 0.0, pieces.iter().map(|piece| piece.width).sum());
        for piece in pieces {
            word_width = if piece.latex == " " { 0.0 } else { word_width + piece.width };
            if word_width > MAX_HEADING_WIDTH {
                latex += "\\allowbreak{}";
                word_width = piece.width;
            }
            latex += &piece.latex;
        }
        match width > MAX_HEADING_WIDTH {
            true => Self {
                latex: format!("\\parbox[b]{{{MAX_HEADING_WIDTH}em}}{{\\raggedleft\\strut {latex}\\strut}}"),
                width: MAX_HEADING_WIDTH,
            },
            false => Self { latex, width },
        }
    }

    fn of_heading(column: &Column) -> Self {
        let name = match column {
            Column::Name(name) => return Self::of_text(name),
            Column::Symbol(name) => name,
        };
        let (stem, index, greek) = name_parts(name);
        let letter = greek.or_else(|| stem.parse::<char>().ok());
        let ascii = letter.filter(char::is_ascii_alphabetic).map(String::from);
        match ascii.or_else(|| latex::greek(letter?).map(String::from)) {
            Some(letter) if index.is_empty() => Self { latex: format!("${letter}$"), width: 1.1 },
            Some(letter) => Self { latex: format!("${letter}_{{{index}}}$"), width: 1.2 + 0.45 * index.len() as f64 },
            None => Self::of_text(&format!("{}{index}", translated(&stem.replace('_', " ")))),
        }
    }

    /// From a number as [`number::plain`] writes it, or from nothing.
    fn of_number(plain: &str) -> Self {
        let width_of = |digits: &str| digits.chars().map(|c| if c == '-' { 0.78 } else { 0.5 }).sum::<f64>();
        let (latex, width) = match plain.split_once('e') {
            _ if plain.is_empty() => (String::new(), 0.0),
            _ if plain == "NaN" => ("--".into(), 0.5),
            Some((mantissa, exponent)) => (
                format!("${mantissa} \\times 10^{{{exponent}}}$"),
                width_of(mantissa) + 2.3 + 0.85 * width_of(exponent),
            ),
            None => (format!("${}$", plain.replace("inf", "\\infty")), width_of(plain)),
        };
        Self { latex, width }
    }
}

/// The positions of the columns in each block. All begin with column 0, the step.
fn column_groups(widths: &[f64]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for j in 1..widths.len() {
        let has_room = |group: &[usize]| group.iter().chain([&j]).map(|&i| widths[i] + GAP).sum::<f64>() <= TEXT_WIDTH;
        match groups.last_mut() {
            Some(group) if has_room(group) => group.push(j),
            _ => groups.push(vec![0, j]),
        }
    }
    groups
}

impl Trace {
    /// The steps for pdfLaTeX, with no package: one `tabular`, or several if the table is too wide or too long for a page.
    pub fn to_latex(&self) -> String {
        let table = self.table(MAX_LISTED);
        let headings: Vec<Cell> = table.headings.iter().map(Cell::of_heading).collect();
        let cell = |v: &Option<f64>| Cell::of_number(&v.map(|v| number::plain(v, 6)).unwrap_or_default());
        let rows: Vec<Vec<Cell>> = table.rows.iter().map(|row| row.iter().map(cell).collect()).collect();
        let width = |j: usize| rows.iter().map(|row| row[j].width).fold(headings[j].width, f64::max);
        let mut blocks = Vec::new();
        for group in column_groups(&(0..headings.len()).map(width).collect::<Vec<_>>()) {
            let line =
                |row: &Vec<Cell>| group.iter().map(|&j| &*row[j].latex).collect::<Vec<_>>().join(" & ") + " \\\\\n";
            let (columns, head) = ("r".repeat(group.len()), line(&headings));
            blocks.extend(rows.chunks(ROWS_PER_BLOCK).map(|rows| {
                let body: String = rows.iter().map(line).collect();
                format!(
                    "\\noindent\\begin{{tabular}}{{{columns}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}"
                )
            }));
        }
        let blocks = blocks.join("\\par\\bigskip\n");
        format!("{{\\footnotesize\\setlength{{\\tabcolsep}}{{{}em}}%\n{blocks}}}\n", GAP / 2.0)
    }
}
