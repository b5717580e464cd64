//! The barrier method of Frisch, Carroll, and Fiacco and McCormick: minimise f + r Σ b(gᵢ) inside the feasible set,
//! and shrink r. Its minimisers form the central path. Equalities stay constraints of the subproblem.

use super::saddle::solve_past_saddle;
use super::{FAMILY, duality_gap};
use crate::kernels::{self, Term};
use crate::methods::penalised::{
    Penalty, SAFEGUARDS, follow_minimisers, path_of_minimisers, penalised, r_factor_option, r_option,
};
use crate::methods::*;
use crate::numerics::{Outcome, Subproblem, enter_domain, minimize};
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
        SAFEGUARDS,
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
        penalised(problem, |_, constraint| if constraint.equality { Rc::new(kernels::Equality) } else { term.clone() })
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

/// The central path of the logarithmic barrier from `largest_r` down, and its point at `r`, for a method that only
/// comes near it.
pub fn central_path(context: &StepContext, r: f64, largest_r: f64) -> Vec<Mark> {
    /// With more variables, finding the path would take far longer than the run.
    const MOST_VARIABLES: usize = 12;
    let problem = context.problem();
    if problem.dimension() > MOST_VARIABLES || !problem.recession().receding.is_empty() {
        return Vec::new();
    }
    let at = |r| State(kernels::Barrier { inverse: false, r }).subproblem(problem, &[]);
    let descent = enter_domain(&at(r), &context.solving().x).map(|inside| minimize(&at(r), &inside));
    let Some(descent) = descent.filter(|descent| descent.outcome == Outcome::Minimum) else { return Vec::new() };
    vec![
        Mark::Minimisers {
            points: follow_minimisers(problem, descent.end(), r, largest_r, at),
            label: text!("central path"),
        },
        Mark::Point { at: descent.end().to_vec(), label: text!("$x(r)$") },
    ]
}

impl Method for Barrier {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State::new(&setup.settings, setup.settings.number(key::R)))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (solve, update) = match context.setup.settings.word(key::KIND) {
            word if word == "log" => (text!("$x ← argmin f − r ∑ ln(−gᵢ)$"), text!("$μᵢ ← −r/gᵢ$")),
            _ => (text!("$x ← argmin f − r ∑ 1/gᵢ$"), text!("$μᵢ ← r/gᵢ²$")),
        };
        let solve = if context.problem().has_equality() { text!("{}, subject to $h = 0$", solve) } else { solve };
        vec![context.iterate_line(solve), context.multiplier_line(update), context.factor_line(key::R, key::R_FACTOR)]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, step) = (context.problem(), context.step());
        let inequalities = problem.constraints().iter().filter(|constraint| !constraint.equality);
        let Some(worst) = inequalities.map(|g| g.function.value(&step.x)).reduce(f64::max) else { return Vec::new() };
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
