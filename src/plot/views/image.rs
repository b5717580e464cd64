//! The problem seen through its one constraint: the image of x ↦ (g(x), f(x)). Minimising f + term(g) raises the
//! term, upside down, until it touches the image; the slope there is −μ.

use super::path::iterate_marker;
use super::{Context, Panel, Plane};
use crate::formula::Lattice;
use crate::kernels::Excess;
use crate::numerics::{Outcome, Subproblem, distance, minimize};
use crate::plot::axes::{chart, extent, name_upward, padded, round_up_finely};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::{Ink, Xy};
use crate::problem::Problem;
use crate::scene::Layer;
use crate::text::text;
use std::rc::Rc;

fn image(problem: &Problem, x: &[f64]) -> Xy {
    [problem.constraints()[0].function.value(x), problem.objective().value(x)]
}

/// The image's lower edge, followed both ways from `x`: the least f at each value of the constraint. A stiff
/// penalty holds the constraint near each value, and the point drawn is the true image of what it finds.
fn lower_edge(problem: &Problem, x: &[f64], across: Scale, height: f64) -> Vec<Xy> {
    let (count, weight) = (if x.len() <= 4 { 24 } else { 6 }, 1e4 * height / across.length().powi(2));
    let from = image(problem, x)[0].clamp(across.ends[0], across.ends[1]);
    let follow = |end: f64| {
        let mut x = x.to_vec();
        (1..=count).map_while(move |i| {
            let target = from + (end - from) * 1.02 * f64::from(i) / f64::from(count);
            let penalty = Rc::new(Excess { weight, allowed: [target; 2] });
            let descent = minimize(
                &Subproblem::of(problem.objective()).plus_term(&problem.constraints()[0].function, penalty),
                &x,
            );
            x = descent.end().to_vec();
            (descent.outcome == Outcome::Minimum).then(|| image(problem, &x))
        })
    };
    let mut edge: Vec<Xy> = follow(across.ends[0]).collect();
    edge.reverse();
    edge.into_iter().chain([image(problem, x)]).chain(follow(across.ends[1])).collect()
}

/// The images of a net of lines round `centre`, which show how the plane folds onto the picture.
fn net(sheet: &mut Sheet, context: &Context, centre: &[f64], reach: f64) {
    let problem = context.step_context.problem();
    let (axes, lines, points) =
        if let Plane::LevelSets(axes) = context.plane { (axes, 13, 49) } else { ([0, 1], 1, 400) };
    let spread = |j: usize, count: usize| {
        (0..count)
            .map(|i| centre.get(j).unwrap_or(&0.0) + reach * (2.0 * i as f64 / (count - 1).max(1) as f64 - 1.0))
            .collect()
    };
    for [along, between] in [axes, [axes[1], axes[0]]].into_iter().take(centre.len()) {
        let lattice = Lattice {
            base: centre.to_vec(),
            axes: [along, between],
            xs: spread(along, points),
            ys: spread(between, lines),
        };
        let [g, f] =
            [&problem.constraints()[0].function, problem.objective()].map(|function| function.sample(&lattice).values);
        for (g, f) in g.chunks(points).zip(f.chunks(points)) {
            sheet.line(
                g.iter().zip(f).map(|(&g, &f)| [g, f]),
                // A line of one device pixel is drawn many times as fast as a wider one.
                if lines == 1 { solid(Ink::Muted.faded(0.5), 1.0) } else { solid(Ink::Muted.faded(0.4), 0.5) },
            );
        }
    }
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let (solving, constraint, start) = (step_context.solving(), &problem.constraints()[0], &step_context.steps[0].x);
    let anchor = step_context.solution().map_or(&solving.x, |solution| &solution.x);
    let iterates: Vec<Xy> = step_context.steps[1..].iter().take(200).map(|step| image(problem, &step.x)).collect();

    let reach = iterates
        .iter()
        .map(|point| 1.4 * point[0].abs())
        .fold((1.5 * image(problem, start)[0].abs()).min(2.0), f64::max);
    let reach = round_up_finely(Some(reach).filter(|reach| (1e-50..1e50).contains(reach)).unwrap_or(1.0));
    let (level, slope) =
        (image(problem, anchor)[1], step_context.solution().map_or(0.0, |solution| solution.multipliers[0]));
    let x = panel.frame.filter(|_| context.is_dragging).map_or(Scale::linear([-reach, reach]), |frame| frame.x);
    let height = (slope * reach).abs().max((image(problem, start)[1] - level).abs()).max(1e-12);
    // The edge is the problem's alone, and takes fifty solves, so it is kept while an option is dragged.
    let edge = panel.with_cache(|_, (known, edge): &mut (String, Vec<Xy>)| {
        if !context.is_dragging || known != problem.text() || step_context.solution().is_none() {
            (*known, *edge) =
                (step_context.solution().map_or("", |_| problem.text()).into(), lower_edge(problem, anchor, x, height));
        }
        edge.clone()
    });
    // Most of the edge, and what the iterates need.
    let mut heights: Vec<f64> = edge.iter().map(|point| point[1]).collect();
    heights.sort_by(f64::total_cmp);
    let heights =
        heights[..heights.len() * 3 / 4].iter().copied().chain(iterates.iter().map(|point| point[1])).chain([level]);
    let [x, y] = panel.stable_scales(context, [x, Scale::linear(padded(extent(heights).unwrap_or([0.0; 2]), 0.35))]);
    let mut sheet = chart(context.size, x, y, text!("${}(x)$", constraint.name.as_str()), false);
    name_upward(&mut sheet, &text!("$f(x)$"));
    if !constraint.equality {
        sheet.strip([0.0, x.ends[1]], Ink::Infeasible.faded(0.07));
    }
    net(&mut sheet, context, anchor, Some(1.2 * distance(start, anchor)).filter(|&reach| reach > 0.0).unwrap_or(1.0));
    sheet.vertical(0.0, solid(Ink::Series(0), 1.3));
    let edge = sheet.line(edge, solid(Ink::Path, 2.0));

    let here = image(problem, &solving.x);
    let touching = solving.terms().next().filter(|_| solving.k > 0).map(|term| {
        let top = here[1] + term.jet(here[0]).value;
        sheet.graph(|u| top - term.jet(u).value, solid(Ink::Accent, 2.4))
    });
    if step_context.solution().is_some() {
        sheet.marker(image(problem, anchor), Marker::Star, Ink::Accent, 4.5);
    }
    for (step, &point) in
        step_context.steps[1..].iter().zip(&iterates).take(if context.shows(Layer::Path) { step_context.k } else { 0 })
    {
        let (marker, ink) = iterate_marker(step);
        sheet.marker(point, marker, ink, if step.k == step_context.k { 5.0 } else { 3.0 });
    }
    if step_context.k == 0 {
        sheet.marker(here, Marker::Ring, Ink::Path, 5.0);
    }
    if touching.is_some() {
        sheet.labels.note(&text!("$c$ is the subproblem's least value"), Ink::Muted);
    }
    sheet.label_line(&touching.unwrap_or_default(), 0.15, text!("$c −$ penalty"), Ink::Accent);
    sheet.label_line(&edge, 0.2, text!("least $f$"), Ink::Path);
    sheet
}
