//! φ and its pieces along a line through the iterate, with the rounded function or the model that stands in for it.

use super::{is_sum, members};
use crate::formula::Vector;
use crate::methods::StepContext;
use crate::numerics::{along, difference, distance};
use crate::plot::Ink;
use crate::plot::axes::{chart, extent, padded, round_up_finely};
use crate::plot::camera::framed_steps;
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::views::{Context, Panel};
use crate::text::{Text, text};

/// The line x = origin + t·direction, the stretch of t on view, and what to call the axis.
struct Section {
    origin: Vec<f64>,
    direction: Vec<f64>,
    ends: [f64; 2],
    name: Text,
}

/// A method that rounds φ is cut across the nearest kink, over a stretch that stays as r shrinks. Any other is cut
/// along its step.
fn section(context: &Context, step_context: &StepContext) -> Section {
    let step = step_context.solving();
    let before = &step_context.steps[step.k.saturating_sub(1)].x;
    let along_step = match &step.model {
        Some(model) => model.step.as_slice().to_vec(),
        None => difference(step.via.as_ref().filter(|via| *via != before).unwrap_or(&step.x), before),
    };
    if step.subproblem.is_none() && along_step.iter().any(|&entry| entry != 0.0) {
        return Section { origin: before.clone(), direction: along_step, ends: [-0.25, 1.5], name: text!("step") };
    }
    let mut slopes: Vec<_> = members(step_context.problem(), is_sum(step_context))
        .iter()
        .map(|(function, ..)| function.slope(&step.x))
        .collect();
    let rank = |value: f64| if is_sum(step_context) { value.abs() } else { -value };
    slopes.sort_by(|a, b| rank(a.value).total_cmp(&rank(b.value)));
    let normal =
        if is_sum(step_context) { slopes[0].gradient.clone() } else { &slopes[0].gradient - &slopes[1].gradient };
    let normal = normal
        .try_normalize(1e-200)
        .filter(|normal| normal.norm().is_finite())
        .unwrap_or_else(|| Vector::from_fn(step.x.len(), |j, _| f64::from(j == 0)));
    // Either sense would do; a fixed one keeps the picture from flipping.
    let sense = if normal.sum() < 0.0 { -1.0 } else { 1.0 };
    let reach = round_up_finely(context.view.window.map_or(1.0, |window| 0.2 * (window.x[1] - window.x[0])));
    Section {
        origin: step.x.clone(),
        direction: (normal * sense).as_slice().to_vec(),
        ends: [-reach, reach],
        name: text!("across"),
    }
}

/// The values that the chart of a step must hold.
fn heights(context: &Context, step_context: &StepContext) -> Vec<f64> {
    let (Section { origin, direction, ends, .. }, surface) =
        (section(context, step_context), step_context.solving().surface());
    let phi = |t: f64| step_context.problem().objective().value(&along(&origin, t, &direction));
    let stand_in = |t: f64| surface.as_ref().map_or(f64::NAN, |surface| surface.value(&along(&origin, t, &direction)));
    let mut heights: Vec<f64> =
        (0..=20).map(|i| phi(Scale::linear(ends).value(f64::from(i) / 20.0))).filter(|v| v.is_finite()).collect();
    heights.sort_by(f64::total_cmp);
    // Along a step, φ may soar past its end; what matters is the fall from its beginning.
    let is_across = ends[0] == -ends[1];
    heights.truncate(if is_across { heights.len() * 4 / 5 } else { 3 });
    heights.extend([phi(0.0), stand_in(0.0), stand_in(if is_across { 0.0 } else { 1.0 })]);
    heights
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let Section { origin, direction, ends, name } = section(context, step_context);
    let (step, at) = (step_context.solving(), |t: f64| along(&origin, t, &direction));
    let (phi, surface) = (|t: f64| problem.objective().value(&at(t)), step.surface());
    let stand_in = |t: f64| surface.as_ref().map_or(f64::NAN, |surface| surface.value(&at(t)));
    // A rounded φ is watched as it sharpens, so its axes suit the whole run.
    let is_still = step.subproblem.is_some() && !context.view.follow;
    let framed = if is_still { framed_steps(step_context) } else { vec![step] };
    let heights = framed.into_iter().flat_map(|step| heights(context, &StepContext { k: step.k, ..*step_context }));
    let heights = padded(extent(heights).unwrap_or([0.0; 2]), if is_still { 0.2 } else { 0.35 });
    let [x, y] = panel.stable_scales(context, [ends, heights].map(Scale::linear));
    let mut sheet = chart(context.size, x, y, name, false);

    let mut named = Vec::new();
    let mut pieces = if is_sum(step_context) {
        Vec::new()
    } else {
        members(problem, false).into_iter().map(|piece| (piece.0.value(&step.x), piece)).collect()
    };
    pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, (piece, name, ink)) in pieces.into_iter().take(6) {
        named.push((sheet.graph(|t| piece.value(&at(t)), solid(ink.faded(0.75), 1.2)), 0.5, name, ink));
        if step.model.is_some() {
            let slope = piece.slope(&origin);
            let rate: f64 = slope.gradient.iter().zip(&direction).map(|(g, d)| g * d).sum();
            sheet.line(ends.map(|t| [t, slope.value + t * rate]), dashed(ink.faded(0.5), 1.2));
        }
    }
    named.insert(0, (sheet.graph(phi, solid(Ink::Path, 2.4)), 0.12, text!("$φ$"), Ink::Path));
    if surface.is_some() {
        named.insert(
            1,
            (
                sheet.graph(stand_in, solid(Ink::Accent, 2.6)),
                0.75,
                context.method.subproblem_name(context.step_context.problem()),
                Ink::Accent,
            ),
        );
    }
    let reached = distance(step.via.as_ref().filter(|via| **via != origin).unwrap_or(&step.x), &origin)
        / distance(&direction, &vec![0.0; origin.len()]);
    if reached > 0.0 {
        sheet.marker([0.0, phi(0.0)], Marker::Disc, Ink::Muted, 3.5);
    }
    sheet.marker(
        [reached, phi(reached)],
        if step_context.k == 0 { Marker::Ring } else { Marker::Disc },
        Ink::Path,
        4.8,
    );
    named.into_iter().for_each(|(pixels, share, text, ink)| sheet.label_line(&pixels, share, text, ink));
    sheet
}
