//! Minimises a subproblem. Newton does the work; the three things that defeat it are each met by a sequence of
//! easier problems: kinks, the edge of a domain, and a crease so sharp that it behaves like a kink.

use super::feasibility::enter_domain;
use super::newton::{Descent, FAR, Outcome, newton};
use super::smooth::Smooth;
use super::subproblem::Subproblem;
use super::{along, difference, largest};
use crate::formula::{Function, Kink};
use crate::kernels::Barrier;
use std::rc::Rc;

/// Newton's steps before help is called, and after.
const PATIENCE: usize = 40;
const LAST_RESORT: usize = 300;

pub fn minimize(subproblem: &Subproblem, start: &[f64]) -> Descent {
    through_kinks(&subproblem.resolvable(start), start, &|function, start| {
        let mut descent = newton(function, start, PATIENCE);
        if descent.outcome == Outcome::Blocked {
            slide_along_edges(function, &mut descent);
        }
        through_creases(function, descent)
    })
}

/// Stops at the edge of a domain. It serves the search for a way in, which sliding along an edge itself needs.
pub(super) fn minimize_within_domain(subproblem: &Subproblem, start: &[f64]) -> Descent {
    through_kinks(subproblem, start, &|function, start| newton(function, start, 2 * PATIENCE))
}

pub(super) fn through_kinks(
    subproblem: &Subproblem,
    start: &[f64],
    minimize_smooth: &dyn Fn(Smooth, &[f64]) -> Descent,
) -> Descent {
    if subproblem.is_smooth() {
        return minimize_smooth(Smooth { subproblem, kinks: &[] }, start);
    }
    let subproblem = &subproblem.with_corners_as_kinks();
    // The method of multipliers on the weights of the kinks, which ends exactly on them.
    let mut descent = Descent::new(vec![start.to_vec()], Outcome::Unfinished);
    let mut kinks: Vec<Vec<Kink>> = vec![Vec::new(); subproblem.parts.len()];
    for round in 0..16 {
        let (x, width) = (descent.end(), 0.1f64.powi(2 + round.min(9)));
        let reach: Vec<f64> = x.iter().map(|v| width * v.abs().max(largest(x).clamp(1e-3, 1.0))).collect();
        let moved: Vec<Vec<Kink>> = subproblem
            .parts
            .iter()
            .zip(&kinks)
            .map(|(part, before)| part.function.rounded(x, before, &reach))
            .collect();
        let settled = |pair: (&Kink, &Kink)| match pair {
            (Kink::Rounded { weights: [a, b], .. }, Kink::Rounded { weights: [c, d], .. }) => {
                ((a - c).abs() + (b - d).abs()) * width <= 1e-16
            }
            _ => false,
        };
        if round > 0 && kinks.iter().flatten().zip(moved.iter().flatten()).all(settled) {
            break;
        }
        kinks = moved;
        // Rounding lowers a constraint, so a narrower one may leave x beyond a wall. The start is within all walls.
        let smooth = Smooth { subproblem, kinks: &kinks };
        let retreats =
            [0.0, 1e-8, 1e-6, 1e-4, 1e-2, 1.0].into_iter().map(|share| along(x, share, &difference(start, x)));
        let inside = retreats
            .map(|x| smooth.at(x))
            .find(|point| point.slope.is_finite())
            .map_or_else(|| x.to_vec(), |point| point.x);
        let more = minimize_smooth(smooth, &inside);
        descent.path.extend((inside != x).then_some(inside));
        descent.extend(more);
        if largest(descent.end()) > FAR * largest(start).max(1.0) {
            descent.outcome = Outcome::Runaway;
        }
        if descent.outcome == Outcome::Runaway {
            break;
        }
    }
    Descent { kinks, ..descent }
}

/// Carries on a descent that is creeping along a sharp, curved crease: first with the crease widened until Newton
/// gets through, and then narrowed again by stages.
fn through_creases(function: Smooth, mut descent: Descent) -> Descent {
    if matches!(descent.outcome, Outcome::Minimum | Outcome::Runaway) {
        return descent;
    }
    let softened = |decades: i32, x: &[f64]| {
        newton(Smooth { subproblem: &function.subproblem.softened(10f64.powi(decades)), ..function }, x, PATIENCE)
    };
    let has_terms =
        function.subproblem.blend().is_some() || function.subproblem.parts.iter().any(|part| part.term.is_some());
    if has_terms && descent.path.len() > PATIENCE {
        let mut attempts = (1..=8).map(|i| (2 * i, softened(2 * i, descent.end())));
        let easy = attempts.find(|(_, attempt)| matches!(attempt.outcome, Outcome::Minimum | Outcome::Runaway));
        if let Some((decades, mut detour)) = easy.filter(|(_, attempt)| attempt.outcome == Outcome::Minimum) {
            for decades in (0..decades).rev() {
                detour.extend(softened(decades, detour.end()));
            }
            if function.subproblem.value(detour.end()) <= function.subproblem.value(descent.end()) {
                descent.extend(detour);
            }
        }
    }
    if descent.outcome == Outcome::Unfinished {
        descent.extend(newton(function, descent.end(), LAST_RESORT));
    }
    descent
}

/// Newton's direction keeps pointing out of the domain. A fading barrier on its edges turns it along them.
fn slide_along_edges(function: Smooth, descent: &mut Descent) {
    let guards: Vec<Function> = function.subproblem.parts.iter().flat_map(|part| part.function.guards()).collect();
    let guarded = |r: f64| {
        let barrier = Rc::new(Barrier { inverse: false, r });
        guards.iter().fold(function.subproblem.clone(), |sum, guard| sum.plus_term(guard, barrier.clone()))
    };
    let Some(inside) = enter_domain(&guarded(1.0), descent.end()).filter(|_| !guards.is_empty()) else {
        descent.outcome = Outcome::Unfinished;
        return;
    };
    // The barrier starts at a hundredth of the variation of the function along the way so far.
    let first = function.at(if descent.path.len() > 1 { descent.path[0].clone() } else { inside.clone() });
    let variation = (first.slope.gradient.amax() * largest(&first.x).max(1e-3)).min(first.slope.value.abs().max(1.0));
    descent.path.push(inside);
    for decades in 2..=15 {
        let subproblem = guarded(variation * 0.1f64.powi(decades));
        descent.extend(newton(Smooth { subproblem: &subproblem, ..function }, descent.end(), 2 * PATIENCE));
        if descent.outcome == Outcome::Runaway {
            return;
        }
    }
    descent.outcome = Outcome::Minimum;
}
