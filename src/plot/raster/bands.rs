//! Fills the bands between levels and marches all the levels, in one pass over the cells.

use super::discontinuities::DiscontinuityFiller;
use super::march::{Cells, RowBlock};
use super::stroke::LevelStroker;
use super::{Field, Grid, PathMask, Pixel, Raster, RegionTint, Values, opaque, vector};
use crate::plot::{Ink, Xy};
use crate::scene::Layer;
use wide::{bytemuck::cast, u64x2};

/// Rows of cells that are sampled, filled, stroked and tinted together, while they are in the cache.
const ROWS_PER_BLOCK: usize = 32;

/// What lies over the level sets, and stays put while a slider moves.
#[derive(Default)]
pub struct Overlay<'a> {
    pub tints: Vec<(&'a RegionTint, Ink)>,
    pub lines: Vec<&'a PathMask>,
}

/// The level sets to be painted.
pub struct LevelSets<'a> {
    pub grid: &'a Grid,
    pub values: &'a dyn Values,
    pub levels: &'a [f64],
    pub overlay: &'a Overlay<'a>,
    /// Asked about points, in data values, on the rim of an undefined region. Without it, the nearest sample decides.
    pub is_defined: Option<&'a dyn Fn(Xy) -> bool>,
}

impl Raster {
    pub fn paint(&mut self, level_sets: &LevelSets) {
        let &LevelSets { grid, values, levels, overlay: Overlay { tints, lines }, is_defined } = level_sets;
        let [across, down] = grid.counts();
        let is_shaded = !self.hidden.contains(Layer::Shading);
        let (is_striped, tints) =
            (is_shaded && !self.hidden.contains(Layer::Stripes), if is_shaded { &tints[..] } else { &[] });
        let shade = |band: usize| match levels.len() {
            _ if !is_shaded => self.palette.paper,
            0 => self.palette.band(0.95),
            count => self.palette.band(band as f64 / count as f64),
        };
        let shades: Vec<_> = (0..=levels.len()).map(shade).collect();
        if let Some(layers) = &mut self.layers {
            let (infeasible, others): (Vec<&(&RegionTint, Ink)>, Vec<_>) =
                tints.iter().partition(|(_, ink)| *ink == Ink::Infeasible);
            let field = Field { grid, samples: &values.first(across * down) };
            let infeasible =
                infeasible.first().map(|(tint, _)| &tint.highest[..]).filter(|g| g.iter().any(|&g| g > 0.0));
            let tints = others.iter().map(|(tint, ink)| tint.layer(self.palette.tint(*ink))).collect();
            *layers = vector::Outlines { field, levels, shades: &shades, infeasible, palette: self.palette }
                .layers(tints, is_striped);
            return;
        }
        let [width, height] = grid.pixels;
        (self.width, self.offset) = (width, grid.frame.rect.min.map(|v| (v * grid.ratio).round() as usize));
        self.pixels.resize(width * height, [0; 4]);
        self.coverage.fit(grid);
        let mut crossings = Vec::new();
        let colours: Vec<Pixel> = shades.into_iter().map(opaque).collect();
        let mut table = [[[0; 4]; 4]; 256];
        table.iter_mut().zip(&colours).for_each(|(four, &colour)| *four = [colour; 4]);

        let mut cells = Cells::new(across);
        let mut row = vec![[0; 4]; across * grid.cell + 4];
        let stripes = if is_striped { self.palette.undefined() } else { [self.palette.paper; 2] };
        let (stroker, filler) = (
            LevelStroker::new(grid, &colours, self.palette),
            DiscontinuityFiller::new(grid, &colours, stripes, is_defined),
        );
        let mut block = RowBlock::new(level_sets);
        // A line reaches past its cell, so the lines lag behind the fill, and the tints behind the lines.
        let behind = |row: usize, lag: usize| match row == down - 1 {
            true => height,
            false => (row * grid.cell).saturating_sub(lag * stroker.side),
        };
        for top in (0..down - 1).step_by(ROWS_PER_BLOCK) {
            let bottom = (top + ROWS_PER_BLOCK).min(down - 1);
            block.sample(top..bottom + 1);
            for j in top..bottom {
                block.march(j, &mut cells, &mut crossings);
                let rows = j * grid.cell..((j + 1) * grid.cell).min(height);
                let pixels = &mut self.pixels[rows.start * width..rows.end * width];
                if grid.cell == 2 && rows.len() == 2 {
                    spread_double(&cells.lightest, &table, pixels);
                } else {
                    spread(&cells.lightest[..across - 1], &table, grid.cell, &mut row);
                    pixels.chunks_mut(width).for_each(|pixels| pixels.copy_from_slice(&row[..width]));
                }
                cells.discontinuities.drain(..).for_each(|cells| filler.fill(&cells, rows.clone(), &mut self.pixels));
            }
            let ready = crossings.partition_point(|c| (c.corner[1] as usize) < behind(bottom, 1));
            stroker.stroke(grid, &crossings[..ready], &mut self.pixels);
            crossings.drain(..ready);
            for (tint, ink) in tints {
                tint.apply(&mut self.pixels, behind(top, 2) * width..behind(bottom, 2) * width, *ink, self.palette);
            }
            lines
                .iter()
                .for_each(|line| line.draw(&mut self.pixels, width, behind(top, 2)..behind(bottom, 2), self.palette));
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
    let ((blocks, rest), (below, rest_below)) = (upper.as_chunks_mut::<16>(), lower.as_chunks_mut::<16>());
    for (i, (pixel, below)) in rest.iter_mut().zip(rest_below).enumerate() {
        [*pixel, *below] = [colours[usize::from(bands[8 * blocks.len() + i / 2])][0]; 2];
    }
    for ((block, below), eight) in blocks.iter_mut().zip(below).zip(bands.as_chunks::<8>().0) {
        let four = |i: usize| {
            let [left, right]: [u64x2; 2] =
                [cast(colours[usize::from(eight[i])]), cast(colours[usize::from(eight[i + 1])])];
            left.interleave_low(right)
        };
        let all: [Pixel; 16] = cast([four(0), four(2), four(4), four(6)]);
        (*block, *below) = (all, all);
    }
}
