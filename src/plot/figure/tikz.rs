//! Writes a drawing as a TikZ picture, which needs no library. Its labels are LaTeX, in the document's own font.

use super::drawing::{Colour, Drawing, Element, Group, Label, POINTS_PER_PIXEL, Pen, short};
use crate::plot::labels::width;
use crate::plot::{Rgb, Xy};
use crate::text::{Error, latex, text};

/// TeX keeps a whole picture in its memory, and at its usual size has room for nearly three times as many.
const MAX_POINTS: usize = 60_000;
/// TeX reads a line at a time, into a buffer of a fixed size.
const POINTS_PER_LINE: usize = 7;

impl Drawing {
    pub fn to_tikz(&self) -> Result<String, Error> {
        let mut writer = Writer { out: String::new(), colours: Vec::new(), origin: [0.0; 2], points: 0 };
        let [width, height] = self.points().map(short);
        if self.style.palette.is_dark() {
            let paper = writer.colour(Colour::opaque(self.style.palette.paper));
            writer.out += &format!("\\fill[{paper}] (0,0) rectangle ({width},{height});\n");
        }
        for group in &self.groups {
            writer.origin = [group.at[0], self.size[1] - group.at[1]];
            writer.group(group);
        }
        if writer.points > MAX_POINTS {
            return Err(Error::new(text!(
                "This figure has {} points, which is more than LaTeX can hold.",
                writer.points
            ))
            .with_mend(text!("Write it as PDF, or choose fewer views, fewer levels or a smaller width.")));
        }
        let define = |(i, [r, g, b]): (usize, &Rgb)| format!("\\definecolor{{proxlab{i}}}{{RGB}}{{{r},{g},{b}}}\n");
        Ok(format!(
            "% {}\n% Drawn by proxlab. \\input this file in a document that has \\usepackage{{tikz}}.\n\
             \\begin{{tikzpicture}}[x=1bp, y=1bp, line cap=round, line join=round, even odd rule, inner sep=0pt, outer sep=0pt,\n  \
             8pt/.style={{font=\\fontsize{{8}}{{9}}\\selectfont}}, 9pt/.style={{font=\\fontsize{{9}}{{10}}\\selectfont}}]\n\
             {}\\useasboundingbox (0,0) rectangle ({width},{height});\n{}\\end{{tikzpicture}}%\n",
            comment(&self.description),
            writer.colours.iter().enumerate().map(define).collect::<String>(),
            writer.out
        ))
    }
}

/// Text that cannot end the comment which it stands in. TeX reads `^^M` as the end of a line.
fn comment(text: &str) -> String {
    text.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect::<String>().replace("^^", "^ ^ ")
}

fn length(pixels: f64) -> f64 {
    short(pixels * POINTS_PER_PIXEL)
}

struct Writer {
    out: String,
    colours: Vec<Rgb>,
    /// The top left corner of the view that is being written, in pixels from the bottom left of the figure.
    origin: Xy,
    /// How many have been written.
    points: usize,
}

impl Writer {
    fn group(&mut self, Group { frame, background, foreground, .. }: &Group) {
        if !background.is_empty() {
            let [from, to] = [frame.min, frame.max].map(|corner| self.point(corner));
            self.out += &format!("\\begin{{scope}}\n\\clip {from} rectangle {to};\n");
            background.iter().for_each(|element| self.element(element));
            self.out += "\\end{scope}\n";
        }
        foreground.iter().for_each(|element| self.element(element));
    }

    fn element(&mut self, element: &Element) {
        let command = match element {
            Element::Fill { outlines, colour } => {
                format!("\\fill[{}] {};\n", self.colour(*colour), self.path(outlines))
            }
            Element::Stroke { lines, pen } => format!("\\draw[{}] {};\n", self.pen(pen), self.path(lines)),
            Element::Disc { at, radius, colour } => {
                format!("\\fill[{}] {} circle[radius={}];\n", self.colour(*colour), self.point(*at), length(*radius))
            }
            Element::Label(label) => self.node(label),
        };
        self.out += &command;
    }

    fn node(&mut self, label: &Label) -> String {
        // Characters that are written as codes take more room than was left for them, and would stick out on the left.
        const CODE_EMS: f64 = 4.5;
        let latex = latex::of_runs(&label.runs);
        let codes = latex.matches("{[}U+").count() as f64 * CODE_EMS * label.size;
        let left = self.origin[0] + label.at[0] - label.align * (width(&label.runs, label.size) + codes);
        let (x, anchor) = match codes > 0.0 && left < 0.0 {
            true => (-self.origin[0], "base west"),
            false => (label.at[0], label.anchor(["base west", "base", "base east"])),
        };
        format!(
            "\\node[{}pt, {}, anchor={anchor}] at {} {{{latex}}};\n",
            length(label.size),
            self.colour(label.colour),
            self.point([x, label.baseline()])
        )
    }

    fn point(&mut self, [x, y]: Xy) -> String {
        self.points += 1;
        format!("({},{})", length(self.origin[0] + x), length(self.origin[1] - y))
    }

    fn path(&mut self, lines: &[Vec<Xy>]) -> String {
        let mut path = String::new();
        for (count, (i, &point)) in lines.iter().flat_map(|line| line.iter().enumerate()).enumerate() {
            if count > 0 {
                path += if count % POINTS_PER_LINE == 0 { "\n  " } else { " " };
            }
            path += if i > 0 { "-- " } else { "" };
            path += &self.point(point);
        }
        path
    }

    fn colour(&mut self, Colour { rgb, opacity }: Colour) -> String {
        let name = match rgb {
            [0, 0, 0] => "black".into(),
            [255, 255, 255] => "white".into(),
            _ => {
                let number = self.colours.iter().position(|known| *known == rgb).unwrap_or_else(|| {
                    self.colours.push(rgb);
                    self.colours.len() - 1
                });
                format!("proxlab{number}")
            }
        };
        if opacity < 1.0 { format!("{name}, opacity={}", short(opacity)) } else { name }
    }

    fn pen(&mut self, &Pen { colour, width, dashes }: &Pen) -> String {
        let mut options = format!("{}, line width={}bp", self.colour(colour), length(width));
        let stretch = |&[on, off]: &[f64; 2]| format!("on {}bp off {}bp", length(on), length(off));
        if !dashes.is_empty() {
            options += ", dash pattern=";
            options += &dashes.as_chunks().0.iter().map(stretch).collect::<Vec<_>>().join(" ");
        }
        options
    }
}
