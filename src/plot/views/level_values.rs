//! The values that a few of the level lines carry.

use crate::plot::Xy;
use crate::plot::labels::{SMALL_SIZE, width};
use crate::plot::raster::{Grid, Values};
use crate::plot::sheet::Sheet;
use crate::text::number::pretty;
use crate::text::text;
use crate::text::typeset::{Run, runs};

/// The heights in the frame, from its top, along which lines are looked for, best first. Values that stand in a row
/// read like a ruler, and they glide along it while a slider moves.
const ROWS: [f64; 11] = [0.7, 0.3, 0.5, 0.6, 0.4, 0.8, 0.2, 0.88, 0.12, 0.65, 0.35];

/// A level that carries its value.
#[derive(Clone)]
struct Named {
    level: f64,
    /// The levels below and above it.
    neighbours: [f64; 2],
    label: Vec<Run>,
    /// The places where its label would touch no other line, and the rest.
    clear: Vec<Xy>,
    tight: Vec<Xy>,
}

/// `value` in as few digits as keep it on its line, if the next line is `gap` away.
fn written(value: f64, gap: f64) -> String {
    let is_close = |digits: &usize| {
        crate::text::number::plain(value, *digits).parse().is_ok_and(|short: f64| (short - value).abs() <= 0.05 * gap)
    };
    pretty(value, (1..15).find(is_close).unwrap_or(15))
}

#[derive(Clone, Default)]
pub struct LevelValues(Vec<Named>);

impl LevelValues {
    /// For some of the `levels` of `values`, or with `is_exact` for all of them and to the last digit. A `sign` of −1 is
    /// for a view that shades the opposite of what it shows.
    pub fn find(grid: &Grid, values: &dyn Values, levels: &[f64], is_exact: bool, sign: f64) -> Self {
        let [frame_width, frame_height] = grid.frame.rect.size();
        let wanted = ((frame_width * frame_height).sqrt() / 85.0).clamp(3.0, 7.0) as usize;
        let stride = if is_exact { 1 } else { levels.len().div_ceil(wanted).max(1) };
        let name = |i: usize| {
            let level = levels[i];
            let below = i.checked_sub(1).map_or(f64::NEG_INFINITY, |i| levels[i]);
            let above = levels.get(i + 1).copied().unwrap_or(f64::INFINITY);
            let gap = Some((level - below).min(above - level)).filter(|gap| gap.is_finite() && !is_exact);
            let label = runs(&text!("${}$", written(sign * level, gap.unwrap_or(1e-9 * level.abs()))));
            Named { level, neighbours: [below, above], label, clear: Vec::new(), tight: Vec::new() }
        };
        let mut named: Vec<Named> = (stride / 2..levels.len()).step_by(stride).map(name).collect();
        let mut row = vec![0.0; grid.counts()[0]];
        for share in ROWS.into_iter().filter(|_| !levels.is_empty()) {
            let j = (share * (grid.counts()[1] - 1) as f64) as usize;
            values.stretch(j * row.len(), &mut row);
            find_crossings(grid, values, j, &row, &mut named);
        }
        Self(named)
    }

    pub fn label(self, sheet: &mut Sheet) {
        for Named { label, clear, tight, .. } in self.0 {
            sheet.labels.level_value([clear, tight].concat(), label);
        }
    }
}

/// Adds the places where the `named` levels cross `row`, which is row `j` of the grid.
fn find_crossings(grid: &Grid, values: &dyn Values, j: usize, row: &[f64], named: &mut [Named]) {
    const MAX_SPOTS: usize = 14;
    let ([across, down], branches, cell) = (grid.counts(), values.branches(), grid.cell as f64 / grid.ratio);
    let sample = |i: usize, j: usize| {
        let mut one = [0.0];
        values.stretch(j.min(down - 1) * across + i, &mut one);
        one[0]
    };
    for own in named.iter_mut().filter(|own| own.clear.len() < MAX_SPOTS) {
        let level = own.level;
        let [reach, rise] = [0.5 * width(&own.label, SMALL_SIZE), 0.4 * SMALL_SIZE].map(|v| (v / cell).ceil() as usize);
        let crossings = (reach..across.saturating_sub(reach + 1)).filter(|&i| (row[i] > level) != (row[i + 1] > level));
        for i in crossings.take(4) {
            // No line is drawn along a pole, a jump or the rim of an undefined region.
            let stretch = j * across + i - reach..=j * across + i + reach + 1;
            let is_broken = branches.get(stretch).is_some_and(|own| own.iter().any(|branch| *branch != own[0]));
            if is_broken || !row[i - reach..=i + reach + 1].iter().all(|v| v.is_finite()) {
                continue;
            }
            let spot = grid.pixel([i as f64 + (level - row[i]) / (row[i + 1] - row[i]), j as f64]);
            let is_between = |v: f64| own.neighbours[0] < v && v < own.neighbours[1];
            let is_clear = is_between(row[i - reach])
                && is_between(row[i + reach + 1])
                && [j.saturating_sub(rise), j + rise].into_iter().all(|j| is_between(sample(i, j)));
            if is_clear { &mut own.clear } else { &mut own.tight }.push(spot);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_has_the_digits_that_its_neighbours_call_for() {
        assert_eq!(written(3.4712, 1.0), "3.5");
        assert_eq!(written(-1000.04712, 0.01), "−1000.047");
        assert_eq!(written(2.0 + 8e-15, 2e-9), "2");
    }
}
