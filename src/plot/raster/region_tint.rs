//! A tint over the region where some function is positive. It is kept as runs of pixels, since it does not change
//! while a slider moves.

use super::classify::{same, sides};
use super::field::bilinear;
use super::vector::{Layer, LayerStyle, region_above};
use super::{Field, Grid, Pixel, opaque};
use crate::formula::Samples;
use crate::formula::lanes::{larger, update};
use crate::plot::{Rgb, Xy};
use std::ops::Range;
use wide::{bytemuck::cast, u8x16, u16x8};

#[derive(Default)]
pub struct RegionTint {
    runs: Vec<Range<usize>>,
    /// The same region, on a grid that asks for outlines.
    outlines: Vec<Vec<Xy>>,
    /// Places well inside the region, in CSS pixels, for a label.
    pub spots: Vec<Xy>,
}

impl RegionTint {
    pub fn where_positive(grid: &Grid, functions: &[&Samples]) -> Self {
        let ([across, down], [width, height]) = (grid.counts(), grid.pixels);
        let mut highest = vec![0.0; across * down];
        for samples in functions {
            update(&mut highest, &samples.values, &samples.values, |highest, v, _| larger(v, highest));
        }
        let positive = sides(&highest, across, 0.0);
        let mut tint = Self::default();
        if grid.outlined {
            tint.outlines =
                region_above(grid, |at| functions.iter().map(|samples| samples.values[at]).fold(-1e299, f64::max), 0.0);
        }
        let mut add = |run: Range<usize>| match tint.runs.last_mut() {
            Some(last) if last.end == run.start => last.end = run.end,
            _ => tint.runs.push(run),
        };
        let mut stretches: Vec<(u8, Range<usize>)> = Vec::new();
        for j in 0..down - 1 {
            // The cells of this row, in stretches by how many of their corners are positive.
            stretches.clear();
            let (top, bottom) = (&positive[j * across..][..across], &positive[(j + 1) * across..][..across]);
            let mut i = 0;
            while i < across - 1 {
                let run = same(&top[i..], &bottom[i..], top[i]).saturating_sub(1).max(1);
                stretches.push((top[i] + top[i + 1] + bottom[i] + bottom[i + 1], i..i + run));
                i += run;
            }
            for y in j * grid.cell..((j + 1) * grid.cell).min(height) {
                for (count, cells) in stretches.iter().filter(|(count, _)| *count > 0) {
                    let columns = cells.start * grid.cell..(cells.end * grid.cell).min(width);
                    if *count == 4 {
                        add(y * width + columns.start..y * width + columns.end);
                        continue;
                    }
                    for x in columns {
                        let place = [x, y].map(|v| ((v % grid.cell) as f64 + 0.5) / grid.cell as f64);
                        let is_positive = |&samples: &&Samples| {
                            bilinear(Field { grid, samples }.corners(j * across + x / grid.cell, across), place) > 0.0
                        };
                        if functions.iter().any(is_positive) {
                            add(y * width + x..y * width + x + 1);
                        }
                    }
                }
            }
        }
        let is_positive =
            |[u, v]: Xy| positive[(v * (down - 1) as f64) as usize * across + (u * (across - 1) as f64) as usize] > 0;
        let spots = [0.8, 0.25, 0.55].into_iter().flat_map(|v| [0.78, 0.2, 0.5].map(|u| [u, v]));
        let deep = |&[u, v]: &Xy| {
            [[-0.06, -0.08], [0.16, -0.08], [-0.06, 0.05], [0.16, 0.05]]
                .iter()
                .all(|[du, dv]| is_positive([u + du, v + dv]))
        };
        tint.spots = spots.filter(deep).map(|[u, v]| grid.pixel([u * across as f64, v * down as f64])).collect();
        tint
    }

    pub(super) fn layer(&self, (colour, weight): (Rgb, u32)) -> Layer {
        Layer { outlines: self.outlines.clone(), style: LayerStyle::Fill(colour, f64::from(weight) / 256.0) }
    }

    /// Tints what lies `within` these pixels. The weight is out of 256.
    #[inline(never)]
    pub(super) fn apply(&self, pixels: &mut [Pixel], within: Range<usize>, (colour, weight): (Rgb, u32)) {
        let (colour, weights) = ([opaque(colour); 4], u16x8::splat(weight as u16));
        let runs = &self.runs[self.runs.partition_point(|run| run.end <= within.start)..];
        for run in runs.iter().take_while(|run| run.start < within.end) {
            let (fours, rest) = pixels
                .get_mut(run.start.max(within.start)..run.end.min(within.end))
                .unwrap_or_default()
                .as_chunks_mut();
            // The infeasible side is most of many a picture, and half and half is one instruction.
            if weight == 128 {
                fours.iter_mut().for_each(|four| *four = halfway(*four, colour));
            } else {
                fours.iter_mut().for_each(|four| *four = mixed(*four, colour, weights));
            }
            rest.iter_mut().for_each(|pixel| *pixel = mixed([*pixel; 4], colour, weights)[0]);
        }
    }
}

/// `weights` are out of 256, two to a pixel. Red and blue are mixed in one multiplication, and green and alpha in another.
#[inline(always)]
pub(super) fn mixed(under: [Pixel; 4], over: [Pixel; 4], weights: u16x8) -> [Pixel; 4] {
    let ([under, over], low): ([u16x8; 2], _) = ([cast(under), cast(over)], const { u16x8::splat(0xff) });
    let mix =
        |a: u16x8, b: u16x8| a * (const { u16x8::splat(256) } - weights) + (b * weights + const { u16x8::splat(128) });
    cast((mix(under & low, over & low) >> 8) | (mix(under >> 8u32, over >> 8u32) & !low))
}

#[inline(always)]
fn halfway(a: [Pixel; 4], b: [Pixel; 4]) -> [Pixel; 4] {
    let [a, b]: [u8x16; 2] = [cast(a), cast(b)];
    #[cfg(target_feature = "simd128")]
    let mean = u8x16::from(std::arch::wasm32::u8x16_avgr(a.into(), b.into()));
    #[cfg(not(target_feature = "simd128"))]
    let mean: [u8; 16] = std::array::from_fn(|i| !(!a.to_array()[i]).midpoint(!b.to_array()[i]));
    cast(mean)
}
