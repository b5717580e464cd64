//! A variational inequality in the plane: its residual as the shading, arrows along −T, and the normal cone.

mod polygon;

use super::Context;
use super::path::PendingLabel;
use crate::formula::Samples;
use crate::plot::frame::{Frame, distance_2d};
use crate::plot::raster::{Coverage, Grid, GridCache, PathMask};
use crate::plot::sheet::{Sheet, solid};
use crate::plot::{Ink, Paint, Xy};
use crate::text::text;
use polygon::Polygon;

const SHAFT: f64 = 1.35;

/// ‖x − proj(x − T(x))‖ over the view. It depends on no option, so it is kept until the view or the problem changes.
#[derive(Default)]
pub struct Residual {
    made_for: Option<(Grid, String, Vec<f64>)>,
    pub samples: Samples,
    /// True where the projection cannot be had for every pixel, and ‖T‖ is shown instead.
    pub unprojected: bool,
    /// The arrows, as pixels.
    pub arrows: Vec<PathMask>,
    coverage: Coverage,
}

impl Residual {
    pub fn update(&mut self, context: &Context, grid: &Grid, grids: &mut GridCache, axes: [usize; 2]) {
        let (problem, lattice) = (context.step_context.problem(), grid.lattice(&context.step_context.step().x, axes));
        let key = Some((*grid, format!("{axes:?}{}", problem.text()), lattice.base.clone()));
        if self.made_for == key {
            return;
        }
        let components: Vec<_> = problem.field().iter().map(|component| grids.of(component)).collect();
        let is_free = problem.constraints().is_empty();
        let is_plane = problem.dimension() == 2 && axes == [0, 1] && problem.has_convex_set() != Some(false);
        let polygon = (is_plane && !is_free).then(|| Polygon::of(problem, grid.frame)).flatten();
        self.samples.branches =
            components.iter().map(|samples| samples.branches.clone()).max_by_key(Vec::len).unwrap_or_default();
        let traced =
            |(lines, paint): (Vec<Vec<Xy>>, Paint)| PathMask::new(grid, &lines, SHAFT, paint, &mut self.coverage);
        self.arrows = arrows(grid.frame, context, axes).into_iter().filter(|_| !grid.outlined).map(traced).collect();
        (self.made_for, self.unprojected) = (key, polygon.is_none() && !is_free);
        let values = &mut self.samples.values;
        values.clear();
        for &y in &lattice.ys {
            let residual = |(&x, i): (&f64, usize)| match &polygon {
                Some(polygon) => {
                    distance_2d([x, y], polygon.nearest([x - components[0].values[i], y - components[1].values[i]]))
                }
                None => components.iter().map(|samples| samples.values[i].powi(2)).sum::<f64>().sqrt(),
            };
            values.extend(lattice.xs.iter().zip(values.len()..).map(residual));
        }
    }
}

/// −T in the plane, with y pointing down.
fn pull(context: &Context, x: &[f64], axes: [usize; 2]) -> Xy {
    let field = context.step_context.problem().field();
    [-field[axes[0]].value(x), field[axes[1]].value(x)]
}

