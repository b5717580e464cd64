//! A sum of hyperbolic penalties in single precision, for when that is as good as exact to the eye. The square roots
//! are three times as quick, and there is half as much to read.

use crate::formula::Samples;
use crate::formula::lanes::{narrowed, widened};
use crate::kernels::Stretch;
use std::rc::Rc;
use wide::f32x4;

/// Samples in single precision, with a block of zeros after them.
pub struct Rough {
    values: Vec<f32>,
    largest: f64,
}

impl Rough {
    pub fn of(samples: &Samples) -> Self {
        let (blocks, tail) = samples.values.as_chunks::<4>();
        let (mut values, mut largest) = (Vec::with_capacity(blocks.len() + 2), f32x4::ZERO);
        let last = [std::array::from_fn(|i| tail.get(i).copied().unwrap_or(0.0)), [0.0; 4]];
        for blocks in [blocks, &last] {
            values.extend(blocks.iter().map(|&block| {
                let four = narrowed(block);
                largest = four.abs().simd_gt(largest).select(four.abs(), largest);
                four.to_array()
            }));
        }
        Self { values: values.into_flattened(), largest: largest.to_array().into_iter().fold(0.0, f32::max).into() }
    }

    #[inline(always)]
    fn blocks(&self, from: usize, count: usize) -> &[[f32; 4]] {
        &self.values[from..].as_chunks().0[..count]
    }
}

/// A function, and others each under a stretched hyperbola.
pub struct RoughSum {
    pub base: Rc<Rough>,
    pub terms: Vec<(Rc<Rough>, Stretch)>,
}

impl RoughSum {
    /// A bound on the rounding of any value, which is infinite if a square may overflow or underflow.
    pub fn error(&self) -> f64 {
        let size = |(ys, Stretch { height, rate, shift, level }): &(Rc<Rough>, Stretch)| {
            let size = height.abs() * (rate.abs() * ys.largest + shift.abs() + 2.0) + level.abs();
            let is_ordinary = [size, height * rate, ys.largest].iter().all(|v| (1e-9..1e15).contains(v));
            if is_ordinary { size } else { f64::INFINITY }
        };
        let roundings = (4 + self.terms.len()) as f64;
        roundings * 0.5 * f64::from(f32::EPSILON) * (self.base.largest + self.terms.iter().map(size).sum::<f64>())
    }

    /// At most 1,024 values.
    #[inline(never)]
    pub fn stretch(&self, from: usize, out: &mut [f64]) {
        let (mut sums, count) = ([[0.0; 4]; 256], out.len().div_ceil(4));
        let sums = &mut sums[..count];
        sums.copy_from_slice(self.base.blocks(from, count));
        // Three terms go together, so that their roots are taken while the next values are fetched.
        let (threes, others) = self.terms.as_chunks::<3>();
        threes.iter().for_each(|three| add(three, from, sums));
        others.iter().for_each(|one| add(std::array::from_ref(one), from, sums));
        let (blocks, tail) = out.as_chunks_mut::<4>();
        for i in 0..count.min(blocks.len()) {
            blocks[i] = widened(sums[i].into());
        }
        tail.iter_mut().zip(sums[count - 1]).for_each(|(out, sum)| *out = sum.into());
    }
}

#[inline(always)]
fn add<const N: usize>(terms: &[(Rc<Rough>, Stretch); N], from: usize, sums: &mut [[f32; 4]]) {
    let (mut ys, mut factors, mut levels) = ([&[][..]; N], [[f32x4::ZERO; 3]; N], 0.0);
    for (k, (rough, Stretch { height, rate, shift, level })) in terms.iter().enumerate() {
        // The half of the height goes under the root.
        factors[k] = [0.5 * height * rate, 0.5 * height * shift, height * height].map(|v| f32x4::splat(v as f32));
        (ys[k], levels) = (rough.blocks(from, sums.len()), levels + level);
    }
    let levels = f32x4::splat(levels as f32);
    for i in 0..sums.len() {
        let term = |k: usize| {
            let y = factors[k][0] * f32x4::from(ys[k][i]) + factors[k][1];
            y + (y * y + factors[k][2]).sqrt()
        };
        let all = if N == 1 { term(0) } else { term(0) + term(1) + term(2) };
        sums[i] = (f32x4::from(sums[i]) + levels + all).to_array();
    }
}
