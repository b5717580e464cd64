//! Fills the bands between levels and marches all the levels, in one pass over the cells.

use super::classify::{Classifier, UNDEFINED};
use super::stroke::{Crossing, Nib};
use super::torn::{Mender, Torn};
use super::{Field, Grid, Pixel, Raster, Tracery, Values, Wash, opaque, vector};
use crate::plot::{Ink, Xy};
use std::ops::Range;
use wide::{bytemuck::cast, u8x16, u64x2};

/// Cells that are looked at together, sixteen to an instruction.
const BLOCK: usize = 64;

/// Rows of cells that are sampled, filled, stroked and tinted together, while they are in the cache.
const SLAB: usize = 32;

/// What lies over the level sets, and stays put while a slider moves.
#[derive(Default)]
pub struct Overlay<'a> {
    pub washes: Vec<(&'a Wash, Ink)>,
    pub lines: Vec<&'a Tracery>,
}

impl Raster {
    /// `is_defined` is asked about points, in data values, on the rim of an undefined region. Without it, the
    /// nearest sample decides.
    pub fn paint(
        &mut self,
        grid: &Grid,
        values: &dyn Values,
        levels: &[f64],
        Overlay { washes, lines }: &Overlay,
        is_defined: Option<&dyn Fn(Xy) -> bool>,
    ) {
        let [across, down] = grid.counts();
        let shade =
            |band: usize| self.palette.band(if levels.is_empty() { 0.95 } else { band as f64 / levels.len() as f64 });
        let shades: Vec<_> = (0..=levels.len()).map(shade).collect();
        if let Some(layers) = &mut self.layers {
            *layers =
                vector::layers(Field { grid, samples: &values.first(across * down) }, levels, &shades, self.palette);
            return layers.extend(washes.iter().map(|(wash, ink)| wash.layer(self.palette.wash(*ink))));
        }
        let [width, height] = grid.pixels;
        (self.width, self.offset) = (width, grid.frame.rect.min.map(|v| (v * grid.ratio).round() as usize));
        self.pixels.resize(width * height, [0; 4]);
        self.crossings.clear();
        let colours: Vec<Pixel> = shades.into_iter().map(opaque).collect();
        let mut table = [[[0; 4]; 4]; 256];
        table.iter_mut().zip(&colours).for_each(|(four, &colour)| *four = [colour; 4]);

        let mut cells = Cells { lightest: vec![0; across + BLOCK], torn: Vec::new() };
        let mut row = vec![[0; 4]; across * grid.cell + 4];
        let (nib, mender) =
            (Nib::new(grid, &colours, self.palette), Mender::new(grid, &colours, self.palette, is_defined));
        let (mut classifier, mut stroked, mut tinted) = (Classifier::new(levels, across), 0, 0);
        for top in (0..down - 1).step_by(SLAB) {
            let bottom = (top + SLAB).min(down - 1);
            self.sample(values, top..bottom + 1, across, &mut classifier);
            for j in top..bottom {
                let field = Field { grid, samples: &self.slab };
                cells.march(field, levels, &self.bands, [j - top, j], &mut self.crossings);
                let rows = j * grid.cell..((j + 1) * grid.cell).min(height);
                let pixels = &mut self.pixels[rows.start * width..rows.end * width];
                if grid.cell == 2 && rows.len() == 2 {
                    spread_double(&cells.lightest, &table, pixels);
                } else {
                    spread(&cells.lightest[..across - 1], &table, grid.cell, &mut row);
                    pixels.chunks_mut(width).for_each(|pixels| pixels.copy_from_slice(&row[..width]));
                }
                cells.torn.drain(..).for_each(|torn| mender.fill(&torn, rows.clone(), &mut self.pixels));
            }
            // A line reaches past its cell, so the lines lag behind the fill, and the tints behind the lines.
            let behind = |lag: usize| match bottom == down - 1 {
                true => height,
                false => (bottom * grid.cell).saturating_sub(lag * nib.side),
            };
            let ready = stroked + self.crossings[stroked..].partition_point(|c| (c.corner[1] as usize) < behind(1));
            nib.stroke(grid, &self.crossings[stroked..ready], &mut self.pixels);
            for (wash, ink) in washes {
                wash.tint(&mut self.pixels, tinted * width..behind(2) * width, self.palette.wash(*ink));
            }
            lines.iter().for_each(|line| line.draw(&mut self.pixels, tinted..behind(2), height, self.palette));
            (stroked, tinted) = (ready, behind(2));
        }
    }

    /// The first of `rows` is the last of the slab before, if there was one.
    fn sample(&mut self, values: &dyn Values, rows: Range<usize>, across: usize, classifier: &mut Classifier) {
        let (places, known) = (rows.start * across..rows.end * across, if rows.start > 0 { across } else { 0 });
        let last = if known > 0 { SLAB * across } else { 0 };
        self.slab.values.copy_within(last..last + known, 0);
        self.bands.copy_within(last..last + known, 0);
        self.slab.values.resize(places.len(), 0.0);
        self.bands.truncate(known);
        values.stretch(places.start + known, &mut self.slab.values[known..]);
        classifier.add(&self.slab.values[known..], &mut self.bands);
        self.slab.branches.clear();
        self.slab.branches.extend_from_slice(values.branches().get(places).unwrap_or_default());
        // The last cells of a row are read in a whole block.
        self.bands.extend([0; BLOCK]);
    }
}

/// One row of cells: the highest band that each touches, and those that no plane describes.
struct Cells {
    lightest: Vec<u8>,
    torn: Vec<Torn>,
}

