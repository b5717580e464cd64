//! Evidence that a problem is unbounded: feasible points along which the objective falls without end.

use super::feasibility::restore;
use super::newton::{BOTTOMLESS, FAR};
use super::{along, difference, distance, largest};
use crate::problem::Problem;

/// Feasible points with ever lower values, which end very far away or very low.
#[derive(Clone, Debug)]
pub struct Escape {
    pub points: Vec<Vec<f64>>,
    /// False if the values level off, as those of 1/x do.
    pub unbounded: bool,
}

/// Judges a path that ran away, by the feasible points next to it. `start` gives the problem's ordinary size.
pub fn escape_along(problem: &Problem, start: &[f64], path: &[Vec<f64>]) -> Option<Escape> {
    let f = |x: &[f64]| problem.objective().value(x);
    // Far out, rounding hides any violation, so the first feasible point must be found at an ordinary distance.
    let ordinary = |x: &Vec<f64>| largest(x) <= 1e8 * largest(start).max(1.0);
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
    // The fall for each factor of distance: constant for −ln x, growing for a power, fading for 1/x.
    let rate = |from: &[f64], to: &[f64]| (f(from) - f(to)) / (largest(to) / largest(from).max(size)).ln();
    let before = |to: &[f64]| points.iter().rev().find(|x| largest(x).max(size) <= 1e-2 * largest(to));
    let unbounded = f(&end) < BOTTOMLESS || {
        let middle = before(&end)?;
        let clear = f(middle) - f(&end) > 4.0 * problem.objective().slope(&end).value_noise;
        let Some(early) = before(middle) else { return Some(Escape { points, unbounded: false }) };
        // A variable that merely settles while another flies off can give up no more than its own size is worth.
        let worth: f64 = problem.objective().slope(early).gradient.iter().zip(early).map(|(g, x)| (g * x).abs()).sum();
        clear && rate(middle, &end) >= 0.7 * rate(early, middle) && f(early) - f(&end) >= 3.0 * worth
    };
    Some(Escape { points, unbounded })
}

/// For a method that creeps: follows its last move onward in growing strides, over feasible points.
pub fn probe_ray(problem: &Problem, start: &[f64], from: &[f64], to: &[f64]) -> Option<Escape> {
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
