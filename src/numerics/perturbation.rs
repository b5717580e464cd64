//! The problem with one constraint moved: g ≤ u in the place of g ≤ 0, or h = u.

use super::{Constrained, InnerConstraint, InnerSolution, Outcome, Subproblem};
use crate::formula::{Binary, Function};
use crate::problem::Problem;

pub enum Perturbed {
    /// A local solution.
    Solved(InnerSolution),
    Infeasible,
    Unbounded,
}

/// Solves it for constraint `i` and u = `shift`, from a point and `multipliers` close by.
pub fn perturbed(problem: &Problem, i: usize, shift: f64, start: &[f64], multipliers: &[f64]) -> Perturbed {
    let mut constraints = InnerConstraint::all(problem.constraints());
    constraints[i].function = Function::build(|graph| {
        let (own, shift) = (graph.import(&constraints[i].function), graph.constant(shift));
        graph.binary(Binary::Sub, own, shift)
    });
    let branch = if problem.has_poles() { problem.branch_of(start) } else { Vec::new() };
    let sum = Subproblem::of(problem.objective()).within(&branch);
    let found = Constrained { field: None, sum, constraints: &constraints }.solve(start, multipliers);
    match found.outcome {
        Outcome::Runaway => Perturbed::Unbounded,
        _ if found.within => Perturbed::Solved(found),
        _ => Perturbed::Infeasible,
    }
}