/// Arrows whose lengths grow as the root of ‖T‖, so that weak ones still show their way. They are faint outside the set.
fn arrows(frame: Frame, context: &Context, axes: [usize; 2]) -> [(Vec<Vec<Xy>>, Paint); 2] {
    let ([width, height], problem) = (frame.rect.size(), context.step_context.problem());
    let pitch = (width.min(height) / 13.0).clamp(32.0, 52.0);
    let side =
        |length: f64| (0..(length / pitch) as usize).map(move |i| (i as f64 + 0.5) * pitch + length % pitch / 2.0);
    let sample = |at: Xy| {
        let x = context.plane.lift(&context.step_context.step().x, frame.data(at));
        let outside = problem.constraints().iter().any(|c| !c.equality && c.function.value(&x) > 0.0);
        (!problem.violation(&x).is_nan()).then(|| (at, pull(context, &x, axes), outside))
    };
    let mut all: Vec<(Xy, Xy, bool)> =
        side(height).flat_map(|y| side(width).map(move |x| [x, y])).filter_map(sample).collect();
    all.retain(|(_, pull, _)| distance_2d(*pull, [0.0; 2]).is_normal());
    all.sort_by(|a, b| distance_2d(a.1, [0.0; 2]).total_cmp(&distance_2d(b.1, [0.0; 2])));
    let usual = all.get(all.len() * 4 / 5).map_or(1.0, |(_, pull, _)| distance_2d(*pull, [0.0; 2]));
    let mut kinds = [0.48, 0.2].map(|opacity| (Vec::new(), Ink::Path.faded(opacity)));
    for (at, pull, outside) in all {
        let size = distance_2d(pull, [0.0; 2]);
        let half = 0.36 * pitch * (size / usual).sqrt().clamp(0.3, 1.0) / size;
        let [from, to] = [-half, half].map(|t| [at[0] + t * pull[0], at[1] + t * pull[1]]);
        // The outline of so small a head fills it.
        let [dx, dy] = pull.map(|v| v / size * (0.9 * half * size).min(4.2));
        let [left, right] = [0.4, -0.4].map(|side| [to[0] - dx + side * dy, to[1] - dy - side * dx]);
        kinds[usize::from(outside)].0.push(vec![from, to, left, right, to]);
    }
    kinds
}

/// For a figure that has no pixels.
pub fn outline_arrows(sheet: &mut Sheet, context: &Context, axes: [usize; 2]) {
    for (lines, paint) in arrows(sheet.frame, context, axes) {
        lines.iter().for_each(|line| _ = sheet.line_in_pixels(line, solid(paint, SHAFT)));
    }
}

/// The normal cone at the solution, and −T, which lies in it.
pub fn normal_cone(sheet: &mut Sheet, context: &Context, axes: [usize; 2]) -> Vec<PendingLabel> {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let Some(x) = step_context.solution().map(|solution| &solution.x) else { return Vec::new() };
    let (origin, near) = (sheet.frame.pixel(axes.map(|j| x[j])), step_context.setup.accuracy.with_tolerance(1e-6));
    let size = super::forces::arrow_length(context);
    let tip = |way: Xy, length: f64| [0, 1].map(|i| origin[i] + length * way[i] / distance_2d(way, [0.0; 2]));
    let mut edges = Vec::new();
    for constraint in problem.constraints() {
        let slope = constraint.function.slope(x);
        if slope.value.abs() <= near.allowance(&slope, &near.scales(x)) {
            let signs = &[1.0, -1.0][..1 + usize::from(constraint.equality)];
            edges.extend(
                signs
                    .iter()
                    .map(|sign| tip([sign * slope.gradient[axes[0]], -sign * slope.gradient[axes[1]]], 1.12 * size)),
            );
        }
    }
    edges.retain(|edge| edge[0].is_finite());
    if edges.is_empty() || !sheet.frame.rect.contains(origin) {
        return Vec::new();
    }
    super::forces::shade_cone(sheet, origin, &edges, size);
    edges.iter().for_each(|&edge| _ = sheet.line_in_pixels(&[origin, edge], solid(Ink::Cone, 4.0)));
    let mut labels = vec![(edges, text!("normal cone"), Ink::Muted)];
    let (force, at_start) = (pull(context, x, axes), pull(context, &step_context.steps[0].x, axes));
    if distance_2d(force, [0.0; 2]) > 1e-6 * distance_2d(at_start, [0.0; 2]) {
        sheet.arrow_in_pixels(origin, tip(force, 0.8 * size), solid(Ink::Text, 2.2));
        labels.insert(0, (vec![tip(force, 0.8 * size)], text!("$−T(x*)$"), Ink::Text));
    }
    labels
}
