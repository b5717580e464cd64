//! Minimises a penalised subproblem, and mends one that has no minimiser to find. There are four causes:
//!
//! | the descent runs off | because | remedy |
//! |---|---|---|
//! | out of the feasible set | the penalty is too weak | stiffen it |
//! | to an infeasible point that no gradient leads out of | likewise | stiffen it |
//! | along a feasible ray on which f is constant | the penalty rewards slack without end | linear damping |
//! | over a pole, to a branch with no feasible point | a line search cannot see the pole | keep to the branch |

use super::penalised::Penalty;
use super::{Ending, Evaluations, Setup, Step};
use crate::formula::{Binary, Function, Matrix};
use crate::numerics::{
    Descent, FAR, Outcome, Subproblem, along, difference, distance, enter_domain, escape_along, largest,
    leads_to_feasible, minimize, restore,
};
use crate::problem::{Accuracy, Constraint, Problem};
use crate::text::{Text, text};
use std::cell::Cell;

/// How often the penalty is stiffened before the step is given up.
const ATTEMPTS: usize = 40;
/// A descent that ends this many times the size of x away is examined for a ray, even if it seems to have arrived.
const SUSPECT_DISTANCE: f64 = 1e3;

/// The step from `x`. The multipliers are the slopes of the terms.
pub fn solve(penalty: &mut (impl Penalty + ?Sized), setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
    let problem = &setup.problem;
    let known_receding = if penalty.rewards_slack() { &problem.recession().receding[..] } else { &[] };
    let (mut stiffened, mut branch) = (None, Vec::new());
    // The descents are the method's work. Looking at where they end is not.
    let spent = Cell::new(Evaluations::default());
    for attempt in 0..ATTEMPTS {
        let plain = penalty.subproblem(problem, x);
        let Some(inside) = enter_domain(&plain, x) else { return Err(Ending::stalled(penalty.outside_domain(None))) };
        let descend = |subproblem: &Subproblem, branch: &[Function]| {
            let (descent, work) =
                Evaluations::spent_by(problem, || minimize(&subproblem.clone().within(branch), &inside));
            spent.set(spent.get().plus(work));
            descent
        };
        let mut subproblem = damped(&plain, setup, known_receding);
        let mut descent = descend(&subproblem, &branch);
        if branch.is_empty() && is_on_wrong_branch(problem, &inside, descent.end()) {
            branch = problem.branch_of(&inside);
            descent = descend(&subproblem, &branch);
        }
        let has_strayed =
            |end: &[f64]| problem.violation(end) > 2.0 * problem.violation(x) + 10.0 * typical_violation(problem, x);

        // Along a curve, or a ray that the formulas do not show, only the descent tells which constraints recede.
        let found_receding = if penalty.rewards_slack() { left_behind(problem, &descent) } else { Vec::new() };
        if !found_receding.is_empty() {
            let held = damped(&plain, setup, &[known_receding, &found_receding].concat());
            let near = descend(&held, &branch);
            let is_near = distance(near.end(), &inside) < 0.1 * distance(descent.end(), &inside);
            let f = |x: &[f64]| problem.objective().value(x);
            let gained_nothing = descent.outcome == Outcome::Runaway && f(descent.end()) >= f(&inside);
            if gained_nothing || (near.outcome == Outcome::Minimum && is_near && !is_unbounded(setup, &descent)) {
                (subproblem, descent) = (held, near);
            }
        }

        // A solver that gave up far outside the feasible set was running away too, only slowly.
        let ran_away = match descent.outcome {
            Outcome::Minimum => {
                let is_far = largest(descent.end()) > FAR * largest(x).max(1.0);
                has_strayed(descent.end()) && (is_far || only_levels_off(problem, &subproblem, &descent))
            }
            Outcome::Runaway => true,
            _ => has_strayed(descent.end()),
        };
        if !ran_away && attempt < ATTEMPTS / 2 && is_dead_end(problem, &inside, descent.end()) {
            let change = penalty.stiffen(2.0);
            stiffened = Some(text!(
                "The search ended at an infeasible point with no way out, so {} and it was made again.",
                change
            ));
            continue;
        } else if ran_away {
            let is_feasible = problem.violation(descent.end()) == 0.0;
            match escape_along(problem, &setup.start, &descent.path) {
                Some(escape) if escape.is_unbounded() || is_feasible => return Err(Ending::escaped(problem, escape)),
                // No penalty would have stopped it, and the fall ends farther on: the next step goes on from here.
                None if is_feasible && subproblem.value(descent.end()).is_finite() => {}
                _ if problem.constraints().is_empty() => break,
                _ => {
                    let change = penalty.stiffen(if attempt < 10 { 2.0 } else { 10.0 });
                    stiffened = Some(text!("The subproblem had no minimiser, so {} and it was solved again.", change));
                    continue;
                }
            }
        }

        let moved = (inside != x).then(|| match plain.value(x).is_nan() {
            true => penalty.outside_domain(Some(&inside)),
            false => text!(
                "The penalty overflowed, so the point was first moved toward the feasible set, to ${}$.",
                &inside[..]
            ),
        });
        let notes = [
            moved,
            stiffened,
            (subproblem.parts.len() > plain.parts.len()).then(damping_note),
            (!branch.is_empty()).then(branch_note),
        ];
        return Ok(Step {
            multipliers: descent.slopes(&subproblem),
            parameters: penalty.parameters(),
            notes: notes.into_iter().flatten().collect(),
            unfinished: descent.outcome != Outcome::Minimum,
            subproblem: Some(subproblem),
            x: descent.end().to_vec(),
            own_evaluations: Some(spent.get()),
            inner: if inside == x { descent.path } else { [vec![x.to_vec()], descent.path].concat() },
            ..Step::default()
        });
    }
    Err(Ending::stalled(text!("The subproblem has no minimiser, however strong the penalty.")))
}

