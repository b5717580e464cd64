//! The penalty curve: each constraint's term over its limit, with a dot and a tangent where the iterate stands.

use super::{Context, Panel};
use crate::formula::Function;
use crate::kernels::Term;
use crate::methods::{Step, key};
use crate::plot::Ink;
use crate::plot::axes::{blank, chart, extent, round_up_finely};
use crate::plot::camera::framed_steps;
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::text::number::subscript;
use crate::text::text;
use std::rc::Rc;

/// More dots than this would hide the curve.
const SHOWN: usize = 6;

struct Entry<'a> {
    index: usize,
    term: &'a Rc<dyn Term>,
    y: f64,
}

impl Entry<'_> {
    fn steepness(&self) -> f64 {
        self.term.jet(self.y).slope.abs()
    }
}

/// The constraints' terms at a step. Of many, those that push hardest.
fn entries<'a>(step: &'a Step, count: usize) -> Vec<Entry<'a>> {
    let parts = step.subproblem.iter().flat_map(|subproblem| &subproblem.parts);
    let parts = parts.filter_map(|part| Some((part.term.as_ref()?, &part.function)));
    let entry = |((term, function), index): ((_, &Function), usize)| Entry { index, term, y: function.value(&step.x) };
    let mut entries: Vec<Entry> = parts.zip(0..count).filter(|((term, _), _)| !term.is_equality()).map(entry).collect();
    if entries.len() > SHOWN {
        entries.sort_by(|a, b| b.steepness().total_cmp(&a.steepness()));
        entries.truncate(SHOWN);
    }
    entries
}

/// How far the chart reaches to each side of 0. It holds each step's nearest constraint, and every violated one.
fn reach(context: &Context, framed: &[Vec<Entry>]) -> f64 {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let width = |k: usize| step_context.steps.get(k).and_then(|step| step.find(key::R)).unwrap_or(0.0);
    let nearest = |x: &[f64]| problem.constraint_values(x).into_iter().map(f64::abs).fold(f64::INFINITY, f64::min);
    let own = match context.view.follow {
        true => (3.0 * width(step_context.solving().k)).max(2.0 * nearest(&step_context.solving().x)),
        false => width(0).max(nearest(&step_context.steps[0].x).min(1.0)),
    };
    let needed = |entries: &Vec<Entry>| {
        let nearest = entries.iter().map(|entry| entry.y.abs()).reduce(f64::min).unwrap_or(0.0);
        1.15 * entries.iter().map(|entry| entry.y).fold(nearest, f64::max)
    };
    let reach = framed.iter().map(needed).fold(own, f64::max);
    // The others come in too, if that costs little of the detail.
    let others = framed.iter().flatten().map(|entry| -1.1 * entry.y).filter(|&far| far <= 2.5 * reach);
    round_up_finely(Some(others.fold(reach, f64::max)).filter(|reach| (1e-100..1e100).contains(reach)).unwrap_or(1.0))
}

