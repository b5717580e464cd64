//! A multiplier as a price: the optimal value v(u) as one constraint moves to g ≤ u, and its tangent of slope −μ.

use super::multipliers::name;
use super::{Context, Panel, PanelControl};
use crate::methods::StepContext;
use crate::numerics::{Perturbed, perturbed};
use crate::plot::axes::{blank, chart, extent, name_upward, padded, round_up_finely};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::{Ink, Xy};
use crate::problem::{Accuracy, Answer, Problem, Shape};
use crate::scene::ViewState;
use crate::text::{Text, text};

/// The edge of the shifts that have a solution is found by this many halvings.
const HALVINGS: usize = 6;

/// The user's choice, or the first constraint that has a price.
fn chosen(step_context: &StepContext, view: &ViewState) -> usize {
    let priced = || step_context.answer()?.multipliers.iter().position(|mu| *mu != 0.0);
    view.constraint.filter(|&i| i < step_context.problem().constraints().len()).or_else(priced).unwrap_or(0)
}

pub fn controls(step_context: &StepContext, view: &ViewState) -> Vec<PanelControl> {
    let constraints = step_context.problem().constraints();
    let menu = PanelControl {
        label: text!("The constraint that moves"),
        choices: constraints
            .iter()
            .enumerate()
            .map(|(i, constraint)| (i.to_string(), constraint.name.clone()))
            .collect(),
        chosen: chosen(step_context, view).to_string(),
        placeholder: None,
        set: Box::new(|view, typed| {
            view.constraint = typed.parse().ok();
            Ok(())
        }),
    };
    if constraints.len() > 1 { vec![menu] } else { Vec::new() }
}

/// The run's minimiser. If the method has found none, the inner solver looks for one from where it stopped.
fn minimiser(step_context: &StepContext) -> Option<Answer> {
    let (problem, accuracy) = (step_context.problem(), Accuracy::new(1e-6, &step_context.setup.start));
    let own = || {
        let last = &step_context.steps[step_context.steps.len() - 1].x;
        let Perturbed::Solved(found) = perturbed(problem, 0, 0.0, last, &[]) else { return None };
        let certificate = problem.check(&found.x, accuracy).filter(|found| found.shape == Shape::Minimum)?;
        Some(problem.answer(&certificate, accuracy))
    };
    step_context.solution().and_then(|_| step_context.answer()).or_else(own)
}

/// A shift that moves the boundary by a fair share of the point's size, or past the point if it is inactive.
fn reach(problem: &Problem, i: usize, x: &[f64]) -> f64 {
    let slope = problem.constraints()[i].function.slope(x);
    let own: f64 = slope.gradient.iter().zip(x).map(|(rate, x)| 0.4 * (rate * x).abs()).sum();
    let candidates = [own, 0.5 * slope.gradient.norm() * crate::numerics::largest(x), 0.5 * slope.gradient.norm()];
    let reach = candidates.into_iter().find(|reach| reach.is_normal()).unwrap_or(1.0);
    round_up_finely(reach.max(1.6 * slope.value.abs()).clamp(1e-50, 1e50))
}

/// The solutions on one side of u = 0, each found from the one before.
struct Branch {
    /// Each shift, with the objective as typed.
    points: Vec<Xy>,
    x: Vec<f64>,
    multipliers: Vec<f64>,
    stride: f64,
    steps_left: usize,
    /// Why there is no solution further on, once that is so.
    edge: Option<Text>,
}

impl Branch {
    fn new(answer: &Answer, end: f64) -> Self {
        let steps = (200 / answer.x.len()).clamp(8, 48);
        let (x, multipliers) = (answer.x.clone(), answer.multipliers.clone());
        Self {
            points: vec![[0.0, answer.value]],
            x,
            multipliers,
            stride: end / steps as f64,
            steps_left: steps,
            edge: None,
        }
    }

