//! Which part of the plane is on view.

use super::axes::{extent, padded};
use super::frame::{Frame, Rect, Scale};
use super::{Size, Xy};
use crate::methods::{Mark, Step, StepContext, key};
use crate::numerics::{along, difference, distance};
use crate::scene::Window;

/// The steps that a view's axes must suit. They are the same whichever step is on view, so that a curve is seen to
/// move. A run without a solution may go anywhere, so there only the first step and that on view count.
pub fn framed_steps<'a>(step_context: &StepContext<'a>) -> Vec<&'a Step> {
    let steps = step_context.steps;
    match steps.get(1) {
        None => vec![step_context.solving()],
        Some(first) if step_context.stationary_point().is_none() => vec![first, step_context.solving()],
        Some(_) => steps[1..]
            .iter()
            .filter(|step| step.k <= 12 || step.k.is_power_of_two() || step.k + 1 == steps.len())
            .collect(),
    }
}

/// How points of the problem are laid on the screen.
#[derive(Clone, Copy)]
pub enum Plane {
    /// One variable across, and the objective upward.
    Graph,
    LevelSets([usize; 2]),
}

impl Plane {
    pub fn new(dimension: usize, axes: Option<[usize; 2]>) -> Self {
        let valid = axes.filter(|[a, b]| a != b && *a.max(b) < dimension);
        if dimension == 1 { Self::Graph } else { Self::LevelSets(valid.unwrap_or([0, 1])) }
    }

    pub fn project(self, step_context: &StepContext, x: &[f64]) -> Xy {
        match self {
            Self::Graph => [x[0], step_context.problem().graphed().value(x)],
            Self::LevelSets(axes) => axes.map(|j| x[j]),
        }
    }

    /// `base`, moved to lie under a point of the plane.
    pub fn lift(self, base: &[f64], at: Xy) -> Vec<f64> {
        let mut x = base.to_vec();
        match self {
            Self::Graph => x[0] = at[0],
            Self::LevelSets([a, b]) => (x[a], x[b]) = (at[0], at[1]),
        }
        x
    }

    /// The frame that shows all of `window`. Level sets keep both axes to one scale, so that angles are true.
    pub fn frame(self, window: Window, size: Size) -> Frame {
        let rect = Rect { min: [0.0; 2], max: [size.width, size.height] };
        let (mut x, mut y) = (Scale::linear(window.x), Scale::linear(window.y));
        if let Self::LevelSets(_) = self {
            let unit = (x.length() / size.width).max(y.length() / size.height);
            let widen = |scale: Scale, pixels: f64| {
                Scale::linear([-0.5, 0.5].map(|side| scale.value(0.5) + side * unit * pixels))
            };
            (x, y) = (widen(x, size.width), widen(y, size.height));
        }
        Frame { rect, x, y }
    }

    /// What a framed view must show: the start, the path, the solution, the boundaries near it, and `more`.
    pub fn points_to_show(self, step_context: &StepContext, more: Vec<Vec<f64>>) -> Vec<Xy> {
        let (steps, start) = (step_context.steps, &step_context.steps[0].x);
        // A run that ran away is framed by its first steps.
        let first = steps.get(1).map_or(0.0, |step| distance(&step.x, start));
        let arrived = step_context.stationary_point().map_or(0.0, |solution| distance(&solution.x, start));
        let ordinary = crate::numerics::largest(start).max(1.0);
        let limit = if arrived > 0.0 {
            6.0 * arrived.max(0.2 * ordinary)
        } else {
            30.0 * first.clamp(ordinary, 1e3 * ordinary)
        };
        let mut points: Vec<Vec<f64>> = steps
            .iter()
            .flat_map(|step| step.via.iter().chain([&step.x]).cloned())
            .filter(|x| distance(x, start) <= limit)
            .collect();
        let reach = points.iter().map(|x| distance(x, start)).fold(0.0, f64::max);
        let reach = if reach > 1e-6 * crate::numerics::largest(start) { reach } else { ordinary };
        let (end, inner) = (points[points.len() - 1].clone(), steps.get(1).map_or(&[][..], |step| &step.inner));
        points.extend(inner.iter().filter(|x| distance(x, start) <= 1.5 * reach).cloned());
        points.extend(more.into_iter().filter(|x| distance(x, start) <= limit));
        // Without a path, show the way that the problem escapes, or a place where it has a value.
        for mark in step_context.ending.iter().flat_map(|ending| &ending.marks) {
            if let Mark::Guide { points: escape, .. } = mark {
                let way = difference(&escape[escape.len() - 1], &end);
                points.push(along(&end, 2.0 * ordinary / distance(&escape[escape.len() - 1], &end), &way));
            }
        }
        if !steps[0].value.is_finite() {
            points.push(step_context.problem().plain_start().to_vec());
        }
        for constraint in step_context.problem().constraints() {
            let toward_boundary = |x: Vec<f64>, _| {
                let slope = constraint.function.slope(&x);
                along(&x, -slope.value / slope.gradient.norm_squared(), slope.gradient.as_slice())
            };
            points
                .extend(Some((0..4).fold(end.clone(), toward_boundary)).filter(|point| distance(point, &end) <= reach));
        }
        let framed = framed_steps(step_context).into_iter().filter(|step| distance(&step.x, start) <= limit);
        let bottoms = framed.filter_map(|step| self.lowest_point(step));
        points.iter().map(|x| self.project(step_context, x)).chain(bottoms).collect()
    }