fn scales(context: &Context) -> [Scale; 2] {
    let count = context.step_context.problem().constraints().len();
    let steps =
        if context.view.follow { vec![context.step_context.solving()] } else { framed_steps(&context.step_context) };
    let framed: Vec<Vec<Entry>> = steps.into_iter().map(|step| entries(step, count)).collect();
    let (reach, first) = (reach(context, &framed), &framed[0]);
    let heights = first
        .iter()
        .flat_map(|entry| [-1.0, -0.5, -0.05, 0.0, 0.5, 1.0].map(|share| entry.term.jet(share * reach).value));
    let [low, high] = extent(heights.chain([0.0])).unwrap_or([0.0, 1.0]);
    // A term that explodes is cut off where the slopes at the dots still show.
    let greatest = |slopes: &mut dyn Iterator<Item = f64>| slopes.filter(|v| v.is_finite()).fold(0.0, f64::max);
    let at_first = greatest(&mut first.iter().map(|entry| entry.steepness().max(entry.term.reference(reach) / reach)));
    let steepest = greatest(&mut framed.iter().flatten().map(Entry::steepness)).clamp(at_first, 4.0 * at_first);
    let at_dots = greatest(&mut first.iter().map(Entry::steepness));
    let ceiling = reach * (2.5 * at_dots).max(1.2 * steepest);
    let high = if steepest > 0.0 { high.max(0.8 * steepest * reach).min(ceiling) } else { high };
    let dots =
        framed.iter().flatten().filter(|entry| entry.y.abs() <= reach).map(|entry| entry.term.jet(entry.y).value);
    let [lowest, highest] = extent(dots).unwrap_or([0.0; 2]);
    let low = low.min(lowest);
    let top = (0.8 * high).max(-0.7 * low).max(1.05 * highest);
    let top = round_up_finely(Some(top).filter(|top| (1e-200..1e200).contains(top)).unwrap_or(1.0));
    [Scale::linear([-reach, reach]), Scale::linear([(1.15 * low).min(-0.14 * top), 1.1 * top])]
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step, constraints) = (context.step_context.solving(), context.step_context.problem().constraints());
    let entries = entries(step, constraints.len());
    if entries.is_empty() {
        return blank(context.size, &text!("no step was taken"));
    }
    let [x, y] =
        panel.frame.filter(|_| context.is_dragging).map_or_else(|| scales(context), |frame| [frame.x, frame.y]);
    let mut sheet = chart(context.size, x, y, text!("$y$"), false);
    // An equality is violated on both sides.
    if entries.iter().any(|entry| !constraints[entry.index].equality) {
        sheet.strip([0.0, x.ends[1]], Ink::Infeasible.faded(0.07));
    }

    // Constraints that share a term share its curve; so do equalities, whose terms are built alike.
    let same = |a: &Entry, b: &Entry| {
        Rc::ptr_eq(a.term, b.term) || [-0.7, 0.3].iter().all(|t| a.term.jet(t * x.ends[1]) == b.term.jet(t * x.ends[1]))
    };
    let curves: Vec<&Entry> = entries
        .iter()
        .enumerate()
        .filter(|(i, entry)| !entries[..*i].iter().any(|earlier| same(earlier, entry)))
        .map(|(_, entry)| entry)
        .collect();
    let mut named = Vec::new();
    for entry in &curves {
        let equality = constraints[entry.index].equality;
        let shared = curves.iter().filter(|other| constraints[other.index].equality == equality).count() == 1
            && (!equality || curves.len() == 1);
        let ink = if shared { Ink::Accent } else { Ink::Series(entry.index) };
        let limit = sheet.graph(|y| entry.term.reference(y), dashed(if shared { Ink::Muted } else { ink }, 1.4));
        let curve = sheet.graph(|y| entry.term.jet(y).value, solid(ink, if shared { 2.8 } else { 2.0 }));
        if shared {
            let [curve_name, limit_name] = entry.term.names();
            named.extend([(curve, 0.72, curve_name, ink), (limit, 0.66, limit_name, Ink::Muted)]);
        }
    }
    if named.is_empty() && !context.step_context.steps[0].multipliers.is_empty() {
        sheet.labels.note(&text!("dashed: the old $μᵢ$"), Ink::Muted);
    }
    for Entry { index, term, y } in entries.iter().filter(|entry| entry.y.is_finite()) {
        // On a corner the slope that counts is the multiplier.
        let slope = step.multipliers.get(*index).copied().filter(|_| step.k > 0).unwrap_or(term.jet(*y).slope);
        let (jet, ink, name) =
            (crate::kernels::Jet { slope, ..term.jet(*y) }, Ink::Series(*index), constraints[*index].name.as_str());
        sheet.tangent([*y, jet.value], jet.slope, ink);
        let marker = if context.step_context.k == 0 { Marker::Ring } else { Marker::Disc };
        let text = match sheet.marker([*y, jet.value], marker, ink, 4.6) {
            true => text!("$μ{} = {}$", subscript(index + 1), jet.slope),
            false => text!("${} = {}$, off the chart", name, *y),
        };
        sheet.labels.key(&text, ink);
        sheet.label([*y, jet.value], text!("${}$", name), ink);
        // The key has the same colours.
        sheet.labels.make_minor();
    }
    for (pixels, share, text, ink) in named {
        sheet.label_line(&pixels, share, text, ink);
        // A convex term lies above its limit and its tangents.
        if ink == Ink::Muted {
            sheet.labels.prefer_below();
        }
    }
    sheet
}
