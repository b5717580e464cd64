//! What "close" means. Everything is judged as a distance in x, so that scaling f or a gᵢ changes no verdict.

use super::Problem;
use crate::formula::{Function, ValueAndGradient, Vector};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    /// A distance, relative to the size of each variable.
    pub tolerance: f64,
    start_size: f64,
}

impl Accuracy {
    pub fn new(tolerance: f64, start: &[f64]) -> Self {
        Self { tolerance, start_size: largest(start) }
    }

    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The size of each variable. One near zero counts as 1, or less if the whole problem is smaller than that.
    pub fn scales(&self, x: &[f64]) -> Vector {
        let floor = self.start_size.max(largest(x)).clamp(1e-6, 1.0);
        Vector::from_iterator(x.len(), x.iter().map(|v| v.abs().max(floor)))
    }

    /// How much a function with this slope can change within the tolerance, or by rounding.
    pub fn allowance(&self, slope: &ValueAndGradient, scales: &Vector) -> f64 {
        let change = self.tolerance * slope.gradient.component_mul(scales).norm();
        2.0 * slope.value_noise + if change.is_finite() { change } else { 0.0 }
    }

    /// The largest change of a variable from `a` to `b`, relative to its size.
    pub fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).zip(self.scales(b).iter()).map(|((a, b), scale)| (a - b).abs() / scale).fold(0.0, f64::max)
    }
}

/// The largest entry, in size.
pub(crate) fn largest(x: &[f64]) -> f64 {
    x.iter().fold(0.0, |largest, v| v.abs().max(largest))
}

impl Problem {
    /// Whether `x` is within the tolerance of satisfying each constraint.
    pub(crate) fn is_feasible(&self, x: &[f64], accuracy: Accuracy) -> bool {
        let mut violated = self.constraints().iter().filter(|c| c.violation(c.function.value(x)) != 0.0).peekable();
        // Across a pole, being close means nothing: x = −10⁻⁴⁷ meets 1/x ≤ 100, and no x ≥ 0 near it does.
        violated.peek().is_none()
            || (violated.all(|constraint| is_near_zero(&constraint.function, x, accuracy))
                && !self.is_at_pole(x, accuracy))
    }
}

fn is_near_zero(function: &Function, x: &[f64], accuracy: Accuracy) -> bool {
    let (slope, scales) = (function.slope(x), accuracy.scales(x));
    if slope.value.abs() <= 2.0 * slope.value_noise {
        return true;
    }
    // Next to a pole the slope is huge too, but there Newton's steps toward a zero grow instead of shrinking.
    let step = |slope: &ValueAndGradient| slope.value.abs() / slope.gradient.norm();
    slope.value.abs() <= accuracy.allowance(&slope, &scales) && {
        let halfway =
            Vector::from_column_slice(x) - slope.gradient.normalize() * (0.5 * step(&slope) * slope.value.signum());
        let next = function.slope(halfway.as_slice());
        next.value.abs() <= 2.0 * next.value_noise || step(&next) <= step(&slope)
    }
}
