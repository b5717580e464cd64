//! Minimises a subproblem that has kinks, by a sequence of smooth ones.

use super::newton::{Descent, FAR, Outcome};
use super::smooth::Smooth;
use super::subproblem::Subproblem;
use super::{along, difference, largest};
use crate::formula::Kink;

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
        if largest(descent.end()) > FAR * largest(start).max(1.0) && descent.outcome != Outcome::Minimum {
            descent.outcome = Outcome::Runaway;
        }
        if descent.outcome == Outcome::Runaway {
            break;
        }
    }
    Descent { kinks, ..descent }
}
