//! The optimality conditions at a probe that the user moves over the level sets of f. No method is in sight.

mod checklist;
mod geometry;
mod printed;
mod snap;
#[cfg(test)]
mod tests;

pub use checklist::Checklist;

use super::{Context, Handle, Panel, PanelControl, graph, level_sets};
use crate::formula::read::read_numbers;
use crate::methods::{Step, StepContext};
use crate::plot::axes::{extent, padded};
use crate::plot::camera::Plane;
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet};
use crate::plot::{Ink, Shape, Size, Xy};
use crate::problem::{Accuracy, Examination};
use crate::scene::{Layer, Levels, Scene, ViewState, Window};
use crate::text::number::plain;
use crate::text::{Error, excerpt, text};
use printed::PrintedChecklist;
use snap::Snap;

/// A probe is examined at this tolerance, whatever the method's is. It lets a point be typed with seven digits.
const TOLERANCE: f64 = 1e-6;

/// The scene's probe, if it suits the problem.
pub fn own_probe<'a>(step_context: &StepContext, view: &'a ViewState) -> Option<&'a [f64]> {
    view.probe.as_deref().filter(|probe| probe.len() == step_context.problem().dimension())
}

/// The point that is examined. Until the probe is moved, it is the iterate on view.
pub fn probe<'a>(step_context: &StepContext<'a>, view: &'a ViewState) -> &'a [f64] {
    own_probe(step_context, view).unwrap_or(&step_context.step().x)
}

fn examine(step_context: &StepContext, view: &ViewState) -> Option<Examination> {
    match own_probe(step_context, view) {
        Some(probe) => step_context.problem().examine(probe, Accuracy::new(TOLERANCE, &step_context.setup.start)),
        None => step_context.examine_iterate(),
    }
}

pub fn checklist(step_context: &StepContext, view: &ViewState) -> Checklist {
    Checklist::new(step_context.problem(), probe(step_context, view), examine(step_context, view).as_ref())
}

pub fn controls(step_context: &StepContext, view: &ViewState) -> Vec<PanelControl> {
    let variables = step_context.problem().variables().to_vec();
    let shown: Vec<String> = own_probe(step_context, view).into_iter().flatten().map(|&v| plain(v, 8)).collect();
    let set = move |view: &mut ViewState, typed: &str| {
        let point = read_numbers(typed).filter(|x| x.len() == variables.len() && x.iter().all(|v| v.is_finite()));
        if point.is_none() && !typed.trim().is_empty() {
            let mend = text!("Give one number for each of {}.", variables.join(", "));
            return Err(Error::new(text!("“{}” is no point of this problem.", excerpt(typed))).with_mend(mend));
        }
        view.probe = point;
        Ok(())
    };
    vec![PanelControl {
        label: text!("The point to examine"),
        choices: Vec::new(),
        chosen: shown.join(", "),
        placeholder: Some(text!("Drag, or type a point")),
        set: Box::new(set),
    }]
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, plane) = (context.step_context, context.plane);
    let (x, examination) = (probe(&step_context, context.view), examine(&step_context, context.view));
    // The page sets the checklist as text, beside the canvas.
    let printed = (!context.is_on_screen && context.shows(Layer::Checklist))
        .then(|| PrintedChecklist::new(&Checklist::new(step_context.problem(), x, examination.as_ref()), context.size));
    let mut sheet = objective(panel, context, x, printed.as_ref().map_or(context.size, |printed| printed.picture));

    // Where f has no value, the probe still needs a place on a graph.
    let place = plane.project(&step_context, x);
    let place = if place[1].is_finite() { place } else { [place[0], sheet.frame.y.value(0.5)] };
    let at = sheet.frame.pixel(place);
    if !sheet.frame.rect.contains(at) {
        sheet.labels.note(&text!("the point is out of this view"), Ink::Text);
    } else if let Some(examination) = examination.as_ref().filter(|_| context.shows(Layer::Arrows)) {
        geometry::draw(&mut sheet, examination, context, at);
    }
    if context.is_on_screen && sheet.frame.rect.contains(at) {
        sheet.push(Shape::Disc { at, radius: 13.0, paint: Ink::Path.faded(0.15) });
    }
    let is_feasible = examination.is_none_or(|examination| examination.is_feasible);
    let (marker, ink) = if is_feasible { (Marker::Disc, Ink::Path) } else { (Marker::Diamond, Ink::Infeasible) };
    sheet.marker(place, marker, ink, 5.5);

    let snap = Snap {
        problem: step_context.problem().clone(),
        plane,
        frame: sheet.frame,
        base: x.to_vec(),
        known: step_context.answer().map(|answer| answer.x),
    };
    let moved = move |mut scene: Scene, to| {
        scene.view.probe = Some(snap.point_at(to));
        scene
    };
    panel.handle = Some(Handle::probe(at, moved));
    if let Some(printed) = printed {
        printed.draw(&mut sheet);
    }
    sheet
}

/// The main view of a run that has only ever been at `x`, with nothing of its method.
fn objective(panel: &mut Panel, context: &mut Context, x: &[f64], size: Size) -> Sheet {
    let steps = [Step { x: x.to_vec(), ..Step::default() }];
    let step_context = StepContext { steps: &steps, k: 0, ending: None, ..context.step_context };
    // The window was framed for the views on screen, and an export may have asked for this one besides.
    let may_grow = !context.is_on_screen && context.view.framed;
    let grown = |window| if may_grow { with_room_at(window, context.plane.project(&step_context, x)) } else { window };
    let window = context.view.window.map(|window| grown(fitted_to_graph(window, &step_context)));
    let mut bare = Context {
        step_context,
        view: &ViewState { levels: Levels::Objective, window, ..context.view.clone() },
        hidden: context.hidden.with(Layer::Path).with(Layer::Arrows),
        pinned: &[],
        marks: &[],
        size,
        has_time: &mut *context.has_time,
        ..*context
    };
    match bare.plane {
        Plane::Graph => graph::draw(panel, &mut bare),
        Plane::LevelSets(axes) => level_sets::draw(panel, &mut bare, axes),
    }
}

/// A window that was made to hold a method's subproblem may be so high that the graph of f looks flat in it.
fn fitted_to_graph(window: Window, step_context: &StepContext) -> Window {
    let (problem, across) = (step_context.problem(), Scale::linear(window.x));
    if problem.dimension() > 1 {
        return window;
    }
    let heights = (0..=40).map(|i| problem.objective().value(&[across.value(f64::from(i) / 40.0)]));
    let fitted = extent(heights).map(|heights| Window { y: padded(heights, 0.25), ..window });
    let is_flat = |fitted: &Window| fitted.y[1] - fitted.y[0] < 0.25 * (window.y[1] - window.y[0]);
    fitted.filter(|fitted| fitted.is_usable() && is_flat(fitted)).unwrap_or(window)
}

/// With room for the cones round a point.
fn with_room_at(window: Window, at: Xy) -> Window {
    let side = |[low, high]: [f64; 2], at: f64| {
        let room = 0.4 * (high.max(at) - low.min(at));
        [low.min(at - room), high.max(at + room)]
    };
    Some(Window { x: side(window.x, at[0]), y: side(window.y, at[1]) }).filter(Window::is_usable).unwrap_or(window)
}
