//! Proximal methods, for an objective or a field T. The weight λ is on the distance, so a larger λ takes shorter steps.

#[cfg(test)]
mod example;
mod inexact;
mod interior;
mod point;
mod polyhedron;
mod projected;

#[cfg(test)]
pub use example::Extragradient;
pub use inexact::InexactProximal;
pub use interior::{InfeasibleProximal, InteriorProximal};
pub use point::{ProximalPoint, regulariser};
pub use polyhedron::distance_of;
pub use projected::ProjectedStep;

use super::lambda::{lambda_factor_option, lambda_option, next_lambda, scale_default_lambda};
use super::options::Range;
use super::*;
use crate::numerics::{InnerSolution, Outcome, distance, escape_along, largest};
use crate::text::text;

const FAMILY: &str = "Proximal";

const LAMBDA: OptionInfo = lambda_option(1.0, "Larger takes shorter steps.");

/// The solution of a step's subproblem, or why the run ends without one.
pub fn solved(setup: &Setup, solution: InnerSolution) -> Result<InnerSolution, Ending> {
    if solution.outcome == Outcome::Runaway {
        return Err(match escape_along(&setup.problem, &setup.start, &solution.path) {
            Some(escape) if escape.is_unbounded() => Ending::escaped(&setup.problem, escape),
            _ => Ending::stalled(text!("The step's subproblem has no solution. Another $λ$ may give it one.")),
        });
    }
    match solution.within {
        true => Ok(solution),
        false => {
            Err(Ending::stalled(text!("No point was found that satisfies the constraints of the step's subproblem.")))
        }
    }
}

fn is_unfinished(solution: &InnerSolution) -> bool {
    solution.outcome != Outcome::Minimum
}

/// By how much a claim about distances to the solution may fail, since that is known only to the tolerance.
fn distance_slack(context: &StepContext, solution: &[f64]) -> f64 {
    4.0 * context.setup.accuracy.tolerance.max(1e-10) * context.setup.accuracy.scales(solution).norm()
}

/// The circles about the solution through this iterate and a few before it.
fn fejer_circles(context: &StepContext) -> Vec<Mark> {
    let Some(solution) = context.solution().filter(|solution| solution.x.len() > 1) else { return Vec::new() };
    let circle = |k: usize| {
        let (centre, radius) = (solution.x.clone(), distance(&context.steps[k].x, &solution.x));
        let (look, label) =
            if k == context.k { (Look::Outlined, text!("Fejér circle")) } else { (Look::Faint, Text::default()) };
        Mark::convex(&solution.x, look, label, move |x| distance(x, &centre) - radius)
    };
    (context.k.saturating_sub(3)..=context.k).rev().map(circle).collect()
}

/// The distance of each iterate to the solution, as `measure` takes it.
fn distance_chart<'a>(
    context: &StepContext<'a>,
    name: Text,
    measure: impl Fn(&[f64], &[f64]) -> f64 + 'a,
) -> Option<Chart<'a>> {
    let solution = &context.solution()?.x;
    let floor = f64::EPSILON * largest(solution).max(0.1);
    let curve = Curve::new(name, Role::Method, move |step| measure(&step.x, solution).max(floor));
    Some(Chart { curves: vec![curve], decades: Some(18.0) })
}
