//! Writes views as SVG: outlines and text, with no bitmap.

use super::ink::{Palette, css};
use super::raster::{Layer, LayerStyle};
use super::sheet::simplified;
use super::{Ink, Paint, Shape, Xy};
use crate::text::typeset::{Run, escape};

const MATH_FONTS: &str = "'STIX Two Text','STIX Two Math','Times New Roman',Times,serif";
const TEXT_FONTS: &str = "Helvetica,Arial,'DejaVu Sans',sans-serif";

/// To a hundredth of a pixel.
fn short(v: f64) -> f64 {
    (100.0 * v).round() / 100.0 + 0.0
}

fn outline(points: &[Xy]) -> String {
    let pairs: Vec<String> = points.iter().map(|&[x, y]| format!("{} {}", short(x), short(y))).collect();
    format!("M{}", pairs.join(" "))
}

pub struct Svg {
    out: String,
    palette: Palette,
    clips: usize,
}

impl Svg {
    pub fn new([width, height]: Xy, title: &str, palette: Palette) -> Self {
        let ([background, stripe], paper) = (palette.undefined().map(css), css(palette.paper));
        let out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\" fill-rule=\"evenodd\">\n<title>{}</title>\n\
             <defs><pattern id=\"stripes\" width=\"7\" height=\"7\" patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\">\
             <rect width=\"7\" height=\"7\" fill=\"{background}\"/><rect width=\"1.4\" height=\"7\" fill=\"{stripe}\"/></pattern></defs>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"{paper}\"/>\n",
            escape(title)
        );
        Self { out, palette, clips: 0 }
    }

    pub fn finish(self) -> String {
        self.out + "</svg>\n"
    }

    /// One view, with its top left corner `at`. The `layers` are kept within the rectangle `within`.
    pub fn view(&mut self, at: Xy, layers: &[Layer], within: [Xy; 2], shapes: &[Shape]) {
        self.out += &format!("<g transform=\"translate({} {})\">\n", at[0], at[1]);
        if !layers.is_empty() {
            let ([[x, y], [right, bottom]], id) = (within, self.clips);
            let (width, height) = (right - x, bottom - y);
            self.out += &format!(
                "<clipPath id=\"frame{id}\"><rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/></clipPath>\n<g clip-path=\"url(#frame{id})\">\n"
            );
            layers.iter().filter(|layer| !layer.outlines.is_empty()).for_each(|layer| self.layer(layer));
            (self.clips, self.out) = (id + 1, std::mem::take(&mut self.out) + "</g>\n");
        }
        shapes.iter().for_each(|shape| self.shape(shape));
        self.out += "</g>\n";
    }

    fn layer(&mut self, Layer { outlines, style }: &Layer) {
        let path: String = outlines.iter().map(|points| outline(&simplified(points))).collect();
        let attributes = match *style {
            LayerStyle::Fill(colour, opacity) => {
                format!("fill=\"{}\" fill-opacity=\"{}\"", css(colour), short(opacity))
            }
            LayerStyle::Line(colour, opacity) => {
                format!("fill=\"none\" stroke=\"{}\" stroke-opacity=\"{opacity}\"", css(colour))
            }
            LayerStyle::Stripes => "fill=\"url(#stripes)\"".into(),
        };
        self.out += &format!("<path d=\"{path}\" {attributes}/>\n");
    }

    /// The attribute `kind`, which is `fill` or `stroke`.
    fn paint(&self, kind: &str, Paint { ink, opacity }: Paint) -> String {
        let faded = if opacity < 1.0 { format!(" {kind}-opacity=\"{}\"", short(opacity)) } else { String::new() };
        format!("{kind}=\"{}\"{faded}", css(self.palette.rgb(ink)))
    }

    fn shape(&mut self, shape: &Shape) {
        let element = match shape {
            Shape::Line { points, stroke } => {
                let dashes = if let [dash, gap] = stroke.dash.pattern() {
                    format!(" stroke-dasharray=\"{dash} {gap}\"")
                } else {
                    String::new()
                };
                format!(
                    "<path d=\"{}\" fill=\"none\" {} stroke-width=\"{}\"{dashes}/>",
                    outline(points),
                    self.paint("stroke", stroke.paint),
                    short(stroke.width)
                )
            }
            Shape::Area { points, paint } => {
                format!("<path d=\"{}Z\" {}/>", outline(points), self.paint("fill", *paint))
            }
            Shape::Disc { at, radius, paint } => {
                format!(
                    "<circle cx=\"{}\" cy=\"{}\" r=\"{}\" {}/>",
                    short(at[0]),
                    short(at[1]),
                    short(*radius),
                    self.paint("fill", *paint)
                )
            }
            Shape::Label { at, align, runs, ink, size, halo } => {
                let anchor = ["start", "middle", "end"][(2.0 * align).round() as usize % 3];
                let text = |style: String| {
                    let (x, y) = (short(at[0]), short(at[1] + 0.3 * size));
                    format!(
                        "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" xml:space=\"preserve\" {style}>{}</text>",
                        spans(runs, *size)
                    )
                };
                // A copy beneath, since not every reader of SVG knows `paint-order`.
                let beneath = halo.then(|| {
                    text(format!(
                        "fill=\"none\" stroke-width=\"3\" aria-hidden=\"true\" {}",
                        self.paint("stroke", Ink::Paper.faded(0.85))
                    ))
                });
                beneath.unwrap_or_default() + &text(self.paint("fill", (*ink).into()))
            }
        };
        self.out += &(element + "\n");
    }
}

fn spans(runs: &[Run], size: f64) -> String {
    let mut level = 0.0;
    let span = |run: &Run| {
        let (scale, rise) = run.height.setting();
        let shift = short((std::mem::replace(&mut level, rise) - rise) * size);
        let (fonts, size) = if run.math { (MATH_FONTS, 1.08 * scale * size) } else { (TEXT_FONTS, 0.92 * size) };
        let slant = if run.italic { " font-style=\"italic\"" } else { "" };
        format!(
            "<tspan font-family=\"{fonts}\" font-size=\"{}\" dy=\"{shift}\"{slant}>{}</tspan>",
            short(size),
            escape(&run.text.replace('𝑦', "y"))
        )
    };
    runs.iter().map(span).collect()
}
