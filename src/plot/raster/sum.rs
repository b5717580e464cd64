//! A subproblem on a grid, put together from the samples of its functions. It is made a stretch at a time, so that
//! each is painted while it is still in the cache.

use super::levels::subsample_indices;
use crate::formula::Samples;
use crate::formula::lanes::{all, update};
use crate::numerics::Subproblem;
use std::rc::Rc;

/// Values on a grid, by their places in it, row after row.
pub trait Values {
    fn stretch(&self, from: usize, out: &mut [f64]);

    /// Those that a [`Distribution`](super::Distribution) looks at.
    fn subsample(&self) -> Vec<f64>;

    /// As [`Samples`] has them.
    fn branches(&self) -> &[u8];

    fn first(&self, count: usize) -> Samples {
        let mut values = vec![0.0; count];
        self.stretch(0, &mut values);
        Samples { values, branches: self.branches().to_vec() }
    }
}

impl Values for Samples {
    fn stretch(&self, from: usize, out: &mut [f64]) {
        out.copy_from_slice(&self.values[from..][..out.len()]);
    }

    fn subsample(&self) -> Vec<f64> {
        subsample_indices(self.values.len()).map(|at| self.values[at]).collect()
    }

    fn branches(&self) -> &[u8] {
        &self.branches
    }
}

pub struct Sum<'a> {
    subproblem: &'a Subproblem,
    /// Of each part.
    inputs: Vec<Rc<Samples>>,
    subsample: Vec<Rc<[f64]>>,
    branches: Vec<u8>,
}

impl<'a> Sum<'a> {
    pub fn new(subproblem: &'a Subproblem, (inputs, subsample): (Vec<Rc<Samples>>, Vec<Rc<[f64]>>)) -> Self {
        let mut branches: Vec<u8> = Vec::new();
        for samples in inputs.iter().filter(|samples| !samples.branches.is_empty()) {
            branches.resize(samples.branches.len(), 0);
            branches
                .iter_mut()
                .zip(&samples.branches)
                .for_each(|(all, one)| *all = all.wrapping_mul(41).wrapping_add(*one));
        }
        Self { subproblem, inputs, subsample, branches }
    }

    pub fn whole(&self) -> Samples {
        self.first(self.inputs.first().map_or(0, |samples| samples.values.len()))
    }

    /// `rows` has the values of each part.
    fn combine(&self, rows: &[&[f64]], sums: &mut [f64]) {
        // The objective comes first, and mostly has no term.
        let mut done = match (self.subproblem.blend(), self.subproblem.parts.first()) {
            (Some(blend), _) => {
                blend.row(&rows[..blend.count()], sums);
                blend.count()
            }
            (None, Some(first)) if first.term.is_none() => {
                sums.copy_from_slice(rows[0]);
                1
            }
            _ => {
                sums.fill(0.0);
                0
            }
        };
        let parts = &self.subproblem.parts;
        let weight = |i: usize| parts[i].term.as_ref()?.as_logarithm();
        while let Some(part) = parts.get(done) {
            // Logarithms of one weight add up to the logarithm of a product.
            let alike = (done..parts.len()).take(8).take_while(|&i| weight(i).is_some() && weight(i) == weight(done));
            let factors = &rows[done..][..alike.count()];
            let product = (factors.len() > 1).then(|| negated_product(factors)).flatten();
            let ys = product.as_deref().unwrap_or(rows[done]);
            match &part.term {
                Some(term) => term.add_row(ys, sums),
                None => update(sums, ys, ys, |sum, y, _| sum + y),
            }
            done += if product.is_some() { factors.len() } else { 1 };
        }
    }
}

/// −Π(−yᵢ) where all are negative, and elsewhere NaN. `None` if it comes near overflow or underflow.
#[inline(never)]
fn negated_product(rows: &[&[f64]]) -> Option<Vec<f64>> {
    let mut product = vec![-1.0; rows[0].len()];
    for row in rows {
        update(&mut product, row, row, |product, y, _| y.simd_lt(0.0).select(-product * y, all(f64::NAN)));
    }
    product.iter().all(|p| p.is_nan() || (-1e200..=-1e-200).contains(p)).then_some(product)
}

impl Values for Sum<'_> {
    fn stretch(&self, from: usize, out: &mut [f64]) {
        const SHORT: usize = 1024;
        for (k, sums) in out.chunks_mut(SHORT).enumerate() {
            let rows = self.inputs.iter().map(|samples| &samples.values[from + k * SHORT..][..sums.len()]);
            self.combine(&rows.collect::<Vec<_>>(), sums);
        }
    }

    fn subsample(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.subsample.first().map_or(0, |subsample| subsample.len())];
        self.combine(&self.subsample.iter().map(|subsample| &**subsample).collect::<Vec<_>>(), &mut sums);
        sums
    }

    fn branches(&self) -> &[u8] {
        &self.branches
    }
}
