//! The same level sets as outlines, for a figure that must stay sharp at any size.

use super::{Field, Grid, contour};
use crate::formula::Samples;
use crate::plot::Xy;
use crate::plot::frame::{Frame, Rect};
use crate::plot::ink::{Palette, Rgb};

pub enum LayerStyle {
    Fill(Rgb, f64),
    Line(Rgb, f64),
    /// The stripes of a region without values.
    Stripes,
}

/// Outlines in CSS pixels. A fill goes by the even-odd rule.
pub struct Layer {
    pub outlines: Vec<Vec<Xy>>,
    pub style: LayerStyle,
}

/// The closed outlines of the region where `values` exceed `level`. A ring of low values round the grid closes them.
pub fn region_above(grid: &Grid, values: impl Fn(usize) -> f64, level: f64) -> Vec<Vec<Xy>> {
    let [across, down] = grid.counts();
    let rect = Rect { min: grid.pixel([-1.0; 2]), max: grid.pixel([across as f64, down as f64]) };
    let ringed =
        Grid { frame: Frame { rect, ..grid.frame }, ratio: 1.0, cell: 1, pixels: [across + 1, down + 1], ..*grid };
    let mut samples = Samples { values: vec![-1e300; (across + 2) * (down + 2)], branches: Vec::new() };
    for at in 0..across * down {
        samples.values[(at / across + 1) * (across + 2) + at % across + 1] = values(at).clamp(-1e299, 1e299);
    }
    contour(Field { grid: &ringed, samples: &samples }, level)
}

/// `shades` has one colour for each band.
pub(super) fn layers(field: Field, levels: &[f64], shades: &[Rgb], palette: Palette) -> Vec<Layer> {
    let values = &field.samples.values;
    // The bands reach under the stripes, so that no gap opens between them.
    let height = |at: usize| if values[at].is_nan() { f64::INFINITY } else { values[at] };
    let floors = std::iter::once(-2e299).chain(levels.iter().copied()).zip(shades);
    let bands = floors.map(|(level, &shade)| Layer {
        outlines: region_above(field.grid, height, level),
        style: LayerStyle::Fill(shade, 1.0),
    });
    let lines = Layer {
        outlines: levels.iter().flat_map(|&level| contour(field, level)).collect(),
        style: LayerStyle::Line(palette.level_line(), 0.5),
    };
    let undefined = Layer {
        outlines: region_above(field.grid, |at| f64::from(values[at].is_nan()), 0.5),
        style: LayerStyle::Stripes,
    };
    bands.chain([lines, undefined]).collect()
}
