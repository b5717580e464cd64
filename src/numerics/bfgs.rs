//! Powell's damped BFGS update, which keeps the matrix positive definite whatever the curvature along the step.

use crate::formula::{Matrix, Vector};

/// Updates the Hessian estimate `b` for the step `s`, over which the gradient changed by `y`.
pub fn damped_bfgs(b: &mut Matrix, s: &Vector, y: &Vector) {
    let bs = &*b * s;
    let (predicted, seen) = (s.dot(&bs), s.dot(y));
    let share = if seen >= 0.2 * predicted { 1.0 } else { 0.8 * predicted / (predicted - seen) };
    let y = y * share + &bs * (1.0 - share);
    let mut updated = b.clone();
    updated.ger(-1.0 / predicted, &bs, &bs, 1.0);
    updated.ger(1.0 / s.dot(&y), &y, &y, 1.0);
    // Rounding can still spoil it, after a step that is itself all rounding.
    if updated.iter().all(|entry| entry.is_finite()) && updated.clone().cholesky().is_some() {
        *b = updated;
    }
}