fn damping_note() -> Text {
    text!(
        "The subproblem has no minimiser: the penalty keeps falling along a feasible ray on which $f$ does not rise. A small linear term holds the iterate near."
    )
}

fn branch_note() -> Text {
    text!("The search jumped over a point where a formula has no derivative, so it was kept to this side of it.")
}

/// Adds Wächter and Biegler's linear damping, −κᵢgᵢ, for each of the `receding` constraints. κᵢ is the slope of the
/// constraint's own term at an ordinary slack, so the two balance there, and κᵢ fades as the penalty sharpens. At a
/// solution these constraints have no multipliers, so the limit is that of the plain method.
pub fn damped(plain: &Subproblem, setup: &Setup, receding: &[usize]) -> Subproblem {
    if receding.is_empty() {
        return plain.clone();
    }
    let length = ordinary_length(setup);
    let terms: Vec<_> = plain.parts.iter().filter(|part| part.term.is_some()).collect();
    plain.clone().plus(&Function::build(|graph| {
        let damping = terms.iter().enumerate().filter(|(i, _)| receding.contains(i)).map(|(_, part)| {
            let at_start = part.function.slope(&setup.start);
            let slack = Some(length * at_start.gradient.norm()).filter(|slack| slack.is_normal()).unwrap_or(1.0);
            let constraint = graph.import(&part.function);
            graph.scaled(-part.jet(-slack.max(-at_start.value)).slope, constraint)
        });
        let damping: Vec<_> = damping.collect();
        graph.fold(Binary::Add, &damping)
    }))
}

/// 1, or less for a problem whose constraints all pass closer than that to its start.
fn ordinary_length(setup: &Setup) -> f64 {
    let slopes = setup.problem.constraints().iter().map(|constraint| constraint.function.slope(&setup.start));
    let distances = slopes.map(|slope| slope.value.abs() / slope.gradient.norm()).filter(|d| d.is_normal());
    distances.reduce(f64::max).map_or(1.0, |farthest| farthest.clamp(1e-9, 1.0))
}

