//! The main view for one variable: the graphs of f and of the subproblem.

use super::boundaries::{Side, boundary_name, note_hidden};
use super::{Context, Panel, level_sets, path, symbol};
use crate::formula::{Lattice, Samples};
use crate::numerics::Subproblem;
use crate::plot::raster::{GridCache, Values};
use crate::plot::sheet::{Marker, Sheet, dashed, dotted, solid};
use crate::plot::{Ink, Xy, axes};
use crate::scene::Layer;
use crate::text::{Text, text};

/// The points of a graph, with a gap at each pole or jump.
fn points(xs: &[f64], samples: &Samples) -> Vec<Xy> {
    let mut points = Vec::with_capacity(xs.len());
    for (i, (&x, &y)) in xs.iter().zip(&samples.values).enumerate() {
        if i > 0 && samples.branches.get(i) != samples.branches.get(i - 1) {
            points.push([x, f64::NAN]);
        }
        points.push([x, y.clamp(-1e200, 1e200)]);
    }
    points
}

/// The stretches of x on which `holds` is true of the sample.
fn stretches(xs: &[f64], holds: impl Fn(usize) -> bool) -> Vec<[f64; 2]> {
    let indices: Vec<usize> = (0..xs.len()).filter(|&i| holds(i)).collect();
    indices.chunk_by(|a, b| a + 1 == *b).map(|run| [xs[run[0]], xs[run[run.len() - 1]]]).collect()
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.raster.clear();
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let mut sheet = level_sets::main_sheet(context);
    let count = (2.0 * context.size.width) as usize + 1;
    let xs: Vec<f64> = (0..=count).map(|i| sheet.frame.x.value(i as f64 / count as f64)).collect();
    let mut grids = GridCache::default();
    grids.begin(Lattice { base: vec![0.0], axes: [0, 1], xs: xs.clone(), ys: vec![0.0] }, &[]);

    let constraints: Vec<_> =
        problem.constraints().iter().map(|constraint| (grids.of(&constraint.function), constraint)).collect();
    let mut infeasible = Vec::new();
    for stretch in
        stretches(&xs, |i| constraints.iter().any(|(g, constraint)| !constraint.equality && g.values[i] > 0.0))
    {
        sheet.strip(stretch, Ink::Infeasible.faded(0.1));
        if stretch[1] - stretch[0] > 0.15 * sheet.frame.x.length() {
            let spot = sheet.frame.pixel([0.5 * (stretch[0] + stretch[1]), sheet.frame.y.value(0.88)]);
            infeasible.extend([0.0, 0.25, 0.7].map(|down| [spot[0], spot[1] + down * context.size.height]));
        }
    }
    let feasible =
        stretches(&xs, |i| constraints.iter().all(|(g, constraint)| constraint.equality || g.values[i] <= 0.0));
    feasible.into_iter().for_each(|stretch| sheet.strip(stretch, Ink::Accent.faded(0.045)));
    let surface = context.surface();
    let objective = points(&xs, &grids.sum(&Subproblem::of(problem.graphed())).whole());
    let samples = &grids.sum(&surface).whole();
    let masked = grids.masked(samples, &context.formulas()).first(xs.len());
    let undefined = stretches(&xs, |i| masked.values[i].is_nan());
    let undefined = if context.shows_stripes() { undefined } else { Vec::new() };
    undefined.iter().for_each(|&stretch| sheet.strip(stretch, Ink::Muted.faded(0.14)));
    axes::inside(&mut sheet, [symbol(&problem.variables()[0]), Text::default()]);
    if !undefined.is_empty() {
        let names = context.undefined_constraints(&mut grids).filter(|_| !surface.has_bounded_domain());
        let named = names.map(|names| text!("{} has no value in the grey region", names));
        sheet.labels.note(&named.unwrap_or_else(|| text!("no value in the grey region")), Ink::Muted);
    }

    let (mut named, mut hidden) = (Vec::new(), Vec::new());
    for (i, (g, constraint)) in constraints.iter().enumerate() {
        let curve = points(&xs, g);
        let crossings = curve
            .windows(2)
            .filter(|pair| (pair[0][1] > 0.0 && pair[1][1] <= 0.0) || (pair[0][1] <= 0.0 && pair[1][1] > 0.0));
        let lines: Vec<_> = crossings
            .take(100)
            .map(|pair| sheet.vertical(0.5 * (pair[0][0] + pair[1][0]), solid(Ink::Series(i), 2.0)))
            .collect();
        match lines.into_iter().next() {
            Some(line) => named.push((line, 0.1, boundary_name(constraint), Ink::Series(i))),
            None => hidden.push((i, Side::of(g))),
        }
    }
    note_hidden(&mut sheet, problem, hidden.into_iter());

    if context.method.info().is_minimax() {
        for (piece, name, ink) in super::minimax::members(problem, false).into_iter().take(12) {
            named.push((sheet.line(points(&xs, &grids.of(piece)), dashed(ink, 1.4)), 0.5, name, ink));
        }
    }
    let objective_name = context.method.info().objective(problem);
    if problem.is_field() {
        sheet.horizontal(0.0, solid(Ink::Muted, 1.0));
    }
    let is_plain = surface.is_just(problem.graphed());
    let name = if problem.graphed().is_constant() {
        text!("${}$ is constant", objective_name)
    } else {
        text!("${}$", objective_name)
    };
    named.push((
        sheet.line(objective, solid(if is_plain { Ink::Accent } else { Ink::Muted }, 2.2)),
        0.85,
        name,
        Ink::Text,
    ));
    if !is_plain {
        let (curve, name) =
            (sheet.line(points(&xs, samples), solid(Ink::Accent, 2.8)), context.method.subproblem_name(problem));
        if curve.is_empty() {
            sheet.labels.note(&text!("{} is out of this view", name.clone()), Ink::Accent);
        }
        // It is what the view is named for.
        named.insert(0, (curve, 0.12, name, Ink::Accent));
        if let Some(bottom) = context
            .plane
            .lowest_point(step_context.solving())
            .filter(|_| context.shows(Layer::Path) && (step_context.k > 0 || context.shows(Layer::Solution)))
        {
            sheet.line([bottom, context.plane.project(step_context, &bottom[..1])], dotted(Ink::Path, 1.6));
            sheet.marker(bottom, Marker::Disc, Ink::Accent, 4.0);
        }
    }
    let guides = super::marks::draw(&mut sheet, context);
    path::draw(&mut sheet, panel, context);
    named.into_iter().for_each(|(pixels, share, text, ink)| sheet.label_line(&pixels, share, text, ink));
    path::label_others(&mut sheet, context, guides);
    sheet.labels.beside(infeasible, &text!("infeasible"), Ink::Muted);
    sheet.labels.make_minor();
    sheet
}
