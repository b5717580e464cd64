//! Fills the bands between levels and marches all the levels, in one pass over the cells.

use super::classify::Classifier;
use super::march::{BLOCK, Cells};
use super::stroke::Nib;
use super::torn::Mender;
use super::{Field, Grid, Pixel, Raster, Tracery, Values, Wash, opaque, vector};
use crate::plot::{Ink, Xy};
use std::ops::Range;
use wide::{bytemuck::cast, u64x2};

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

        let mut cells = Cells::new(levels, across);
        let mut row = vec![[0; 4]; across * grid.cell + 4];
        let (nib, mender) =
            (Nib::new(grid, &colours, self.palette), Mender::new(grid, &colours, self.palette, is_defined));
        let (mut classifier, mut tinted) = (Classifier::new(levels, across), 0);
        for top in (0..down - 1).step_by(SLAB) {
            let bottom = (top + SLAB).min(down - 1);
            self.sample(values, top..bottom + 1, across, &mut classifier);
            for j in top..bottom {
                let field = Field { grid, samples: &self.slab };
                cells.march(field, &self.bands, [j - top, j], &mut self.crossings);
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
            let ready = self.crossings.partition_point(|c| (c.corner[1] as usize) < behind(1));
            nib.stroke(grid, &self.crossings[..ready], &mut self.pixels);
            self.crossings.drain(..ready);
            for (wash, ink) in washes {
                wash.tint(&mut self.pixels, tinted * width..behind(2) * width, self.palette.wash(*ink));
            }
            lines.iter().for_each(|line| line.draw(&mut self.pixels, tinted..behind(2), height, self.palette));
            tinted = behind(2);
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
        self.slab.values.extend([0.0; BLOCK]);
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
