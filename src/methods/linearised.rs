//! What the methods that linearise their constraints share: Han's method, SQP and the interior-point method.

use crate::formula::{ValueAndGradient, Vector};
use crate::problem::Problem;
use crate::text::{Text, text};

/// How often the price of a violation is raised in one step, and by how much.
const MOST_RAISES: usize = 8;
const RAISE: f64 = 10.0;

/// The value and the gradient of each constraint; `None` if one of them is not finite.
pub fn linearise_constraints(problem: &Problem, x: &[f64]) -> Option<Vec<ValueAndGradient>> {
    problem.constraints().iter().map(|c| Some(c.function.slope(x)).filter(ValueAndGradient::is_finite)).collect()
}

pub fn needs_smooth_constraints(problem: &Problem) -> Option<Text> {
    let kinked = problem.constraints().iter().find(|constraint| constraint.function.has_creases())?;
    Some(text!("it linearises the constraints, and ${}$ has a kink.", kinked.name.as_str()))
}

/// `gradient` + Σ μᵢ∇gᵢ.
pub fn lagrangian_gradient(gradient: Vector, constraints: &[ValueAndGradient], multipliers: &[f64]) -> Vector {
    constraints.iter().zip(multipliers).fold(gradient, |sum, (constraint, &mu)| sum + &constraint.gradient * mu)
}

/// What a constraint is divided by, to put constraints of any scale on one footing. The value stands in where the
/// gradient vanishes.
pub fn constraint_unit(steepness: f64, value: f64) -> f64 {
    Some(steepness + 0.1 * value.abs()).filter(|unit| unit.is_normal()).unwrap_or(1.0)
}

/// Solves an elastic subproblem, whose linearised constraints may fail at a `price`. The price is raised for as long
/// as that buys a step that is clearly nearer to feasible. `solve` returns its result with the violation that is
/// left, and `violation` is that of no step at all.
pub fn solve_elastic<T>(price: &mut f64, violation: f64, solve: impl Fn(f64) -> Option<(T, f64)>) -> Option<(T, f64)> {
    let (mut best, mut left) = solve(*price)?;
    for _ in 0..MOST_RAISES {
        let is_better = |less: f64| less == 0.0 || violation - less > 1.2 * (violation - left).max(0.0) + 1e-9 * left;
        let dearer = (left > 0.0).then(|| solve(RAISE * *price)).flatten();
        let Some(dearer) = dearer.filter(|(_, less)| is_better(*less)) else { break };
        *price *= RAISE;
        (best, left) = dearer;
    }
    Some((best, left))
}

/// The next length to try after `t` changed a merit function by `rise`: the minimiser of the parabola that has
/// `slope` at 0, but no less than a tenth of t. `None` if the merit function had no value.
pub fn parabolic_backtrack(t: f64, slope: f64, rise: f64) -> Option<f64> {
    let vertex = -0.5 * slope * t * t / (rise - slope * t);
    (!vertex.is_nan()).then(|| vertex.clamp(0.1 * t, 0.9 * t))
}
