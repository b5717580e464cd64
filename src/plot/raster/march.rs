//! Samples a few rows at a time, and finds the cells that level lines cross, for all the levels at once.

use super::LevelSets;
use super::classify::{Classifier, UNDEFINED, same};
use super::discontinuities::Discontinuity;
use super::field::is_discontinuous;
use super::stroke::Crossing;
use crate::formula::lanes::{Lanes, narrowed};
use std::ops::Range;
use wide::{bytemuck::cast, f32x4, u8x16};

/// Cells that are looked at together, sixteen to an instruction. Values and bands need this many spare entries after them.
const BLOCK: usize = 64;

/// One row of cells: the highest band that each touches, and those that no plane describes.
pub struct Cells {
    pub lightest: Vec<u8>,
    pub discontinuities: Vec<Discontinuity>,
}

impl Cells {
    pub fn new(across: usize) -> Self {
        Self { lightest: vec![0; across + BLOCK], discontinuities: Vec::new() }
    }
}

/// How far two pairs of values lie above a level, in a unit in which they can be squared, and whether there is such a unit.
#[inline(always)]
fn heights_above([upper, lower]: [&[f64; 2]; 2], level: f64) -> (f32x4, bool) {
    let above = Lanes::from(cast::<_, [f64; 4]>([*upper, *lower])) - level;
    let unit = 1.0 / above.abs().reduce_add();
    (narrowed((above * unit).to_array()), (unit > 0.0) & (unit < f64::MAX))
}

/// Some rows of a grid, with the band of each sample.
pub struct RowBlock<'a> {
    level_sets: &'a LevelSets<'a>,
    classifier: Classifier,
    across: usize,
    rows: Range<usize>,
    values: Vec<f64>,
    bands: Vec<u8>,
}

impl<'a> RowBlock<'a> {
    pub fn new(level_sets: &'a LevelSets) -> Self {
        let across = level_sets.grid.counts()[0];
        let classifier = Classifier::new(level_sets.levels, across);
        Self { level_sets, classifier, across, rows: 0..0, values: Vec::new(), bands: Vec::new() }
    }

    /// Goes on to these rows of samples. The first may be the last of those before.
    pub fn sample(&mut self, rows: Range<usize>) {
        let (known, count) = (usize::from(self.rows.end == rows.start + 1) * self.across, rows.len() * self.across);
        let end = self.rows.len() * self.across;
        self.values.copy_within(end - known..end, 0);
        self.bands.copy_within(end - known..end, 0);
        self.values.resize(count + BLOCK, 0.0);
        self.bands.truncate(known);
        self.level_sets.values.stretch(rows.start * self.across + known, &mut self.values[known..count]);
        self.classifier.add(&self.values[known..count], &mut self.bands);
        self.bands.extend([0; BLOCK]);
        self.rows = rows;
    }

    /// Looks at row `j` of the grid's cells. Most cells lie within one band, and only the others are looked at singly.
    pub fn march(&self, j: usize, cells: &mut Cells, crossings: &mut Vec<Crossing>) {
        let (values, bands, across, row) = (&self.values[..], &self.bands[..], self.across, j - self.rows.start);
        let (cell, branches) = (self.level_sets.grid.cell, self.level_sets.values.branches());
        let spare = [0.0; 2];
        for from in (0..across - 1).step_by(BLOCK) {
            let [above, below] = [row * across + from, (row + 1) * across + from];
            let (Some(top), Some(bottom), Some(upper), Some(lower), Some(highest)) = (
                bands[above..].first_chunk::<{ BLOCK + 1 }>(),
                bands[below..].first_chunk::<{ BLOCK + 1 }>(),
                values[above..].first_chunk::<{ BLOCK + 1 }>(),
                values[below..].first_chunk::<{ BLOCK + 1 }>(),
                cells.lightest[from..].first_chunk_mut::<BLOCK>(),
            ) else {
                return;
            };
            let (mut lowest, mut others, mut single) = ([0; BLOCK], 0, 0);
            for at in (0..BLOCK / 16).rev().map(|k| 16 * k) {
                let some = |row: &[u8], at: usize| u8x16::from(*row[at..].first_chunk().unwrap_or(&[0; 16]));
                let [a, b, c, d] = [some(top, at), some(top, at + 1), some(bottom, at), some(bottom, at + 1)];
                let (low, high) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
                // All ones is both the mark of no value and −1.
                let ones = const { u8x16::splat(UNDEFINED) };
                others = others << 16 | u64::from((!low.simd_eq(high) | low.simd_eq(ones)).to_bitmask());
                single = single << 16 | u64::from((low - high).simd_eq(ones).to_bitmask());
                lowest[at..at + 16].copy_from_slice(&low.to_array());
                highest[at..at + 16].copy_from_slice(&high.to_array());
            }
            others &= u64::MAX >> (from + BLOCK).saturating_sub(across - 1);
            let crossing = |k: usize, band: u8| {
                let corners = [upper[k..].first_chunk().unwrap_or(&spare), lower[k..].first_chunk().unwrap_or(&spare)];
                let (heights, is_sound) = heights_above(corners, self.classifier.level(band));
                (Crossing { heights, corner: [((from + k) * cell) as i32, (j * cell) as i32], band }, is_sound)
            };
            if branches.is_empty() {
                // Nearly all have one line through them, and go through a loop that has no choice to make.
                let (mut left, mut are_sound, before) = (single & others, true, crossings.len());
                crossings.extend((0..left.count_ones()).map(|_| {
                    let k = left.trailing_zeros() as usize % BLOCK;
                    left &= left.wrapping_sub(1);
                    let (crossing, is_sound) = crossing(k, lowest[k]);
                    are_sound &= is_sound;
                    crossing
                }));
                if are_sound { others &= !single } else { crossings.truncate(before) }
            }
            while others != 0 {
                let k = others.trailing_zeros() as usize % BLOCK;
                let i = from + k;
                if lowest[k] == UNDEFINED {
                    let count = same(&lowest[k..], &lowest[k..], UNDEFINED).min(across - 1 - i);
                    others &= u64::MAX.unbounded_shl((k + count) as u32);
                    match cells.discontinuities.last_mut() {
                        Some(Discontinuity::Undefined(stretch)) if stretch.end == i => stretch.end += count,
                        _ => cells.discontinuities.push(Discontinuity::Undefined(i..i + count)),
                    }
                    continue;
                }
                others &= others - 1;
                if highest[k] == UNDEFINED
                    || is_discontinuous(branches, j * across + i, across)
                    || !crossing(k, lowest[k]).1
                {
                    cells
                        .discontinuities
                        .push(Discontinuity::Cell([i, j], [top[k], top[k + 1], bottom[k], bottom[k + 1]]));
                } else {
                    crossings.extend((lowest[k]..highest[k]).map(|band| crossing(k, band).0));
                }
            }
        }
    }
}
