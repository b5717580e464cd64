//! Finding a point at which every term of a subproblem has a value.

use super::kinks::through_kinks;
use super::newton::newton;
use super::{Subproblem, largest};
use crate::formula::Function;
use crate::kernels::Excess;
use crate::problem::scatter;
use std::rc::Rc;

/// Newton's steps for one attempt.
const STEPS: usize = 80;

/// How much `function` varies round `x`; dividing by it puts constraints of any scale on one footing.
fn variation(function: &Function, x: &[f64]) -> f64 {
    let slope = function.slope(x);
    let variation = slope.gradient.amax() * largest(x).max(1.0) + 1e-3 * slope.value.abs();
    if variation.is_normal() { variation } else { 1.0 }
}

/// The sum of the squared amounts by which each function leaves its interval, each against its variation at `x`.
pub(super) fn excess<'a>(targets: impl Iterator<Item = (&'a Function, [f64; 2])>, x: &[f64]) -> Subproblem {
    targets.fold(Subproblem::default(), |sum, (function, allowed)| {
        sum.plus_term(function, Rc::new(Excess { weight: variation(function, x).powi(-2), allowed }))
    })
}

/// `x` if every term has a moderate value there; otherwise a point near it where they all have.
pub fn enter_domain(subproblem: &Subproblem, x: &[f64]) -> Option<Vec<f64>> {
    let inside = |x: &[f64]| {
        subproblem.parts.iter().all(|part| {
            let value = part.jet(part.function.value(x)).value;
            value.is_finite() && (part.term.is_none() || value < 1e100)
        })
    };
    if inside(x) {
        return Some(x.to_vec());
    }
    // Aim well inside each wall; if the walls leave no such room, less and less far inside.
    let attempt = |start: &[f64], margin: f64| {
        let targets = subproblem.parts.iter().filter(|part| !part.is_equality()).filter_map(|part| {
            let [low, high] = part.term.as_ref()?.domain();
            let room = if high > 0.0 { high } else { 0.1 * variation(&part.function, start) };
            let high = if high.is_finite() { high - margin * room } else { 0.0 };
            let steep = |y: f64| part.jet(y).value.is_nan() || part.jet(y).value >= 1e100;
            let low =
                if low.is_finite() || steep(part.function.value(start).min(0.0)) && high == 0.0 { -high } else { low };
            Some((&part.function, [low, high]))
        });
        let descent = through_kinks(&excess(targets, start), start, &|function, start| newton(function, start, STEPS));
        descent.path.into_iter().rev().find(|x| inside(x))
    };
    let margins = [1.0, 1e-1, 1e-2, 1e-4, 1e-6, 1e-9];
    let near = margins.into_iter().find_map(|margin| attempt(x, margin));
    near.or_else(|| scatter(x, 10).find_map(|start| attempt(&start, 1e-3)))
}
