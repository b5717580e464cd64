//! The coefficients as stems. Those that are exactly zero are hollow.

use super::{Context, is_listed, note_intercept, short_name};
use crate::plot::axes::rows_chart;
use crate::plot::labels::{NOTE_SIZE, width};
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::views::Panel;
use crate::plot::{Ink, Rect, Xy};
use crate::scene::Layer;
use crate::text::text;
use crate::text::typeset::runs;

pub fn draw(panel: &mut Panel, context: &Context) -> Sheet {
    let (model, fitted) = (context.model(), context.run.fitted(context.k));
    let (values, heights, listed) = (&fitted.coefficients, context.heights(&[0.0]), is_listed(model));
    let (mut sheet, shown) = if listed {
        let names: Vec<_> =
            (0..values.len()).map(|j| short_name(model, j, (context.size.width / 26.0) as usize + 2)).collect();
        let across = panel.frame.filter(|_| context.is_dragging).map_or(heights, |frame| frame.x);
        (rows_chart(context.size, across, &names), 0..values.len())
    } else {
        context.over_entries(panel, heights, text!("$j$"))
    };
    let place = |j: usize, value: f64| -> Xy { if listed { [value, (j + 1) as f64] } else { [(j + 1) as f64, value] } };
    let pitch = sheet.frame.rect.size()[usize::from(listed)] / shown.len().max(1) as f64;
    let radius = (0.42 * pitch).clamp(2.6, 5.5);
    sheet.line([place(0, 0.0), place(values.len() - 1, 0.0)], solid(Ink::Muted, 1.0));

    let mut truths: Vec<Xy> = context
        .truth()
        .iter()
        .flat_map(|truth| shown.clone().filter(|&j| truth[j] != 0.0).map(|j| place(j, truth[j])))
        .take(400)
        .collect();
    truths.retain(|&at| sheet.marker(at, Marker::Ring, Ink::Infeasible, radius + 3.2));
    let mut largest: Vec<usize> = shown.clone().filter(|&j| values[j] != 0.0).collect();
    largest.sort_by(|&a, &b| values[b].abs().total_cmp(&values[a].abs()));
    let count = values.iter().filter(|value| **value != 0.0).count();
    for (rank, &j) in largest.iter().take(1500).enumerate() {
        sheet.line([place(j, 0.0), place(j, values[j])], solid(Ink::Accent, (0.3 * pitch).clamp(1.0, 3.0)));
        if rank < 200 {
            sheet.marker(place(j, values[j]), Marker::Disc, Ink::Accent, radius);
        }
    }
    for j in shown.filter(|&j| values[j] == 0.0 && pitch >= 7.0) {
        sheet.marker(place(j, 0.0), Marker::Ring, Ink::Muted, 0.8 * radius);
    }
    sheet.labels.note(&text!("exactly zero: {} of {}", values.len() - count, values.len()), Ink::Text);
    note_intercept(&mut sheet, &fitted);
    sheet.labels.beside(sheet.pixels(truths), &text!("truth"), Ink::Infeasible);
    if !listed {
        for &j in largest.iter().take(6) {
            sheet.label(place(j, values[j]), short_name(model, j, 18), Ink::Accent);
        }
    } else if context.shows(Layer::Labels) {
        for &j in &largest {
            let truth = context.truth().map(|truth| truth[j]).filter(|&truth| truth != 0.0);
            write_on_row(&mut sheet, place(j, values[j]), truth, radius + 7.0);
        }
    }
    sheet
}

/// Writes a value on its own row, since one between two rows could be read as either's. It stands `gap` pixels past
/// the `tip` of its stem. If the frame ends there or the `truth` is in the way, it stands across zero, or on the stem.
fn write_on_row(sheet: &mut Sheet, tip: Xy, truth: Option<f64>, gap: f64) {
    let (label, frame, outward) = (runs(&text!("${}$", tip[0])), sheet.frame, tip[0].signum());
    let (half, pixel) = (0.5 * width(&label, NOTE_SIZE), |value: f64| frame.pixel([value, tip[1]]));
    let places = [(tip[0], outward), (0.0, -outward), (tip[0], -outward)];
    let mut centres = places.into_iter().map(|(from, way)| [pixel(from)[0] + way * (gap + half), pixel(from)[1]]);
    let is_free = |centre: &Xy| {
        let is_off_truth = truth.is_none_or(|truth| (pixel(truth)[0] - centre[0]).abs() > half + gap - 3.0);
        is_off_truth && frame.rect.holds(&Rect::around(*centre, [half, 0.0]))
    };
    if let Some(centre) = centres.find(is_free) {
        sheet.labels.set(centre, 0.5, label, Ink::Accent, NOTE_SIZE);
    }
}
