//! The dual view: d(μ), the path of the multipliers, and the distance that touches d at the new one.
//!
//! Each subproblem's multipliers maximise d(s) − Σ termᵢ*(sᵢ). For a multiplier method that sum is the distance
//! D(s, μ), and the step is a proximal step on the dual.
//!
//! The user may keep some constraints as a set X, over which L is minimised. The chart then shows the duality gap.

mod choice;
mod curve;
mod linear;
mod nodes;
mod path;
mod ranges;
mod surface;

pub use choice::controls;

use super::level_values::LevelValues;
use super::multipliers::name;
use super::{Context, Panel};
use crate::kernels::Term;
use crate::plot::axes::{chart, extent, padded};
use crate::plot::camera::framed_steps;
use crate::plot::frame::{Frame, Scale};
use crate::plot::labels::wrapped;
use crate::plot::raster::{Distribution, Field, Grid, LevelSets, contour};
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::{Ink, Xy};
use crate::scene::Layer;
use crate::text::number::superscript;
use crate::text::{Text, text};
use nodes::Nodes;
use ranges::{range, to_one_scale, widened};
use std::rc::Rc;

const NOTE_SIZE: f64 = 13.0;
const NOTE_PITCH: f64 = 16.5;

/// What a widened range came from: the run, the set X and the range of the method's multipliers.
type RangeKey = (u64, Vec<usize>, Scale);

#[derive(Default)]
struct Cache {
    nodes: Nodes,
    /// What the raster was painted from: the grid, and the count of changes to the nodes.
    painted: Option<(Grid, usize)>,
    values: LevelValues,
    samples: crate::formula::Samples,
    domain: surface::Domain,
    /// The top of a curve, and the count of changes at which it was found.
    summit: (usize, Option<Xy>),
    widened: Option<(RangeKey, Scale)>,
}

/// What a reader must know to read the chart, and is set below it.
fn notes(context: &Context, kept: &[usize], axes: &[usize]) -> Vec<Text> {
    let problem = context.step_context.problem();
    let has_constant =
        kept.is_empty() && axes.len() == 1 && has_distance(context) && context.step_context.solving().k > 0;
    let notes = [
        has_constant.then(|| text!("$c$ is the subproblem's least value")),
        (!kept.is_empty())
            .then(|| text!("$d$ is the least $L$ over the set $X$ of ${}$", choice::names(problem, kept))),
        (kept.is_empty() && linear::is_linear(problem))
            .then(|| text!("$L$ is linear in $x$, so $d = −∞$ unless $∇L = 0$")),
        (problem.is_convex() != Some(true)).then(|| text!("may not be convex: $d$ is from local minimisers")),
        (problem.constraints().len() - kept.len() > 2).then(|| text!("a slice through the new $μ$")),
    ];
    notes.into_iter().flatten().collect()
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, cache: &mut Cache| {
        let problem = context.step_context.problem();
        let (kept, axes) = (choice::kept(problem, context.view), choice::axes(&context.step_context, context.view));
        let whole = context.size;
        let notes = if context.shows(Layer::Labels) { notes(context, &kept, &axes) } else { Vec::new() };
        let lines: Vec<_> = notes.iter().flat_map(|note| wrapped(note, NOTE_SIZE, whole.width - 12.0)).collect();
        context.size.height -= (NOTE_PITCH * lines.len() as f64).min(0.5 * whole.height);
        let mut sheet = match axes[..] {
            [a, b] => two(panel, context, cache, &kept, [a, b]),
            _ => one(panel, context, cache, &kept, axes[0]),
        };
        for (row, runs) in lines.into_iter().enumerate() {
            let at = [whole.width - 6.0, context.size.height + NOTE_PITCH * (row as f64 + 0.45)];
            sheet.labels.set(at, 1.0, runs, Ink::Muted, NOTE_SIZE);
        }
        context.size = whole;
        if cache.nodes.has_hole() {
            sheet.labels.key(&text!("grey: $d = −∞$"), Ink::Text);
            if cache.nodes.highest().is_none() && !panel.unfinished && problem.constraints().len() - kept.len() > 1 {
                sheet.labels.key(&text!("keep constraints in $X$ to bound $L$"), Ink::Muted);
            }
        }
        sheet
    })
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

