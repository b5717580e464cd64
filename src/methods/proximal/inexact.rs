//! Humes and Silva's inexact proximal method: the inner solver stops at the first point that passes a relative test.

use super::*;
use crate::formula::Vector;
use crate::numerics::{Acceptance, DirectionRule, Ray, Subproblem, along, difference, minimize};
use std::rc::Rc;

pub struct InexactProximal;

static INFO: MethodInfo = MethodInfo {
    id: "inexact-proximal",
    name: "Inexact proximal",
    family: FAMILY,
    authors: "Humes and Silva; Lima",
    summary: "Takes a proximal step only roughly: the inner solver stops as soon as it enters a region whose size is set by $σ$.",
    subproblem: "$f + (λ/2)‖y − x‖²$",
    options: &[
        OptionInfo::number(
            key::SIGMA,
            "$σ$",
            "How rough a step may be.",
            Range { default: 0.3, ends: [0.0, 1.0], open: [false, true], slider: [0.0, 0.95] },
        )
        .prominent(),
        LAMBDA,
        OptionInfo::new(
            key::INNER,
            "Inner",
            "The method that solves the subproblem.",
            Domain::Choice(&["newton", "conjugate"]),
        )
        .prominent(),
        lambda_factor_option(1.0),
    ],
    views: &[View::Work, View::Convergence, View::Envelope, View::Parameters],
};

const MOST_INNER: usize = 300;

/// The two sides of the test ‖∇f(y) + λ(y − x)‖ ≤ σ max(‖∇f(y)‖, λ‖y − x‖), given the subproblem's gradient at y.
fn test(gradient: &Vector, x: &[f64], y: &[f64], lambda: f64, sigma: f64) -> [f64; 2] {
    let pull = Vector::from_vec(difference(y, x)) * lambda;
    [gradient.norm(), sigma * (gradient - &pull).norm().max(pull.norm())]
}

struct State {
    lambda: f64,
}

impl State {
    fn subproblem(&self, setup: &Setup, x: &[f64]) -> Subproblem {
        Subproblem::of(setup.problem.objective()).plus_proximal(self.lambda, x)
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        let subproblem = Some(self.subproblem(setup, &setup.start));
        Step { parameters: vec![(key::LAMBDA, self.lambda)], subproblem, ..Step::to(&setup.start) }
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let (settings, function) = (&setup.settings, &self.subproblem(setup, x));
        let (mut direction_rule, mut path) = (DirectionRule::new(settings.word(key::INNER).as_str()), vec![x.to_vec()]);
        let finished = loop {
            let y = &path[path.len() - 1];
            let slope = &function.slope(y);
            let [error, allowed] = test(&slope.gradient, x, y, self.lambda, settings.number(key::SIGMA));
            if largest(y) > crate::numerics::FAR * largest(x).max(1.0) || slope.value < -1e100 {
                let escape = escape_along(&setup.problem, &setup.start, &path).filter(|escape| escape.is_unbounded());
                let none =
                    || Ending::stalled(text!("The step's subproblem has no solution. Another $λ$ may give it one."));
                return Err(escape.map_or_else(none, |escape| Ending::escaped(&setup.problem, escape)));
            } else if error <= allowed.max(4.0 * slope.gradient_noise.norm()) {
                break true;
            } else if path.len() > MOST_INNER || !slope.is_finite() {
                break false;
            }
            let direction = &direction_rule.next(function, y, slope);
            let ray = Ray { function, x: y, slope, direction };
            let trials = match settings.word(key::INNER) {
                word if word == "newton" => {
                    ray.search(Acceptance { reference: slope.value, delta: 1e-4, sigma: None }, 1.0, 0.5)
                }
                _ => ray.minimize(1.0 / self.lambda.max(direction.amax() / largest(y).max(1.0))),
            };
            match trials.tried.last().map(|&t| ray.at(t)).filter(|next| trials.found && next != y) {
                Some(next) => path.push(next),
                None => break false,
            }
        };
        let step = Step {
            parameters: vec![(key::LAMBDA, self.lambda)],
            measures: vec![(key::INNER_ITERATIONS, (path.len() - 1) as f64)],
            subproblem: Some(function.clone()),
            unfinished: !finished,
            x: path[path.len() - 1].clone(),
            inner: path,
            ..Step::default()
        };
        self.lambda = next_lambda(settings, self.lambda);
        Ok(step)
    }
}

