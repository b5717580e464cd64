//! The dual function of one multiplier, from coarse to fine.

use super::nodes::{CELLS, Nodes};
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
