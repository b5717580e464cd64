//! Ticks, and the two styles of axes: in the margins of a chart, and inside the edge of the level sets.

mod ticks;

use super::frame::{Frame, Rect, Scale};
use super::labels::{LABEL_SIZE, SMALL_SIZE, width};
use super::sheet::{Sheet, solid};
use super::{Ink, Shape, Size, Xy};
use crate::text::Text;
use crate::text::typeset::{Run, runs};
use ticks::{Room, Tick, ticks};

/// The least of 1, 2, 5, 10, 20, … that is at least `v`.
pub fn round_up(v: f64) -> f64 {
    let decade = 10f64.powf(v.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|step| step * decade)
        .find(|&step| step >= v * (1.0 - 1e-12))
        .unwrap_or(10.0 * decade)
}

/// As [`round_up`], on a ladder with more rungs.
pub fn round_up_finely(v: f64) -> f64 {
    let decade = 10f64.powf(v.log10().floor());
    [1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0]
        .into_iter()
        .map(|step| step * decade)
        .find(|&step| step >= v)
        .unwrap_or(10.0 * decade)
}

/// The least and greatest of the finite `values`.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    values
        .into_iter()
        .filter(|v| v.abs() < 1e250)
        .map(|v| [v, v])
        .reduce(|[low, high], [v, _]| [low.min(v), high.max(v)])
}

/// `ends`, widened on each side by `share` of their distance, or by something if they coincide.
pub fn padded([low, high]: [f64; 2], share: f64) -> [f64; 2] {
    let size = low.abs().max(high.abs());
    let pad = if high - low > 1e-11 * size && high - low > 1e-90 {
        share * (high - low)
    } else {
        (0.5 * size).max(if size > 1e-90 { 0.0 } else { 1.0 })
    };
    [low - pad, high + pad]
}

/// Whole decades that hold the positive `values`, but no more than `depth` of them.
fn decades(values: impl IntoIterator<Item = f64>, depth: f64) -> Scale {
    let [low, high] = extent(values.into_iter().filter(|&v| v > 1e-200).map(f64::log10)).unwrap_or([-1.0, 0.0]);
    let top = (high + 0.05).ceil();
    Scale::log([(low - 0.05).floor().max(top - depth), top].map(|power| 10f64.powf(power)))
}

/// Whole decades for `curves` that fall by no more than `depth` of them. One that rises does not push the others, or
/// its own beginning, off the chart.
pub fn decades_of_curves<'a>(curves: impl Iterator<Item = &'a [Xy]> + Clone, depth: f64) -> Scale {
    let values = |curve: &'a [Xy]| curve.iter().map(|point| point[1]).filter(|v| (1e-200..1e250).contains(v));
    let start = curves.clone().filter_map(|curve| values(curve).next()).fold(1e-200, f64::max);
    let peak = curves.clone().flat_map(values).fold(start, f64::max);
    decades(curves.flat_map(values), depth + (peak.log10() - start.log10()).floor())
}

/// A chart with its axes in the margins, and the name of the horizontal one. `counts` if that one counts steps.
pub fn chart(size: Size, x: Scale, y: Scale, name: Text, counts: bool) -> Sheet {
    chart_in(size.rect(), x, y, name, counts)
}

/// A chart in part of a canvas.
pub fn chart_in(area: Rect, x: Scale, y: Scale, name: Text, counts: bool) -> Sheet {
    let (top, bottom) = heights(area);
    let room = Room { length: bottom - top, spacing: (0.1 * (bottom - top)).max(34.0), least: 17.0 };
    framed(area, x, y, ticks(y, room, false), name, counts)
}

/// A chart whose heights mean nothing, so that only the horizontal axis has values.
pub fn chart_across(area: Rect, x: Scale, y: Scale, name: Text) -> Sheet {
    framed(area, x, y, Vec::new(), name, false)
}

/// A chart with a row for each of `names`, from the top down, at the heights 1, 2, …
pub fn rows_chart(size: Size, x: Scale, names: &[Text]) -> Sheet {
    let rows = names.iter().enumerate().map(|(i, name)| Tick { value: (i + 1) as f64, label: runs(name) }).collect();
    let (area, count) = (size.rect(), names.len() as f64);
    framed(area, x, Scale::linear([count + 0.6 + 0.08 * count, 0.4]), rows, Text::default(), false)
}

/// The top and the bottom of a chart's frame.
fn heights(area: Rect) -> (f64, f64) {
    (area.min[1] + 10.0, (area.max[1] - 25.0).max(area.min[1] + 11.0))
}