fn one(panel: &mut Panel, context: &mut Context, cache: &mut Cache, kept: &[usize], i: usize) -> Sheet {
    panel.raster.clear();
    let (step_context, solving) = (context.step_context, context.step_context.solving());
    let problem = step_context.problem();
    let x = match panel.frame.filter(|_| context.is_dragging) {
        Some(frame) => frame.x,
        None if kept.is_empty() => range(context, i),
        None => {
            let key = (context.run_id, kept.to_vec(), range(context, i));
            let known = cache.widened.take().filter(|(old, _)| *old == key).map(|(_, known)| known);
            let range = known.unwrap_or_else(|| widened(problem, kept, i, key.2, &solving.x));
            cache.widened.insert((key, range)).1
        }
    };
    let (nodes, base) = (&mut cache.nodes, vec![0.0; problem.constraints().len()]);
    nodes.set_lattice(problem, kept, &base, [i, i], [x, Scale::linear([0.0; 2])], &solving.x);
    let (points, complete) = curve::refine(nodes, context.has_time);
    panel.unfinished = !complete;
    if complete && cache.summit.0 != nodes.changes {
        let may_have_gap = !kept.is_empty() || problem.is_convex() != Some(true);
        let summit = may_have_gap.then(|| curve::summit(nodes, problem.constraints()[i].equality));
        cache.summit = (nodes.changes, summit.flatten());
    }

    let best = step_context.solution().map(|solution| step_context.problem().objective().value(&solution.x));
    // A method dualises every constraint, so its steps belong to no other dual.
    let top = solving
        .subproblem
        .as_ref()
        .filter(|_| solving.k > 0 && kept.is_empty())
        .map(|subproblem| subproblem.value(&solving.x));
    // With the tops of the other steps, the axis holds still while the distance moves.
    let framed = framed_steps(&step_context).into_iter().filter(|_| top.is_some() && !context.view.follow);
    let tops = framed.filter_map(|step| Some(step.subproblem.as_ref()?.value(&step.x)));
    let mut heights: Vec<f64> = points.iter().map(|point| point[1]).filter(|d| d.is_finite()).collect();
    heights.sort_by(f64::total_cmp);
    let shown = heights[heights.len() / 10..].iter().copied().chain(best).chain(top).chain(tops);
    let [x, y] = panel.stable_scales(context, [x, Scale::linear(padded(extent(shown).unwrap_or([0.0; 2]), 0.3))]);
    let mut sheet = chart(context.size, x, y, name(i), false);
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
    if kept.is_empty() {
        if linear::is_linear(problem) {
            linear::draw(&mut sheet, problem, &base, &[i]);
        }
        path::draw(&mut sheet, panel, context, &place, &[i]);
    }
    if let (Some(summit), Some(best), true) = (cache.summit.1, best, complete) {
        gap(&mut sheet, summit, best, !kept.is_empty());
    }
    sheet.label_line(&touching.unwrap_or_default(), 0.8, text!("$c +$ {}", distance_name(context)), Ink::Accent);
    sheet.label_line(&dual, 0.9, text!("$d(μ)$"), Ink::Path);
    sheet.label_line(&optimum.unwrap_or_default(), 0.06, text!("$f*$"), Ink::Muted);
    sheet
}

/// The duality gap between the top of d and the optimal value `best`. That there is none is said only `if_none`.
fn gap(sheet: &mut Sheet, [mu, top]: Xy, best: f64, if_none: bool) {
    if best - top > 1e-4 * sheet.frame.y.length() {
        let line = sheet.line([[mu, top], [mu, best]], solid(Ink::Infeasible, 3.0));
        sheet.marker([mu, top], Marker::Disc, Ink::Path, 4.8);
        sheet.label_line(&line, 0.5, text!("duality gap ${}$", best - top), Ink::Infeasible);
        sheet.label([mu, top], text!("$d* = {}$", top), Ink::Text);
    } else if if_none && top - best < 1e-4 * sheet.frame.y.length() {
        sheet.marker([mu, top], Marker::Star, Ink::Accent, 4.5);
        sheet.label([mu, top], text!("no duality gap"), Ink::Text);
    }
}

fn two(panel: &mut Panel, context: &mut Context, cache: &mut Cache, kept: &[usize], axes: [usize; 2]) -> Sheet {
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
    cache.nodes.set_lattice(step_context.problem(), kept, &base, axes, [x, y], &solving.x);
    panel.unfinished = !surface::refine(&mut cache.nodes, context.has_time);

    // The colours show −d, so that darker is better here as in the primal view.
    let grid = Grid::new(sheet.frame, context.size.ratio, 4.0);
    if cache.painted != Some((grid, cache.nodes.changes)) {
        cache.domain = surface::Domain::of(&cache.nodes);
        let domain = &cache.domain;
        cache.samples.values = surface::negated(&cache.nodes, domain, &grid);
        let (grid, values, overlay) = (&grid, &cache.samples, &Default::default());
        let levels = &Distribution::of(grid, values).levels(12);
        panel.raster.paint(&LevelSets { grid, values, levels, overlay, is_defined: Some(&|at| domain.contains(at)) });
        cache.values = LevelValues::find(grid, values, levels, false, -1.0);
        cache.painted = Some((*grid, cache.nodes.changes));
    }
    if cache.nodes.has_hole() && !panel.unfinished {
        sheet.line(cache.domain.outline.iter().copied(), solid(Ink::Muted, 2.0));
    }
    cache.values.clone().label(&mut sheet);
    let mut named = Vec::new();
    if let ([Some(across), Some(up)], true) =
        (axes.map(|i| solving.terms().nth(i)), solving.k > 0 && has_distance(context) && kept.is_empty())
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
    if kept.is_empty() {
        if linear::is_linear(step_context.problem()) {
            linear::draw(&mut sheet, step_context.problem(), &base, &axes);
        }
        path::draw(&mut sheet, panel, context, &|mu| axes.map(|i| mu[i]), &axes);
    } else if let Some(solution) = step_context.solution() {
        let (at, best) = (axes.map(|i| solution.multipliers[i]), step_context.problem().objective().value(&solution.x));
        sheet.marker(at, Marker::Star, Ink::Accent, 4.5);
        sheet.label(at, text!("$μ*$"), Ink::Accent);
        // The lattice passes by the top, which for a convex problem is at μ*.
        let there = cache.nodes.solve_at(at, &[]).map(|solved| solved.value);
        if let Some(highest) =
            cache.nodes.highest().into_iter().chain(there).reduce(f64::max).filter(|_| !panel.unfinished)
        {
            sheet.labels.key(&text!("largest $d$ found: ${}$; $f* = {}$", highest, best), Ink::Text);
        }
    }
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
