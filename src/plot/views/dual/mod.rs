//! The dual view: d(μ), the path of the multipliers, and the distance that touches d at the new one.
//!
//! Each subproblem's multipliers maximise d(s) − Σ termᵢ*(sᵢ). For a multiplier method that sum is the distance
//! D(s, μ), and the step is a proximal step on the dual.

mod curve;
mod nodes;
mod surface;

use super::multipliers::{name, strongest};
use super::{Context, Handle, Panel, PanelControl};
use crate::kernels::Term;
use crate::methods::{Step, StepContext};
use crate::plot::axes::{chart, extent, padded, round_up_finely};
use crate::plot::frame::{Frame, Scale, distance_2d};
use crate::plot::raster::{Distribution, Field, Grid, LevelSets, contour};
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::{Ink, Shape, Xy};
use crate::scene::{Scene, ViewState};
use crate::text::number::superscript;
use crate::text::{Text, text};
use nodes::Nodes;
use std::rc::Rc;

/// The constraints on the axes: the user's choice, or those that matter most.
fn axes(step_context: &StepContext, view: &ViewState) -> Vec<usize> {
    let count = step_context.problem().constraints().len();
    let chosen = view.multipliers.filter(|[a, b]| a != b && *a.max(b) < count);
    chosen.map_or_else(|| strongest(step_context, 2), Vec::from)
}

pub fn controls(step_context: &StepContext, view: &ViewState) -> Vec<PanelControl> {
    let (count, shown) = (step_context.problem().constraints().len(), axes(step_context, view));
    let menu = |slot: usize| PanelControl {
        label: if slot == 0 { text!("Multiplier across") } else { text!("Multiplier upward") },
        choices: (0..count).map(|i| (i.to_string(), name(i).to_string())).collect(),
        chosen: shown[slot].to_string(),
        placeholder: None,
        set: {
            let shown = shown.clone();
            Box::new(move |view, typed| {
                let i = typed.parse().unwrap_or(0);
                let mut pair = [shown[0], shown[1]];
                pair[1 - slot] = if pair[1 - slot] == i { pair[slot] } else { pair[1 - slot] };
                pair[slot] = i;
                view.multipliers = Some(pair);
                Ok(())
            })
        },
    };
    if count > 2 { vec![menu(0), menu(1)] } else { Vec::new() }
}

/// A range that holds multiplier `i` along the whole path. It is rounded, so that it seldom changes and the
/// solves are seldom lost.
fn range(context: &Context, i: usize) -> Scale {
    let (step_context, equality) = (&context.step_context, context.step_context.problem().constraints()[i].equality);
    let at = |step: &Step| step.multipliers.get(i).copied();
    if context.view.follow && step_context.k > 0 {
        let near = [step_context.k - 1, step_context.k, step_context.steps.len() - 1]
            .into_iter()
            .filter_map(|k| at(&step_context.steps[k]));
        let [low, high] = extent(near).unwrap_or([0.0; 2]);
        let [low, high] = padded([low, high.max(low + 1e-6 * low.abs())], 0.8);
        return Scale::linear([if equality { low } else { low.max(0.0) }, high]);
    }
    // Multipliers that grow without bound are framed up to the step on view.
    let steps = if step_context.solution().is_some() {
        step_context.steps
    } else {
        &step_context.steps[..=step_context.solving().k]
    };
    let [low, high] = extent(steps.iter().filter_map(at).chain([0.0])).unwrap_or([0.0; 2]);
    let size = Some(high - low).filter(|&size| size > 1e-100).unwrap_or(1.0);
    Scale::linear([if equality { -round_up_finely(0.4 * size - low) } else { 0.0 }, round_up_finely(high + 0.4 * size)])
}

#[derive(Default)]
struct Cache {
    nodes: Nodes,
    /// What the raster was painted from: the grid, and the count of changes to the nodes.
    painted: Option<(Grid, usize)>,
    samples: crate::formula::Samples,
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, cache: &mut Cache| {
        let (step_context, axes) = (context.step_context, axes(&context.step_context, context.view));
        let notes = [
            (step_context.problem().is_convex() != Some(true))
                .then(|| text!("may not be convex: $d$ is from local minimisers")),
            (step_context.problem().constraints().len() > 2).then(|| text!("a slice through the new $μ$")),
        ];
        let (notes, whole) = (notes.into_iter().flatten().collect::<Vec<_>>(), context.size);
        context.size.height -= 16.0 * notes.len() as f64;
        let mut sheet = if let [a, b] = axes[..] {
            two(panel, context, cache, [a, b])
        } else {
            one(panel, context, &mut cache.nodes)
        };
        context.size = whole;
        for (row, note) in notes.iter().enumerate() {
            sheet.labels.fixed(
                [whole.width - 6.0, whole.height - 9.0 - 16.0 * row as f64],
                1.0,
                note,
                Ink::Muted,
                13.0,
            );
        }
        if cache.nodes.has_hole() {
            let corner = [sheet.frame.rect.max[0] - 5.0, sheet.frame.rect.min[1] + 11.0];
            sheet.labels.fixed(corner, 1.0, &text!("grey: $d = −∞$"), Ink::Text, 13.5);
        }
        sheet
    })
}

