//! f along the search line: the acceptance line, the step lengths that pass, and every trial.

use super::{Context, Panel};
use crate::formula::Vector;
use crate::methods::acceptance;
use crate::methods::key;
use crate::numerics::along;
use crate::plot::axes::{blank, chart, extent, padded};
use crate::plot::frame::{Scale, distance_2d};
use crate::plot::sheet::{Marker, Sheet, dashed, dotted, solid};
use crate::plot::{Ink, Shape};
use crate::text::text;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, f) = (&context.step_context, context.step_context.problem().objective());
    let (step, x) = (step_context.solving(), &step_context.before().x);
    let (direction, trials) = (step.vector(key::DIRECTION), step.vector(key::TRIALS));
    let Some(&taken) = trials.last() else { return blank(context.size, &text!("no line was searched at this step")) };
    let (start, test) = (f.slope(x), acceptance(&step_context.setup.settings, step.get(key::REFERENCE)));
    let rate_at = |t: f64| f.slope(&along(x, t, direction)).gradient.dot(&Vector::from_column_slice(direction));
    // Heights are taken from f(x), so that the late, tiny steps still show.
    let (height, rate) = (|t: f64| f.value(&along(x, t, direction)) - start.value, rate_at(0.0));
    let room = step.get(key::REFERENCE) - start.value;
    let line = |t: f64| test.map_or(f64::NAN, |test| room + test.delta * t * rate);

    // A trial many times too long would squeeze the rest into the corner.
    let reach = trials.iter().copied().filter(|&t| t <= 8.5 * taken).fold(1.7 * taken, f64::max) * 1.12;
    let fall = -(0..=40).map(|i| height(reach * f64::from(i) / 40.0)).fold(0.25 * taken * rate, f64::min);
    let rise = trials
        .iter()
        .map(|&t| height(t).min(3.0 * fall))
        .fold(0.3 * fall, f64::max)
        .max(room.min(40.0 * fall))
        .max(height(taken));
    let heights = padded(extent([-fall, rise]).unwrap_or([0.0; 2]), 0.2);
    let [across, up] = panel.stable_scales(context, [Scale::linear([-0.03 * reach, reach]), Scale::linear(heights)]);
    let mut sheet = chart(context.size, across, up, text!("$t$"), false);

    let passes = |t: f64| {
        height(t) <= line(t) && test.and_then(|test| test.sigma).is_none_or(|sigma| rate_at(t) >= sigma * rate)
    };
    let ts: Vec<f64> = (1..=240).map(|i| across.ends[1] * f64::from(i) / 240.0).collect();
    let marked: Vec<(f64, bool)> = ts.iter().map(|&t| (t, passes(t))).collect();
    let mut accepted = Vec::new();
    for run in marked.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1) {
        let ends = [run[0].0 - ts[0], run[run.len() - 1].0];
        sheet.strip(ends, Ink::Second.faded(0.12));
        accepted.push(sheet.frame.pixel([0.5 * (ends[0] + ends[1]), up.value(0.0)]));
    }
    let ends = [0.0, across.ends[1]];
    sheet.line(ends.map(|t| [t, t * rate]), dotted(Ink::Muted, 1.4));
    let limit = sheet.line(ends.map(|t| [t, line(t)]), dashed(Ink::Second, 2.0));
    let curve = sheet.graph(|t| if t < 0.0 { f64::NAN } else { height(t) }, solid(Ink::Accent, 2.6));

    let (mut beyond, mut last) = (0, [f64::INFINITY; 2]);
    for (i, &t) in trials.iter().enumerate().rev().skip(1).take(40) {
        let (at, ink) = ([t, height(t)], if test.is_some() { Ink::Infeasible } else { Ink::Muted });
        if t > across.ends[1] {
            beyond += 1;
            continue;
        } else if !sheet.marker(at, Marker::Diamond, ink, 3.6) {
            // Too high to show, or without a value: an arrowhead at the top stands for it.
            let [x, top] = sheet.frame.pixel([t, up.ends[1]]);
            sheet.push(Shape::Area {
                points: vec![[x, top], [x + 5.0, top + 9.0], [x - 5.0, top + 9.0]],
                paint: ink.into(),
            });
        }
        let pixel = sheet.frame.pixel([t, at[1].min(up.value(0.96))]);
        if distance_2d(pixel, last) > 14.0 && test.is_some() {
            sheet.labels.beside(vec![pixel], &text!("{}", i + 1), ink);
            sheet.labels.make_minor();
            last = pixel;
        }
    }
    sheet.marker([taken, height(taken)], if step_context.k == 0 { Marker::Ring } else { Marker::Disc }, Ink::Path, 5.0);
    sheet.label([taken, height(taken)], text!("$t = {}$", taken), Ink::Text);
    if limit.is_empty() && test.is_some() {
        sheet.labels.note(&text!("the acceptance line is far above"), Ink::Second);
    }
    if beyond > 0 {
        sheet.labels.note(&text!("longer trials, off the chart: {}", beyond as usize), Ink::Infeasible);
    }
    sheet.label_line(&curve, 0.75, text!("$f(x + td) − f(x)$"), Ink::Accent);
    sheet.label_line(&limit, 0.7, text!("acceptance line"), Ink::Second);
    sheet.labels.beside(accepted, &text!("accepted"), Ink::Second);
    sheet
}
