//! A view in the colours that the page gives it.

use super::drawing::{Colour, DrawnView, Element, Group, Label, Medium, Pen, Style, outlines_of};
use super::hatching::{RISING, hatch};
use crate::plot::Shape;
use crate::plot::raster::{Layer, LayerStyle};

pub fn group(view: &DrawnView, shapes: &[Shape], style: Style) -> Group {
    Group {
        at: view.at,
        frame: view.frame,
        background: view.layers.iter().flat_map(|layer| layer_elements(layer, style)).collect(),
        foreground: shapes.iter().map(|shape| element(shape, style)).collect(),
    }
}

fn layer_elements(layer: &Layer, style: Style) -> Vec<Element> {
    let outlines = outlines_of(layer);
    match layer.style {
        LayerStyle::Fill(rgb, opacity) => vec![Element::Fill { outlines, colour: Colour { rgb, opacity } }],
        LayerStyle::Line(rgb, opacity) => {
            let width = if style.medium == Medium::Screen { 1.0 } else { 0.7 };
            vec![Element::Stroke { lines: outlines, pen: Pen::solid(Colour { rgb, opacity }, width) }]
        }
        LayerStyle::Stripes => {
            let [ground, stripe] = style.palette.undefined().map(Colour::opaque);
            let stripes = Element::Stroke { lines: hatch(&outlines, RISING, 7.0), pen: Pen::solid(stripe, 1.4) };
            vec![Element::Fill { outlines, colour: ground }, stripes]
        }
        // In colour, a tint shows the infeasible side.
        LayerStyle::Boundary(_) => Vec::new(),
    }
}

/// The shape as it is.
pub fn element(shape: &Shape, style: Style) -> Element {
    match *shape {
        Shape::Line { ref points, stroke } => Element::Stroke {
            lines: vec![points.clone()],
            pen: Pen { colour: style.colour(stroke.paint), width: stroke.width, dashes: stroke.dash.pattern() },
        },
        Shape::Area { ref points, paint } => {
            Element::Fill { outlines: vec![points.clone()], colour: style.colour(paint) }
        }
        Shape::Disc { at, radius, paint } => Element::Disc { at, radius, colour: style.colour(paint) },
        Shape::Label { at, align, ref runs, ink, size, halo } => Element::Label(Label {
            at,
            align,
            runs: runs.clone(),
            colour: style.colour(ink),
            size: style.medium.type_size(size),
            halo,
        }),
    }
}
