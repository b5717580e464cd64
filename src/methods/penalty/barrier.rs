//! The barrier method of Frisch, Carroll, and Fiacco and McCormick: minimise f + r Σ b(gᵢ) inside the feasible set,
//! and shrink r. Its minimisers form the central path.

use super::saddle::solve_past_saddle;
use super::{FAMILY, duality_gap};
use crate::kernels::{self, Term};
use crate::methods::penalised::{Penalty, path_of_minimisers, penalised, r_factor_option, r_option};
use crate::methods::*;
use crate::numerics::Subproblem;
use crate::problem::Problem;
use crate::text::{Text, text};
use std::rc::Rc;

pub struct Barrier;

static INFO: MethodInfo = MethodInfo {
    id: "barrier",
    name: "Barrier",
    family: FAMILY,
    authors: "Frisch; Carroll; Fiacco and McCormick",
    summary: "Keeps the iterates strictly inside with a wall of weight $r$, and follows the central path as $r$ shrinks.",
    subproblem: "$f + r ∑ b(gᵢ)$",
    options: &[
        r_option("Weight of the barrier."),
        OptionInfo::new(key::KIND, "$b$", "The barrier: $−ln(−y)$ or $−1/y$.", Domain::Choice(&["log", "inverse"]))
            .prominent(),
        r_factor_option(0.2),
    ],
    views: &[View::Penalty, View::Convergence, View::Multipliers, View::Dual, View::Condition, View::Image],
};

#[derive(Clone)]
struct State(kernels::Barrier);

impl State {
    fn new(settings: &Settings, r: f64) -> Self {
        Self(kernels::Barrier { inverse: settings.word(key::KIND) == "inverse", r })
    }
}

impl Penalty for State {
    fn subproblem(&self, problem: &Problem, _: &[f64]) -> Subproblem {
        let term: Rc<dyn Term> = Rc::new(self.0);
        penalised(problem, |_, _| term.clone())
    }

    fn parameters(&self) -> Vec<(Key, f64)> {
        vec![(key::R, self.0.r)]
    }

    fn rewards_slack(&self) -> bool {
        true
    }

    fn stiffen(&mut self, factor: f64) -> Text {
        self.0.r /= factor;
        text!("$r$ was lowered to ${}$", self.0.r)
    }

    fn outside_domain(&self, inside: Option<&[f64]>) -> Text {
        match inside {
            Some(x) => text!("The start is not strictly feasible, so an interior point was found first: ${}$.", x),
            None => text!(
                "A barrier needs a strictly feasible point, and none was found. An exterior or multiplier method needs none."
            ),
        }
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        self.at_start(setup)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let step = solve_past_saddle(self, |state| &mut state.0.r, setup, x)?;
        self.0.r *= setup.settings.number(key::R_FACTOR);
        Ok(step)
    }

    fn stall_reason(&self, setup: &Setup, _: &Step) -> Option<Text> {
        (setup.settings.number(key::R_FACTOR) == 1.0)
            .then(|| text!("With an $r$ factor of 1, the barrier never fades."))
    }
}

impl Method for Barrier {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        problem.has_equality().then(|| text!("an equality leaves no interior for a barrier to stay in."))
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State::new(&setup.settings, setup.settings.number(key::R)))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (solve, update) = match context.setup.settings.word(key::KIND) {
            word if word == "log" => (text!("$x ← argmin f − r ∑ ln(−gᵢ)$"), text!("$μᵢ ← −r/gᵢ$")),
            _ => (text!("$x ← argmin f − r ∑ 1/gᵢ$"), text!("$μᵢ ← r/gᵢ²$")),
        };
        vec![context.iterate_line(solve), context.multiplier_line(update), context.factor_line(key::R, key::R_FACTOR)]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, step) = (context.problem(), context.step());
        let Some(worst) = problem.constraint_values(&step.x).into_iter().reduce(f64::max) else { return Vec::new() };
        let inside = Guarantee::new(text!("The iterates stay inside"), text!("$max gᵢ(xᵏ) ≤ 0$"), [worst, 0.0], 0.0)
            .of_iterates();
        let claim = if context.setup.settings.word(key::KIND) == "log" {
            text!("$f(xᵏ) − f* ≤ m r$")
        } else {
            text!("$f(xᵏ) − f* ≤ r ∑ 1/|gᵢ|$")
        };
        duality_gap(context, claim).into_iter().chain([inside]).collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let settings = &context.setup.settings;
        let at = |r| State::new(settings, r).subproblem(context.problem(), &[]);
        path_of_minimisers(
            context,
            context.solving().get(key::R),
            300.0 * settings.number(key::R),
            at,
            text!("central path"),
        )
    }
}
