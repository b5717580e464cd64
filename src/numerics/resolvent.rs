//! The proximal step: the y in the feasible set at which T(y) balances a pull back toward x.

use super::{Constrained, InnerConstraint, InnerSolution, Subproblem, distance};
use crate::problem::Problem;

/// (λ/2)‖y − x‖², or Humes and Silva's (λ/4)‖y − x‖⁴.
#[derive(Clone, Copy, PartialEq)]
pub struct Regulariser {
    pub lambda: f64,
    pub quartic: bool,
}

impl Regulariser {
    pub fn value(self, x: &[f64], y: &[f64]) -> f64 {
        let square = distance(x, y).powi(2);
        self.lambda * if self.quartic { 0.25 * square * square } else { 0.5 * square }
    }

    /// The objective plus the pull toward `x`.
    pub fn subproblem(self, problem: &Problem, x: &[f64]) -> Subproblem {
        let objective = Subproblem::of(problem.objective());
        if self.quartic { objective.plus_quartic(self.lambda, x) } else { objective.plus_proximal(self.lambda, x) }
    }

    /// The step from `x`, sought from `start`.
    pub fn resolve(self, problem: &Problem, x: &[f64], start: &[f64], multipliers: &[f64]) -> InnerSolution {
        let (sum, constraints) = (self.subproblem(problem, x), &InnerConstraint::all(problem.constraints()));
        Constrained { field: problem.is_field().then_some(problem), sum, constraints }.solve(start, multipliers)
    }
}
