//! Which levels to draw.

use super::{Grid, Values};

const SUBSAMPLE_SIZE: usize = 2000;

/// The indices of a subsample of `count` values. Golden-ratio strides meet every part of a grid without lining up
/// with its rows.
pub(super) fn subsample_indices(count: usize) -> impl Iterator<Item = usize> {
    (1..=SUBSAMPLE_SIZE.min(count) as u32)
        .map(move |k| ((u64::from(k.wrapping_mul(0x9e37_79b9)) * count as u64) >> 32) as usize)
}

/// How the values in view are distributed, judged by a subsample.
pub struct Distribution {
    /// The finite ones in rising order, but for those on the flank of a pole.
    sorted: Vec<f64>,
    /// One that is a number, if any is.
    pub example: Option<f64>,
    pub has_gaps: bool,
}

impl Distribution {
    pub fn of(grid: &Grid, values: &dyn Values) -> Self {
        let ([across, down], branches) = (grid.counts(), values.branches());
        let (count, mut sorted) = (across * down, values.subsample());
        let is_number = |v: &f64| !v.is_nan();
        // A small island of values may lie between those of the subsample.
        let example =
            sorted.iter().copied().find(is_number).or_else(|| values.first(count).values.into_iter().find(is_number));
        let has_gaps = !sorted.iter().all(is_number);
        if !branches.is_empty() {
            // The extreme values on the flank of a pole would draw level lines that hug it.
            let flank = across / 20;
            let is_far_from_poles = |at: usize| {
                let (left, right) = (flank.min(at % across), flank.min(across - 1 - at % across));
                let near = [at - left, at + right, at.wrapping_sub(flank * across), at.wrapping_add(flank * across)];
                near.iter().all(|&near| branches.get(near).is_none_or(|branch| *branch == branches[at]))
            };
            let regular =
                subsample_indices(count).zip(&sorted).filter(|(at, v)| v.is_finite() && is_far_from_poles(*at));
            let regular: Vec<f64> = regular.map(|(_, &v)| v).collect();
            if regular.len() >= SUBSAMPLE_SIZE / 2 {
                sorted = regular;
            }
        }
        sorted.retain(|v| v.is_finite());
        sorted.sort_unstable_by(f64::total_cmp);
        Self { sorted, example, has_gaps }
    }

    /// Rising levels that follow the values in view; none for a function that is constant or nowhere defined.
    ///
    /// They are quantiles, so they fill a narrow valley as well as a bowl, and they move continuously with the values,
    /// so they do not flicker while a slider moves. Level k has about (k/n)² of the view below it: in a bowl that
    /// gives evenly spaced rings.
    pub fn levels(&self, count: usize) -> Vec<f64> {
        let sorted = &self.sorted;
        let (Some(&lowest), Some(&highest)) = (sorted.first(), sorted.last()) else { return Vec::new() };
        let distinct = |a: f64, b: f64| b - a > 1e-14 * a.abs().max(b.abs());
        if !distinct(lowest, highest) {
            return Vec::new();
        }
        let mut levels: Vec<f64> = Vec::with_capacity(count);
        for around in self.neighbourhoods(count) {
            let level = around[0] + around.iter().map(|v| (v - around[0]) / around.len() as f64).sum::<f64>();
            // Just above the value, so that rounding on a plateau draws no speckle.
            let level = level + 4e-15 * level.abs();
            if levels.last().is_none_or(|&last| distinct(last, level)) {
                levels.push(level);
            }
        }
        levels
    }

    /// The values that each level is the mean of. That is steadier than one value while the view is panned.
    fn neighbourhoods(&self, count: usize) -> impl Iterator<Item = &[f64]> {
        let all = self.sorted.len();
        let rank = move |k: f64| ((k / (count as f64 + 0.7)).powf(1.8) * all as f64) as usize;
        (1..=count).filter_map(move |k| self.sorted.get(rank(k as f64 - 0.3)..all.min(rank(k as f64 + 0.3) + 1)))
    }
}
