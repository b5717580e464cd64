//! A method's own marks in the main view, and at the end of the run the evidence for its status.

use super::path::PendingLabel;
use super::{Context, Plane, region};
use crate::methods::Mark;
use crate::plot::Ink;
use crate::plot::frame::distance_2d;
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::scene::Layer;

pub fn draw(sheet: &mut Sheet, context: &Context) -> Vec<PendingLabel> {
    let step_context = &context.step_context;
    let project = |x: &Vec<f64>| context.plane.project(step_context, x);
    let evidence = step_context
        .ending
        .filter(|_| step_context.k + 1 == step_context.steps.len())
        .map_or(&[][..], |ending| &ending.marks);
    let is_graph = matches!(context.plane, Plane::Graph);
    let draw = |mark: &Mark| match mark {
        // On a graph, points lie on the curve, and lines between them would only be chords.
        Mark::Guide { .. } | Mark::Minimisers { .. } | Mark::Legs { .. } | Mark::Arrow { .. } | Mark::Tie(_)
            if is_graph =>
        {
            (Vec::new(), Default::default(), Ink::Accent)
        }
        Mark::Guide { points, label } | Mark::Minimisers { points, label } => {
            (sheet.line(points.iter().map(project), dashed(Ink::Accent, 2.0)), label.clone(), Ink::Accent)
        }
        Mark::Legs { legs, label, second } => {
            let stroke =
                if *second { solid(Ink::Infeasible.faded(0.5), 8.0) } else { solid(Ink::Accent.faded(0.35), 8.0) };
            let lines =
                legs.iter().filter(|[from, to]| from != to).map(|leg| sheet.line(leg.iter().map(project), stroke));
            let longest = lines
                .filter(|line| line.len() == 2)
                .max_by(|a, b| distance_2d(a[0], a[1]).total_cmp(&distance_2d(b[0], b[1])));
            // However short it is, it keeps its name.
            let middle = longest.map(|line| vec![[0, 1].map(|i| 0.5 * (line[0][i] + line[1][i])); 2]);
            (middle.unwrap_or_default(), label.clone(), stroke.paint.ink)
        }
        Mark::Point { at, label } => {
            sheet.marker(project(at), Marker::Ring, Ink::Accent, 5.0);
            (vec![sheet.frame.pixel(project(at)); 2], label.clone(), Ink::Accent)
        }
        Mark::Arrow { from, to, label } => {
            let [from, to] = [from, to].map(|x| sheet.frame.pixel(project(x)));
            sheet.arrow_in_pixels(from, to, solid(Ink::Accent, 2.2));
            (sheet.frame.rect.clip_line(&[from, to]).concat(), label.clone(), Ink::Accent)
        }
        Mark::Tie(ends) => (
            sheet.line(ends.iter().map(project), solid(Ink::Infeasible.faded(0.5), 1.2)),
            Default::default(),
            Ink::Infeasible,
        ),
        Mark::Trail { points, label } => {
            sheet.line(points.iter().filter(|_| !is_graph).map(project), solid(Ink::Second, 2.0));
            points
                .iter()
                .rev()
                .skip(1)
                .take(60)
                .for_each(|x| _ = sheet.marker(project(x), Marker::Square, Ink::Second, 3.0));
            let last = points.last().map(project).filter(|&at| sheet.marker(at, Marker::Square, Ink::Second, 5.0));
            (sheet.pixels(last.into_iter().chain(last)), label.clone(), Ink::Second)
        }
        Mark::Region { centre, excess, convex, look, label } => {
            let (outline, ink) = region::draw(sheet, context.plane, centre, excess, *convex, *look);
            (outline, label.clone(), ink)
        }
        Mark::Linearised { constraint, at } => super::newton::linearised::draw(sheet, context, *constraint, at),
        Mark::Graph { height, label } if is_graph => {
            (sheet.graph(|x| height(&[x]), solid(Ink::Second, 2.2)), label.clone(), Ink::Second)
        }
        Mark::Graph { .. } => (Vec::new(), Default::default(), Ink::Second),
    };
    // Among the paths of pinned runs, it would not be clear whose a point or an arrow is.
    let is_clear = |mark: &&Mark| context.pinned.is_empty() || !matches!(mark, Mark::Point { .. } | Mark::Arrow { .. });
    let is_shown = |mark: &&Mark| match mark {
        Mark::Minimisers { .. } => context.shows(Layer::Solution),
        Mark::Arrow { .. } => context.shows(Layer::Arrows),
        Mark::Legs { .. } | Mark::Trail { .. } | Mark::Tie(_) | Mark::Graph { .. } => context.shows(Layer::Path),
        _ => true,
    };
    let own: Vec<PendingLabel> =
        context.marks.iter().filter(is_clear).chain(evidence).filter(is_shown).map(draw).collect();
    [super::own_paths::draw(sheet, context), super::compare::paths(sheet, context), own].concat()
}
