//! The same level sets as outlines, for a figure that must stay sharp at any size.

use super::field::bilinear;
use super::{Field, Grid, contour};
use crate::formula::Samples;
use crate::plot::Xy;
use crate::plot::frame::{Frame, Rect, distance_2d};
use crate::plot::ink::{Ink, Palette, Rgb};

#[derive(Clone, Copy)]
pub enum LayerStyle {
    Fill(Rgb, f64),
    Line(Rgb, f64),
    /// The stripes of a region without values.
    Stripes,
    /// The boundary of the inequality that has this ink. Its infeasible side is on the left of each line.
    Boundary(Ink),
}

/// Outlines in CSS pixels. A fill goes by the even-odd rule.
#[derive(Clone)]
pub struct Layer {
    pub outlines: Vec<Vec<Xy>>,
    pub style: LayerStyle,
}

impl Layer {
    /// The boundary of the inequality `field` ≤ 0.
    pub fn boundary(field: Field, ink: Ink) -> Self {
        let left_excess = |pair: &[Xy]| {
            let [dx, dy] = [0, 1].map(|i| 0.5 * (pair[1][i] - pair[0][i]) / distance_2d(pair[0], pair[1]));
            let [x, y] = [0, 1].map(|i| 0.5 * (pair[0][i] + pair[1][i]));
            value_at(field, [x + dy, y - dx]) - value_at(field, [x - dy, y + dx])
        };
        let mut outlines = contour(field, 0.0);
        for line in &mut outlines {
            let count = |sign: f64| line.windows(2).filter(|pair| sign * left_excess(pair) > 0.0).count();
            if count(-1.0) > count(1.0) {
                line.reverse();
            }
        }
        Self { outlines, style: LayerStyle::Boundary(ink) }
    }
}

/// Interpolates between the samples round a pixel.
fn value_at(field: Field, pixel: Xy) -> f64 {
    let (origin, next, counts) = (field.grid.pixel([0.0; 2]), field.grid.pixel([1.0; 2]), field.grid.counts());
    let cells = [0, 1].map(|i| (pixel[i] - origin[i]) / (next[i] - origin[i]));
    let [i, j] = [0, 1].map(|i| (cells[i] as usize).min(counts[i] - 2));
    bilinear(field.corners(j * counts[0] + i, counts[0]), [cells[0] - i as f64, cells[1] - j as f64])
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

/// The level sets of a field, to be given as outlines.
pub(super) struct Outlines<'a> {
    pub field: Field<'a>,
    pub levels: &'a [f64],
    /// One colour for each band.
    pub shades: &'a [Rgb],
    /// Samples that are positive on the infeasible side, if any of that is to be shown.
    pub infeasible: Option<&'a [f64]>,
    pub palette: Palette,
}

impl Outlines<'_> {
    /// From the bottom up: the bands, the `tints`, the bands of the infeasible side, the lines and the stripes.
    pub fn layers(&self, tints: Vec<Layer>, is_striped: bool) -> Vec<Layer> {
        let (Field { grid, samples }, palette) = (self.field, self.palette);
        // The bands reach under the stripes, so that no gap opens between them.
        let height = |at: usize| if samples.values[at].is_nan() { f64::INFINITY } else { samples.values[at] };
        let floors = || std::iter::once(-2e299).chain(self.levels.iter().copied()).zip(self.shades);
        let fill = |outlines, colour| Layer { outlines, style: LayerStyle::Fill(colour, 1.0) };
        let mut layers: Vec<Layer> =
            floors().map(|(level, &shade)| fill(region_above(grid, height, level), shade)).collect();
        layers.extend(tints);
        let is_undefined = |at: usize| f64::from(samples.values[at].is_nan()) - 0.5;
        let mut veil = None;
        if let Some(g) = self.infeasible {
            // Two regions meet where the lesser of the distances to their edges is positive.
            let depth: Vec<f64> = (0..g.len()).map(|at| g[at] / steepness(grid, |at| g[at], at)).collect();
            let slopes: Vec<f64> = (0..g.len()).map(|at| steepness(grid, height, at)).collect();
            let band = |level: f64| region_above(grid, |at| depth[at].min((height(at) - level) / slopes[at]), 0.0);
            layers.extend(floors().map(|(level, &shade)| fill(band(level), palette.warmed(shade))));
            let outlines = region_above(grid, |at| depth[at].min(is_undefined(at)), 0.0);
            veil = Some(Layer { outlines, style: LayerStyle::Fill(palette.tint(Ink::Infeasible).0, 0.4) });
        }
        layers.extend(self.lines());
        let style = if is_striped { LayerStyle::Stripes } else { LayerStyle::Fill(palette.paper, 1.0) };
        layers.push(Layer { outlines: region_above(grid, is_undefined, 0.0), style });
        layers.extend(veil);
        layers
    }

    /// The level lines of the feasible side, and those of the other.
    fn lines(&self) -> [Layer; 2] {
        let (grid, colour) = (self.field.grid, self.palette.level_line());
        let ([across, down], origin, step) = (grid.counts(), grid.pixel([0.0; 2]), grid.pixel([1.0; 2]));
        let is_infeasible = |p: &Xy| {
            let [i, j] = [0, 1].map(|i| ((p[i] - origin[i]) / (step[i] - origin[i])).round() as usize);
            self.infeasible.is_some_and(|g| g[j.min(down - 1) * across + i.min(across - 1)] > 0.0)
        };
        let mut sides = [colour, self.palette.warmed(colour)]
            .map(|colour| Layer { outlines: Vec::new(), style: LayerStyle::Line(colour, 0.5) });
        for line in self.levels.iter().flat_map(|&level| contour(self.field, level)) {
            let mut from = 0;
            for part in line.chunk_by(|a, b| is_infeasible(a) == is_infeasible(b)) {
                // Each part reaches to the first point of the next.
                let points = &line[from..line.len().min(from + part.len() + 1)];
                sides[usize::from(is_infeasible(&part[0]))]
                    .outlines
                    .extend((points.len() > 1).then(|| points.to_vec()));
                from += part.len();
            }
        }
        sides
    }
}

/// How much `values` change over a cell round sample `at`. It is positive and finite.
fn steepness(grid: &Grid, values: impl Fn(usize) -> f64, at: usize) -> f64 {
    let [across, down] = grid.counts();
    let change = |place: usize, count: usize, stride: usize| {
        let [before, after] = [place > 0, place + 1 < count].map(usize::from);
        (values(at + after * stride) - values(at - before * stride)) / (before + after) as f64
    };
    let size = change(at % across, across, 1).hypot(change(at / across, down, across));
    if size.is_normal() { size } else { 1e-300 }
}
