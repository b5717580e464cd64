//! A user's own iterates: in the main view, and as curves for the charts.

use super::path::PendingLabel;
use super::{Context, Plane, rates};
use crate::methods::Step;
use crate::plot::frame::distance_2d;
use crate::plot::pinned::PinnedRun;
use crate::plot::sheet::{Marker, Sheet, dotted, solid};
use crate::plot::{Ink, Xy};
use crate::run::Run;
use crate::run::paths::ComparedPath;
use crate::text::number::superscript;
use crate::text::{Text, text};

/// A ring is wider than the run's marker, so that a path which agrees with the run still shows round it.
const RING: f64 = 6.6;
const LAST_RING: f64 = 9.2;
const MAX_RINGS: usize = 200;

/// The paths take the inks that the `pinned` runs leave.
pub fn path_ink(index: usize, pinned: &[PinnedRun]) -> Ink {
    match pinned.len() + index {
        free @ ..4 => Ink::pinned(free),
        beyond => [Ink::Series(5), Ink::Second, Ink::Series(0), Ink::Accent][beyond % 4],
    }
}

fn name(own: &ComparedPath) -> Text {
    text!("{}", own.path.name.as_str())
}

/// Draws each path up to the step on view. The run is drawn over them.
pub fn draw(sheet: &mut Sheet, context: &Context) -> Vec<PendingLabel> {
    context.run.compared_paths().iter().flat_map(|own| draw_one(sheet, context, own)).collect()
}

fn draw_one(sheet: &mut Sheet, context: &Context, own: &ComparedPath) -> Vec<PendingLabel> {
    let (ink, k) = (path_ink(own.index, context.pinned), context.view.step.min(own.last_step()));
    let project = |x: &[f64]| context.plane.project(&context.step_context, x);
    // A path that leaves out the start sets out from the run's.
    let point = |k: usize| project(own.point(k).unwrap_or(&context.step_context.steps[0].x));
    let points: Vec<Xy> = (0..=k).map(point).collect();
    // On a graph the iterates sit on the curve, and lines between them would only be chords.
    let mut line = Vec::new();
    if let Plane::LevelSets(_) = context.plane {
        let agreed = own.agreement.differs_at.map_or(k, |first| first.saturating_sub(1).min(k));
        sheet.line(points[..=agreed].iter().copied(), solid(ink.faded(0.4), 7.0));
        let rest = sheet.line(points[agreed..].iter().copied(), solid(ink, if k > 60 { 1.4 } else { 2.2 }));
        line = if rest.len() > 1 { rest } else { sheet.frame.rect.clip_line(&sheet.pixels(points.clone())).concat() };
    }
    let (here, mut last, mut drawn) = (sheet.frame.pixel(points[k]), [f64::INFINITY; 2], 0);
    for &at in &points[own.agreement.first_step.min(k)..k] {
        let pixel = sheet.frame.pixel(at);
        if drawn < MAX_RINGS && distance_2d(pixel, last).min(distance_2d(pixel, here)) >= 2.0 * RING {
            drawn += usize::from(sheet.marker(at, Marker::Ring, ink, RING));
            last = pixel;
        }
    }
    sheet.marker(points[k], Marker::Ring, ink, LAST_RING);

    let Some(first) = own.agreement.differs_at.filter(|&first| first <= k) else {
        let length: f64 = line.windows(2).map(|pair| distance_2d(pair[0], pair[1])).sum();
        return vec![(if length > 24.0 { line } else { vec![here; 2] }, name(own), ink)];
    };
    if let Some(ours) = context.step_context.steps.get(first) {
        sheet.line([points[first], project(&ours.x)], dotted(ink, 1.8));
    }
    sheet.marker(points[first], Marker::Ring, ink, LAST_RING);
    sheet.marker(points[first], Marker::Disc, ink, 4.0);
    let pixel = sheet.frame.pixel(points[first]);
    if !sheet.frame.rect.contains(pixel) {
        return vec![(line, name(own), ink)];
    }
    // This label is what the user came for, so it does not wait for the others.
    sheet.label(points[first], text!("{}: $x{}$ differs", name(own), superscript(first as i64)), ink);
    Vec::new()
}

/// The points that a framed view should hold; with `until`, none after that step.
pub fn framed(run: &Run, until: Option<usize>) -> Vec<Vec<f64>> {
    const FIRST_STEPS: usize = 50;
    let points = |own: &ComparedPath| {
        let steps = (0..FIRST_STEPS).chain(own.agreement.differs_at).filter(|&k| until.is_none_or(|last| k <= last));
        steps.filter_map(|k| own.point(k)).map(<[f64]>::to_vec).collect::<Vec<_>>()
    };
    run.compared_paths().iter().flat_map(points).collect()
}

/// A path in a chart against the step.
pub struct Curve {
    pub name: Text,
    pub ink: Ink,
    /// From step 0 on, with NaN where the path has no value.
    pub points: Vec<Xy>,
}

/// `measure` gets a step of a path, and the point before it if there is one. Step `k` is always among the points.
pub fn curves(
    run: &Run,
    pinned: &[PinnedRun],
    k: usize,
    is_log: bool,
    measure: impl Fn(&Step, Option<&[f64]>) -> f64,
) -> Vec<Curve> {
    let curve = |own: &ComparedPath| {
        let drawn = (0..=own.last_step()).filter(|&i| i == k || rates::is_drawn(i, own.last_step() + 1, is_log));
        let value =
            |i: usize| own.step(i).map_or(f64::NAN, |step| measure(&step, i.checked_sub(1).and_then(|i| own.point(i))));
        Curve {
            name: name(own),
            ink: path_ink(own.index, pinned),
            points: drawn.map(|i| [i as f64, value(i)]).collect(),
        }
    };
    run.compared_paths().iter().map(curve).collect()
}