fn framed(area: Rect, x: Scale, y: Scale, rows: Vec<Tick>, name: Text, counts: bool) -> Sheet {
    let (top, bottom) = heights(area);
    let left = rows.iter().map(|tick| width(&tick.label, SMALL_SIZE)).fold(22.0, f64::max).ceil() + 10.0 + area.min[0];
    let rect = Rect { min: [left, top], max: [(area.max[0] - 10.0).max(left + 1.0), bottom] };
    let mut sheet = Sheet::new(Frame { rect, x, y });
    let mark = |points: [Xy; 2]| Shape::Line { points: points.into(), stroke: solid(Ink::Muted.faded(0.6), 1.0) };
    let (name, name_end) = (runs(&name), rect.max[0] + 6.0);
    // A value just before a formula would read as its factor.
    let values_end =
        Some(width(&name, LABEL_SIZE)).filter(|&wide| wide > 1.5 * LABEL_SIZE).map(|wide| name_end - wide - 10.0);
    sheet.labels.set([name_end, bottom + 14.0], 1.0, name, Ink::Text, LABEL_SIZE);
    for Tick { value, label } in rows {
        let at = sheet.frame.pixel([x.ends[0], value])[1];
        if y.log {
            sheet.push(mark([[left - if label.is_empty() { 2.5 } else { 4.0 }, at], [left, at]]));
        }
        if !label.is_empty() {
            sheet.horizontal(value, solid(Ink::Grid, 1.0));
            sheet.labels.set([left - 7.0, at], 1.0, label, Ink::Muted, SMALL_SIZE);
        }
    }
    sheet.push(mark([[left, bottom], rect.max]));
    let length = rect.size()[0];
    for Tick { value, label } in ticks(x, room_across(x, length, (0.1 * length).max(44.0)), counts) {
        let at = sheet.frame.pixel([value, y.ends[0]])[0];
        sheet.push(mark([[at, bottom], [at, bottom + if label.is_empty() { 2.5 } else { 4.5 }]]));
        if values_end.is_none_or(|end| at + 0.5 * width(&label, SMALL_SIZE) <= end) {
            sheet.labels.set([at, bottom + 15.0], 0.5, label, Ink::Muted, SMALL_SIZE);
        }
    }
    sheet
}

/// Labels far from zero or deep in a zoom are long, and need more room.
fn room_across(scale: Scale, length: f64, spacing: f64) -> Room {
    let few = ticks(scale, Room { length: 4.0, spacing: 1.0, least: 1.0 }, false);
    let longest = few.iter().map(|tick| width(&tick.label, SMALL_SIZE)).fold(0.0, f64::max);
    Room { length, spacing: spacing.max(longest + 26.0), least: longest + 12.0 }
}

/// Round values with their labels, for an axis of this `length` that is drawn in another way.
pub fn values(scale: Scale, length: f64) -> impl Iterator<Item = (f64, Vec<Run>)> {
    ticks(scale, room_across(scale, length, 50.0), false).into_iter().map(|tick| (tick.value, tick.label))
}

/// Names the upward axis of a chart, in its top left corner.
pub fn name_upward(sheet: &mut Sheet, name: &Text) {
    let [left, top] = sheet.frame.rect.min;
    sheet.labels.fixed([left + 6.0, top + 11.0], 0.0, name, Ink::Text, LABEL_SIZE);
}

/// In the place of a chart that has nothing to draw, the reason why.
pub fn blank(size: Size, reason: &Text) -> Sheet {
    let (rect, unit) = (size.rect().grown(-6.0), Scale::linear([0.0, 1.0]));
    let mut sheet = Sheet::new(Frame { rect, x: unit, y: unit });
    sheet.strip(unit.ends, Ink::Muted.faded(0.06));
    sheet.labels.fixed([rect.centre()[0], rect.centre()[1] - 8.0], 0.5, reason, Ink::Muted, LABEL_SIZE);
    sheet
}

/// Ticks inside the left and lower edges of a view that fills its canvas.
pub fn inside(sheet: &mut Sheet, names: [Text; 2]) {
    let Frame { rect, x, y } = sheet.frame;
    let ([width, height], stroke) = (rect.size(), solid(Ink::Muted, 1.0));
    sheet.labels.set([rect.max[0] - 9.0, rect.max[1] - 14.0], 1.0, runs(&names[0]), Ink::Text, 17.0);
    sheet.labels.set([rect.min[0] + 9.0, rect.min[1] + 15.0], 0.0, runs(&names[1]), Ink::Text, 17.0);
    // One spacing for both axes, so that equal scales get equal ticks.
    let room = room_across(x, width, (0.11 * width.min(height)).max(44.0));
    for Tick { value, label } in ticks(x, room, false) {
        let at = sheet.frame.pixel([value, y.ends[0]]);
        if at[0] > rect.min[0] + 20.0 && at[0] < rect.max[0] - 36.0 {
            sheet.push(Shape::Line { points: vec![at, [at[0], at[1] - 5.0]], stroke });
            sheet.labels.set([at[0], at[1] - 14.0], 0.5, label, Ink::Muted, SMALL_SIZE);
        }
    }
    for Tick { value, label } in ticks(y, Room { length: height, least: 24.0, ..room }, false) {
        let at = sheet.frame.pixel([x.ends[0], value]);
        if at[1] > rect.min[1] + 34.0 && at[1] < rect.max[1] - 28.0 {
            // A longer mark, or one nearer to its value, would read as a minus sign.
            sheet.push(Shape::Line { points: vec![at, [at[0] + 2.5, at[1]]], stroke });
            sheet.labels.set([at[0] + 9.0, at[1]], 0.0, label, Ink::Muted, SMALL_SIZE);
        }
    }
}
