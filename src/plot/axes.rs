//! Ticks, and the two styles of axes: in the margins of a chart, and inside the edge of the level sets.

use super::frame::{Frame, Rect, Scale};
use super::labels::{LABEL_SIZE, SMALL_SIZE, width};
use super::sheet::{Sheet, solid};
use super::{Ink, Shape, Size};
use crate::text::number::{pretty, superscript};
use crate::text::typeset::{Run, runs};
use crate::text::{Text, text};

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
pub fn decades(values: impl IntoIterator<Item = f64>, depth: f64) -> Scale {
    let [low, high] = extent(values.into_iter().filter(|&v| v > 1e-200).map(f64::log10)).unwrap_or([-1.0, 0.0]);
    let top = (high + 0.05).ceil();
    Scale::log([(low - 0.05).floor().max(top - depth), top].map(|power| 10f64.powf(power)))
}

/// Round values about `spacing` pixels apart, with their labels. `whole` keeps them to whole numbers.
fn ticks(scale: Scale, pixels: f64, spacing: f64, whole: bool) -> Vec<(f64, Vec<Run>)> {
    let [low, high] = if scale.log { scale.ends.map(f64::log10) } else { scale.ends };
    let step = round_up((high - low) * spacing / pixels.max(spacing)).max(if whole || scale.log { 1.0 } else { 0.0 });
    let digits = (low.abs().max(high.abs()) / step).log10().floor().clamp(0.0, 15.0) as usize + 2;
    let multiples =
        (0..50).map(|i| ((low / step - 1e-9).ceil() + f64::from(i)) * step).take_while(|&v| v <= high + 1e-9 * step);
    let tick = |v: f64| match scale.log {
        true if v == 0.0 => (1.0, text!("$1$")),
        true => (10f64.powf(v), text!("$10{}$", superscript(v as i64))),
        false => (v, text!("${}$", pretty(v, digits))),
    };
    multiples.map(tick).map(|(v, label)| (v, runs(&label))).collect()
}

/// A chart with its axes in the margins, and the name of the horizontal one. `counts` if that one counts steps.
pub fn chart(size: Size, x: Scale, y: Scale, name: Text, counts: bool) -> Sheet {
    chart_in(Rect { min: [0.0; 2], max: [size.width, size.height] }, x, y, name, counts)
}

/// A chart in part of a canvas.
pub fn chart_in(area: Rect, x: Scale, y: Scale, name: Text, counts: bool) -> Sheet {
    let (top, bottom) = heights(area);
    framed(area, x, y, ticks(y, bottom - top, 34.0, false), name, counts)
}

/// A chart with a row for each of `names`, from the top down, at the heights 1, 2, …
pub fn rows_chart(size: Size, x: Scale, names: &[Text]) -> Sheet {
    let rows = names.iter().enumerate().map(|(i, name)| ((i + 1) as f64, runs(name))).collect();
    let (area, count) = (Rect { min: [0.0; 2], max: [size.width, size.height] }, names.len() as f64);
    framed(area, x, Scale::linear([count + 0.6 + 0.08 * count, 0.4]), rows, Text::default(), false)
}

/// The top and the bottom of a chart's frame.
fn heights(area: Rect) -> (f64, f64) {
    (area.min[1] + 10.0, (area.max[1] - 25.0).max(area.min[1] + 11.0))
}

fn framed(area: Rect, x: Scale, y: Scale, rows: Vec<(f64, Vec<Run>)>, name: Text, counts: bool) -> Sheet {
    let (top, bottom) = heights(area);
    let left = rows.iter().map(|(_, label)| width(label, SMALL_SIZE)).fold(22.0, f64::max).ceil() + 10.0 + area.min[0];
    let rect = Rect { min: [left, top], max: [(area.max[0] - 10.0).max(left + 1.0), bottom] };
    let mut sheet = Sheet::new(Frame { rect, x, y });
    for (v, label) in rows {
        sheet.horizontal(v, solid(Ink::Grid, 1.0));
        sheet.labels.set([left - 6.0, sheet.frame.pixel([x.ends[0], v])[1]], 1.0, label, Ink::Muted, SMALL_SIZE);
    }
    sheet.push(Shape::Line { points: vec![[left, bottom], rect.max], stroke: solid(Ink::Muted.faded(0.6), 1.0) });
    let room = rect.max[0] - width(&runs(&name), LABEL_SIZE);
    let columns = ticks(x, rect.size()[0], spacing_for(x, 44.0), counts);
    for (v, label) in columns {
        let at = sheet.frame.pixel([v, y.ends[0]])[0];
        sheet.push(Shape::Line {
            points: vec![[at, bottom], [at, bottom + 4.0]],
            stroke: solid(Ink::Muted.faded(0.6), 1.0),
        });
        if at + 0.5 * width(&label, SMALL_SIZE) < room {
            sheet.labels.set([at, bottom + 14.0], 0.5, label, Ink::Muted, SMALL_SIZE);
        }
    }
    sheet.labels.fixed([rect.max[0] + 6.0, bottom + 13.0], 1.0, &name, Ink::Text, LABEL_SIZE);
    sheet
}

/// Labels far from zero or deep in a zoom are long, and need more room.
fn spacing_for(scale: Scale, least: f64) -> f64 {
    let longest = ticks(scale, 4.0, 1.0, false).iter().map(|(_, label)| width(label, SMALL_SIZE)).fold(0.0, f64::max);
    least.max(longest + 26.0)
}

/// Ticks inside the left and lower edges of a view that fills its canvas.
pub fn inside(sheet: &mut Sheet, names: [Text; 2]) {
    let Frame { rect, x, y } = sheet.frame;
    let ([width, height], tick) = (rect.size(), solid(Ink::Muted, 1.0));
    // One spacing for both axes, so that equal scales get equal ticks.
    let spacing = spacing_for(x, 0.11 * width.min(height).max(450.0));
    for (v, label) in ticks(x, width, spacing, false) {
        let at = sheet.frame.pixel([v, y.ends[0]]);
        if at[0] > rect.min[0] + 40.0 && at[0] < rect.max[0] - 0.5 * spacing.max(90.0) {
            sheet.push(Shape::Line { points: vec![at, [at[0], at[1] - 5.0]], stroke: tick });
            sheet.labels.set([at[0], at[1] - 14.0], 0.5, label, Ink::Muted, SMALL_SIZE);
        }
    }
    for (v, label) in ticks(y, height, spacing, false) {
        let at = sheet.frame.pixel([x.ends[0], v]);
        if at[1] > rect.min[1] + 34.0 && at[1] < rect.max[1] - 28.0 {
            sheet.push(Shape::Line { points: vec![at, [at[0] + 5.0, at[1]]], stroke: tick });
            sheet.labels.set([at[0] + 8.0, at[1]], 0.0, label, Ink::Muted, SMALL_SIZE);
        }
    }
    sheet.labels.fixed([rect.max[0] - 9.0, rect.max[1] - 14.0], 1.0, &names[0], Ink::Text, 17.0);
    sheet.labels.fixed([rect.min[0] + 9.0, rect.min[1] + 15.0], 0.0, &names[1], Ink::Text, 17.0);
}
