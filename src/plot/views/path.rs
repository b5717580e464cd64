//! The iterates and the inner path, in the main view.

use super::{Context, Handle, Panel, Plane};
use crate::methods::Step;
use crate::plot::frame::distance_2d;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::{Ink, Shape, Xy};
use crate::problem::Shape as Stationary;
use crate::scene::Layer;
use crate::text::number::superscript;
use crate::text::{Text, text};

/// Feasible and infeasible iterates differ in shape as well as in colour.
pub fn iterate_marker(step: &Step) -> (Marker, Ink) {
    if step.feasible { (Marker::Disc, Ink::Path) } else { (Marker::Diamond, Ink::Infeasible) }
}

fn iterate_name(k: usize) -> Text {
    text!("$x{}$", superscript(k as i64))
}

/// How many steps of a long zigzag are drawn in full.
const RECENT: usize = 6;

/// A path that is much longer than it is wide would be a solid band. All but its last steps are then drawn fine.
fn steps_to_fade(pixels: &[Xy], count: usize) -> usize {
    let length: f64 = pixels.windows(2).map(|pair| distance_2d(pair[0], pair[1])).sum();
    let is_zigzag =
        count > 40 && length > 6.0 * distance_2d([0.0; 2], crate::plot::frame::Rect::holding(pixels).size());
    if is_zigzag { count - 1 - RECENT } else { 0 }
}

/// A label that waits for the more important ones: the pixels that it belongs to, its text and its ink.
pub type PendingLabel = (Vec<Xy>, Text, Ink);

pub fn draw(sheet: &mut Sheet, panel: &mut Panel, context: &Context) {
    let (step_context, plane) = (&context.step_context, context.plane);
    // On a graph the iterates sit on the curve, and lines between them would only be chords.
    let has_lines = matches!(plane, Plane::LevelSets(_));
    if has_lines && context.shows(Layer::InnerPath) && context.shows(Layer::Path) {
        inner_path(sheet, context);
    }
    let faded = if has_lines && context.shows(Layer::Path) { outer_path(sheet, context) } else { 0 };
    if let Some(solution) = step_context.stationary_point() {
        let ink = if solution.shape == Stationary::Minimum { Ink::Accent } else { Ink::Muted };
        sheet.marker(plane.project(step_context, &solution.x), Marker::Star, ink, 5.0);
    }
    if context.shows(Layer::Path) {
        iterates(sheet, panel, context, faded);
    }
}

fn inner_path(sheet: &mut Sheet, context: &Context) {
    let step_context = &context.step_context;
    let dots = sheet.pixels(step_context.step().inner.iter().map(|x| context.plane.project(step_context, x)));
    sheet.line_in_pixels(&dots, solid(Ink::Path.faded(0.5), 1.1));
    for pair in dots.windows(2).filter(|pair| distance_2d(pair[0], pair[1]) > 3.0).take(150) {
        if sheet.frame.rect.contains(pair[0]) {
            sheet.push(Shape::Disc { at: pair[0], radius: 2.0, paint: Ink::Path.faded(0.6) });
        }
    }
}

/// Returns how many steps are drawn fine.
fn outer_path(sheet: &mut Sheet, context: &Context) -> usize {
    let step_context = &context.step_context;
    let steps = &step_context.steps[..=step_context.k];
    let corners = |steps: &[Step]| -> Vec<Xy> {
        let points = steps.iter().flat_map(|step| step.via.iter().chain([&step.x]));
        points.map(|x| context.plane.project(step_context, x)).collect()
    };
    let faded = steps_to_fade(&sheet.pixels(corners(steps)), steps.len());
    if faded > 0 {
        sheet.line(corners(&steps[..=faded]), solid(Ink::Path.faded(0.4), 0.6));
    }
    sheet.line(corners(&steps[faded..]), solid(Ink::Path, 2.0));
    faded
}

/// Their markers, and the handle on the start.
fn iterates(sheet: &mut Sheet, panel: &mut Panel, context: &Context, faded: usize) {
    let (step_context, plane) = (&context.step_context, context.plane);
    let project = |x: &[f64]| plane.project(step_context, x);
    let (steps, here) = (&step_context.steps[..=step_context.k], step_context.step());
    let (mut last, mut drawn) = ([f64::INFINITY; 2], 0);
    for step in steps.iter().take(step_context.k).skip(1).filter(|step| step.k <= RECENT || step.k >= faded) {
        let (at, (marker, ink)) = (project(&step.x), iterate_marker(step));
        if drawn < 400 && distance_2d(sheet.frame.pixel(at), last) >= 5.0 {
            drawn += usize::from(sheet.marker(at, marker, ink, 3.8));
            last = sheet.frame.pixel(at);
        }
    }

    // A start where f has no value still needs a place on a graph, to be dragged from.
    let start = project(&steps[0].x);
    let start = if start[1].is_finite() { start } else { [start[0], sheet.frame.y.value(0.5)] };
    let handle = sheet.frame.pixel(start);
    if sheet.frame.rect.contains(handle) {
        sheet.push(Shape::Disc { at: handle, radius: 13.0, paint: Ink::Path.faded(0.13) });
    }
    let (marker, ink) = iterate_marker(&steps[0]);
    sheet.marker(start, marker, ink, 5.5);
    let (base, frame) = (steps[0].x.clone(), sheet.frame);
    panel.handle = Some(Handle::point(handle, move |scene: crate::scene::Scene, to| {
        scene.with_start(plane.lift(&base, frame.rounded(to)))
    }));

    if step_context.k > 0 {
        let (marker, ink) = iterate_marker(here);
        sheet.marker(project(&here.x), marker, ink, 5.8);
        sheet.label(project(&here.x), iterate_name(step_context.k), Ink::Text);
    } else if let Some(next) = step_context.steps.get(1).filter(|_| context.shows(Layer::Solution)) {
        sheet.marker(project(&next.x), Marker::Ring, Ink::Path, 6.0);
        sheet.label(project(&next.x), text!("$x¹$ to come"), Ink::Text);
    }
    sheet.labels.avoid(crate::plot::frame::Rect::around(handle, [10.0; 2]));
    sheet.label(start, text!("start"), Ink::Text);
}

/// The labels that may give way: of the guides, the solution, and the earlier iterates that stand apart.
pub fn label_others(sheet: &mut Sheet, context: &Context, guides: Vec<PendingLabel>) {
    let step_context = &context.step_context;
    let pixel = |sheet: &Sheet, x: &[f64]| sheet.frame.pixel(context.plane.project(step_context, x));
    let (here, has_path) = (pixel(sheet, &step_context.solving().x), context.shows(Layer::Path));
    for (pixels, text, ink) in guides {
        let length: f64 = pixels.windows(2).map(|pair| distance_2d(pair[0], pair[1])).sum();
        if length > 24.0 || (length == 0.0 && pixels.len() == 2) {
            sheet.label_line(&pixels, 0.3, text, ink);
        }
    }
    if let Some(solution) =
        step_context.solution().filter(|solution| !has_path || distance_2d(pixel(sheet, &solution.x), here) > 10.0)
    {
        sheet.label(context.plane.project(step_context, &solution.x), text!("$x*$"), Ink::Accent);
    }
    let mut named = vec![here];
    for step in step_context.steps[..step_context.k].iter().skip(1).take(if has_path { 6 } else { 0 }) {
        let at = pixel(sheet, &step.x);
        if named.iter().all(|&other| distance_2d(at, other) > 22.0) {
            sheet.labels.beside(vec![at], &iterate_name(step.k), Ink::Muted);
            sheet.labels.make_minor();
            named.push(at);
        }
    }
}
