//! Evidence that a problem is unbounded: feasible points along which the objective falls without end.

use super::feasibility::{Feasibility, feasibility, restore};
use super::newton::{BOTTOMLESS, FAR};
use super::{along, difference, distance, largest};
use crate::problem::{Accuracy, Constraint, Problem};

/// Feasible points with ever lower values, which end very far away or very low.
#[derive(Clone, Debug)]
pub struct Escape {
    pub points: Vec<Vec<f64>>,
    pub kind: EscapeKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EscapeKind {
    /// The two points are the start of a ray and one step along it. The formulas prove that it has no end.
    Ray,
    /// The values fall without levelling off, as far as they can be followed.
    Falling,
    /// The values level off, as those of 1/x do.
    Levelling,
}

impl Escape {
    pub fn is_unbounded(&self) -> bool {
        self.kind != EscapeKind::Levelling
    }
}

/// A feasible point and a direction of recession along which the objective falls, if there are both.
pub fn escape_by_ray(problem: &Problem, start: &[f64]) -> Option<Escape> {
    let direction = problem.recession().improving.as_ref()?;
    let Feasibility::Feasible(from) = feasibility(problem, start, Accuracy::new(1e-10, start)) else { return None };
    let points = vec![from.clone(), along(&from, 1.0, direction)];
    problem.undefined_at(&from).is_none().then_some(Escape { points, kind: EscapeKind::Ray })
}

/// Judges a path that ran away, by the feasible points next to it. `start` gives the problem's ordinary size.
pub fn escape_along(problem: &Problem, start: &[f64], path: &[Vec<f64>]) -> Option<Escape> {
    if problem.recession().improving.is_some() || problem.recession().is_conclusive {
        return escape_by_ray(problem, start);
    }
    let f = |x: &[f64]| problem.objective().value(x);
    // Far out, rounding hides any violation, so the first feasible point must be found at an ordinary distance.
    let ordinary = |x: &Vec<f64>| largest(x) <= 1e8 * largest(start).max(1.0) && problem.is_feasible_unscaled(x, 1e-8);
    let mut points =
        vec![restore(problem, path.first()?).filter(ordinary).or_else(|| restore(problem, start).filter(ordinary))?];
    let size = largest(&points[0]).max(1.0);
    // The end is tried first, since most runaways are infeasible and fail there.
    let end = restore(problem, path.last()?)?;
    if f(&end) >= BOTTOMLESS && largest(&end) < 1e-3 * FAR * size {
        return None;
    }
    for x in path.iter().step_by(path.len().div_ceil(20)).filter_map(|x| restore(problem, x)).chain([end.clone()]) {
        if f(&x) < f(&points[points.len() - 1]) {
            points.push(x);
        }
    }
    if points.len() < 2 || points[points.len() - 1] != end {
        return None;
    }
    if gain_from_violation(problem, &end) > 0.5 * (f(&points[0]) - f(&end)) {
        return None;
    }
    if f(&end) < BOTTOMLESS {
        let is_barred = meets_constraint_ahead(problem, &points[0], &end);
        return (!is_barred).then_some(Escape { points, kind: EscapeKind::Falling });
    }
    // The fall for each factor of distance: constant for −ln x, growing for a power, fading for 1/x.
    let rate = |from: &[f64], to: &[f64]| (f(from) - f(to)) / (largest(to) / largest(from).max(size)).ln();
    let before = |to: &[f64]| points.iter().rev().find(|x| largest(x).max(size) <= 1e-2 * largest(to));
    let middle = before(&end)?;
    let keeps_falling = before(middle).is_some_and(|early| {
        let clear = f(middle) - f(&end) > 4.0 * problem.objective().slope(&end).value_noise;
        // A variable that merely settles while another flies off can give up no more than its own size is worth.
        let slope = problem.objective().slope(early);
        let worth: f64 = slope.gradient.iter().zip(early).map(|(g, x)| g.abs() * x.abs().max(1.0)).sum();
        clear && rate(middle, &end) >= 0.7 * rate(early, middle) && f(early) - f(&end) >= 3.0 * worth
    });
    if keeps_falling && !goes_on(problem, middle, &end) {
        return None;
    }
    Some(Escape { points, kind: if keeps_falling { EscapeKind::Falling } else { EscapeKind::Levelling } })
}

/// How much the objective would change, to first order, on the way from `x` onto the boundaries that it lies beyond.
/// A violation within rounding can account for a whole fall: xy² is very low at x = −10⁻¹⁶, if y is large enough.
fn gain_from_violation(problem: &Problem, x: &[f64]) -> f64 {
    let objective = problem.objective().slope(x).gradient;
    let gain = |constraint: &Constraint| {
        let slope = constraint.function.slope(x);
        let step = constraint.violation(slope.value) / slope.gradient.norm();
        if step > 0.0 { step * objective.dot(&slope.gradient.normalize()).abs() } else { 0.0 }
    };
    problem.constraints().iter().map(gain).sum()
}

/// Whether a constraint stops a fall that has reached a very low value at an ordinary place, as x ≤ 300 stops −eˣ.
fn meets_constraint_ahead(problem: &Problem, from: &[f64], end: &[f64]) -> bool {
    let f = |x: &[f64]| problem.objective().value(x);
    let [near, far] = [10.0, 1e3].map(|t| along(end, t, &difference(end, from)));
    let on_boundary = |x: &[f64]| restore(problem, x).filter(|inside| f(x) < f(inside)).map(|inside| f(&inside));
    on_boundary(&near).zip(on_boundary(&far)).is_some_and(|(near, far)| near.is_finite() && far >= 2.0 * near)
}

/// Whether the fall from `before` to `end` goes on beyond it, until rounding hides it. A far constraint or a far
/// minimiser stops it.
fn goes_on(problem: &Problem, before: &[f64], end: &[f64]) -> bool {
    const HORIZON: f64 = 1e60;
    let objective = problem.objective();
    let (mut before, mut here, first) = (before.to_vec(), end.to_vec(), objective.value(before));
    while largest(&here) < HORIZON && objective.value(&here) > BOTTOMLESS {
        // Only the variables that are flying off move on: along a line, by their own factors, or just the largest.
        let onward = |least: f64, next: fn(f64, f64) -> f64| -> Vec<f64> {
            let is_flying = |a: f64, b: f64| b.abs() > 1.5 * a.abs().max(least);
            before.iter().zip(&here).map(|(&a, &b)| if is_flying(a, b) { next(a, b) } else { b }).collect()
        };
        let straight = |a: f64, b: f64| b + 100.0 * (b - a);
        let guesses = [
            onward(1.0, straight),
            onward(1.0, |a, b| b * (b.abs() / a.abs().max(1.0))),
            onward(1e-3 * largest(&here), straight),
        ];
        let (value, mut is_stopped) = (objective.value(&here), false);
        let lower = guesses.iter().filter_map(|guess| restore(problem, guess)).find(|next| {
            let there = objective.slope(next);
            is_stopped |= there.value.is_nan() || there.value_noise < 1e-2 * (first - value).max(there.value - value);
            there.value < value - 4.0 * there.value_noise && largest(next) > 1.1 * largest(&here)
        });
        let Some(next) = lower else { return !is_stopped };
        before = std::mem::replace(&mut here, next);
    }
    true
}

/// For a method that creeps: follows its last move onward in growing strides, over feasible points.
pub fn probe_ray(problem: &Problem, start: &[f64], from: &[f64], to: &[f64]) -> Option<Escape> {
    if problem.recession().improving.is_some() || problem.recession().is_conclusive {
        return escape_by_ray(problem, start);
    }
    let f = |x: &[f64]| problem.objective().value(x);
    let mut path = vec![restore(problem, to)?];
    let size = largest(&path[0]).max(1.0);
    let (mut stride, mut failures) = (difference(to, from), 0);
    while failures < 4 && path.len() < 200 {
        let here = &path[path.len() - 1];
        if largest(here) > FAR * size || f(here) < BOTTOMLESS {
            return escape_along(problem, start, &path);
        }
        match restore(problem, &along(here, 3.0, &stride))
            .filter(|next| f(next) < f(here) && distance(next, here) > 0.0)
        {
            Some(next) => {
                stride = difference(&next, here);
                path.push(next);
            }
            None => {
                stride.iter_mut().for_each(|part| *part /= 4.0);
                failures += 1;
            }
        }
    }
    None
}