fn sides(context: &StepContext, step: &Step) -> [f64; 2] {
    let gradient = step.subproblem.as_ref().map(|subproblem| subproblem.slope(&step.x).gradient).unwrap_or_default();
    test(&gradient, &context.before().x, &step.x, step.get(key::LAMBDA), context.setup.settings.number(key::SIGMA))
}

impl Method for InexactProximal {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        let kinked = || text!("its test needs a gradient, and this objective has kinks.");
        needs_no_constraints(problem).or_else(|| (problem.objective().kinks() > 0).then(kinked))
    }

    fn stops_on_gradient(&self) -> bool {
        true
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        scale_default_lambda(settings, problem, 1.0);
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State { lambda: setup.settings.number(key::LAMBDA) })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        vec![
            context.line(text!("from $y = x$, descend on $f(y) + (λ/2)‖y − x‖²$"), |step| {
                text!("inner iterations: {}", step.get(key::INNER_ITERATIONS))
            }),
            context.line(
                text!("until its gradient $e$ has $‖e‖ ≤ σ max(‖∇f(y)‖, λ‖y − x‖)$"),
                |step| {
                    let [error, allowed] = sides(context, step);
                    text!("${}$ against ${}$", error, allowed)
                },
            ),
            context.iterate_line(text!("$x ← y$")),
            context.factor_line(key::LAMBDA, key::LAMBDA_FACTOR),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (f, step, sigma) =
            (context.problem().objective(), context.step(), context.setup.settings.number(key::SIGMA));
        let (before, after) = (f.slope(&context.before().x), f.slope(&step.x));
        let least =
            (1.0 - sigma) * (1.0 - sigma * sigma).sqrt() * after.gradient.norm_squared() / step.get(key::LAMBDA);
        let claim = text!("$(1 − σ)√(1 − σ²)‖∇f(y)‖²/λ ≤ f(x) − f(y)$");
        let passed = Hypothesis::new(text!("a $y$ that passes the test"), !step.unfinished);
        vec![
            Guarantee::new(
                text!("$f$ falls by a sure amount"),
                claim,
                [least, before.value - after.value],
                4.0 * (before.value_noise + after.value_noise),
            )
            .of_iterates()
            .given(&[Hypothesis::convex(context.problem()), passed]),
        ]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, x) = (context.solving(), context.before().x.clone());
        let Some(subproblem) = step.subproblem.clone().filter(|_| step.k > 0) else { return Vec::new() };
        let (lambda, sigma) = (step.get(key::LAMBDA), context.setup.settings.number(key::SIGMA));
        let exact = minimize(&subproblem, &step.x).end().to_vec();
        let corner = along(&step.x, 1.0 / lambda, context.problem().objective().slope(&step.x).gradient.as_slice());
        let triangle = Mark::Guide { points: vec![step.x.clone(), corner.clone(), x.clone()], label: Text::default() };
        let excess = Rc::new(move |y: &[f64]| {
            let [error, allowed] = test(&subproblem.slope(y).gradient, &x, y, lambda, sigma);
            error - allowed
        });
        // With more variables the region is cut through the iterate, as the level sets are.
        let centre = if exact.len() > 2 { step.x.clone() } else { exact.clone() };
        let mut marks = vec![
            Mark::Region { centre, excess, convex: false, look: Look::Filled, label: text!("acceptable $y$") },
            triangle,
            Mark::Point { at: corner, label: text!("$y + ∇f(y)/λ$") },
        ];
        if distance(&exact, &step.x) > 0.02 * distance(&context.before().x, &step.x) {
            marks.push(Mark::Point { at: exact, label: text!("exact step") });
        }
        marks
    }

    fn baseline(&self, setup: &Setup) -> Option<BaselineRun> {
        let mut options: Given = [key::LAMBDA, key::LAMBDA_FACTOR, key::INNER]
            .map(Key::name)
            .into_iter()
            .map(|name| (name.into(), setup.settings.typed(name).into()))
            .collect();
        options.insert(key::SIGMA.name().into(), 0.into());
        Some(BaselineRun { label: text!("exact steps"), method: INFO.id, options })
    }
}
