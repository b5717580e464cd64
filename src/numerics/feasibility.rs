//! Moving toward the feasible set, with no regard for the objective.

use super::domain::excess;
use super::newton::Outcome;
use super::{Subproblem, minimize};
use crate::kernels::Excess;
use crate::problem::{Accuracy, Problem, scatter};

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

/// Whether descending the violation from `x` leads to the feasible set, or at least as near as a cusp allows.
pub fn leads_to_feasible(problem: &Problem, x: &[f64]) -> bool {
    let descent = minimize(&violations(problem, x), x);
    problem.is_feasible(descent.end(), Accuracy::new(1e-4, x))
}

#[derive(Clone, Debug)]
pub enum Feasibility {
    Feasible(Vec<f64>),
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
    for start in [x.to_vec(), problem.plain_start().to_vec()].into_iter().chain(others) {
        // Twice, because the weights that suit the start may not suit the end.
        let first = minimize(&violations(problem, &start), &start);
        let descent = minimize(&violations(problem, first.end()), first.end());
        let end = descent.end();
        let tolerance = accuracy.tolerance.min(1e-7);
        if problem.is_feasible(end, accuracy.with_tolerance(tolerance)) && problem.is_feasible_unscaled(end, tolerance)
        {
            return Feasibility::Feasible(end.to_vec());
        }
        let better = least.as_ref().is_none_or(|least| problem.violation(end) < problem.violation(least));
        if descent.outcome == Outcome::Minimum && better {
            least = Some(end.to_vec());
        }
    }
    least.map_or(Feasibility::Unknown, Feasibility::Infeasible)
}
