//! A penalty that is wide beside the feasible set curves upward everywhere in it. That can turn a saddle point of f,
//! such as the origin for xyz on a ball, into the subproblem's minimiser, and no later step would leave it.

use crate::methods::penalised::Penalty;
use crate::methods::{Ending, Setup, Step, key};
use crate::problem::Shape;
use crate::text::text;

/// How often r is divided by ten before the saddle is accepted.
const ATTEMPTS: usize = 6;

/// The step from `x`. If it falls into a saddle point that a narrower penalty avoids, `r` is lowered and it is made again.
pub fn solve_past_saddle<P: Penalty + Clone>(
    penalty: &mut P,
    r: fn(&mut P) -> &mut f64,
    setup: &Setup,
    x: &[f64],
) -> Result<Step, Ending> {
    let step = penalty.solve(setup, x)?;
    if !setup.settings.flag(key::SAFEGUARDS) || !falls_into_saddle(setup, x, &step.x) {
        return Ok(step);
    }
    let f = |step: &Step| setup.problem.objective().value(&step.x);
    let (mut narrower, mut spent) = (penalty.clone(), step.own_evaluations.unwrap_or_default());
    for _ in 0..ATTEMPTS {
        *r(&mut narrower) /= 10.0;
        let Ok(mut again) = narrower.solve(setup, x) else { break };
        spent = spent.plus(again.own_evaluations.unwrap_or_default());
        if f(&again) < f(&step) && !falls_into_saddle(setup, x, &again.x) {
            let width = *r(&mut narrower);
            again.notes.push(text!(
                "The search fell into a stationary point that is no optimum, so $r$ was lowered to ${}$ and it was made again.",
                width
            ));
            *penalty = narrower;
            return Ok(Step { own_evaluations: Some(spent), ..again });
        }
    }
    Ok(step)
}

/// Whether f has lost its slope between `from` and `to`, and yet `to` is no minimiser.
fn falls_into_saddle(setup: &Setup, from: &[f64], to: &[f64]) -> bool {
    let problem = &setup.problem;
    let steepness = |x: &[f64]| problem.objective().slope(x).gradient.amax();
    !problem.constraints().is_empty()
        && steepness(to) < 1e-6 * steepness(from)
        && problem.check(to, setup.accuracy).is_some_and(|certificate| certificate.shape != Shape::Minimum)
}
