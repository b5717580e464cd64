//! Which band between levels each sample lies in, and runs of samples that share one.

use crate::formula::lanes::Lanes;

pub const UNDEFINED: u8 = u8::MAX;

/// Finds the bands of a grid, row after row. A sample mostly lies in the band of the one above it, so whole stretches
/// are tested against those bands at once, and only those that changed band are searched for.
pub struct Classifier {
    /// The levels, with infinities before and after them.
    ends: [f64; 257],
    /// Of each column in the last row: its band, and the levels below and above it.
    bands: Vec<u8>,
    lows: Vec<f64>,
    highs: Vec<f64>,
    /// A bit for each of those that had no value.
    gaps: Vec<u64>,
}

impl Classifier {
    pub fn new(levels: &[f64], across: usize) -> Self {
        let mut ends = [f64::INFINITY; 257];
        ends.iter_mut().zip([f64::NEG_INFINITY].iter().chain(levels)).for_each(|(end, &level)| *end = level);
        let [lows, highs] = [vec![f64::NAN; across], vec![f64::NAN; across]];
        Self { ends, bands: vec![0; across], lows, highs, gaps: vec![0; across.div_ceil(64)] }
    }

    /// The level above a band.
    #[inline(always)]
    pub fn level(&self, band: u8) -> f64 {
        self.ends[usize::from(band) + 1]
    }

    /// Appends the bands of the next rows.
    #[inline(never)]
    pub fn add(&mut self, values: &[f64], out: &mut Vec<u8>) {
        let across = self.bands.len();
        let (ends, bands) = (&self.ends, &mut self.bands[..]);
        let (lows, highs) = (&mut self.lows[..across], &mut self.highs[..across]);
        for row in values.chunks_exact(across) {
            for (from, gaps) in (0..across).step_by(64).zip(&mut self.gaps) {
                let to = across.min(from + 64);
                let stretch = &row[from..to];
                let mut changed = !within(stretch, &lows[from..to], &highs[from..to]) & u64::MAX >> (from + 64 - to);
                // Beyond a barrier, which is often most of a view.
                if *gaps != 0 {
                    *gaps &= undefined(stretch);
                    changed &= !*gaps;
                }
                while changed != 0 {
                    let i = from + changed.trailing_zeros() as usize;
                    let v = row[i];
                    changed &= changed - 1;
                    // The first step of the search takes no branch, since its way cannot be foreseen.
                    let next = bands[i].wrapping_add(u8::from(v > highs[i])).wrapping_sub(u8::from(v <= lows[i]));
                    let mut band = usize::from(next);
                    if !((v > ends[band]) & (v <= ends[band + 1])) {
                        if v.is_nan() {
                            (bands[i], lows[i], *gaps) = (UNDEFINED, v, *gaps | 1 << (i - from));
                            continue;
                        }
                        band = ends[1..].partition_point(|&end| end < v);
                    }
                    (bands[i], lows[i], highs[i]) = (band as u8, ends[band], ends[band + 1]);
                }
            }
            out.extend_from_slice(bands);
        }
    }
}

/// A bit for each value in (low, high]. The last few, which fill no block, get none.
#[inline(always)]
fn within(values: &[f64], lows: &[f64], highs: &[f64]) -> u64 {
    let (values, lows, highs) = (values.as_chunks::<4>().0, lows.as_chunks::<4>().0, highs.as_chunks::<4>().0);
    (0..values.len().min(lows.len()).min(highs.len())).rev().fold(0, |bits, k| {
        let [v, low, high] = [Lanes::from(values[k]), Lanes::from(lows[k]), Lanes::from(highs[k])];
        bits << 4 | u64::from((v.simd_gt(low) & v.simd_le(high)).to_bitmask())
    })
}

/// The same for NaN.
#[inline(never)]
fn undefined(values: &[f64]) -> u64 {
    let blocks = values.as_chunks::<4>().0.iter().rev();
    blocks.fold(0, |bits, &block| bits << 4 | u64::from(Lanes::from(block).is_nan().to_bitmask()))
}

/// 1 for each value above `level`, 0 for each other, or [`UNDEFINED`].
pub fn sides(values: &[f64], across: usize, level: f64) -> Vec<u8> {
    let mut sides = Vec::with_capacity(values.len());
    Classifier::new(&[level], across).add(values, &mut sides);
    sides
}

/// How many entries at the front of both rows equal `band`.
pub fn same(top: &[u8], bottom: &[u8], band: u8) -> usize {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting_the_levels_below() {
        let mut random = fastrand::Rng::with_seed(4);
        let kinds = [f64::NAN, f64::NEG_INFINITY, f64::INFINITY, -2.0, -1.0, 0.0, 0.5, 1.0, 3.0, 7.0];
        for across in 1..200 {
            let levels = &[-1.0, 0.0, 1.0, 2.0, 4.0][..random.usize(..=5)];
            let values: Vec<f64> = (0..9 * across).map(|_| kinds[random.usize(..kinds.len())]).collect();
            let plain = |v: &f64| if v.is_nan() { UNDEFINED } else { levels.iter().filter(|&l| v > l).count() as u8 };
            let mut bands = Vec::new();
            Classifier::new(levels, across).add(&values, &mut bands);
            assert_eq!(bands, values.iter().map(plain).collect::<Vec<_>>());
        }
    }
}
