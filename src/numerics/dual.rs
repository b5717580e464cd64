//! The Lagrangian, and the dual function d(μ) = inf L(·, μ) by a local solve.

use super::{Constrained, InnerConstraint, Outcome, Subproblem, minimize};
use crate::kernels::Linear;
use crate::problem::{Problem, scatter};
use std::rc::Rc;

pub fn lagrangian(problem: &Problem, multipliers: &[f64]) -> Subproblem {
    let terms = problem.constraints().iter().zip(multipliers);
    terms.fold(Subproblem::of(problem.objective()), |sum, (constraint, &mu)| {
        sum.plus_term(&constraint.function, Rc::new(Linear(mu)))
    })
}

/// d(μ) and the x that attains it, sought from `start`; `None` where d = −∞. Unless the problem is known to be
/// convex, a few other starts are tried too, and the lowest local minimum stands for the infimum.
pub fn dual(problem: &Problem, multipliers: &[f64], start: &[f64]) -> Option<(f64, Vec<f64>)> {
    let lagrangian = lagrangian(problem, multipliers);
    if problem.is_convex() == Some(true) {
        // 1/x is convex on one branch, and that branch is its domain.
        let branch = if problem.has_poles() { problem.branch_of(start) } else { Vec::new() };
        return local_infimum(&lagrangian.within(&branch), start);
    }
    let others = scatter(start, 12 / start.len().max(3));
    let mut others = others.filter(|x| lagrangian.value(x).is_finite());
    others.try_fold(local_infimum(&lagrangian, start)?, |best, x| {
        let other = local_infimum(&lagrangian, &x)?;
        Some(if other.0 < best.0 { other } else { best })
    })
}

/// As [`dual`], with x held in the set X of the `kept` constraints. Their multipliers are not used.
pub fn dual_over(problem: &Problem, kept: &[usize], multipliers: &[f64], start: &[f64]) -> Option<(f64, Vec<f64>)> {
    if kept.is_empty() {
        return dual(problem, multipliers, start);
    }
    let mut multipliers = multipliers.to_vec();
    kept.iter().for_each(|&i| multipliers[i] = 0.0);
    let branch = if problem.has_poles() { problem.branch_of(start) } else { Vec::new() };
    let sum = lagrangian(problem, &multipliers).within(&branch);
    let all = InnerConstraint::all(problem.constraints());
    let constraints: Vec<InnerConstraint> = kept.iter().map(|&i| all[i].clone()).collect();
    let within_set = Constrained { field: None, sum, constraints: &constraints };
    // A concave Lagrangian has a local minimum at every corner of X, so the other starts lie on all sides.
    let count = if problem.is_convex() == Some(true) { 0 } else { 12 / start.len().max(3) };
    let mirrored = |x: Vec<f64>| [super::along(start, -1.0, &super::difference(&x, start)), x];
    let others = scatter(start, count).flat_map(mirrored).filter(|x| within_set.sum.value(x).is_finite());
    let mut best: Option<(f64, Vec<f64>)> = None;
    for from in std::iter::once(start.to_vec()).chain(others) {
        let found = within_set.solve(&from, &[]);
        (found.outcome != Outcome::Runaway).then_some(())?;
        let value = within_set.sum.value(&found.x);
        if found.within && value.is_finite() && best.as_ref().is_none_or(|(least, _)| value < *least) {
            best = Some((value, found.x));
        }
    }
    best
}

fn local_infimum(lagrangian: &Subproblem, start: &[f64]) -> Option<(f64, Vec<f64>)> {
    let descent = minimize(lagrangian, start);
    let value = lagrangian.value(descent.end());
    // An infimum that is only approached, as of 1/x, is still finite.
    let levelled = |before: &Vec<f64>| lagrangian.value(before) - value <= 1e-6 * (1.0 + value.abs());
    let finite = descent.outcome != Outcome::Runaway || descent.path.iter().rev().nth(1).is_some_and(levelled);
    (finite && value.is_finite()).then(|| (value, descent.end().to_vec()))
}
