//! The values that a few of the level lines carry.

use crate::plot::Xy;
use crate::plot::labels::{SMALL_SIZE, width};
use crate::plot::raster::{Grid, Values};
use crate::plot::sheet::Sheet;
use crate::text::number::pretty;
use crate::text::text;
use crate::text::typeset::{Run, runs};
use std::ops::RangeInclusive;

/// The rows or columns along which lines are looked for, as shares of the frame, best first. Values that stand in a
/// row read like a ruler, and they glide along it while a slider moves.
const SHARES: [f64; 11] = [0.7, 0.3, 0.5, 0.6, 0.4, 0.8, 0.2, 0.88, 0.12, 0.65, 0.35];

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
        for share in SHARES.into_iter().filter(|_| !levels.is_empty()) {
            Scan::row(grid, values, share).find_crossings(&mut named);
        }
        // Lines that run across the view, as those of a function of y alone, meet hardly any row.
        if 2 * named.iter().filter(|own| own.clear.len() < 3).count() > named.len() {
            for &share in &SHARES[..3] {
                Scan::column(grid, values, share).find_crossings(&mut named);
            }
        }
        Self(named)
    }

    pub fn label(self, sheet: &mut Sheet) {
        for Named { label, clear, tight, .. } in self.0 {
            sheet.labels.level_value([clear, tight].concat(), label);
        }
    }
}

/// The samples along one row or column of the grid.
struct Scan<'a> {
    grid: &'a Grid,
    values: &'a dyn Values,
    /// The axis that it runs along, and where it is on the other.
    axis: usize,
    offset: usize,
    samples: Vec<f64>,
}

impl<'a> Scan<'a> {
    fn row(grid: &'a Grid, values: &'a dyn Values, share: f64) -> Self {
        let [across, down] = grid.counts();
        let (offset, mut samples) = ((share * (down - 1) as f64) as usize, vec![0.0; across]);
        values.stretch(offset * across, &mut samples);
        Self { grid, values, axis: 0, offset, samples }
    }

    fn column(grid: &'a Grid, values: &'a dyn Values, share: f64) -> Self {
        let [across, down] = grid.counts();
        let scan = Self { grid, values, axis: 1, offset: (share * (across - 1) as f64) as usize, samples: Vec::new() };
        Self { samples: (0..down).map(|j| scan.sample(j, scan.offset)).collect(), ..scan }
    }

    fn index(&self, along: usize, offset: usize) -> usize {
        let [across, down] = self.grid.counts();
        let [i, j] = if self.axis == 0 { [along, offset] } else { [offset, along] };
        j.min(down - 1) * across + i.min(across - 1)
    }

    fn sample(&self, along: usize, offset: usize) -> f64 {
        let mut one = [0.0];
        self.values.stretch(self.index(along, offset), &mut one);
        one[0]
    }

    /// No line is drawn along a pole, a jump or the rim of an undefined region.
    fn is_unbroken(&self, mut stretch: RangeInclusive<usize>) -> bool {
        let branch = |along: usize| self.values.branches().get(self.index(along, self.offset));
        let first = branch(*stretch.start());
        stretch.all(|along| self.samples[along].is_finite() && branch(along) == first)
    }

    /// Adds the places where the `named` levels cross it.
    fn find_crossings(&self, named: &mut [Named]) {
        const MAX_SPOTS: usize = 14;
        let &Self { grid, axis, offset, ref samples, .. } = self;
        let cell = grid.cell as f64 / grid.ratio;
        for own in named.iter_mut().filter(|own| own.clear.len() < MAX_SPOTS) {
            let half = [0.5 * width(&own.label, SMALL_SIZE), 0.4 * SMALL_SIZE].map(|v| (v / cell).ceil() as usize);
            let (level, reach, aside) = (own.level, half[axis], half[1 - axis]);
            let inner = reach..samples.len().saturating_sub(reach + 1);
            let crossings = inner.filter(|&i| (samples[i] > level) != (samples[i + 1] > level)).take(4);
            for i in crossings.filter(|&i| self.is_unbroken(i - reach..=i + reach + 1)) {
                let mut at = [offset as f64; 2];
                at[axis] = i as f64 + (level - samples[i]) / (samples[i + 1] - samples[i]);
                let is_between = |v: f64| own.neighbours[0] < v && v < own.neighbours[1];
                let sides = [offset.saturating_sub(aside), offset + aside];
                let is_clear = is_between(samples[i - reach])
                    && is_between(samples[i + reach + 1])
                    && sides.into_iter().all(|side| is_between(self.sample(i, side)));
                if is_clear { &mut own.clear } else { &mut own.tight }.push(grid.pixel(at));
            }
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
