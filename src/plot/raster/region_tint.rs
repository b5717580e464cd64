//! A tint over the region where some function is positive. It is kept as runs of pixels, since it does not change
//! while a slider moves.

use super::classify::{same, sides};
use super::field::bilinear;
use super::vector::{Layer, LayerStyle, region_above};
use super::{Field, Grid, Pixel, opaque};
use crate::formula::Samples;
use crate::formula::lanes::{larger, update};
use crate::plot::{Ink, Palette, Rgb, Xy};
use std::ops::Range;
use wide::{bytemuck::cast, u8x16, u16x8};

#[derive(Default)]
pub struct RegionTint {
    runs: Vec<Range<usize>>,
    /// On a grid that asks for outlines: those of the same region, and the highest function at each sample.
    outlines: Vec<Vec<Xy>>,
    pub(super) highest: Vec<f64>,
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
            let highest = |at: usize| functions.iter().map(|samples| samples.values[at]).fold(-1e299, f64::max);
            tint.highest = (0..across * down).map(highest).collect();
            tint.outlines = region_above(grid, |at| tint.highest[at], 0.0);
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

    /// Tints what lies `within` these pixels.
    pub(super) fn apply(&self, pixels: &mut [Pixel], within: Range<usize>, ink: Ink, palette: Palette) {
        if ink == Ink::Infeasible {
            let four = |sign: i8| -> u8x16 {
                let [r, g, b] = palette.warmth().map(|shift| (sign * shift).max(0) as u8);
                cast([[r, g, b, 0]; 4])
            };
            let (up, down) = (four(1), four(-1));
            self.recolour(pixels, within, |four| cast(greens(four).saturating_add(up).saturating_sub(down)));
        } else {
            let (colour, weight) = palette.tint(ink);
            let (colour, weights) = ([opaque(colour); 4], u16x8::splat(weight as u16));
            self.recolour(pixels, within, |four| mixed(four, colour, weights));
        }
    }

    #[inline(never)]
    fn recolour(&self, pixels: &mut [Pixel], within: Range<usize>, new: impl Fn([Pixel; 4]) -> [Pixel; 4]) {
        let runs = &self.runs[self.runs.partition_point(|run| run.end <= within.start)..];
        for run in runs.iter().take_while(|run| run.start < within.end) {
            let stretch = run.start.max(within.start)..run.end.min(within.end);
            let (fours, rest) = pixels.get_mut(stretch).unwrap_or_default().as_chunks_mut();
            fours.iter_mut().for_each(|four| *four = new(*four));
            rest.iter_mut().for_each(|pixel| *pixel = new([*pixel; 4])[0]);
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

/// Each pixel with its green in the place of its red and its blue.
#[inline(always)]
fn greens(four: [Pixel; 4]) -> u8x16 {
    let four: u8x16 = cast(four);
    #[cfg(target_feature = "simd128")]
    return std::arch::wasm32::u8x16_shuffle::<1, 1, 1, 3, 5, 5, 5, 7, 9, 9, 9, 11, 13, 13, 13, 15>(
        four.into(),
        four.into(),
    )
    .into();
    #[cfg(not(target_feature = "simd128"))]
    cast(cast::<_, [Pixel; 4]>(four).map(|[_, green, _, alpha]| [green, green, green, alpha]))
}
