//! Which band between levels each sample lies in, and runs of samples that share one.

use crate::formula::lanes::Lanes;
use wide::u64x4;

pub const UNDEFINED: u8 = u8::MAX;

/// Finds the bands of a grid, row after row. A sample mostly lies in the band of the one above it, so whole stretches
/// are tested against those bands at once, and only the strays are searched for.
pub struct Classifier {
    /// The levels, between the two infinities.
    ends: Vec<f64>,
    /// Of each column in the last row: its band, and the levels below and above it.
    bands: Vec<u8>,
    lows: Vec<f64>,
    highs: Vec<f64>,
}

impl Classifier {
    pub fn new(levels: &[f64], across: usize) -> Self {
        let ends = [&[f64::NEG_INFINITY], levels, &[f64::INFINITY]].concat();
        Self { ends, bands: vec![0; across], lows: vec![f64::NAN; across], highs: vec![f64::NAN; across] }
    }

    /// Appends the bands of the next rows.
    #[inline(never)]
    pub fn add(&mut self, values: &[f64], out: &mut Vec<u8>) {
        let across = self.bands.len();
        let (ends, bands) = (&self.ends[..], &mut self.bands[..]);
        let (lows, highs) = (&mut self.lows[..across], &mut self.highs[..across]);
        for row in values.chunks_exact(across) {
            for from in (0..across).step_by(64) {
                let to = across.min(from + 64);
                let mut strays =
                    !within(&row[from..to], &lows[from..to], &highs[from..to]) & u64::MAX >> (from + 64 - to);
                while strays != 0 {
                    let i = from + strays.trailing_zeros() as usize;
                    strays &= strays - 1;
                    let v = row[i];
                    if v.is_nan() {
                        (bands[i], lows[i]) = (UNDEFINED, f64::NAN);
                        continue;
                    }
                    // The first step of the search takes no branch, since its way cannot be foreseen.
                    let band = usize::from(bands[i]) + usize::from(v > highs[i]);
                    let mut band = band.saturating_sub(usize::from(v <= lows[i])).min(ends.len() - 2);
                    while v > ends[band + 1] {
                        band += 1;
                    }
                    while v <= ends[band] && band > 0 {
                        band -= 1;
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
    let (values, lows, highs) = (values.as_chunks::<8>().0, lows.as_chunks::<8>().0, highs.as_chunks::<8>().0);
    // Each lane gathers every fourth bit. A true mask is −1.
    let mut bits = u64x4::ZERO;
    for k in (0..values.len().min(lows.len()).min(highs.len())).rev() {
        for i in [1, 0] {
            let [v, low, high] = [half(&values[k], i), half(&lows[k], i), half(&highs[k], i)];
            bits = (bits << 4) - (v.simd_gt(low) & v.simd_le(high)).to_bits();
        }
    }
    let [a, b, c, d] = bits.to_array();
    a | b << 1 | c << 2 | d << 3
}

#[inline(always)]
fn half(eight: &[f64; 8], i: usize) -> Lanes {
    Lanes::from(eight.as_chunks::<4>().0[i])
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
