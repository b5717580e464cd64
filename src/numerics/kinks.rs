//! Minimises a subproblem that has kinks, by a sequence of smooth ones.

use super::newton::{Descent, FAR, Outcome};
use super::smooth::Smooth;
use super::subproblem::Subproblem;
use super::{along, difference, largest};
use crate::formula::Kink;
use std::ops::RangeInclusive;

/// The first rounding has the width 10⁻² relative to x, and each next one a tenth of that, down to 10⁻¹¹.
const FIRST_DECADE: i32 = 2;
const NARROWEST_DECADE: i32 = 11;
/// The rounds go on at the narrowest width until they are counted up to this.
const LAST_DECADE: i32 = 17;
/// Tried in turn as the first, where the usual one is too narrow.
const WIDER_DECADES: [i32; 4] = [0, -2, -4, -6];

type SmoothSolver<'a> = &'a dyn Fn(Smooth, &[f64]) -> Descent;

pub(super) fn through_kinks(subproblem: &Subproblem, start: &[f64], minimize_smooth: SmoothSolver) -> Descent {
    if subproblem.is_smooth() {
        return minimize_smooth(Smooth { subproblem, kinks: &[] }, start);
    }
    let subproblem = &subproblem.with_corners_as_kinks();
    let descent = by_rounds(subproblem, start, FIRST_DECADE..=LAST_DECADE, minimize_smooth);
    if descent.outcome != Outcome::Unfinished {
        return descent;
    }
    // A curved kink with far more weight than it needs is a steep valley even when rounded, and Newton only creeps along it.
    let rounds = |first: i32, last: i32| by_rounds(subproblem, start, first..=last, minimize_smooth);
    let is_better = |detour: &Descent| {
        detour.outcome == Outcome::Minimum && subproblem.value(detour.end()) <= subproblem.value(descent.end())
    };
    let easy = WIDER_DECADES.into_iter().find(|&first| rounds(first, first).outcome == Outcome::Minimum);
    easy.map(|first| rounds(first, LAST_DECADE)).filter(is_better).unwrap_or(descent)
}

/// The method of multipliers on the weights of the kinks, which ends exactly on them. It has a round for each decade.
fn by_rounds(
    subproblem: &Subproblem,
    start: &[f64],
    decades: RangeInclusive<i32>,
    minimize_smooth: SmoothSolver,
) -> Descent {
    let mut descent = Descent::new(vec![start.to_vec()], Outcome::Unfinished);
    let mut kinks: Vec<Vec<Kink>> = vec![Vec::new(); subproblem.parts.len()];
    for (round, decade) in decades.enumerate() {
        let (x, width) = (descent.end(), 0.1f64.powi(decade.min(NARROWEST_DECADE)));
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
        if largest(descent.end()) > FAR * largest(start).max(1.0) && descent.outcome != Outcome::Minimum {
            descent.outcome = Outcome::Runaway;
        }
        if descent.outcome == Outcome::Runaway {
            break;
        }
    }
    Descent { kinks, ..descent }
}