/// Widens one range until both have the same units, so that a Euclidean ball is round, unless they are far apart.
fn to_one_scale(context: &Context, scales: [Scale; 2]) -> [Scale; 2] {
    let size = chart(context.size, scales[0], scales[1], Text::default(), false).frame.rect.size();
    let units = [0, 1].map(|i| scales[i].length() / size[i]);
    let unit = units[0].max(units[1]);
    let widened = |i: usize| {
        let ([low, high], extra) = (scales[i].ends, unit * size[i] - scales[i].length());
        Scale::linear(if low == 0.0 { [0.0, high + extra] } else { [low - 0.5 * extra, high + 0.5 * extra] })
    };
    if unit > 4.0 * units[0].min(units[1]) { scales } else { [0, 1].map(widened) }
}

/// Whether the step is a proximal one on the dual. That of dual ascent is a gradient step.
fn has_distance(context: &Context) -> bool {
    context.method.info().shows_forces()
}

fn distance_name(context: &Context) -> Text {
    if context.step_context.steps[0].multipliers.is_empty() {
        text!("penalty's conjugate")
    } else {
        text!("$D(·, μ{})$", superscript(context.step_context.solving().k as i64 - 1))
    }
}

fn one(panel: &mut Panel, context: &mut Context, nodes: &mut Nodes) -> Sheet {
    panel.raster.clear();
    let (step_context, solving) = (context.step_context, context.step_context.solving());
    let x = panel.frame.filter(|_| context.is_dragging).map_or_else(|| range(context, 0), |frame| frame.x);
    nodes.set_lattice(step_context.problem(), &[0.0], [0, 0], [x, Scale::linear([0.0; 2])], &solving.x);
    let (points, complete) = curve::refine(nodes, context.has_time);
    panel.unfinished = !complete;

    let best = step_context.solution().map(|solution| step_context.problem().objective().value(&solution.x));
    let top = solving.subproblem.as_ref().filter(|_| solving.k > 0).map(|subproblem| subproblem.value(&solving.x));
    let mut heights: Vec<f64> = points.iter().map(|point| point[1]).filter(|d| d.is_finite()).collect();
    heights.sort_by(f64::total_cmp);
    let shown = heights[heights.len() / 10..].iter().copied().chain(best).chain(top);
    let [x, y] = panel.stable_scales(context, [x, Scale::linear(padded(extent(shown).unwrap_or([0.0; 2]), 0.3))]);
    let mut sheet = chart(context.size, x, y, name(0), false);
    for hole in points.chunk_by(|a, b| a[1].is_nan() == b[1].is_nan()).filter(|run| run[0][1].is_nan()) {
        sheet.strip([hole[0][0], hole[hole.len() - 1][0]], Ink::Muted.faded(0.16));
    }
    let optimum = best.map(|best| sheet.horizontal(best, dashed(Ink::Muted, 1.3)));
    let dual = sheet.line(points.iter().copied(), solid(Ink::Path, 2.4));
    let touching = solving
        .terms()
        .next()
        .filter(|_| has_distance(context))
        .zip(top)
        .map(|(term, top)| sheet.graph(|s| top + term.conjugate(s), solid(Ink::Accent, 2.4)));

    // Where d has no value the multiplier is still drawn, on the axis.
    let place = |mu: &[f64]| {
        [
            mu[0],
            crate::numerics::dual(step_context.problem(), mu, &solving.x).map_or(y.ends[0], |(d, _)| d.max(y.ends[0])),
        ]
    };
    path(&mut sheet, panel, context, &place, &[0]);
    sheet.label_line(&touching.unwrap_or_default(), 0.8, text!("$c +$ {}", distance_name(context)), Ink::Accent);
    sheet.label_line(&dual, 0.9, text!("$d(μ)$"), Ink::Path);
    sheet.label_line(&optimum.unwrap_or_default(), 0.06, text!("$f*$"), Ink::Muted);
    sheet
}