    /// On a graph, the lowest point of the curve that a step minimised. It may lie far above or below f.
    pub fn lowest_point(self, step: &Step) -> Option<Xy> {
        let surface = (matches!(self, Self::Graph) && step.k > 0).then(|| step.surface())??;
        let x = if step.vector(key::PROX).is_empty() { &step.x } else { step.vector(key::PROX) };
        Some([x[0], surface.value(x)])
    }

    /// A window round `points_to_show`, with `margin` of their extent to spare on each side.
    pub fn window_round(self, step_context: &StepContext, points_to_show: &[Xy], margin: f64) -> Window {
        let [x, y] = [0, 1].map(|i| extent(points_to_show.iter().map(|p| p[i])).unwrap_or([0.0; 2]));
        let window = match self {
            Self::LevelSets(_) => {
                let size = (x[1] - x[0]).max(y[1] - y[0]);
                let alone = size <= 1e-11 * x[0].abs().max(y[0].abs()) || size < 1e-90;
                let pad = if alone { x[0].abs().max(y[0].abs()).max(2.0) } else { margin * size };
                Window { x: [x[0] - pad, x[1] + pad], y: [y[0] - pad, y[1] + pad] }
            }
            Self::Graph => {
                let x = if x[0] == x[1] {
                    [x[0] - x[0].abs().max(2.0), x[0] + x[0].abs().max(2.0)]
                } else {
                    padded(x, 1.6 * margin)
                };
                // The middle values of f across the window, which leaves out the flanks of a pole.
                let mut heights: Vec<f64> = (0..=60)
                    .map(|i| self.project(step_context, &[Scale::linear(x).value(f64::from(i) / 60.0)])[1])
                    .collect();
                heights.retain(|v| v.is_finite());
                heights.sort_by(f64::total_cmp);
                let usual = heights.get(heights.len() / 20..heights.len() * 3 / 4).unwrap_or_default();
                // The last curve may be as steep as a wall on one side. Some of its other side must show.
                let flank = framed_steps(step_context).last().filter(|_| margin < 1.0).and_then(|step| {
                    let ([at, _], surface) = (self.lowest_point(step)?, step.surface()?);
                    let beside = [-0.15, 0.15].map(|share| surface.value(&[at + share * (x[1] - x[0])]));
                    (x[0]..=x[1]).contains(&at).then(|| beside[0].min(beside[1]))
                });
                let all = points_to_show.iter().map(|p| p[1]).chain(usual.iter().copied()).chain(flank);
                // The curves rise from their lowest points, so most of the spare room is above.
                let [low, high] = padded(extent(all).unwrap_or([0.0; 2]), 0.18);
                Window { x, y: [low, high + 0.15 * (high - low)] }
            }
        };
        if window.is_usable() { window } else { Window { x: [-2.0, 2.0], y: [-2.0, 2.0] } }
    }

    /// A window that closes in on the iterate: it shows the last move, and the way that is left.
    pub fn following(self, step_context: &StepContext) -> Window {
        let (last, k) = (step_context.steps.len() - 1, step_context.k);
        let mut points_to_show = [k.saturating_sub(1), k, (k + 1).min(last), last]
            .map(|k| self.project(step_context, &step_context.steps[k].x))
            .to_vec();
        points_to_show.extend(self.lowest_point(step_context.solving()));
        let here = points_to_show[1];
        // No closer than rounding leaves level sets to see.
        let least = 1e-7 * here[0].abs().max(if let Self::Graph = self { 0.0 } else { here[1].abs() }).max(1e-3);
        points_to_show.extend([-least, least].map(|off| [here[0] + off, here[1]]));
        self.window_round(step_context, &points_to_show, 1.0)
    }
}
