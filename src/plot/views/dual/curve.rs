//! The dual function of one multiplier, from coarse to fine.

use super::nodes::{CELLS, Nodes, Solved};
use crate::plot::Xy;

/// The points that are known, with NaN where d = −∞, and whether they are all.
pub fn refine(nodes: &mut Nodes, has_time: &mut dyn FnMut() -> bool) -> (Vec<Xy>, bool) {
    for stride in (0..=CELLS.ilog2()).rev().map(|halvings| 1 << halvings) {
        for i in (0..=CELLS).step_by(stride) {
            if !nodes.is_known([i, 0]) && (stride >= CELLS / 2 || has_time()) {
                nodes.solve([i, 0], &[[i.saturating_sub(stride), 0], [(i + stride).min(CELLS), 0]]);
            }
        }
    }
    let known = (0..=CELLS).map(|i| [i, 0]).filter(|&place| nodes.is_known(place));
    let points: Vec<Xy> = known
        .map(|place| [nodes.multipliers(place)[0], nodes.get(place).map_or(f64::NAN, |solved| solved.value)])
        .collect();
    let complete = points.len() > CELLS;
    (points, complete)
}

/// The top of d, once the curve is complete; `None` if it may lie beyond the nodes that have a value.
pub fn summit(nodes: &Nodes, is_equality: bool) -> Option<Xy> {
    /// A multiplier, with d and its slope.
    type Tangent = [f64; 3];
    let at = |i: usize| Some(nodes.get([i, 0])?).map(|solved| (nodes.multipliers([i, 0])[0], solved));
    let tangent = |(mu, solved): (f64, &Solved)| -> Tangent { [mu, solved.value, solved.gradient[0]] };
    if let Some([mu, value, _]) =
        at(0).map(tangent).filter(|[mu, _, slope]| !is_equality && *mu == 0.0 && *slope <= 0.0)
    {
        return Some([mu, value]);
    }
    let is_round_top =
        |i: &usize| at(*i).zip(at(i + 1)).is_some_and(|(a, b)| a.1.gradient[0] > 0.0 && b.1.gradient[0] <= 0.0);
    let cell = (0..CELLS).find(is_round_top)?;
    let (mut left, mut right) = (tangent(at(cell)?), tangent(at(cell + 1)?));
    // Where two tangents cross is the top of a corner, and halfway to the top of a smooth hill. Slopes are per cell.
    let width = right[0] - left[0];
    for _ in 0..6 {
        let run = (right[1] - left[1] - right[2] * (right[0] - left[0]) / width) / (left[2] - right[2]);
        let mu = (left[0] + width * run).max(left[0]).min(right[0]);
        let middle = tangent((mu, &nodes.solve_at([mu, 0.0], &[[cell, 0]])?));
        *if middle[2] > 0.0 { &mut left } else { &mut right } = middle;
    }
    Some(if left[1] > right[1] { [left[0], left[1]] } else { [right[0], right[1]] })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::frame::Scale;
    use crate::problem::Problem;

    #[test]
    fn a_set_that_is_kept_gives_the_dual_of_the_books() {
        type Case = (&'static str, fn(f64) -> f64, Xy);
        let cases: [Case; 2] = [
            ("min -x^2 s.t. x <= 1/2, 0 <= x <= 1", |mu| (-mu / 2.0).min(mu / 2.0 - 1.0), [1.0, -0.5]),
            ("min (x - 2)^2 s.t. x <= 1.5, 0 <= x <= 9", |mu| mu / 2.0 - mu * mu / 4.0, [1.0, 0.25]),
        ];
        for (text, dual, top) in cases {
            let (problem, mut nodes) = (Problem::parse(text).unwrap(), Nodes::default());
            let scales = [Scale::linear([0.0, 2.3]), Scale::linear([0.0; 2])];
            nodes.set_lattice(&problem, &[1, 2], &[0.0; 3], [0, 0], scales, &[0.5]);
            let (points, complete) = refine(&mut nodes, &mut || true);
            assert!(complete && points.iter().all(|&[mu, d]| (d - dual(mu)).abs() < 1e-7), "{text}: {points:?}");
            let found = summit(&nodes, false).unwrap();
            assert!((found[0] - top[0]).abs() < 1e-3 && (found[1] - top[1]).abs() < 1e-7, "{text}: {found:?}");
        }
    }
}
