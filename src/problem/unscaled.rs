//! Bounds that do not grow with x, beside the tolerance that does.
//!
//! At x = y = 10¹⁰ a relative tolerance cannot tell x − y ≥ 2 from x − y ≤ 1. So a point that is far out must also
//! pass bounds on violation, complementarity and stationarity, as in Ipopt (Wächter and Biegler). Each is relative to
//! the size that its function has near the plain start, which keeps it fair to a function of any scale.

use super::balance::Balance;
use super::{Accuracy, Problem, directions, largest};
use crate::formula::{Function, ValueAndGradient};

/// Up to this many times the size of the plain start, the relative tolerance is the stricter test.
const ORDINARY: f64 = 10.0;
/// The bounds are this many times the tolerance, and no tighter than at its default.
const LOOSER: f64 = 100.0;
const TIGHTEST: f64 = 1e-6;
/// The share of a function's size that rounding may hide. A point with more rounding than that shows nothing.
const MOST_ROUNDING: f64 = 1e-3;

/// A function near the plain start.
pub(crate) struct TypicalSize {
    /// Its value there, or 0 if it has none.
    pub value: f64,
    pub value_noise: f64,
    /// The most that it changes over an ordinary distance; infinite if it has no values there.
    pub variation: f64,
    /// Its steepest slope, likewise.
    pub slope: f64,
}

impl Problem {
    fn size_of(&self, evaluate: impl Fn(&[f64]) -> ValueAndGradient) -> TypicalSize {
        let centre = self.plain_start();
        let here = evaluate(centre);
        if !here.is_finite() {
            return TypicalSize { value: 0.0, value_noise: 0.0, variation: f64::INFINITY, slope: f64::INFINITY };
        }
        let (mut variation, mut slope) = (here.gradient.norm(), here.gradient.norm());
        for direction in directions(centre.len(), 3) {
            let x: Vec<f64> = centre.iter().zip(direction).map(|(c, d)| c + c.abs().max(1.0) * d).collect();
            let there = evaluate(&x);
            if there.is_finite() {
                variation = variation.max((there.value - here.value).abs());
                slope = slope.max(there.gradient.norm());
            }
        }
        TypicalSize { value: here.value, value_noise: here.value_noise, variation, slope }
    }

    pub(crate) fn typical_size(&self, function: &Function) -> TypicalSize {
        self.size_of(|x| function.slope(x))
    }

    fn is_ordinary(&self, x: &[f64]) -> bool {
        largest(x) <= ORDINARY * largest(self.plain_start()).max(1.0)
    }

    /// Whether no constraint is violated by more than `share` of its own size.
    pub(crate) fn is_feasible_unscaled(&self, x: &[f64], share: f64) -> bool {
        self.is_ordinary(x)
            || self.constraints().iter().all(|constraint| {
                let violation = constraint.violation(constraint.function.value(x));
                violation == 0.0 || {
                    let typical = self.typical_size(&constraint.function);
                    let size = typical.value.abs() + typical.variation;
                    violation
                        <= share * size + (2.0 * constraint.function.slope(x).value_noise).min(MOST_ROUNDING * size)
                }
            })
    }

    /// Judges the iterate `x` and the `stationary` point beside it, whose multipliers are those of `balance`. The
    /// size of an isolated solution is the problem's own, so only other iterates are held to the bound on violation.
    pub(super) fn passes_unscaled(
        &self,
        x: &[f64],
        stationary: &[f64],
        balance: &Balance,
        is_isolated: bool,
        accuracy: Accuracy,
    ) -> bool {
        if self.is_ordinary(x) {
            return true;
        }
        let bound = (LOOSER * accuracy.tolerance).max(TIGHTEST);
        let is_feasible = self.is_feasible_unscaled(stationary, accuracy.tolerance)
            && (is_isolated || self.is_feasible_unscaled(x, bound));

        let (typical, f) = (self.size_of(|x| self.operator(x)), self.operator(stationary));
        let error = (self.operator(x).value - f.value).abs() + f.value_noise + balance.complementarity();
        let has_its_value = self.is_field()
            || error <= bound * ((f.value - typical.value).abs() + typical.variation) + 4.0 * typical.value_noise;

        let residual = balance.residual.gradient.norm() + balance.residual.gradient_noise.norm();
        let is_stationary = residual <= bound.max(MOST_ROUNDING) * (typical.slope + f.gradient.norm());
        is_feasible && has_its_value && is_stationary
    }
}
