//! Safeguarded Newton: from a point to a nearby minimiser of a smooth function, to full accuracy.

use super::direction::newton_direction;
use super::smooth::{Point, Smooth};
use super::subproblem::{Part, Subproblem};
use super::{along, difference, distance, largest, wolfe};
use crate::formula::{Kink, Vector};
use crate::problem::dot;

/// An iterate this many times the size of the start has run off to infinity, and so has a value this low.
pub const FAR: f64 = 1e11;
pub const BOTTOMLESS: f64 = -1e100;
/// How many steps that are only rounding are taken before the point counts as a minimiser.
const MOST_JITTERS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Minimum,
    /// The values fell all the way to infinity, in x or in the value.
    Runaway,
    /// Held up by the edge of the domain.
    Blocked,
    Unfinished,
}

/// The points that an inner solver went through, from its start to its answer.
#[derive(Clone, Debug)]
pub struct Descent {
    pub path: Vec<Vec<f64>>,
    pub outcome: Outcome,
    /// For each part of the subproblem, the weights on which its kinks came to rest.
    pub(super) kinks: Vec<Vec<Kink>>,
    /// One for each part that is an equality.
    pub(super) equality_multipliers: Vec<f64>,
}

impl Descent {
    pub(super) fn new(path: Vec<Vec<f64>>, outcome: Outcome) -> Self {
        Self { path, outcome, kinks: Vec::new(), equality_multipliers: Vec::new() }
    }

    /// The slope of each term at the end, which is its multiplier. On a corner it is the one that balances the rest.
    pub fn slopes(&self, subproblem: &Subproblem) -> Vec<f64> {
        let terms = subproblem.parts.iter().enumerate().filter(|(_, part)| part.term.is_some());
        let mut equality_multipliers = self.equality_multipliers.iter().copied();
        let slope = |(i, part): (usize, &Part)| match (part.corner(), self.kinks.get(i).and_then(|kinks| kinks.last()))
        {
            (Some([left, right]), Some(Kink::Rounded { weights, .. })) => weights[0] * right + weights[1] * left,
            _ if part.is_equality() => equality_multipliers.next().unwrap_or(0.0),
            _ => part.jet(part.function.value(self.end())).slope,
        };
        terms.map(slope).collect()
    }

    pub fn end(&self) -> &[f64] {
        &self.path[self.path.len() - 1]
    }

    /// Goes on with a descent from this one's end.
    pub(super) fn extend(&mut self, more: Descent) {
        self.path.extend(more.path.into_iter().skip(1));
        self.outcome = more.outcome;
    }
}

pub fn newton(function: Smooth, start: &[f64], limit: usize) -> Descent {
    let mut path = vec![start.to_vec()];
    let mut point = function.at(start.to_vec());
    if !point.slope.is_finite() {
        return Descent::new(path, Outcome::Blocked);
    }
    let size = largest(start).max(1.0);
    // The radius starts small and grows with success, which keeps the search local when f falls forever elsewhere.
    let mut radius = 0.5 * size;
    let (mut last_length, mut last_target, mut blocked) = (f64::INFINITY, start.to_vec(), false);
    let (mut last_step, mut jitters) = (Vector::zeros(start.len()), 0);
    let is_linear = function.subproblem.parts.iter().all(|part| part.function.is_affine());
    for _ in 0..limit {
        let direction = newton_direction(function.hessian(&point), &point.slope, radius);
        let length = direction.step.amax();
        let tiny = direction.step.iter().zip(&point.x).all(|(step, x)| step.abs() <= f64::EPSILON * x.abs().max(1e-9));
        // Once the promised fall is below rounding, go on only while the steps still shrink.
        let invisible = -direction.step.dot(&point.slope.gradient) <= point.slope.value_noise;
        // On a flat face of a polyhedron, rounding makes long steps, but they neither shrink nor keep their direction.
        let turns = direction.step.dot(&last_step) < 0.5 * direction.step.norm() * last_step.norm();
        jitters += usize::from(is_linear && invisible && turns && length >= 0.9 * last_length);
        last_step.copy_from(&direction.step);
        let mut next = None;
        if !(tiny
            || (invisible && jitters > MOST_JITTERS)
            || (invisible && length >= 0.9 * last_length && length <= 1e-7 * largest(&point.x).max(size)))
        {
            let longest = (if direction.exact { 16.0 } else { 2.0 } * radius / length).min(1e6);
            let found = wolfe::search(function, &point, &direction.step, longest.min(1.0), longest);
            (next, blocked) = (found.point, found.blocked);
        }
        let next = next.or_else(|| match &direction.downhill {
            Some(downhill) => {
                lower_along(function, &point, downhill, (1..25).map(|halvings| radius * 0.5f64.powi(halvings)))
            }
            // Newton also settles on an inflection, such as that of x³, which shows only a little way on.
            None if path.len() > 2 => {
                let onward = Vector::from_vec(difference(&point.x, &path[0])).normalize();
                lower_along(function, &point, &onward, [1e-3 * size].into_iter())
            }
            None => None,
        });
        let Some(next) = next else {
            let outcome = match (blocked, tiny || invisible) {
                (true, _) => Outcome::Blocked,
                (false, true) => Outcome::Minimum,
                (false, false) => Outcome::Unfinished,
            };
            return Descent::new(path, outcome);
        };
        radius = (2.0 * distance(&next.x, &point.x)).max(radius / 2.0);
        // A model that keeps pointing at one far minimiser is no runaway.
        let target = along(&point.x, 1.0, direction.step.as_slice());
        let homing = direction.exact && distance(&target, &last_target) <= 1e-3 * largest(&target);
        (point, last_length, last_target) = (next, length, target);
        path.push(point.x.clone());
        if is_linear && let Some(far) = falls_for_ever(function, &path, FAR * size) {
            path.push(far);
            return Descent::new(path, Outcome::Runaway);
        }
        let is_far = largest(&point.x) > FAR * size && !nears_a_constraint(function.subproblem, &path);
        if (point.slope.value < BOTTOMLESS || is_far) && !(homing && point.slope.is_finite()) {
            return Descent::new(path, Outcome::Runaway);
        }
    }
    Descent::new(path, if blocked { Outcome::Blocked } else { Outcome::Unfinished })
}