/// Whether a descent stopped only because the slope faded into rounding, and going as far again would cost nothing.
/// That happens when the penalty's steepest slope exactly equals a multiplier.
pub fn only_levels_off(problem: &Problem, subproblem: &Subproblem, descent: &Descent) -> bool {
    let (start, end, f) = (descent.path[0].as_slice(), descent.end(), |x: &[f64]| problem.objective().value(x));
    let gain = f(start) - f(end);
    let goes_on_from = |before: &Vec<f64>| {
        let onward = along(end, distance(start, end) / distance(before, end), &difference(end, before));
        f(&onward) < f(end) - 0.1 * gain && (subproblem.value(&onward) - subproblem.value(end)).abs() <= 1e-6 * gain
    };
    gain > 0.0 && descent.path.iter().rev().skip(1).take(8).any(goes_on_from)
}

/// Whether the descent from `start` made a violation worse, and ended where no penalty is strong enough to bring it
/// back: where a constraint has no derivatives to follow, as x²y = 16 at the origin, or in a basin of the violation.
fn is_dead_end(problem: &Problem, start: &[f64], end: &[f64]) -> bool {
    let is_worse = |constraint: &&Constraint| {
        let [before, after] = [start, end].map(|x| constraint.violation(constraint.function.value(x)));
        after > before
    };
    let is_singular = |x: &[f64]| problem.is_singular_at(x, Accuracy::new(1e-6, start));
    if problem.has_convex_set() == Some(true) && !is_singular(end) {
        return false;
    }
    let worse: Vec<&Constraint> = problem.constraints().iter().filter(is_worse).collect();
    let is_feasible = |x: &[f64]| problem.is_feasible(x, Accuracy::new(1e-2, start));
    if worse.is_empty() || is_feasible(end) {
        return false;
    }
    let has_flattened = |Constraint { function, .. }: &&Constraint| {
        let curvature = |x: &[f64]| {
            let mut hessian = Matrix::zeros(x.len(), x.len());
            function.add_hessian(x, &[], 1.0, &mut hessian);
            hessian.amax()
        };
        let slope = |x: &[f64]| function.slope(x).gradient.amax();
        slope(end) < 1e-3 * slope(start) && curvature(end) < 0.1 * curvature(start)
    };
    worse.iter().any(has_flattened)
        || (worse.iter().any(|c| !c.function.is_affine()) && is_singular(end) && !is_singular(start))
        || (is_feasible(start) && !leads_to_feasible(problem, end))
}

/// The violation of a step of ordinary length out of the feasible set.
fn typical_violation(problem: &Problem, x: &[f64]) -> f64 {
    problem.constraints().iter().map(|constraint| constraint.function.slope(x).gradient.norm()).fold(0.0, f64::max)
}

/// For a descent that went far or did not arrive, and came nearer to no constraint: those that it left behind.
fn left_behind(problem: &Problem, descent: &Descent) -> Vec<usize> {
    let (from, end) = (descent.path[0].as_slice(), descent.end());
    let (length, size) = (distance(from, end), largest(from).max(1.0));
    if length <= if descent.outcome == Outcome::Minimum { SUSPECT_DISTANCE } else { 10.0 } * size {
        return Vec::new();
    }
    let mut receding = Vec::new();
    for (i, constraint) in problem.constraints().iter().enumerate() {
        let (before, after) = (constraint.function.slope(from), constraint.function.value(end));
        let ordinary = size * before.gradient.norm();
        if constraint.function.is_affine() && after - before.value > 0.05 * length * before.gradient.norm() {
            return Vec::new();
        } else if !constraint.equality && after < before.value.min(0.0) - ordinary {
            receding.push(i);
        }
    }
    receding
}

fn is_unbounded(setup: &Setup, descent: &Descent) -> bool {
    descent.outcome == Outcome::Runaway
        && escape_along(&setup.problem, &setup.start, &descent.path).is_some_and(|escape| escape.is_unbounded())
}

/// Whether `end` lies across a singularity from `start`, with no feasible point to be found on its side.
fn is_on_wrong_branch(problem: &Problem, start: &[f64], end: &[f64]) -> bool {
    problem.is_across_singularity(start, end)
        && restore(problem, end).is_none_or(|feasible| {
            problem.is_across_singularity(&feasible, end)
                || problem.is_singular_at(&feasible, Accuracy::new(1e-8, start))
        })
        && problem.violation(end) != 0.0
}
