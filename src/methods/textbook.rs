//! A penalised subproblem as the textbooks solve it, with none of the [safeguards](super::safeguards).

use super::penalised::Penalty;
use super::safeguards::only_levels_off;
use super::{Ending, Mark, Setup, Status, Step};
use crate::numerics::{FAR, Outcome, Subproblem, enter_domain, largest, minimize};
use crate::text::{Text, text};

/// The step from `x`. A subproblem with no minimiser ends the run.
pub fn solve(penalty: &(impl Penalty + ?Sized), setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
    let (problem, subproblem) = (&setup.problem, penalty.subproblem(&setup.problem, x));
    let inside = enter_domain(&subproblem, x).ok_or_else(|| Ending::stalled(penalty.outside_domain(None)))?;
    let descent = minimize(&subproblem, &inside);
    let end = descent.end();
    // A fall that fades out can end in rounding, where it looks like a minimiser.
    let recedes = penalty.rewards_slack() && !problem.recession().receding.is_empty();
    let is_far = descent.outcome == Outcome::Runaway || largest(end) > FAR * largest(x).max(1.0);
    let is_outside = problem.violation(end) > problem.violation(x);
    if recedes || is_far || (is_outside && only_levels_off(problem, &subproblem, &descent)) {
        let cause = if recedes {
            text!("the penalty keeps falling along a feasible ray on which $f$ does not rise")
        } else if is_outside {
            text!("outside the feasible set, $f$ falls at least as fast as the penalty rises")
        } else {
            text!("it falls for ever along feasible points")
        };
        let message = text!("The subproblem has no minimiser: {}. The safeguards are off, so the run ends.", cause);
        return Err(no_minimiser(message, subproblem, descent.path));
    }
    Ok(Step {
        multipliers: descent.slopes(&subproblem),
        parameters: penalty.parameters(),
        notes: (inside != x).then(|| penalty.outside_domain(Some(&inside))).into_iter().collect(),
        unfinished: descent.outcome != Outcome::Minimum,
        subproblem: Some(subproblem),
        inner: (inside != x).then(|| x.to_vec()).into_iter().chain(descent.path.iter().cloned()).collect(),
        ..Step::to(end)
    })
}

/// The end of a run whose `subproblem` falls for ever along the `path` of its inner solver.
pub fn no_minimiser(message: Text, subproblem: Subproblem, path: Vec<Vec<f64>>) -> Ending {
    let marks = vec![Mark::Guide { points: path, label: text!("no minimiser this way") }];
    Ending { marks, subproblem: Some(Box::new(subproblem)), ..Ending::new(Status::Diverged, message) }
}
