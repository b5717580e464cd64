//! Minimises a subproblem. Newton does the work; the three things that defeat it are each met by a sequence of
//! easier problems: kinks, the edge of a domain, and a crease so sharp that it behaves like a kink.

use super::constrained::minimize_on_equalities;
use super::domain::enter_domain;
use super::kinks::through_kinks;
use super::largest;
use super::newton::{Descent, Outcome, newton};
use super::smooth::Smooth;
use super::subproblem::{Part, Subproblem};
use crate::formula::Function;
use crate::kernels::Barrier;
use std::rc::Rc;

/// Newton's steps before help is called, and after.
const PATIENCE: usize = 40;
const LAST_RESORT: usize = 300;

pub fn minimize(subproblem: &Subproblem, start: &[f64]) -> Descent {
    if subproblem.parts.iter().any(Part::is_equality) {
        return minimize_on_equalities(subproblem, start);
    }
    through_kinks(&subproblem.resolvable(start), start, &|function, start| {
        let mut descent = newton(function, start, PATIENCE);
        if descent.outcome == Outcome::Blocked {
            slide_along_edges(function, &mut descent);
        }
        through_creases(function, descent)
    })
}

/// Carries on a descent that is creeping along a sharp, curved crease: first with the crease widened until Newton
/// gets through, and then narrowed again by stages.
fn through_creases(function: Smooth, mut descent: Descent) -> Descent {
    if matches!(descent.outcome, Outcome::Minimum | Outcome::Runaway) {
        return descent;
    }
    let softened = |decades: i32, x: &[f64], limit: usize| {
        newton(Smooth { subproblem: &function.subproblem.softened(10f64.powi(decades)), ..function }, x, limit)
    };
    let has_terms =
        function.subproblem.blend().is_some() || function.subproblem.parts.iter().any(|part| part.term.is_some());
    if has_terms && descent.path.len() > PATIENCE {
        let mut attempts = (1..=8).map(|i| (2 * i, softened(2 * i, descent.end(), PATIENCE)));
        let easy = attempts.find(|(_, attempt)| matches!(attempt.outcome, Outcome::Minimum | Outcome::Runaway));
        if let Some((decades, mut detour)) = easy.filter(|(_, attempt)| attempt.outcome == Outcome::Minimum) {
            // A stage that is left unfinished makes the next one harder, so each gets more steps until one fails anyway.
            let mut is_on_track = true;
            for decades in (0..decades).rev() {
                detour.extend(softened(decades, detour.end(), if is_on_track { LAST_RESORT } else { PATIENCE }));
                is_on_track &= detour.outcome == Outcome::Minimum;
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
