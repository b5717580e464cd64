//! A signal with the steps that are fitted to it.

use super::{Context, note_intercept};
use crate::plot::sheet::{Sheet, dashed, solid};
use crate::plot::views::Panel;
use crate::plot::{Ink, Shape, Xy};
use crate::text::text;
use std::ops::Range;

/// Each stretch of the `shown` entries that shares a column of pixels: its two ends, and its least and largest value.
fn columns<'a>(
    values: &'a [f64],
    shown: &Range<usize>,
    pixels: f64,
) -> impl Iterator<Item = ([f64; 2], [f64; 2])> + use<'a> {
    let (size, from) = ((shown.len() as f64 / pixels) as usize + 1, shown.start);
    values[shown.clone()].chunks(size).enumerate().map(move |(i, chunk)| {
        let left = (from + i * size) as f64 + 0.5;
        let span = chunk
            .iter()
            .fold([chunk[0]; 2], |[low, high], &v| [if v < low { v } else { low }, if v > high { v } else { high }]);
        ([left, left + chunk.len() as f64], if chunk[0] > chunk[chunk.len() - 1] { [span[1], span[0]] } else { span })
    })
}

fn steps(values: &[f64], shown: &Range<usize>, pixels: f64) -> Vec<Xy> {
    columns(values, shown, pixels).flat_map(|(ends, span)| [[ends[0], span[0]], [ends[1], span[1]]]).collect()
}

pub fn draw(panel: &mut Panel, context: &Context) -> Sheet {
    let (model, fitted) = (context.model(), context.run.fitted(context.k));
    let data = if model.m.is_none() { &model.b[..] } else { &[] };
    let (mut sheet, shown) =
        context.over_entries(panel, context.heights(if data.is_empty() { &[0.0] } else { data }), text!("$j$"));
    let (pixels, seen) = (sheet.frame.rect.size()[0], if data.is_empty() { 0..0 } else { shown.clone() });
    if seen.len() <= 2000 {
        let radius = (0.5 * pixels / seen.len().max(1) as f64).clamp(1.3, 3.5);
        for at in sheet.pixels(seen.clone().map(|j| [(j + 1) as f64, data[j]])) {
            sheet
                .frame
                .rect
                .contains(at)
                .then(|| sheet.push(Shape::Disc { at, radius, paint: Ink::Muted.faded(0.55) }));
        }
    } else {
        let band: Vec<_> = columns(data, &seen, pixels / 2.0)
            .map(|(ends, span)| (ends[0], span[0].min(span[1]), span[0].max(span[1])))
            .collect();
        sheet.area(
            band.iter().map(|&(at, low, _)| [at, low]).chain(band.iter().rev().map(|&(at, _, high)| [at, high])),
            Ink::Muted.faded(0.25),
        );
    }
    let truth = context.truth().map(|truth| sheet.line(steps(truth, &shown, pixels), dashed(Ink::Infeasible, 1.6)));
    let fit = sheet.line(steps(&fitted.coefficients, &shown, pixels), solid(Ink::Accent, 2.6));
    sheet.label_line(
        &fit,
        0.3,
        text!("$x{}$", crate::text::number::superscript(context.iterate().k as i64)),
        Ink::Accent,
    );
    sheet.label_line(&truth.unwrap_or_default(), 0.7, text!("truth"), Ink::Infeasible);
    note_intercept(&mut sheet, &fitted);
    let name =
        model.tables.response.as_deref().map_or_else(|| text!("data"), |name| text!("{}", crate::text::excerpt(name)));
    let highest = seen.step_by(1 + shown.len() / 500).max_by(|&a, &b| data[a].total_cmp(&data[b]));
    highest.into_iter().for_each(|j| sheet.label([(j + 1) as f64, data[j]], name.clone(), Ink::Muted));
    sheet
}
