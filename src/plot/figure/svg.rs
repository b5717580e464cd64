//! Writes a drawing as SVG: outlines and text, with no bitmap.

use super::drawing::{Colour, Drawing, Element, Group, Label, Medium, Pen, short};
use crate::plot::{Xy, css};
use crate::text::typeset::{Run, escape};

const SERIF: &str = "'STIX Two Text','STIX Two Math','Times New Roman',Times,serif";
const SANS_SERIF: &str = "Helvetica,Arial,'DejaVu Sans',sans-serif";

impl Drawing {
    pub fn to_svg(&self) -> String {
        let [width, height] = self.size.map(short);
        let [outer_width, outer_height] = match self.style.medium {
            Medium::Screen => [width, height].map(|pixels| pixels.to_string()),
            Medium::Paper { .. } => self.points().map(|points| format!("{}pt", short(points))),
        };
        let groups: String = self.groups.iter().map(|group| self.svg_group(group)).collect();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{outer_width}\" height=\"{outer_height}\" viewBox=\"0 0 {width} {height}\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\" fill-rule=\"evenodd\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n{groups}</svg>\n",
            escape(&self.description),
            css(self.style.palette.paper)
        )
    }

    fn svg_group(&self, Group { at, frame, background, foreground }: &Group) -> String {
        let written = |elements: &[Element]| -> String {
            elements.iter().map(|element| self.svg_element(element) + "\n").collect()
        };
        let mut out = format!("<g transform=\"translate({} {})\">\n", short(at[0]), short(at[1]));
        if !background.is_empty() {
            let ([x, y], [width, height]) = (frame.min.map(short), frame.size().map(short));
            // Figures that are pasted into one page share their ids, so an id says what it clips to.
            let id = format!("frame_{x}_{y}_{width}_{height}");
            out += &format!(
                "<clipPath id=\"{id}\"><rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n\
                 <g clip-path=\"url(#{id})\">\n{}</g>\n",
                written(background)
            );
        }
        out + &written(foreground) + "</g>\n"
    }

    fn svg_element(&self, element: &Element) -> String {
        match element {
            Element::Fill { outlines, colour } => {
                let is_open = outlines.iter().any(|outline| outline.first() != outline.last());
                format!("<path d=\"{}{}\" {}/>", path(outlines), if is_open { "Z" } else { "" }, paint("fill", *colour))
            }
            Element::Stroke { lines, pen } => format!("<path d=\"{}\" fill=\"none\" {}/>", path(lines), stroke(pen)),
            Element::Disc { at, radius, colour } => {
                let [x, y, radius] = [at[0], at[1], *radius].map(short);
                format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {}/>", paint("fill", *colour))
            }
            Element::Label(label) => self.svg_label(label),
        }
    }

    fn svg_label(&self, label: &Label) -> String {
        let (x, y, anchor) = (short(label.at[0]), short(label.baseline()), label.anchor(["start", "middle", "end"]));
        let spans = spans(&label.runs, label.size, self.style.medium);
        let text = |style: &str| {
            format!("<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" xml:space=\"preserve\" {style}>{spans}</text>")
        };
        // A copy beneath, since not every reader of SVG knows `paint-order`.
        let halo = paint("stroke", Colour { rgb: self.style.palette.paper, opacity: 0.85 });
        let beneath =
            label.halo.then(|| text(&format!("fill=\"none\" stroke-width=\"3\" aria-hidden=\"true\" {halo}")));
        beneath.unwrap_or_default() + &text(&paint("fill", label.colour))
    }
}

fn path(lines: &[Vec<Xy>]) -> String {
    let line = |points: &Vec<Xy>| {
        let pairs: Vec<String> = points.iter().map(|&[x, y]| format!("{} {}", short(x), short(y))).collect();
        format!("M{}", pairs.join(" "))
    };
    lines.iter().map(line).collect()
}

/// The attribute `kind`, which is `fill` or `stroke`.
fn paint(kind: &str, Colour { rgb, opacity }: Colour) -> String {
    let faded = if opacity < 1.0 { format!(" {kind}-opacity=\"{}\"", short(opacity)) } else { String::new() };
    format!("{kind}=\"{}\"{faded}", css(rgb))
}

fn stroke(&Pen { colour, width, dashes }: &Pen) -> String {
    let lengths: Vec<String> = dashes.iter().map(f64::to_string).collect();
    let dashes = if dashes.is_empty() { String::new() } else { format!(" stroke-dasharray=\"{}\"", lengths.join(" ")) };
    format!("{} stroke-width=\"{}\"{dashes}", paint("stroke", colour), short(width))
}

fn spans(runs: &[Run], size: f64, medium: Medium) -> String {
    let mut level = 0.0;
    let span = |run: &Run| {
        let (scale, rise) = run.height.setting();
        let shift = short((std::mem::replace(&mut level, rise) - rise) * size);
        // On screen, words are in the page's sans serif. It looks larger than a serif of the same size.
        let (fonts, correction) = match medium {
            Medium::Paper { .. } => (SERIF, 1.0),
            Medium::Screen if run.math => (SERIF, 1.08),
            Medium::Screen => (SANS_SERIF, 0.92),
        };
        let slant = if run.italic { " font-style=\"italic\"" } else { "" };
        format!(
            "<tspan font-family=\"{fonts}\" font-size=\"{}\" dy=\"{shift}\"{slant}>{}</tspan>",
            short(correction * scale * size),
            escape(&run.text.replace('𝑦', "y"))
        )
    };
    runs.iter().map(span).collect()
}
