//! Which levels to draw.

use super::Field;
use crate::formula::Samples;
use crate::order::Order;

const PICKS: usize = 2000;

/// Rising levels that follow the values in view; none for a function that is constant or nowhere defined.
///
/// They are quantiles, so they fill a narrow valley as well as a bowl, and they move continuously with the values,
/// so they do not flicker while a slider moves. Level k has about (k/n)² of the view below it: in a bowl that gives
/// evenly spaced rings.
pub fn levels(field: Field, count: usize) -> Vec<f64> {
    let (Samples { values, branches }, across) = (field.samples, field.grid.counts()[0]);
    // Golden-ratio strides meet every part of the grid without lining up with its rows.
    let picks = (0..PICKS.min(values.len()))
        .map(|i| ((i as f64 * 0.618_033_988_749_895).fract() * values.len() as f64) as usize);
    let finite = picks.filter(|&at| values[at].is_finite());
    // The extreme values on the flank of a pole would draw level lines that hug it.
    let flank = across / 20;
    let is_calm = |at: usize| {
        let (left, right) = (flank.min(at % across), flank.min(across - 1 - at % across));
        let neighbours = [at - left, at + right, at.wrapping_sub(flank * across), at.wrapping_add(flank * across)];
        neighbours.iter().all(|&near| branches.get(near).is_none_or(|branch| *branch == branches[at]))
    };
    let mut sorted: Vec<f64> =
        finite.clone().filter(|&at| branches.is_empty() || is_calm(at)).map(|at| values[at]).collect();
    if !branches.is_empty() && sorted.len() < PICKS / 2 {
        sorted = finite.map(|at| values[at]).collect();
    }
    sorted.order_by(|&v| v);
    let (Some(&lowest), Some(&highest)) = (sorted.first(), sorted.last()) else { return Vec::new() };
    let distinct = |a: f64, b: f64| b - a > 1e-14 * a.abs().max(b.abs());
    if !distinct(lowest, highest) {
        return Vec::new();
    }
    let rank = |k: f64| ((k / (count as f64 + 0.7)).powf(1.8) * sorted.len() as f64) as usize;
    let mut levels: Vec<f64> = Vec::with_capacity(count);
    for k in 1..=count {
        // The mean over a few ranks is steadier than one value while the view is panned.
        let around = &sorted[rank(k as f64 - 0.3)..=rank(k as f64 + 0.3).min(sorted.len() - 1)];
        let level = around[0] + around.iter().map(|v| (v - around[0]) / around.len() as f64).sum::<f64>();
        // Just above the value, so that rounding on a plateau draws no speckle.
        let level = level + 4e-15 * level.abs();
        if levels.last().is_none_or(|&last| distinct(last, level)) {
            levels.push(level);
        }
    }
    levels
}
