//! A figure with everything decided: the geometry that SVG, PDF and TikZ share.

use super::{Layout, colour, knockout, mono};
use crate::plot::frame::Rect;
use crate::plot::raster::Layer;
use crate::plot::sheet::simplified;
use crate::plot::{Ink, Paint, Palette, Rgb, Shape, Xy};
use crate::text::typeset::Run;

/// The views are drawn in pixels. On paper, this scale turns their smallest type, of 12.5 pixels, into 8 points.
pub const POINTS_PER_PIXEL: f64 = 0.64;
/// On paper, type under this many pixels is set in 8 points, and all other type in 9.
const LARGE_TYPE: f64 = 14.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Medium {
    Screen,
    /// The width is in pixels.
    Paper {
        width: f64,
    },
}

impl Medium {
    /// The size at which a label of this size is set, both in pixels.
    pub fn type_size(self, size: f64) -> f64 {
        match self {
            Self::Screen => size,
            Self::Paper { .. } => (if size < LARGE_TYPE { 8.0 } else { 9.0 }) / POINTS_PER_PIXEL,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub medium: Medium,
    pub palette: Palette,
    pub is_mono: bool,
}

impl Style {
    pub fn new(medium: Medium, is_mono: bool, is_dark: bool) -> Self {
        let (black, white) = ([0; 3], [255; 3]);
        let palette = match (is_mono, is_dark) {
            (false, false) => Palette::default(),
            (false, true) => Palette::DARK,
            (true, false) => Palette { paper: white, text: black, accent: black },
            (true, true) => Palette { paper: black, text: white, accent: white },
        };
        Self { medium, palette, is_mono }
    }

    pub(super) fn colour(self, paint: impl Into<Paint>) -> Colour {
        let Paint { ink, opacity } = paint.into();
        match self.is_mono {
            true => Colour::opaque(if ink == Ink::Paper { self.palette.paper } else { self.palette.text }),
            false => Colour { rgb: self.palette.rgb(ink), opacity },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Colour {
    pub rgb: Rgb,
    pub opacity: f64,
}

impl Colour {
    pub fn opaque(rgb: Rgb) -> Self {
        Self { rgb, opacity: 1.0 }
    }
}

/// Its caps and joins are round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of dashes and gaps, by turns.
    pub dashes: &'static [f64],
}

impl Pen {
    pub fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: &[] }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Label {
    /// On the middle line of the text, `align` of the way along it.
    pub at: Xy,
    pub align: f64,
    pub runs: Vec<Run>,
    pub colour: Colour,
    pub size: f64,
    /// Whether it must be lifted off what lies beneath.
    pub halo: bool,
}

impl Label {
    pub fn baseline(&self) -> f64 {
        self.at[1] + 0.3 * self.size
    }

    /// The one of `left`, `middle` and `right` that names the part of it which is at `at`.
    pub fn anchor<T: Copy>(&self, [left, middle, right]: [T; 3]) -> T {
        [left, middle, right][(2.0 * self.align).round() as usize % 3]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Element {
    /// By the even-odd rule.
    Fill {
        outlines: Vec<Vec<Xy>>,
        colour: Colour,
    },
    Stroke {
        lines: Vec<Vec<Xy>>,
        pen: Pen,
    },
    Disc {
        at: Xy,
        radius: f64,
        colour: Colour,
    },
    Label(Label),
}

impl Element {
    fn is_empty(&self) -> bool {
        match self {
            Self::Fill { outlines: lines, .. } | Self::Stroke { lines, .. } => lines.is_empty(),
            Self::Disc { .. } => false,
            Self::Label(label) => label.runs.is_empty(),
        }
    }
}

/// What one view has drawn.
pub struct DrawnView<'a> {
    /// Its top left corner in the figure.
    pub at: Xy,
    pub frame: Rect,
    /// Whether its axes are inside its frame, which then needs a border on paper.
    pub has_border: bool,
    pub layers: &'a [Layer],
    pub shapes: &'a [Shape],
}

/// The elements of one view, measured from its top left corner `at`.
pub(super) struct Group {
    pub at: Xy,
    pub frame: Rect,
    /// The level sets, which must be clipped to the frame.
    pub background: Vec<Element>,
    pub foreground: Vec<Element>,
}

/// Lengths are in pixels, and y points down.
pub struct Drawing {
    pub(super) size: Xy,
    pub(super) style: Style,
    /// What the figure shows, for those who cannot see it.
    pub(super) description: String,
    pub(super) groups: Vec<Group>,
    /// False if more time would improve one of its views.
    pub is_complete: bool,
}

impl Drawing {
    /// With the titles of the views, and nothing else yet.
    pub fn new(layout: &Layout, style: Style, description: String) -> Self {
        let mut drawing = Self { size: layout.size, style, description, groups: Vec::new(), is_complete: true };
        let frame = Rect { min: [0.0; 2], max: layout.size };
        drawing.add(&DrawnView { at: [0.0; 2], frame, has_border: false, layers: &[], shapes: &layout.titles });
        drawing
    }

    pub fn add(&mut self, view: &DrawnView) {
        let style = self.style;
        let is_for_print = style.medium != Medium::Screen || style.is_mono;
        let shapes: Vec<Shape> = (view.shapes.iter())
            .filter(|shape| !(is_for_print && is_drag_handle(shape)))
            .map(|shape| if style.medium == Medium::Screen { shape.clone() } else { refined(shape, style.is_mono) })
            .collect();
        let mut group = match style.is_mono {
            true => mono::group(view, &shapes, style),
            false => colour::group(view, &shapes, style),
        };
        if is_for_print {
            knockout::clear_behind_labels(&mut group, style.colour(Ink::Paper));
            if view.has_border {
                let mut border = corners(view.frame);
                border.push(border[0]);
                let pen = Pen::solid(style.colour(Ink::Muted), 0.7);
                group.foreground.push(Element::Stroke { lines: vec![border], pen });
            }
        }
        group.background.retain(|element| !element.is_empty());
        group.foreground.retain(|element| !element.is_empty());
        self.groups.push(group);
    }

    /// The width and the height on paper.
    pub(super) fn points(&self) -> Xy {
        self.size.map(|pixels| pixels * POINTS_PER_PIXEL)
    }
}

/// Lines and markers that suit a screen look coarse on paper. Line art has its own, finer lines.
fn refined(shape: &Shape, is_mono: bool) -> Shape {
    const SCALE: f64 = 0.75;
    const LARGEST_MARKER: f64 = 26.0;
    let mut shape = shape.clone();
    match &mut shape {
        Shape::Line { stroke, .. } if !is_mono => stroke.width *= SCALE,
        Shape::Disc { radius, .. } if 2.0 * *radius < LARGEST_MARKER => *radius *= SCALE,
        // A marker is a small, opaque polygon that is neither an arrowhead nor a facet.
        Shape::Area { points, paint }
            if paint.opacity == 1.0
                && points.len() > 3
                && !matches!(paint.ink, Ink::Facet(..))
                && Rect::holding(points).size().iter().all(|&side| side < LARGEST_MARKER) =>
        {
            let centre = [0, 1].map(|i| points.iter().map(|point| point[i]).sum::<f64>() / points.len() as f64);
            points.iter_mut().for_each(|point| *point = [0, 1].map(|i| centre[i] + SCALE * (point[i] - centre[i])));
        }
        _ => {}
    }
    shape
}

/// The faint disc round a point that can be dragged.
fn is_drag_handle(shape: &Shape) -> bool {
    matches!(shape, Shape::Disc { paint, .. } if paint.opacity < 0.2)
}

pub(super) fn corners(Rect { min, max }: Rect) -> Vec<Xy> {
    vec![min, [max[0], min[1]], max, [min[0], max[1]]]
}

/// The outlines of a layer, without the points that add nothing.
pub(super) fn outlines_of(layer: &Layer) -> Vec<Vec<Xy>> {
    layer.outlines.iter().map(|points| simplified(points)).collect()
}

/// To two decimals, which is finer than any printer.
pub(super) fn short(v: f64) -> f64 {
    (100.0 * v).round() / 100.0 + 0.0
}