impl Cells {
    /// Most cells lie within one band, and only the others are looked at singly. `row` of the slab is `j` of the grid.
    #[inline(never)]
    fn march(
        &mut self,
        field: Field,
        levels: &[f64],
        bands: &[u8],
        [row, j]: [usize; 2],
        crossings: &mut Vec<Crossing>,
    ) {
        let across = self.lightest.len() - BLOCK;
        let (top, bottom) = (&bands[row * across..], &bands[(row + 1) * across..]);
        let (upper, lower) = field.samples.values[row * across..][..2 * across].split_at(across);
        let (cell, has_branches) = (field.grid.cell, !field.samples.branches.is_empty());
        for from in (0..across - 1).step_by(BLOCK) {
            let (Some(top), Some(bottom), Some(highest)) = (
                top[from..].first_chunk::<{ BLOCK + 1 }>(),
                bottom[from..].first_chunk::<{ BLOCK + 1 }>(),
                self.lightest[from..].first_chunk_mut::<BLOCK>(),
            ) else {
                return;
            };
            let (mut lowest, mut void, mut others) = ([0; BLOCK], 0, 0);
            for at in (0..BLOCK / 16).map(|k| 16 * k) {
                let some = |row: &[u8], at: usize| u8x16::from(*row[at..].first_chunk().unwrap_or(&[0; 16]));
                let [a, b, c, d] = [some(top, at), some(top, at + 1), some(bottom, at), some(bottom, at + 1)];
                let (low, high) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
                void |= u64::from(low.simd_eq(u8x16::splat(UNDEFINED)).to_bitmask()) << at;
                others |= u64::from(!low.simd_eq(high).to_bitmask() as u16) << at;
                lowest[at..at + 16].copy_from_slice(&low.to_array());
                highest[at..at + 16].copy_from_slice(&high.to_array());
            }
            others = (others | void) & u64::MAX >> (from + BLOCK).saturating_sub(across - 1);
            while others != 0 {
                let k = others.trailing_zeros() as usize % BLOCK;
                let i = from + k;
                if lowest[k] == UNDEFINED {
                    let count = ((void & others) >> k).trailing_ones() as usize;
                    others &= u64::MAX.unbounded_shl((k + count) as u32);
                    match self.torn.last_mut() {
                        Some(Torn::Void(cells)) if cells.end == i => cells.end += count,
                        _ => self.torn.push(Torn::Void(i..i + count)),
                    }
                    continue;
                }
                others &= others - 1;
                let corners = [upper[i], upper[i + 1], lower[i], lower[i + 1]];
                if highest[k] == UNDEFINED
                    || (has_branches && field.is_broken(row * across + i, across))
                    || !cross(corners, [i, j], cell, lowest[k]..highest[k], levels, crossings)
                {
                    self.torn.push(Torn::Cell([i, j], [top[k], top[k + 1], bottom[k], bottom[k + 1]]));
                }
            }
        }
    }
}

/// One row of pixels from a row of cells. Four pixels go in a store, and what spills over is written again.
#[inline(never)]
fn spread(bands: &[u8], colours: &[[Pixel; 4]; 256], cell: usize, row: &mut [Pixel]) {
    for (i, &band) in bands.iter().enumerate() {
        let mut at = i * cell;
        while at < (i + 1) * cell {
            row[at..at + 4].copy_from_slice(&colours[usize::from(band)]);
            at += 4;
        }
    }
}

/// Both rows of pixels from a row of cells of the usual size.
#[inline(never)]
fn spread_double(bands: &[u8], colours: &[[Pixel; 4]; 256], rows: &mut [Pixel]) {
    let (upper, lower) = rows.split_at_mut(rows.len() / 2);
    let ((fours, rest), (below, rest_below)) = (upper.as_chunks_mut::<4>(), lower.as_chunks_mut::<4>());
    for (i, (pixel, below)) in rest.iter_mut().zip(rest_below).enumerate() {
        [*pixel, *below] = [colours[usize::from(bands[2 * fours.len() + i / 2])][0]; 2];
    }
    for ((four, below), &[left, right]) in fours.iter_mut().zip(below).zip(bands.as_chunks::<2>().0) {
        let [left, right]: [u64x2; 2] = [cast(colours[usize::from(left)]), cast(colours[usize::from(right)])];
        [*four, *below] = [cast(left.interleave_low(right)); 2];
    }
}

/// Notes where the lines above `bands` cross a cell, unless its values have overflowed.
#[inline(always)]
fn cross(
    [a, b, c, d]: [f64; 4],
    [i, j]: [usize; 2],
    cell: usize,
    bands: Range<u8>,
    levels: &[f64],
    crossings: &mut Vec<Crossing>,
) -> bool {
    // The plane that fits the corners best.
    let [b, c, d] = [b - a, c - a, d - a];
    let (right, down) = (b + (d - c), c + (d - b));
    let square = right * right + down * down;
    let unit = if (1e-280..1e280).contains(&square) { 1.0 / square.sqrt() } else { inverse_length(right, down) };
    if !(unit > 0.0 && unit < f64::MAX) {
        return false;
    }
    for band in bands {
        let rise = 2.0 * (a - levels[usize::from(band)]) + 0.5 * (b + c + d);
        crossings.push(Crossing {
            corner: [(i * cell) as i32, (j * cell) as i32],
            normal: [(right * unit) as f32, (down * unit) as f32],
            height: (rise * unit) as f32 * cell as f32,
            band,
        });
    }
    true
}

/// For a slope whose square would overflow or underflow.
#[cold]
fn inverse_length(x: f64, y: f64) -> f64 {
    let size = x.abs().max(y.abs());
    1.0 / size / ((x / size).powi(2) + (y / size).powi(2)).sqrt()
}
