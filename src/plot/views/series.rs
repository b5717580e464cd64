//! Charts of numbers against the step. What is still to come is faint, and a press moves to that step.

use super::{Context, Handle, Panel, Size, own_paths, rates};
use crate::methods::{Chart, Curve, Role, Step, View};
use crate::plot::axes::{blank, chart, decades_of_curves, extent, padded};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Dash, Marker, Sheet, Stroke, solid};
use crate::plot::{Ink, Xy};
use crate::scene::{Layer, Layers};
use crate::text::{Text, text};

/// What such a chart needs to know, of a typed problem or of data.
pub struct Timeline<'a> {
    pub steps: &'a [Step],
    pub k: usize,
    pub size: Size,
    pub is_dragging: bool,
    /// Whether the charts of the error put the steps on a log scale.
    pub log_steps: bool,
    pub hidden: Layers,
}

pub trait HasTimeline {
    fn timeline(&self) -> Timeline<'_>;
}

impl HasTimeline for Context<'_> {
    fn timeline(&self) -> Timeline<'_> {
        Timeline {
            steps: self.step_context.steps,
            k: self.view.step.min(self.run.last_step_with_paths()),
            size: self.size,
            is_dragging: self.is_dragging,
            log_steps: self.view.log_steps,
            hidden: self.hidden,
        }
    }
}

pub struct Series {
    pub name: Text,
    pub ink: Ink,
    /// `None` if the points are only marked.
    dash: Option<Dash>,
    /// One for each step that is drawn; NaN where there is none.
    points: Vec<Xy>,
}

impl Series {
    pub fn new(context: &impl HasTimeline, name: Text, ink: Ink, value: impl Fn(&Step) -> f64) -> Self {
        let Timeline { steps, k, log_steps, .. } = context.timeline();
        let drawn = steps.iter().filter(|step| step.k == k || rates::is_drawn(step.k, steps.len(), log_steps));
        Self { name, ink, dash: Some(Dash::Solid), points: drawn.map(|step| [step.k as f64, value(step)]).collect() }
    }

    pub fn of_path(own_paths::Curve { name, ink, points }: own_paths::Curve) -> Self {
        Self { name, ink, dash: Some(Dash::Dashed), points }
    }

    pub fn dashed(self) -> Self {
        Self { dash: Some(Dash::Dashed), ..self }
    }
}

/// A chart that the method describes.
pub fn described(panel: &mut Panel, context: &Context, view: View) -> Sheet {
    let Some(chart) = context.method.chart(view, &context.step_context) else {
        let is_hidden = !context.shows(Layer::Solution);
        let reason = if is_hidden {
            text!("hidden with the solution")
        } else {
            text!("no solution was reached to measure from")
        };
        return blank(context.size, &reason);
    };
    draw_chart(panel, context, chart)
}

pub fn draw_chart(panel: &mut Panel, context: &impl HasTimeline, chart: Chart) -> Sheet {
    let series = |Curve { name, role, value }| {
        let (ink, dash) = match role {
            Role::Iterates => (Ink::Path, Some(Dash::Solid)),
            Role::Method => (Ink::Accent, Some(Dash::Solid)),
            Role::Bound => (Ink::Muted, Some(Dash::Dashed)),
            Role::Events => (Ink::Infeasible, None),
            Role::Constraint(i) => (Ink::Series(i), Some(Dash::Solid)),
        };
        Series { dash, ..Series::new(context, name, ink, value) }
    };
    draw_over(panel, context, chart.curves.into_iter().map(series).collect(), chart.decades, false)
}

pub fn draw(panel: &mut Panel, context: &impl HasTimeline, series: Vec<Series>, log: bool) -> Sheet {
    draw_over(panel, context, series, log.then_some(18.0), false)
}

/// A chart of errors, whose steps the user may put on a log scale.
pub fn draw_errors(panel: &mut Panel, context: &impl HasTimeline, series: Vec<Series>) -> Sheet {
    draw_over(panel, context, series, Some(18.0), context.timeline().log_steps)
}

/// On a log scale of at most `depth` decades, if that is given.
fn draw_over(
    panel: &mut Panel,
    context: &impl HasTimeline,
    mut series: Vec<Series>,
    depth: Option<f64>,
    log_steps: bool,
) -> Sheet {
    let Timeline { steps, k, size, hidden, .. } = context.timeline();
    // A user's path may be longer than the run.
    let ends = series.iter().filter_map(|series| series.points.last()).map(|point| point[0]);
    let last = ends.fold((steps.len() - 1).max(1) as f64, f64::max);
    let k = last.min(k as f64);
    // The start has no place on a log scale.
    series.iter_mut().filter(|_| log_steps).for_each(|series| series.points[0] = [0.5, f64::NAN]);
    let values = || series.iter().flat_map(|series| &series.points).map(|point| point[1]);
    if steps.len() == 1 {
        return blank(size, &text!("no step was taken"));
    } else if !values().any(|v| v.is_finite() && (depth.is_none() || v > 0.0)) {
        let is_zero = values().any(|v| v == 0.0);
        return blank(size, &if is_zero { text!("zero at every step") } else { text!("no value at any step") });
    }
    let y = if let Some(depth) = depth {
        decades_of_curves(series.iter().map(|series| &series.points[..]), depth)
    } else {
        Scale::linear(padded(extent(values()).unwrap_or([0.0, 1.0]), 0.12))
    };
    let [x, y] = panel.stable_scales(context, [rates::cost_scale(last, log_steps), y]);
    let mut sheet = chart(size, x, y, text!("$k$"), true);
    let cursor = if log_steps { k.max(x.ends[0]) } else { k };
    if !hidden.contains(Layer::Cursor) {
        sheet.vertical(cursor, solid(Ink::Muted.faded(0.45), 1.0));
    }
    let mut named = Vec::new();
    for Series { name, ink, dash, points } in series {
        let Some(dash) = dash else {
            let marked: Vec<Xy> =
                points.into_iter().filter(|&point| sheet.marker(point, Marker::Diamond, ink, 3.0)).collect();
            sheet.labels.beside(sheet.pixels(marked), &name, ink);
            continue;
        };
        let split = points.partition_point(|point| point[0] < k).min(points.len() - 1);
        let mut pixels = sheet.line(points[..=split].iter().copied(), Stroke { dash, ..solid(ink, 2.0) });
        pixels.extend(sheet.line(points[split..].iter().copied(), Stroke { dash, ..solid(ink.faded(0.51), 1.4) }));
        // A value between two gaps, such as one infeasible step, has no line to show it.
        let shown = |i: usize| points.get(i).is_some_and(|point| y.share(point[1]).is_finite());
        for i in (0..points.len()).filter(|&i| i == split || (shown(i) && !shown(i + 1) && !shown(i.wrapping_sub(1)))) {
            if sheet.marker(points[i], Marker::Disc, ink, if i == split { 3.8 } else { 2.8 }) && pixels.is_empty() {
                pixels = vec![sheet.frame.pixel(points[i]); 2];
            }
        }
        named.push((pixels, name, ink));
    }
    for (i, (pixels, name, ink)) in named.into_iter().enumerate() {
        sheet.label_line(&pixels, [0.72, 0.4, 0.55, 0.25][i % 4], name, ink);
    }
    let frame = sheet.frame;
    let seek = move |mut scene: crate::scene::Scene, to: Xy| {
        scene.view.step = frame.rounded(to)[0].round() as usize;
        scene
    };
    panel.handle = Some(Handle::track(frame.pixel([cursor, y.ends[0]]), seek));
    sheet
}
