//! Fills the bands between levels and marches all the levels, in one pass over the cells.

use super::contour::{crossing, joined_edges};
use super::field::bilinear;
use super::stroke::Segment;
use super::{Field, Grid, Pixel, Raster, opaque};
use crate::plot::{Palette, Xy};
use std::ops::Range;

const UNDEFINED: u8 = u8::MAX;

/// A cell whose corners are not all in one band.
struct Cell {
    place: [usize; 2],
    corners: [f64; 4],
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
        self.segments.clear();
        classify(&field.samples.values, levels, &mut self.bands);
        let colours: Vec<Pixel> = shades.into_iter().map(opaque).collect();

        let (bands, mut mixed) = (std::mem::take(&mut self.bands), Vec::new());
        for j in 0..down - 1 {
            let (top, bottom) = (&bands[j * across..][..across], &bands[(j + 1) * across..][..across]);
            let (first, last) = (j * grid.cell, ((j + 1) * grid.cell).min(grid.pixels[1]));
            // Most cells lie within one band. A run of them is one fill, of one row of pixels that is then copied.
            let (row, mut i) = (&mut self.pixels[first * self.width..][..self.width], 0);
            while i < across - 1 {
                let run = same(&top[i..], &bottom[i..], top[i]).saturating_sub(1);
                match colours.get(usize::from(top[i])).filter(|_| run > 0) {
                    Some(&colour) => fill(&mut row[i * grid.cell..((i + run) * grid.cell).min(self.width)], colour),
                    None => mixed.push((i, run)),
                }
                i += run.max(1);
            }
            for y in first + 1..last {
                self.pixels.copy_within(first * self.width..(first + 1) * self.width, y * self.width);
            }
            for (i, run) in mixed.drain(..) {
                let cell = Cell {
                    place: [i, j],
                    corners: field.corners(j * across + i, across),
                    bands: [top[i], top[i + 1], bottom[i], bottom[i + 1]],
                };
                if run > 0 {
                    self.stripe(i * grid.cell..((i + run) * grid.cell).min(self.width), first..last, grid.ratio);
                } else if cell.bands.iter().fold(false, |any, &band| any | (band == UNDEFINED))
                    || field.is_broken(j * across + i, across)
                {
                    self.torn_cell(grid, &cell, &colours, is_defined);
                } else {
                    self.crossed_cell(grid, &cell, levels, &colours);
                }
            }
        }
        self.bands = bands;
        self.stroke(&colours, grid.ratio);
    }

    fn stripe(&mut self, columns: Range<usize>, rows: Range<usize>, ratio: f64) {
        for y in rows {
            let row = self.pixels[y * self.width..][columns.clone()].iter_mut();
            row.zip(columns.clone()).for_each(|(pixel, x)| *pixel = stripes(self.palette, x, y, ratio));
        }
    }

    /// Fills a cell that level lines cross, and keeps their pieces.
    #[inline]
    fn crossed_cell(&mut self, grid: &Grid, cell: &Cell, levels: &[f64], colours: &[Pixel]) {
        let [a, b, c, d] = cell.bands;
        let (lowest, highest) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
        let (crossed, colours) = (&levels[lowest.into()..highest.into()], &colours[lowest.into()..]);
        let ([left, top], step) = (cell.place.map(|cells| cells * grid.cell), 1.0 / grid.cell as f64);
        let mut v = 0.5 * step;
        for y in top..(top + grid.cell).min(grid.pixels[1]) {
            let mut u = 0.5 * step;
            for pixel in &mut self.pixels[y * self.width..][left..(left + grid.cell).min(self.width)] {
                let value = bilinear(cell.corners, [u, v]);
                *pixel = colours[if let [level] = crossed {
                    usize::from(value > *level)
                } else {
                    crossed.partition_point(|&level| value > level)
                }];
                u += step;
            }
            v += step;
        }
        for (band, &level) in (lowest..).zip(crossed) {
            let place = |edge| {
                let [u, v] = crossing(cell.corners, level, edge);
                [left as f32 + u as f32 * grid.cell as f32, top as f32 + v as f32 * grid.cell as f32]
            };
            for &(from, to) in joined_edges(cell.corners, level) {
                self.segments.push(Segment { from: place(from), to: place(to), band });
            }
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

/// The band of each value. Neighbours mostly share one, so the search goes on from the last band, and whole blocks
/// are tested against it at once.
fn classify(values: &[f64], levels: &[f64], bands: &mut Vec<u8>) {
    const BLOCK: usize = 4;
    bands.resize(values.len(), 0);
    let ends: Vec<f64> = [f64::NEG_INFINITY].iter().chain(levels).chain(&[f64::INFINITY]).copied().collect();
    let (mut at, mut band) = (0, 0);
    while at < values.len() {
        let v = values[at];
        while v > ends[band + 1] {
            band += 1;
        }
        while band > 0 && v <= ends[band] {
            band -= 1;
        }
        let (low, high) = (ends[band], ends[band + 1]);
        let mut end = at + 1;
        for block in values[end..].as_chunks::<BLOCK>().0 {
            // A block that leaves the band gives up the count of its leading values that do not, without a branch each.
            let inside = block.iter().rev().fold(0u32, |bits, &v| bits << 1 | u32::from((v > low) & (v <= high)));
            if inside != (1 << BLOCK) - 1 {
                end += inside.trailing_ones() as usize;
                break;
            }
            end += BLOCK;
        }
        fill(&mut bands[at..end], band as u8);
        if v.is_nan() {
            bands[at] = UNDEFINED;
        }
        at = end;
    }
}

/// How many entries at the front of both rows equal `band`.
fn same(top: &[u8], bottom: &[u8], band: u8) -> usize {
    let (words, wanted) = (top.as_chunks::<8>().0.iter().zip(bottom.as_chunks::<8>().0), u64::from_le_bytes([band; 8]));
    let mut count = 0;
    for (a, b) in words {
        let differs = (u64::from_le_bytes(*a) ^ wanted) | (u64::from_le_bytes(*b) ^ wanted);
        if differs != 0 {
            return count + differs.trailing_zeros() as usize / 8;
        }
        count += 8;
    }
    count + top[count..].iter().zip(&bottom[count..]).take_while(|(a, b)| **a == band && **b == band).count()
}

/// Several entries to a store. The last store overlaps the one before, rather than leave a tail to do singly.
#[inline]
fn fill<T: Copy>(row: &mut [T], value: T) {
    let Some(last) = row.last_chunk_mut::<4>() else { return row.iter_mut().for_each(|entry| *entry = value) };
    *last = [value; 4];
    row.as_chunks_mut::<4>().0.iter_mut().for_each(|chunk| *chunk = [value; 4]);
}

fn stripes(palette: Palette, x: usize, y: usize, ratio: f64) -> Pixel {
    let period = (9.0 * ratio) as usize + 1;
    opaque(palette.undefined()[usize::from((x + y) % period < period / 5)])
}
