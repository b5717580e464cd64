//! Hides values wherever some formula of the problem has none. Level lines there would pass for feasible ground.

use super::Values;
use super::levels::subsample_indices;
use crate::formula::Samples;
use crate::formula::lanes::update;
use std::rc::Rc;

/// `values`, with NaN wherever one of the `partial` functions has NaN.
pub struct Masked<'a> {
    pub values: &'a dyn Values,
    /// Samples on the same grid.
    pub partial: Vec<Rc<Samples>>,
}

impl Values for Masked<'_> {
    fn stretch(&self, from: usize, out: &mut [f64]) {
        self.values.stretch(from, out);
        for samples in &self.partial {
            let others = &samples.values[from..];
            update(out, others, others, |value, other, _| other.is_nan().select(other, value));
        }
    }

    fn subsample(&self) -> Vec<f64> {
        let mut values = self.values.subsample();
        for samples in &self.partial {
            let pairs = values.iter_mut().zip(subsample_indices(samples.values.len()));
            pairs.filter(|(_, at)| samples.values[*at].is_nan()).for_each(|(value, _)| *value = f64::NAN);
        }
        values
    }

    fn branches(&self) -> &[u8] {
        self.values.branches()
    }
}