/// For terms of linear functions: a point `far` away in the direction of the last few steps, if the value falls
/// without end that way. Such a subproblem is convex, so this spares the long way there and changes no outcome.
fn falls_for_ever(function: Smooth, path: &[Vec<f64>], far: f64) -> Option<Vec<f64>> {
    const EVERY: usize = 4;
    /// Beyond any bound that could be typed.
    const BEYOND: f64 = 1e60;
    (path.len() > EVERY && path.len().is_multiple_of(EVERY)).then_some(())?;
    let (x, before) = (&path[path.len() - 1], &path[path.len() - 1 - EVERY]);
    let onward = |length: f64| along(x, length / distance(x, before), &difference(x, before));
    (function.subproblem.value(&onward(BEYOND)) < -1e-30 * BEYOND).then_some(())?;
    let beyond = function.at(onward(BEYOND)).slope;
    (beyond.value < -1e3 * beyond.value_noise).then(|| onward(2.0 * far))
}

/// Whether the path is heading for the zero of some term's function, and has not passed it by far. On the way to the
/// bound of x ≤ 10¹³, a long journey is no runaway.
fn nears_a_constraint(subproblem: &Subproblem, path: &[Vec<f64>]) -> bool {
    let [first, .., before, last] = path else { return false };
    let nears = |part: &Part| {
        let (at_first, here) = (part.function.value(first), part.function.slope(last));
        let approach = |from: &[f64]| -at_first.signum() * dot(here.gradient.as_slice(), &difference(last, from));
        // A variable that has settled while another flies off no longer moves toward its bounds.
        let is_moving = approach(before) > 0.0 && approach(before) >= 1e-3 * approach(first);
        let extent: f64 = here.gradient.iter().zip(last).map(|(rate, x)| (rate * x).abs()).sum();
        is_moving && extent <= 1e3 * at_first.abs()
    };
    largest(last) < 1e40 && subproblem.parts.iter().filter(|part| part.term.is_some()).any(nears)
}

/// A clearly lower point, one of `lengths` away on either side.
fn lower_along(
    function: Smooth,
    from: &Point,
    direction: &Vector,
    lengths: impl Iterator<Item = f64>,
) -> Option<Point> {
    // Nearly all of them are higher, which a value shows for much less than a slope.
    let may_be_lower = |x: &Vec<f64>| !function.kinks.is_empty() || function.subproblem.value(x) < from.slope.value;
    let places = lengths.flat_map(|t| [t, -t]).map(|t| along(&from.x, t, direction.as_slice()));
    let trials = places.filter(may_be_lower).map(|x| function.at(x));
    let lower = |to: &Point| to.slope.value < from.slope.value - 4.0 * (from.slope.value_noise + to.slope.value_noise);
    trials.filter(|to| to.slope.is_finite()).find(lower)
}
