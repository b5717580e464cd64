//! Which levels to draw.

use super::{Grid, Values};
use crate::plot::axes::round_up;
use crate::scene::LevelLines;

const SUBSAMPLE_SIZE: usize = 2000;

/// The indices of a subsample of `count` values. Golden-ratio strides meet every part of a grid without lining up
/// with its rows.
pub(super) fn subsample_indices(count: usize) -> impl Iterator<Item = usize> {
    (1..=SUBSAMPLE_SIZE.min(count) as u32)
        .map(move |k| ((u64::from(k.wrapping_mul(0x9e37_79b9)) * count as u64) >> 32) as usize)
}

fn are_distinct(lower: f64, higher: f64) -> bool {
    higher - lower > 1e-14 * lower.abs().max(higher.abs())
}

/// So that rounding on a plateau draws no speckle.
fn just_above(level: f64) -> f64 {
    level + 4e-15 * level.abs()
}

/// Moves each level to the roundest number that is nearer to it than to its neighbours, or to the `lowest` value.
fn rounded(lowest: f64, levels: &[f64]) -> Vec<f64> {
    let round = |(i, &level): (usize, &f64)| {
        let below = 0.42 * (level - if i == 0 { lowest } else { levels[i - 1] });
        let above = levels.get(i + 1).map_or(below, |next| 0.42 * (next - level));
        let decade = 10f64.powf((below + above).log10().ceil());
        let multiples =
            [10.0, 5.0, 1.0, 0.5, 0.2, 0.1, 0.05].map(|share| (level / (share * decade)).round() * share * decade);
        multiples.into_iter().find(|round| (level - below..=level + above).contains(round)).unwrap_or(level)
    };
    levels.iter().enumerate().map(round).collect()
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
        if self.is_constant() {
            return Vec::new();
        }
        let mut levels: Vec<f64> = Vec::with_capacity(count);
        for around in self.neighbourhoods(count) {
            let level = around[0] + around.iter().map(|v| (v - around[0]) / around.len() as f64).sum::<f64>();
            let level = just_above(level);
            if levels.last().is_none_or(|&last| are_distinct(last, level)) {
                levels.push(level);
            }
        }
        levels
    }

    /// The levels that `choice` asks for, in rising order. `count` is how many suit the view. With a `sign` of −1,
    /// chosen levels are those of the opposite function.
    pub fn levels_for(&self, choice: &LevelLines, count: usize, sign: f64) -> Vec<f64> {
        // Lines that are not evenly spread look more crowded, so there are fewer.
        let fewer = 2 * count / 3;
        let mut levels = match choice {
            LevelLines::Auto => return self.levels(count),
            _ if self.is_constant() => Vec::new(),
            LevelLines::Round => rounded(self.sorted[0], &self.levels(fewer)),
            LevelLines::Equal => self.equally_spaced(count),
            LevelLines::Chosen(levels) => levels.iter().map(|level| sign * level).collect(),
        };
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        levels.into_iter().map(just_above).collect()
    }

    /// Whether all the values in view are one, but for rounding. So they are if there is none.
    pub fn is_constant(&self) -> bool {
        self.sorted.first().zip(self.sorted.last()).is_none_or(|(&lowest, &highest)| !are_distinct(lowest, highest))
    }

    /// The least and the greatest value in view.
    pub fn range(&self) -> Option<[f64; 2]> {
        Some([*self.sorted.first()?, *self.sorted.last()?])
    }

    /// Multiples of a round step. It is set by the lower nine tenths of the view, or a steep corner would take them all.
    fn equally_spaced(&self, count: usize) -> Vec<f64> {
        let [lowest, usual, highest] = [0, 9, 10].map(|tenths| self.sorted[(self.sorted.len() - 1) * tenths / 10]);
        let step = round_up((if are_distinct(lowest, usual) { usual } else { highest } - lowest) / count as f64);
        let multiples = (0..2 * count).map(|i| ((lowest / step).floor() + 1.0 + i as f64) * step);
        multiples.take_while(|&level| level < highest + step).collect()
    }

    /// The values that each level is the mean of. That is steadier than one value while the view is panned.
    fn neighbourhoods(&self, count: usize) -> impl Iterator<Item = &[f64]> {
        let all = self.sorted.len();
        let rank = move |k: f64| ((k / (count as f64 + 0.7)).powf(1.8) * all as f64) as usize;
        (1..=count).filter_map(move |k| self.sorted.get(rank(k as f64 - 0.3)..all.min(rank(k as f64 + 0.3) + 1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values of x² + y² + `floor` on a disc of radius 3.
    fn bowl(floor: f64) -> Distribution {
        let sorted = (0..2000).map(|i| floor + 9.0 * f64::from(i) / 2000.0).collect();
        Distribution { sorted, example: Some(floor), has_gaps: false }
    }

    #[test]
    fn round_levels_have_few_digits_and_equal_ones_one_step() {
        for floor in [0.0, -4.37, 1234.567] {
            let is_multiple = |level: f64, step: f64| (level / step - (level / step).round()).abs() < 1e-6;
            let round = bowl(floor).levels_for(&LevelLines::Round, 20, 1.0);
            assert!(round.len() >= 12 && round.is_sorted() && round[0] > floor, "{round:?}");
            assert!(round.iter().all(|&level| is_multiple(level, if level > floor + 1.0 { 0.1 } else { 0.01 })));
            let equal = bowl(floor).levels_for(&LevelLines::Equal, 20, 1.0);
            assert!(equal.len() >= 18 && is_multiple(equal[0], 0.5) && equal[0] - floor <= 0.5 + 1e-9, "{equal:?}");
            assert!(equal.windows(2).all(|pair| (pair[1] - pair[0] - 0.5).abs() < 1e-9));
        }
    }
}