    fn advance(&mut self, problem: &Problem, i: usize) {
        let shift = self.points[self.points.len() - 1][0] + self.stride;
        self.steps_left -= 1;
        match perturbed(problem, i, shift, &self.x, &self.multipliers) {
            Perturbed::Solved(found) => {
                self.points.push([shift, problem.value(&found.x)]);
                (self.x, self.multipliers) = (found.x, found.multipliers);
            }
            _ if self.edge.is_some() => {}
            Perturbed::Infeasible => (self.edge, self.steps_left) = (Some(text!("no solution found")), HALVINGS),
            Perturbed::Unbounded => (self.edge, self.steps_left) = (Some(text!("unbounded")), HALVINGS),
        }
        if self.edge.is_some() {
            self.stride /= 2.0;
        }
    }
}

/// v(u) for one constraint.
struct Curve {
    answer: Answer,
    has_unique_multipliers: bool,
    reach: f64,
    branches: [Branch; 2],
}

impl Curve {
    fn new(problem: &Problem, answer: Answer, reach: f64) -> Self {
        let examination = problem.examine(&answer.x, Accuracy::new(1e-6, &answer.x));
        let branches = [-reach, reach].map(|end| Branch::new(&answer, end));
        Self {
            has_unique_multipliers: examination.is_none_or(|found| found.has_unique_multipliers),
            answer,
            reach,
            branches,
        }
    }

    /// Solves while there is time, and says whether all is done.
    fn refine(&mut self, problem: &Problem, i: usize, has_time: &mut dyn FnMut() -> bool) -> bool {
        while let Some(branch) = self.branches.iter_mut().max_by_key(|branch| branch.steps_left) {
            if branch.steps_left == 0 || !has_time() {
                return branch.steps_left == 0;
            }
            branch.advance(problem, i);
        }
        true
    }

    fn points(&self) -> impl Iterator<Item = Xy> {
        self.branches[0].points.iter().rev().chain(&self.branches[1].points[1..]).copied()
    }
}

#[derive(Default)]
struct Cache {
    /// The run, its count of steps, the constraint, and whether a drag held the axes still.
    key: Option<(u64, usize, usize, bool)>,
    text: String,
    constraint: usize,
    curve: Option<Curve>,
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, cache: &mut Cache| {
        let (step_context, i) = (context.step_context, chosen(&context.step_context, context.view));
        let problem = step_context.problem();
        if context.run.status().is_none() && (cache.curve.is_none() || cache.text != problem.text()) {
            panel.unfinished = true;
            return blank(context.size, &text!("waiting for the run to end"));
        }
        let key = Some((context.run_id, step_context.steps.len(), i, context.is_dragging));
        if context.run.status().is_some() && cache.key != key {
            // The curve is the problem's alone, so it outlasts a change of the method's options.
            let old = cache.curve.take();
            let held = old.as_ref().filter(|_| context.is_dragging).map(|old| old.reach);
            cache.curve = minimiser(&step_context).map(|answer| {
                let reach = held.unwrap_or_else(|| reach(problem, i, &answer.x));
                let is_same = |old: &Curve| {
                    (cache.text.as_str(), cache.constraint, old.reach) == (problem.text(), i, reach)
                        && step_context.setup.accuracy.distance(&old.answer.x, &answer.x) < 1e-6
                };
                old.filter(is_same).unwrap_or_else(|| Curve::new(problem, answer, reach))
            });
            (cache.key, cache.text, cache.constraint) = (key, problem.text().into(), i);
        }
        let Some(curve) = &mut cache.curve else {
            return blank(context.size, &text!("no solution was found to start from"));
        };
        panel.unfinished = !curve.refine(problem, cache.constraint, context.has_time);
        chart_of(curve, problem, cache.constraint, context)
    })
}

