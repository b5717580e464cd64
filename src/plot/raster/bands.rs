//! Fills the bands between levels and marches all the levels, in one pass over the cells.

use super::classify::{UNDEFINED, classify, fill, same};
use super::stroke::Crossing;
use super::{Field, Grid, Pixel, Raster, opaque};
use crate::plot::{Palette, Xy};
use std::ops::Range;

/// A cell that no plane describes.
struct Cell {
    place: [usize; 2],
    bands: [u8; 4],
}

impl Raster {
    /// Paints `field`. `is_defined` is asked about points, in data values, on the rim of an undefined region.
    pub fn paint(&mut self, field: Field, levels: &[f64], is_defined: &dyn Fn(Xy) -> bool) {
        let (grid, [across, down]) = (field.grid, field.grid.counts());
        let shade =
            |band: usize| self.palette.band(if levels.is_empty() { 0.95 } else { band as f64 / levels.len() as f64 });
        let shades: Vec<_> = (0..=levels.len()).map(shade).collect();
        if let Some(layers) = &mut self.layers {
            return *layers = super::vector::layers(field, levels, &shades, self.palette);
        }
        self.width = grid.pixels[0];
        self.offset = grid.frame.rect.min.map(|v| (v * grid.ratio).round() as usize);
        self.pixels.resize(grid.pixels[0] * grid.pixels[1], [0; 4]);
        self.crossings.clear();
        classify(&field.samples.values, levels, &mut self.bands);
        let colours: Vec<Pixel> = shades.into_iter().map(opaque).collect();

        let (bands, mut torn) = (std::mem::take(&mut self.bands), Vec::new());
        for j in 0..down - 1 {
            let (top, bottom) = (&bands[j * across..][..across], &bands[(j + 1) * across..][..across]);
            let (first, last) = (j * grid.cell, ((j + 1) * grid.cell).min(grid.pixels[1]));
            // Most cells lie within one band. A run of them is one fill, of one row of pixels that is then copied.
            let (row, mut i) = (&mut self.pixels[first * self.width..][..self.width], 0);
            while i < across - 1 {
                let own = [top[i], top[i + 1], bottom[i], bottom[i + 1]];
                let (lowest, highest) =
                    (own[0].min(own[1]).min(own[2].min(own[3])), own[0].max(own[1]).max(own[2].max(own[3])));
                let run = if lowest == highest { same(&top[i..], &bottom[i..], lowest) - 1 } else { 1 };
                let is_whole = highest != UNDEFINED
                    && (lowest == highest
                        || (!field.is_broken(j * across + i, across)
                            && cross(field, [i, j], across, lowest..highest, levels, &mut self.crossings)));
                if is_whole {
                    fill(
                        &mut row[i * grid.cell..((i + run) * grid.cell).min(self.width)],
                        colours[usize::from(highest)],
                    );
                } else {
                    torn.push((Cell { place: [i, j], bands: own }, run));
                }
                i += run;
            }
            for y in first + 1..last {
                self.pixels.copy_within(first * self.width..(first + 1) * self.width, y * self.width);
            }
            for (cell, run) in torn.drain(..) {
                if cell.bands == [UNDEFINED; 4] {
                    let left = cell.place[0] * grid.cell;
                    self.stripe(left..(left + run * grid.cell).min(self.width), first..last, grid.ratio);
                } else {
                    self.torn_cell(grid, &cell, &colours, is_defined);
                }
            }
        }
        self.bands = bands;
        self.stroke(grid, &colours);
    }

    fn stripe(&mut self, columns: Range<usize>, rows: Range<usize>, ratio: f64) {
        for y in rows {
            let row = self.pixels[y * self.width..][columns.clone()].iter_mut();
            row.zip(columns.clone()).for_each(|(pixel, x)| *pixel = stripes(self.palette, x, y, ratio));
        }
    }

    /// Fills a cell on a pole, a jump or the rim of an undefined region from its nearest corners, with no line.
    fn torn_cell(&mut self, grid: &Grid, cell: &Cell, colours: &[Pixel], is_defined: &dyn Fn(Xy) -> bool) {
        let (rim, lowest) = (cell.bands.contains(&UNDEFINED), cell.bands.into_iter().min().unwrap_or(0));
        let [left, top] = cell.place.map(|cells| cells * grid.cell);
        let mut defined = true;
        for y in top..(top + grid.cell).min(grid.pixels[1]) {
            for x in left..(left + grid.cell).min(self.width) {
                let [u, v] = [x - left, y - top].map(|offset| (offset as f64 + 0.5) / grid.cell as f64);
                // Asked once for each CSS pixel along a row, however fine the device's are.
                if rim && (x - left).is_multiple_of(grid.ratio.ceil() as usize) {
                    defined = is_defined(grid.data([cell.place[0] as f64 + u, cell.place[1] as f64 + v]));
                }
                let nearest = cell.bands[usize::from(u > 0.5) + 2 * usize::from(v > 0.5)];
                let colour =
                    colours.get(usize::from(if nearest == UNDEFINED { lowest } else { nearest })).filter(|_| defined);
                self.pixels[y * self.width + x] =
                    colour.copied().unwrap_or_else(|| stripes(self.palette, x, y, grid.ratio));
            }
        }
    }
}

/// Notes where the lines above `bands` cross a cell, unless its values have overflowed.
#[inline(always)]
fn cross(
    field: Field,
    [i, j]: [usize; 2],
    across: usize,
    bands: Range<u8>,
    levels: &[f64],
    crossings: &mut Vec<Crossing>,
) -> bool {
    let ([a, b, c, d], cell) = (field.corners(j * across + i, across), field.grid.cell);
    // The plane that fits the corners best, scaled so that single precision holds it at any zoom.
    let (right, down) = ((b - a) + (d - c), (c - a) + (d - b));
    let scale = 1.0 / (right.abs() + down.abs());
    let slope = [(right * scale) as f32, (down * scale) as f32];
    let unit = 1.0 / (slope[0] * slope[0] + slope[1] * slope[1]).sqrt();
    if !unit.is_finite() {
        return false;
    }
    for band in bands {
        let level = levels[usize::from(band)];
        let rise = (0.5 * ((a - level) + (b - level) + (c - level) + (d - level)) * scale) as f32;
        crossings.push(Crossing {
            corner: [(i * cell) as i32, (j * cell) as i32],
            normal: [slope[0] * unit, slope[1] * unit],
            height: rise * unit * cell as f32,
            band,
        });
    }
    true
}

fn stripes(palette: Palette, x: usize, y: usize, ratio: f64) -> Pixel {
    let period = (9.0 * ratio) as usize + 1;
    opaque(palette.undefined()[usize::from((x + y) % period < period / 5)])
}
