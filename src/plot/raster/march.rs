//! Finds the cells of a row that level lines cross, for all the levels at once.

use super::Field;
use super::classify::UNDEFINED;
use super::stroke::Crossing;
use super::torn::Torn;
use wide::u8x16;

/// Cells that are looked at together, sixteen to an instruction. Values and bands need this many spare entries after them.
pub const BLOCK: usize = 64;

/// One row of cells: the highest band that each touches, and those that no plane describes.
pub struct Cells {
    pub lightest: Vec<u8>,
    pub torn: Vec<Torn>,
    levels: [f64; 256],
}

impl Cells {
    pub fn new(levels: &[f64], across: usize) -> Self {
        let mut cells = Self { lightest: vec![0; across + BLOCK], torn: Vec::new(), levels: [0.0; 256] };
        cells.levels[..levels.len()].copy_from_slice(levels);
        cells
    }

    /// Most cells lie within one band, and only the others are looked at singly. `row` of the slab is `j` of the grid.
    #[inline(never)]
    pub fn march(&mut self, field: Field, bands: &[u8], [row, j]: [usize; 2], crossings: &mut Vec<Crossing>) {
        let across = self.lightest.len() - BLOCK;
        let (values, cell, has_branches) = (&field.samples.values, field.grid.cell, !field.samples.branches.is_empty());
        for from in (0..across - 1).step_by(BLOCK) {
            let [above, below] = [row * across + from, (row + 1) * across + from];
            let (Some(top), Some(bottom), Some(upper), Some(lower), Some(highest)) = (
                bands[above..].first_chunk::<{ BLOCK + 1 }>(),
                bands[below..].first_chunk::<{ BLOCK + 1 }>(),
                values[above..].first_chunk::<{ BLOCK + 1 }>(),
                values[below..].first_chunk::<{ BLOCK + 1 }>(),
                self.lightest[from..].first_chunk_mut::<BLOCK>(),
            ) else {
                return;
            };
            let (mut lowest, mut void, mut others, mut single) = ([0; BLOCK], 0, 0, 0);
            for at in (0..BLOCK / 16).map(|k| 16 * k) {
                let some = |row: &[u8], at: usize| u8x16::from(*row[at..].first_chunk().unwrap_or(&[0; 16]));
                let [a, b, c, d] = [some(top, at), some(top, at + 1), some(bottom, at), some(bottom, at + 1)];
                let (low, high) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
                void |= u64::from(low.simd_eq(u8x16::splat(UNDEFINED)).to_bitmask()) << at;
                others |= u64::from(!low.simd_eq(high).to_bitmask() as u16) << at;
                single |= u64::from((high - low).simd_eq(u8x16::splat(1)).to_bitmask()) << at;
                lowest[at..at + 16].copy_from_slice(&low.to_array());
                highest[at..at + 16].copy_from_slice(&high.to_array());
            }
            others = (others | void) & u64::MAX >> (from + BLOCK).saturating_sub(across - 1);
            let corners = |k: usize| [upper[k], upper[k + 1], lower[k], lower[k + 1]];
            let crossing = |k: usize, band: u8| {
                let corner = [((from + k) * cell) as i32, (j * cell) as i32];
                cross(corners(k), corner, band, self.levels[usize::from(band)])
            };
            if !has_branches {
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
                    let count = ((void & others) >> k).trailing_ones() as usize;
                    others &= u64::MAX.unbounded_shl((k + count) as u32);
                    match self.torn.last_mut() {
                        Some(Torn::Void(cells)) if cells.end == i => cells.end += count,
                        _ => self.torn.push(Torn::Void(i..i + count)),
                    }
                    continue;
                }
                others &= others - 1;
                if highest[k] == UNDEFINED
                    || (has_branches && field.is_broken(row * across + i, across))
                    || !crossing(k, lowest[k]).1
                {
                    self.torn.push(Torn::Cell([i, j], [top[k], top[k + 1], bottom[k], bottom[k + 1]]));
                } else {
                    crossings.extend((lowest[k]..highest[k]).map(|band| crossing(k, band).0));
                }
            }
        }
    }
}

/// Where the line at `level` crosses a cell, and whether that is sound: it is not if the values have overflowed.
#[inline(always)]
fn cross([a, b, c, d]: [f64; 4], corner: [i32; 2], band: u8, level: f64) -> (Crossing, bool) {
    // The plane that fits the corners best.
    let [b, c, d] = [b - a, c - a, d - a];
    let (right, down) = (b + (d - c), c + (d - b));
    let unit = 1.0 / (right.abs() + down.abs());
    let rise = 2.0 * (a - level) + 0.5 * (b + c + d);
    let slope = [(right * unit) as f32, (down * unit) as f32];
    (Crossing { corner, slope, rise: (rise * unit) as f32, band }, (unit > 0.0) & (unit < f64::MAX))
}
