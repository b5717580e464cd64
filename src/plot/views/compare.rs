//! The run on view against those that are pinned: their paths, and their errors against steps or evaluations.

use super::path::PendingLabel;
use super::series::{HasTimeline, Timeline};
use super::{Context, Panel, PanelControl, own_paths, rates};
use crate::methods::Step;
use crate::plot::axes::{chart, decades_of_curves};
use crate::plot::frame::distance_2d;
use crate::plot::pinned::{PinnedRun, StepMeasure, error_measure, step_measure};
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::{Ink, Xy};
use crate::run::Run;
use crate::scene::{Layer, ViewState};
use crate::text::{Text, text};

pub fn cost_control(view: &ViewState) -> PanelControl {
    let choices = [("steps", text!("by steps")), ("evaluations", text!("by evaluations"))];
    let chosen = choices[usize::from(view.by_evaluations)].0;
    PanelControl::menu(text!("Cost"), choices, chosen, |view, value| view.by_evaluations = value == "evaluations")
}

pub fn draw(
    panel: &mut Panel,
    context: &impl HasTimeline,
    main: &Run,
    pinned: &[PinnedRun],
    view: &ViewState,
) -> Sheet {
    let Timeline { k, size, hidden, .. } = context.timeline();
    let others = pinned
        .iter()
        .enumerate()
        .filter_map(|(i, other)| Some((other.run.as_ref().ok()?, other.name(main), Ink::pinned(i))));
    let all: Vec<_> = [(main, text!("on view"), Ink::Path)].into_iter().chain(others).collect();
    let runs: Vec<&Run> = all.iter().map(|(run, ..)| *run).collect();
    let by_evaluations = view.by_evaluations && main.typed().is_some();
    let cost = |step: &Step| if by_evaluations { step.evaluations.function } else { step.k } as f64;
    let is_hidden = hidden.contains(Layer::Solution);
    let measure = |i: usize| -> (Text, StepMeasure) {
        let (name, error) = error_measure(runs[i], &runs, view.log_steps);
        if is_hidden { step_measure(runs[i]) } else { (name, Box::new(error)) }
    };
    let curve = |i: usize| -> Vec<Xy> {
        let (error, steps) = (measure(i).1, runs[i].steps());
        steps
            .iter()
            .filter(|step| {
                rates::is_drawn(step.k, steps.len(), view.log_steps) && (!view.log_steps || cost(step) > 0.0)
            })
            .map(|step| [cost(step), error(step)])
            .collect()
    };
    let curves: Vec<Vec<Xy>> = (0..runs.len()).map(curve).collect();
    // A user's path has no count of evaluations.
    let error = measure(0).1;
    let mut own = own_paths::curves(main, pinned, k, view.log_steps, |step, before| match is_hidden {
        true => before.map_or(f64::NAN, |before| crate::numerics::distance(&step.x, before)),
        false => error(step),
    });
    own.retain(|_| !by_evaluations);
    let drawn = || curves.iter().chain(own.iter().map(|curve| &curve.points));
    let most = drawn().flatten().map(|point| point[0]).fold(1.0, f64::max);
    let [x, y] = panel.stable_scales(
        context,
        [rates::cost_scale(most, view.log_steps), decades_of_curves(drawn().map(Vec::as_slice), 14.0)],
    );
    let mut sheet = chart(size, x, y, if by_evaluations { text!("evaluations") } else { text!("$k$") }, true);
    sheet.labels.fixed([sheet.frame.rect.max[0], sheet.frame.rect.min[1] + 8.0], 1.0, &measure(0).0, Ink::Muted, 14.0);
    let first = curves[0].first().filter(|_| view.log_steps && !by_evaluations);
    let slopes = first.map(|first| rates::reference_slopes(&mut sheet, first[1])).unwrap_or_default();
    let mut named = Vec::new();
    for (i, ((run, name, ink), points)) in all.into_iter().zip(curves).enumerate() {
        // The run on view is the widest, so that it still shows under a pinned one that does the same.
        let width = if i == 0 { 3.0 } else { 1.5 };
        named.push((sheet.line(points, solid(ink, width)), name, ink));
        let step = &run.steps()[k.min(run.steps().len() - 1)];
        sheet.marker([cost(step), measure(i).1(step)], Marker::Disc, ink, 3.8);
    }
    for own_paths::Curve { name, ink, points } in own {
        let here = points.iter().rfind(|point| point[0] <= k as f64).copied();
        named.push((sheet.line(points, dashed(ink, 2.0)), name, ink));
        here.into_iter().for_each(|at| _ = sheet.marker(at, Marker::Ring, ink, 4.5));
    }
    // A small chart has no room for many names among its curves.
    let is_crowded = named.len() > 2 && sheet.frame.rect.size()[0] < 420.0;
    for (i, (pixels, name, ink)) in named.into_iter().enumerate() {
        if is_crowded {
            sheet.labels.key(&name, ink);
        } else {
            sheet.label_line(&pixels, [0.75, 0.85, 0.6, 0.9, 0.45][i % 5], name, ink);
        }
    }
    for (pixels, name) in slopes {
        sheet.label_line(&pixels, 0.95, name, Ink::Muted);
        sheet.labels.make_minor();
    }
    sheet
}

/// The pinned paths in the main view, up to the step on view.
pub fn paths(sheet: &mut Sheet, context: &Context) -> Vec<PendingLabel> {
    let pixel = |sheet: &Sheet, step: &Step| sheet.frame.pixel(context.plane.project(&context.step_context, &step.x));
    let mut labels = Vec::new();
    for (i, other) in context.pinned.iter().enumerate().filter(|_| context.shows(Layer::Path)) {
        let (Ok(run), ink) = (&other.run, Ink::pinned(i)) else { continue };
        let points: Vec<Xy> = run
            .steps()
            .iter()
            .take(context.step_context.k + 1)
            .map(|step| context.plane.project(&context.step_context, &step.x))
            .collect();
        let line = if matches!(context.plane, super::Plane::Graph) {
            Vec::new()
        } else {
            sheet.line(points.iter().copied(), dashed(ink, 2.2))
        };
        points.iter().skip(1).take(40).for_each(|&at| _ = sheet.marker(at, Marker::Square, ink, 2.8));
        sheet.marker(points[points.len() - 1], Marker::Square, ink, 4.8);
        // Many methods set out the same way, and a name on that stretch could be any one's.
        let is_shared = |own: &Step| line.len() > 2 && are_in_line([line[0], line[1], pixel(sheet, own)]);
        let skipped = usize::from(context.step_context.steps.get(1).is_some_and(is_shared));
        labels.push((line[skipped..].to_vec(), other.name(context.run), ink));
    }
    labels
}

/// Whether `b` and `c` lie the same way from `a`, to about a degree.
fn are_in_line([a, b, c]: [Xy; 3]) -> bool {
    (0..2).map(|i| (b[i] - a[i]) * (c[i] - a[i])).sum::<f64>() > 0.9998 * distance_2d(a, b) * distance_2d(a, c)
}