fn chart_of(curve: &Curve, problem: &Problem, i: usize, context: &Context) -> Sheet {
    let (Curve { answer, reach, .. }, constraint) = (curve, &problem.constraints()[i]);
    // The multiplier is that of the minimisation, so for a maximisation the value rises at its rate.
    let (sign, slope_name) =
        if problem.reading().maximize { (1.0, name(i)) } else { (-1.0, text!("$−{}$", name(i))) };
    let slope = answer.multipliers.get(i).map(|mu| sign * mu + 0.0);
    let rise = slope.unwrap_or(0.0).abs() * reach;
    // Toward an edge the value may have no bound.
    let heights = curve.points().map(|[_, v]| v).filter(|v| rise == 0.0 || (v - answer.value).abs() <= 4.0 * rise);
    let heights = extent(heights.chain([answer.value - rise, answer.value + rise])).unwrap_or([0.0; 2]);
    let is_flat = heights[1] - heights[0] <= 1e-7 * answer.value.abs();
    let y = Scale::linear(padded(if is_flat { [answer.value; 2] } else { heights }, 0.12));
    let mut sheet = chart(context.size, Scale::linear([-reach, *reach]), y, text!("$u$"), false);
    let relation = if constraint.equality { "=" } else { "≤" };
    name_upward(&mut sheet, &text!("optimal value with ${} {} u$", constraint.name.as_str(), relation));

    sheet.vertical(0.0, solid(Ink::Muted.faded(0.45), 1.0));
    let line = sheet.line(curve.points(), solid(Ink::Path, 2.4));
    if let Some(slope) = slope {
        let tangent = sheet.line([-reach, *reach].map(|u| [u, answer.value + slope * u]), dashed(Ink::Series(i), 2.2));
        sheet.label_line(&tangent, 0.75, text!("slope ${} = {}$", slope_name, slope), Ink::Series(i));
    }
    sheet.marker([0.0, answer.value], Marker::Star, Ink::Accent, 5.0);
    sheet.label_line(&line, 0.2, text!("$v(u)$"), Ink::Path);
    for (branch, end) in curve.branches.iter().zip([-reach, *reach]) {
        let Some(reason) = &branch.edge else { continue };
        let last = branch.points[branch.points.len() - 1][0];
        sheet.strip([last, end], Ink::Muted.faded(0.16));
        sheet.label([0.5 * (last + end), y.value(0.5)], reason.clone(), Ink::Muted);
    }
    if slope.is_none() {
        sheet.labels.note(&text!("there are no multipliers, and no tangent"), Ink::Muted);
    } else if !curve.has_unique_multipliers {
        sheet.labels.note(&text!("the multipliers are not unique, so $v$ may have a corner"), Ink::Muted);
    }
    if problem.is_convex_where_feasible() != Some(true) {
        sheet.labels.note(&text!("may not be convex: $v$ follows a local solution"), Ink::Muted);
    }
    sheet
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    #[test]
    fn the_curve_is_the_optimal_value_and_ends_where_the_problem_does() {
        type Case = (&'static str, fn(f64) -> f64, f64);
        let cases: [Case; 4] = [
            ("min (x - 2)^2 + (y - 1)^2 s.t. x + y <= 2", |u| (1.0 - u).max(0.0).powi(2) / 2.0, -3.0),
            ("max 3x + 2y s.t. x + y <= 4, x <= 3, x >= 0, y >= 0", |u| (11.0 + 2.0 * u).min(12.0 + 3.0 * u), -3.0),
            ("min x + y s.t. x^2 + y^2 = 2", |u| -(4.0 + 2.0 * u).sqrt(), -2.0),
            ("min 1e6x s.t. x >= 1e-3", |u| 1e3 - 1e6 * u, -3.0),
        ];
        for (text, value, edge) in cases {
            let mut run = Scene::new(text).run().unwrap();
            while run.advance(&mut || true) {}
            let step_context = run.typed().unwrap().step_context(0);
            let mut curve = Curve::new(step_context.problem(), minimiser(&step_context).unwrap(), 3.0);
            assert!(curve.refine(step_context.problem(), 0, &mut || true));
            let points: Vec<Xy> = curve.points().collect();
            assert!((points[0][0] - edge).abs() < 0.01 && points[points.len() - 1][0] > 2.99, "{text}: {points:?}");
            for [u, v] in points.into_iter().skip(1) {
                assert!((v - value(u)).abs() <= 1e-3 * (1.0 + v.abs()), "{text}: v({u}) = {v}");
            }
        }
    }
}
