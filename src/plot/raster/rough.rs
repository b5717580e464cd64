//! A sum of hyperbolic penalties in single precision, for when that is as good as exact to the eye. The square roots
//! are three times as quick, and there is half as much to read.

use crate::formula::Samples;
use crate::formula::lanes::narrowed;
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
        let base = if self.base.largest < 1e15 { self.base.largest } else { f64::INFINITY };
        let roundings = (5 + self.terms.len()) as f64;
        roundings * 0.5 * f64::from(f32::EPSILON) * (base + self.terms.iter().map(size).sum::<f64>())
    }

    pub fn stretch(&self, from: usize, out: &mut [f32]) {
        let (blocks, tail) = out.as_chunks_mut::<4>();
        self.fill(from, blocks);
        if !tail.is_empty() {
            let mut last = [[0.0; 4]];
            self.fill(from + 4 * blocks.len(), &mut last);
            tail.copy_from_slice(&last[0][..tail.len()]);
        }
    }

    /// The last three terms go together, so that their roots are taken while the next values are fetched.
    #[inline(never)]
    fn fill(&self, from: usize, out: &mut [[f32; 4]]) {
        let (early, late) = self.terms.split_at(self.terms.len().saturating_sub(3));
        let (mut sums, mut partial) = (self.base.blocks(from, out.len()), Vec::new());
        if !early.is_empty() {
            partial.extend_from_slice(sums);
            for term in early {
                let term = Hyperbola::new(term, from, out.len());
                for (sum, y) in partial.iter_mut().zip(term.ys) {
                    *sum = (f32x4::from(*sum) + term.of(y)).to_array();
                }
            }
            sums = &partial;
        }
        let (sums, term) =
            (&sums[..out.len()], |k: usize| Hyperbola::new(&late[k.min(late.len() - 1)], from, sums.len()));
        let [a, b, c] = [term(0), term(1), term(2)];
        let level = f32x4::splat(self.terms.iter().map(|(_, stretch)| stretch.level).sum::<f64>() as f32);
        for ((((out, sum), ya), yb), yc) in out.iter_mut().zip(sums).zip(a.ys).zip(b.ys).zip(c.ys) {
            let mut sum = (f32x4::from(*sum) + level) + a.of(ya);
            if late.len() > 1 {
                sum += b.of(yb);
            }
            if late.len() > 2 {
                sum += c.of(yc);
            }
            *out = sum.to_array();
        }
    }
}

/// One term over a stretch, without its level. The half of its height goes under the root.
struct Hyperbola<'a> {
    ys: &'a [[f32; 4]],
    rate: f32x4,
    shift: f32x4,
    square: f32x4,
}

impl<'a> Hyperbola<'a> {
    #[inline(always)]
    fn new((ys, Stretch { height, rate, shift, .. }): &'a (Rc<Rough>, Stretch), from: usize, count: usize) -> Self {
        let [rate, shift, square] =
            [0.5 * height * rate, 0.5 * height * shift, height * height].map(|v| f32x4::splat(v as f32));
        Self { ys: ys.blocks(from, count), rate, shift, square }
    }

    #[inline(always)]
    fn of(&self, y: &[f32; 4]) -> f32x4 {
        let y = self.rate * f32x4::from(*y) + self.shift;
        y + (y * y + self.square).sqrt()
    }
}
