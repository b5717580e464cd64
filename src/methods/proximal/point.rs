//! The proximal point method (Martinet; Rockafellar), with Eckstein and Bertsekas's relaxation.

use super::super::errors::{ERROR, ERROR_KIND, disturbed, error_at, exact_steps};
use super::super::lambda::RHO;
use super::*;
use crate::numerics::{Regulariser, along, difference};
use std::rc::Rc;

pub struct ProximalPoint;

static INFO: MethodInfo = MethodInfo {
    id: "proximal-point",
    name: "Proximal point",
    family: FAMILY,
    authors: "Martinet; Rockafellar; Eckstein and Bertsekas; Humes and Silva",
    summary: "Solves the problem again and again, each time tied to the last iterate by a spring of stiffness $λ$. Kinks are taken exactly.",
    subproblem: "$f +$ proximal term",
    options: &[
        LAMBDA,
        RHO,
        lambda_factor_option(1.0),
        OptionInfo::new(
            key::REGULARIZER,
            "Regulariser",
            "The square of the distance, or its fourth power.",
            Domain::Choice(&["quadratic", "quartic"]),
        ),
        ERROR,
        ERROR_KIND,
    ],
    views: &[View::Envelope, View::ProxMap, View::Convergence, View::Multipliers, View::Parameters],
};

/// Quadratic for a method that offers no choice.
pub fn regulariser(settings: &Settings, lambda: f64) -> Regulariser {
    Regulariser { lambda, quartic: settings.word(key::REGULARIZER).as_str() == "quartic" }
}

struct State {
    k: usize,
    lambda: f64,
    /// The last exact step, from which the next is sought: unlike a relaxed iterate, it is feasible.
    last: Option<InnerSolution>,
}

impl State {
    fn blank(&self, setup: &Setup, x: &[f64]) -> Step {
        let subproblem = regulariser(&setup.settings, self.lambda).subproblem(&setup.problem, x);
        let subproblem = Some(subproblem).filter(|_| !setup.problem.is_field());
        Step { parameters: vec![(key::LAMBDA, self.lambda)], subproblem, ..Step::to(x) }
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        self.blank(setup, &setup.start)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let (settings, mut step) = (&setup.settings, self.blank(setup, x));
        let (from, multipliers) = self.last.as_ref().map_or((x, &[][..]), |last| (&last.x, &last.multipliers));
        let exact = solved(setup, regulariser(settings, self.lambda).resolve(&setup.problem, x, from, multipliers))?;
        self.k += 1;
        let y = disturbed(settings, self.k, 0, x, &exact.x);
        step.x =
            if settings.number(key::RHO) == 1.0 { y } else { along(x, settings.number(key::RHO), &difference(&y, x)) };

        step.lists = vec![(key::PROX, exact.x.clone())];
        step.parameters.extend((settings.number(key::ERROR) > 0.0).then(|| (key::EPSILON, error_at(settings, self.k))));
        (step.multipliers, step.unfinished) = (exact.multipliers.clone(), is_unfinished(&exact));
        (self.lambda, self.last) = (next_lambda(settings, self.lambda), Some(exact));
        Ok(step)
    }
}

impl Method for ProximalPoint {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn takes_fields(&self) -> bool {
        true
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        scale_default_lambda(settings, problem, 1.0);
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State { k: 0, lambda: setup.settings.number(key::LAMBDA), last: None })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (problem, settings) = (context.problem(), &context.setup.settings);
        let rule = match (problem.is_field(), regulariser(settings, 1.0).quartic) {
            (false, false) => text!("$y ← argmin f(y) + (λ/2)‖y − x‖²$"),
            (false, true) => text!("$y ← argmin f(y) + (λ/4)‖y − x‖⁴$"),
            (true, false) => text!("solve $T(y) + λ(y − x) = 0$"),
            (true, true) => text!("solve $T(y) + λ‖y − x‖²(y − x) = 0$"),
        };
        let rule = if problem.constraints().is_empty() { rule } else { text!("{} within the constraints", rule) };
        let mut lines = vec![context.line(rule, |step| text!("$y = {}$", step.vector(key::PROX)))];
        if settings.number(key::ERROR) > 0.0 {
            lines
                .push(context.line(text!("move $y$ by an error of size $ε$"), |step| {
                    text!("$ε = {}$", step.get(key::EPSILON))
                }));
        }
        lines.extend([
            context.iterate_line(text!("$x ← (1 − ρ)x + ρy$")),
            context.factor_line(key::LAMBDA, key::LAMBDA_FACTOR),
        ]);
        lines
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, settings, step, before) =
            (context.problem(), &context.setup.settings, context.step(), context.before());
        let regulariser = regulariser(settings, step.get(key::LAMBDA));
        let mut all = Vec::new();
        if let Some(solution) = context.solution() {
            let sides = [step, before].map(|step| distance(&step.x, &solution.x));
            let hypotheses = [
                Hypothesis::convex(problem),
                exact_steps(settings),
                Hypothesis::new(text!("the quadratic regulariser"), !regulariser.quartic),
            ];
            let claim = text!("$‖xᵏ − x*‖ ≤ ‖xᵏ⁻¹ − x*‖$");
            all.push(
                Guarantee::new(
                    text!("No step leads away from a solution (Fejér)"),
                    claim,
                    sides,
                    distance_slack(context, &solution.x),
                )
                .of_iterates()
                .given(&hypotheses),
            );
        }
        if !problem.is_field() {
            let (f, y) = (problem.objective(), step.vector(key::PROX));
            let sides = [f.value(y) + regulariser.value(&before.x, y), f.value(&before.x)];
            let slack = context.slack(&f.slope(y))
                + 2.0 * before.violation * step.multipliers.iter().map(|mu| mu.abs()).sum::<f64>();
            let hypotheses = [Hypothesis::convex(problem), Hypothesis::new(text!("a feasible $x$"), before.feasible)];
            let claim = text!("$f(y) +$ proximal term $≤ f(x)$");
            all.push(
                Guarantee::new(text!("The fall of $f$ pays for the step"), claim, sides, slack).given(&hypotheses),
            );
        }
        all
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, problem, x) = (context.solving(), context.problem(), context.before().x.clone());
        let (y, regulariser) = (step.vector(key::PROX), regulariser(&context.setup.settings, step.get(key::LAMBDA)));
        let mut marks = fejer_circles(context);
        if y.is_empty() {
            return marks;
        }
        if y != step.x {
            marks.insert(0, Mark::Point { at: y.to_vec(), label: text!("$y$") });
        }
        marks.push(if problem.is_field() {
            let power = if regulariser.quartic { 3 } else { 1 };
            Mark::Graph {
                height: Rc::new(move |y| regulariser.lambda * (x[0] - y[0]).powi(power)),
                label: text!("pull back"),
            }
        } else {
            // Raised until it touches f, its top is at the envelope's value.
            let top = problem.objective().value(y) + regulariser.value(&x, y);
            let label = if regulariser.quartic {
                text!("$c − (λ/4)(y − x)⁴$")
            } else {
                text!("$c − (λ/2)(y − x)²$")
            };
            Mark::Graph { height: Rc::new(move |y| top - regulariser.value(&x, y)), label }
        });
        marks
    }
}