fn two(panel: &mut Panel, context: &mut Context, cache: &mut Cache, axes: [usize; 2]) -> Sheet {
    let (step_context, solving) = (context.step_context, context.step_context.solving());
    let [x, y] = panel.stable_scales(context, to_one_scale(context, axes.map(|i| range(context, i))));
    let mut sheet = chart(context.size, x, y, name(axes[0]), false).without_grid();
    sheet.labels.fixed(
        [sheet.frame.rect.min[0] + 6.0, sheet.frame.rect.min[1] + 11.0],
        0.0,
        &name(axes[1]),
        Ink::Text,
        15.0,
    );
    let base = if solving.multipliers.is_empty() {
        vec![0.0; step_context.problem().constraints().len()]
    } else {
        solving.multipliers.clone()
    };
    cache.nodes.set_lattice(step_context.problem(), &base, axes, [x, y], &solving.x);
    panel.unfinished = !surface::refine(&mut cache.nodes, context.has_time);

    // The colours show −d, so that darker is better here as in the primal view.
    let grid = Grid::new(sheet.frame, context.size.ratio, 4.0);
    if cache.painted != Some((grid, cache.nodes.changes)) {
        cache.samples.values = surface::negated(&cache.nodes, &grid);
        let (grid, values, overlay) = (&grid, &cache.samples, &Default::default());
        let levels = &Distribution::of(grid, values).levels(12);
        panel.raster.paint(&LevelSets { grid, values, levels, overlay, is_defined: None });
        cache.painted = Some((*grid, cache.nodes.changes));
    }
    let mut named = Vec::new();
    if let ([Some(across), Some(up)], true) =
        (axes.map(|i| solving.terms().nth(i)), solving.k > 0 && has_distance(context))
    {
        let new = axes.map(|i| base[i]);
        let mut longest = |lines: Vec<Vec<Xy>>, stroke| {
            lines.iter().map(|line| sheet.line_in_pixels(line, stroke)).max_by_key(Vec::len).unwrap_or_default()
        };
        if let Some((d, _)) = crate::numerics::dual(step_context.problem(), &base, &solving.x) {
            named.push((
                longest(contour(Field { grid: &grid, samples: &cache.samples }, -d), solid(Ink::Path.faded(0.8), 1.5)),
                text!("$d = d(μ{})$", superscript(solving.k as i64)),
                Ink::Path,
            ));
        }
        named.insert(
            0,
            (
                longest(distance_level(grid.frame, [across, up], new), solid(Ink::Accent, 2.4)),
                distance_name(context),
                Ink::Accent,
            ),
        );
    }
    path(&mut sheet, panel, context, &|mu| axes.map(|i| mu[i]), &axes);
    named.into_iter().for_each(|(pixels, text, ink)| sheet.label_line(&pixels, 0.3, text, ink));
    sheet
}

/// The level line of the distance through the new multipliers. It is a sum of one term for each axis.
fn distance_level(frame: Frame, terms: [&Rc<dyn Term>; 2], through: Xy) -> Vec<Vec<Xy>> {
    let grid = Grid::new(frame, 1.0, 3.0);
    let lattice = grid.lattice(&[], [0, 1]);
    let side = |i: usize, values: &[f64]| {
        values.iter().map(|&s| terms[i].conjugate(s.max([frame.x, frame.y][i].ends[0])).min(1e300)).collect::<Vec<_>>()
    };
    let (across, down) = (side(0, &lattice.xs), side(1, &lattice.ys));
    let values = down.iter().flat_map(|b| across.iter().map(move |a| a + b)).collect();
    let level = terms[0].conjugate(through[0]) + terms[1].conjugate(through[1]);
    contour(Field { grid: &grid, samples: &crate::formula::Samples { values, branches: Vec::new() } }, level)
}

/// The multipliers up to the step on view, and the handle on the first of them.
fn path(sheet: &mut Sheet, panel: &mut Panel, context: &Context, place: &dyn Fn(&[f64]) -> Xy, axes: &[usize]) {
    let step_context = &context.step_context;
    // On a curve each point costs a solve, so a large problem shows fewer.
    let early = if axes.len() == 2 { 400 } else { 80 / step_context.problem().dimension().max(2) };
    let steps = step_context.steps[..=step_context.k]
        .iter()
        .filter(|step| !step.multipliers.is_empty() && (step.k < early || step.k + 1 >= step_context.k));
    let points: Vec<(usize, Xy)> = steps.map(|step| (step.k, place(&step.multipliers))).collect();
    if axes.len() == 2 {
        sheet.line(points.iter().map(|(_, point)| *point), solid(Ink::Path, 1.8));
    }
    if let Some(solution) = step_context.solution() {
        sheet.marker(place(&solution.multipliers), Marker::Star, Ink::Accent, 4.5);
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
    if let (0, Some(next)) = (step_context.k, step_context.steps.get(1)) {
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
