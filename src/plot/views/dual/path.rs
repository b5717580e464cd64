//! The path of a method's multipliers over the dual function.

use crate::plot::frame::distance_2d;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::views::{Context, Handle, Panel};
use crate::plot::{Ink, Shape, Xy};
use crate::scene::{Layer, Scene};
use crate::text::number::superscript;
use crate::text::text;

/// The multipliers up to the step on view, and the handle on the first of them.
pub fn draw(sheet: &mut Sheet, panel: &mut Panel, context: &Context, place: &dyn Fn(&[f64]) -> Xy, axes: &[usize]) {
    let step_context = &context.step_context;
    // On a curve each point costs a solve, so a large problem shows fewer.
    let early = if axes.len() == 2 { 400 } else { 80 / step_context.problem().dimension().max(2) };
    let steps = step_context.steps[..=step_context.k]
        .iter()
        .filter(|step| !step.multipliers.is_empty() && (step.k < early || step.k + 1 >= step_context.k));
    let points: Vec<(usize, Xy)> = steps.map(|step| (step.k, place(&step.multipliers))).collect();
    if axes.len() == 2 && context.shows(Layer::Path) {
        sheet.line(points.iter().map(|(_, point)| *point), solid(Ink::Path, 1.8));
    }
    if let Some(solution) = step_context.solution() {
        sheet.marker(place(&solution.multipliers), Marker::Star, Ink::Accent, 4.5);
    }
    if !context.shows(Layer::Path) {
        return;
    }
    if let (Some(range), Some(&(0, first))) =
        (context.method.multiplier_range(&step_context.setup.settings), points.first())
    {
        let at = sheet.frame.pixel(first);
        if sheet.frame.rect.grown(1.0).contains(at) {
            sheet.push(Shape::Disc { at, radius: 12.0, paint: Ink::Path.faded(0.13) });
        }
        let (start, axes, frame, problem) =
            (step_context.steps[0].multipliers.clone(), axes.to_vec(), sheet.frame, step_context.problem().clone());
        let moved = move |scene: Scene, to: Xy| {
            let (mut mu, to) = (start.clone(), frame.rounded(to));
            for (side, &i) in axes.iter().enumerate() {
                // A range that leaves out an end is kept a visible distance from it.
                let gap = 0.004 * [frame.x, frame.y][side].length();
                let low = if range[0] > 0.0 { gap.min(0.5 * range[1]) } else { range[0] };
                mu[i] =
                    if problem.constraints()[i].equality { to[side] } else { to[side].max(low).min(0.998 * range[1]) };
            }
            scene.with_option("mu", mu)
        };
        panel.handle = Some(Handle::point(at, moved));
    }
    for &(k, point) in &points {
        sheet.marker(point, Marker::Disc, Ink::Path, if k == step_context.k || k == 0 { 4.8 } else { 3.0 });
    }
    if let (0, Some(next)) = (step_context.k, step_context.steps.get(1).filter(|_| context.shows(Layer::Solution))) {
        sheet.marker(place(&next.multipliers), Marker::Ring, Ink::Path, 5.0);
    }
    let mut named: Vec<Xy> = Vec::new();
    for &(k, point) in points.iter().rev().take(2).chain(points.first()) {
        if named.iter().all(|&other| distance_2d(other, sheet.frame.pixel(point)) > 12.0) {
            sheet.label(point, text!("$μ{}$", superscript(k as i64)), Ink::Text);
            named.push(sheet.frame.pixel(point));
        }
    }
}
