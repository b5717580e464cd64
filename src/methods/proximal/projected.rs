//! The explicit step x ← proj(x − T(x)/λ) (Goldstein; Levitin and Polyak), as the contrast to the proximal one.

use super::*;
use crate::formula::Vector;
use crate::methods::splitting::{TypedProx, fallback_note};
use crate::numerics::{InnerConstraint, along, difference};
use crate::text::number::rounded;

pub struct ProjectedStep;

static INFO: MethodInfo = MethodInfo {
    id: "projected-step",
    name: "Projected step",
    family: FAMILY,
    authors: "Goldstein; Levitin and Polyak",
    summary: "Steps against $T$ where it stands, and projects back. It is cheap, but on a field that turns it spirals outward.",
    subproblem: "",
    options: &[lambda_option(2.0, "The step is $T/λ$."), lambda_factor_option(1.0)],
    views: &[View::Convergence, View::Multipliers, View::Parameters],
};

struct State {
    lambda: f64,
    projection: TypedProx,
}

fn projection(setup: &Setup) -> TypedProx {
    TypedProx::projection(setup, InnerConstraint::all(setup.problem.constraints()))
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        Step { parameters: vec![(key::LAMBDA, self.lambda)], ..Step::to(&setup.start) }
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let (problem, lambda) = (&setup.problem, self.lambda);
        let ahead = along(x, -1.0 / lambda, problem.operator(x).gradient.as_slice());
        let mut step = Step {
            parameters: vec![(key::LAMBDA, lambda)],
            multipliers: vec![0.0; problem.constraints().len()],
            ..Step::to(&ahead)
        };
        let spent = self.projection.inner_evaluations().unwrap_or(0);
        if problem.violation(&ahead) != 0.0 && ahead.iter().all(|v| v.is_finite()) {
            step.x = self.projection.prox(1.0, &ahead, &ahead)?;
            step.multipliers = self.projection.multipliers().iter().map(|mu| lambda * mu).collect();
        }
        let inner = self.projection.inner_evaluations().unwrap_or(0) - spent;
        step.own_evaluations = Some(Evaluations { function: 1, gradient: 1, hessian: 0, inner });
        step.lists = vec![(key::UNPROJECTED, ahead)];
        self.lambda = next_lambda(&setup.settings, lambda);
        Ok(step)
    }
}

impl Method for ProjectedStep {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn takes_fields(&self) -> bool {
        true
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        // An explicit step needs λ above half the rate at which T changes.
        let rate = problem.jacobian(problem.plain_start()).norm();
        match rate {
            1e-30..0.02 | 2.0..1e30 => settings.suggest(key::LAMBDA, rounded(rate)),
            _ => scale_default_lambda(settings, problem, 1.0),
        }
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State { lambda: setup.settings.number(key::LAMBDA), projection: projection(setup) })
    }

    fn remarks(&self, setup: &Setup) -> Vec<Text> {
        Vec::from_iter(projection(setup).inner_evaluations().map(|_| fallback_note(text!("The projection"))))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let rule = if context.problem().is_field() {
            text!("$y ← x − T(x)/λ$")
        } else {
            text!("$y ← x − ∇f(x)/λ$")
        };
        vec![
            context.line(rule, |step| text!("$y = {}$", step.vector(key::UNPROJECTED))),
            context.iterate_line(text!("$x ← proj(y)$")),
            context.factor_line(key::LAMBDA, key::LAMBDA_FACTOR),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, [.., first, second, third]) = (context.problem(), &context.steps[..=context.k]) else {
            return Vec::new();
        };
        let change = problem.operator(&second.x).gradient - problem.operator(&first.x).gradient;
        let along_step = change.dot(&Vector::from_vec(difference(&second.x, &first.x)));
        let hypotheses = [
            Hypothesis::new(
                text!("$‖ΔT‖² ≤ 2λ ΔTᵀΔx$, which a turning field lacks"),
                change.norm_squared() <= 2.0 * third.get(key::LAMBDA) * along_step,
            ),
            Hypothesis::new(text!("a convex set"), problem.has_convex_set()),
            Hypothesis::new(text!("a fixed $λ$"), second.get(key::LAMBDA) == third.get(key::LAMBDA)),
        ];
        let sides = [distance(&third.x, &second.x), distance(&second.x, &first.x)];
        let claim = text!("$‖xᵏ − xᵏ⁻¹‖ ≤ ‖xᵏ⁻¹ − xᵏ⁻²‖$");
        vec![
            Guarantee::new(text!("The steps never lengthen"), claim, sides, 1e-12 * largest(&first.x).max(1.0))
                .of_iterates()
                .given(&hypotheses),
        ]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, ahead) = (context.solving(), context.solving().vector(key::UNPROJECTED).to_vec());
        if ahead.is_empty() || ahead == step.x {
            return Vec::new();
        }
        vec![
            Mark::Arrow { from: context.before().x.clone(), to: ahead.clone(), label: text!("explicit step") },
            Mark::Guide { points: vec![ahead, step.x.clone()], label: text!("projection") },
        ]
    }
}
