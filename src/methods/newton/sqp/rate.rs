//! The rate of SQP near a regular solution, where it is Newton's method on the active constraints.

use crate::formula::Matrix;
use crate::methods::newton::point::Point;
use crate::methods::{Guarantee, Hypothesis, Step, StepContext};
use crate::numerics::{KktSystem, distance, largest};
use crate::problem::{Certificate, principal_axes};
use crate::text::text;

/// Below this share of the solution's size, an error is the rounding of the solution itself.
const ROUNDING: f64 = 1e-11;

/// The constraints that are active at the solution, and whether it is regular: their gradients are independent, the
/// inequalities among them have positive multipliers, and L curves upward along them.
fn active_set(context: &StepContext, solution: &Certificate, at: &Point) -> (Vec<usize>, Hypothesis) {
    let (problem, near) = (context.problem(), context.setup.accuracy.with_tolerance(1e-6));
    let is_active =
        |&i: &usize| at.constraints[i].value.abs() <= near.allowance(&at.constraints[i], &near.scales(&at.x));
    let active: Vec<usize> = (0..at.constraints.len()).filter(is_active).collect();
    let is_strict = |&i: &usize| {
        let force = solution.multipliers[i] * at.constraints[i].gradient.norm();
        problem.constraints()[i].equality || force > 1e-6 * at.objective.gradient.norm().max(1e-6)
    };
    let mut hessian = at.lagrangian_hessian(problem, &solution.multipliers);
    // A curvature that only just shows, as that of x⁴ near 0, makes no regular solution.
    hessian -= Matrix::identity(at.x.len(), at.x.len()) * 1e-8 * hessian.amax().max(1e-4);
    let system = KktSystem::of_equalities(hessian, active.iter().map(|&i| at.constraints[i].gradient.clone()));
    let is_regular = active.iter().all(is_strict) && system.factor(0.0).is_minimiser();
    let text = text!("a regular solution: LICQ, strict complementarity and the second-order sufficient condition");
    (active, Hypothesis::new(text, is_regular))
}

/// With z = (x, μ) and K the Jacobian of the optimality conditions, Newton's error is ½‖K⁻¹‖·‖K(z) − K(z*)‖·‖z − z*‖
/// at most, to leading order. The constant C is twice that, over ‖z − z*‖².
pub fn quadratic(context: &StepContext) -> Option<Guarantee> {
    let (problem, solution, before) = (context.problem(), context.solution()?, context.before());
    let (at_solution, at_before) = (Point::at(problem, solution.x.clone())?, Point::at(problem, before.x.clone())?);
    let (active, regular) = active_set(context, solution, &at_solution);
    let jacobian = |at: &Point, multipliers: &[f64]| {
        let normals = active.iter().map(|&i| at.constraints[i].gradient.clone());
        KktSystem::of_equalities(at.lagrangian_hessian(problem, multipliers), normals).into_matrix()
    };
    let best = jacobian(&at_solution, &solution.multipliers);
    let change = (jacobian(&at_before, &before.multipliers) - &best).norm();
    let least = principal_axes(best)?.iter().map(|(value, _)| value.abs()).fold(f64::INFINITY, f64::min);
    let error = |step: &Step| distance(&step.x, &solution.x).hypot(distance(&step.multipliers, &solution.multipliers));
    let bound = if regular.met == Some(true) { change / least * error(before) } else { f64::INFINITY };
    let guarantee = Guarantee::new(
        text!("The error in $z = (x, μ)$ falls quadratically"),
        text!("$‖zᵏ − z*‖ ≤ C ‖zᵏ⁻¹ − z*‖²$"),
        [error(context.step()), bound],
        ROUNDING * (1.0 + largest(&solution.x) + largest(&solution.multipliers)),
    );
    Some(guarantee.eventually(true).given(&[regular]))
}

/// The ratio of one error to the last tends to 0, so in the end it stays below any number.
pub fn superlinear(context: &StepContext) -> Option<Guarantee> {
    let solution = context.solution()?;
    let (_, regular) = active_set(context, solution, &Point::at(context.problem(), solution.x.clone())?);
    let guarantee = Guarantee::new(
        text!("The error falls superlinearly"),
        text!("$‖xᵏ − x*‖ ≤ 0.1 ‖xᵏ⁻¹ − x*‖$"),
        [distance(&context.step().x, &solution.x), 0.1 * distance(&context.before().x, &solution.x)],
        ROUNDING * (1.0 + largest(&solution.x)),
    );
    Some(guarantee.of_iterates().eventually(true).given(&[regular]))
}
