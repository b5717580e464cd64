//! Moving toward the feasible set, with no regard for the objective.

use super::minimize::minimize_within_domain;
use super::newton::Outcome;
use super::{Subproblem, largest, minimize};
use crate::formula::Function;
use crate::kernels::Excess;
use crate::problem::{Accuracy, Problem, scatter};
use std::rc::Rc;

/// How much `function` varies round `x`; dividing by it puts constraints of any scale on one footing.
fn variation(function: &Function, x: &[f64]) -> f64 {
    let slope = function.slope(x);
    let variation = slope.gradient.amax() * largest(x).max(1.0) + 1e-3 * slope.value.abs();
    if variation.is_normal() { variation } else { 1.0 }
}

/// The sum of the squared amounts by which each function leaves its interval, each against its variation at `x`.
fn excess<'a>(targets: impl Iterator<Item = (&'a Function, [f64; 2])>, x: &[f64]) -> Subproblem {
    targets.fold(Subproblem::default(), |sum, (function, allowed)| {
        sum.plus_term(function, Rc::new(Excess { weight: variation(function, x).powi(-2), allowed }))
    })
}

fn violations(problem: &Problem, x: &[f64]) -> Subproblem {
    let allowed = |equality| Excess::squared(1.0, equality).allowed;
    excess(problem.constraints().iter().map(|constraint| (&constraint.function, allowed(constraint.equality))), x)
}

/// A point near `x` that is feasible to rounding.
pub fn restore(problem: &Problem, x: &[f64]) -> Option<Vec<f64>> {
    let exactly = Accuracy::new(1e-15, x);
    if problem.is_feasible(x, exactly) {
        return Some(x.to_vec());
    }
    let descent = minimize(&violations(problem, x), x);
    problem.is_feasible(descent.end(), exactly).then(|| descent.end().to_vec())
}

#[derive(Clone, Debug)]
pub enum Feasibility {
    Feasible,
    /// The violation has a positive minimum at this point, and no search from elsewhere did better.
    Infeasible(Vec<f64>),
    Unknown,
}

/// Looks for a feasible point from `x` and, since a violation may have many local minima, from points around it.
pub fn feasibility(problem: &Problem, x: &[f64], accuracy: Accuracy) -> Feasibility {
    let linear = problem.constraints().iter().all(|constraint| constraint.function.is_affine());
    let others = scatter(x, if linear { 0 } else { (200 / x.len()).min(25) });
    let mut least: Option<Vec<f64>> = None;
    // From very far out, a search can end in rounding long before it arrives.
    for start in [x.to_vec(), problem.default_start()].into_iter().chain(others) {
        // Twice, because the weights that suit the start may not suit the end.
        let first = minimize(&violations(problem, &start), &start);
        let descent = minimize(&violations(problem, first.end()), first.end());
        let end = descent.end();
        if problem.is_feasible(end, accuracy.with_tolerance(accuracy.tolerance.min(1e-7))) {
            return Feasibility::Feasible;
        }
        let better = least.as_ref().is_none_or(|least| problem.violation(end) < problem.violation(least));
        if descent.outcome == Outcome::Minimum && better {
            least = Some(end.to_vec());
        }
    }
    least.map_or(Feasibility::Unknown, Feasibility::Infeasible)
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
        let targets = subproblem.parts.iter().filter_map(|part| {
            let [low, high] = part.term.as_ref()?.domain();
            let room = if high > 0.0 { high } else { 0.1 * variation(&part.function, start) };
            let high = if high.is_finite() { high - margin * room } else { 0.0 };
            let steep = |y: f64| part.jet(y).value.is_nan() || part.jet(y).value >= 1e100;
            let low =
                if low.is_finite() || steep(part.function.value(start).min(0.0)) && high == 0.0 { -high } else { low };
            Some((&part.function, [low, high]))
        });
        minimize_within_domain(&excess(targets, start), start).path.into_iter().rev().find(|x| inside(x))
    };
    let margins = [1.0, 1e-1, 1e-2, 1e-4, 1e-6, 1e-9];
    let near = margins.into_iter().find_map(|margin| attempt(x, margin));
    near.or_else(|| scatter(x, 10).find_map(|start| attempt(&start, 1e-3)))
}
