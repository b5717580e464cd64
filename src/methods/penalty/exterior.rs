//! Exterior penalties: minimise f + β Σ vᵢᵖ, where vᵢ is the violation, and raise β. With p = 2 (Courant) the
//! solution is reached only as β → ∞; with p = 1 (Zangwill, Pietrzykowski) at a finite β, but the subproblem has kinks.

use super::{FAMILY, beta_factor_option};
use crate::kernels::{Excess, Hinge};
use crate::methods::penalised::{Penalty, SAFEGUARDS, beta_option, path_of_minimisers, penalised};
use crate::methods::*;
use crate::numerics::Subproblem;
use crate::problem::Problem;
use crate::text::{Text, text};
use std::rc::Rc;

pub struct ExteriorPenalty;

static INFO: MethodInfo = MethodInfo {
    id: "exterior-penalty",
    name: "Exterior penalty",
    family: FAMILY,
    authors: "Courant; Zangwill; Pietrzykowski",
    summary: "Charges $β$ for each violation or its square, and comes in from outside as $β$ grows.",
    subproblem: "$f + β ∑ vᵢᵖ$",
    options: &[
        beta_option("Weight of the penalty."),
        OptionInfo::new(
            key::POWER,
            "$p$",
            "The power of the violation: 1 is exact, and 2 is smooth.",
            Domain::Whole { default: 2, range: [1, 2] },
        )
        .prominent(),
        beta_factor_option(10.0),
        SAFEGUARDS,
    ],
    views: &[View::Image, View::Condition, View::Penalty, View::Convergence, View::Multipliers, View::Dual],
};

struct State {
    exact: bool,
    beta: f64,
}

fn is_exact(settings: &Settings) -> bool {
    settings.number(key::POWER) == 1.0
}

impl Penalty for State {
    fn subproblem(&self, problem: &Problem, _: &[f64]) -> Subproblem {
        penalised(problem, |_, constraint| match self.exact {
            true => Rc::new(Hinge { weight: self.beta, equality: constraint.equality }),
            false => Rc::new(Excess::squared(self.beta, constraint.equality)),
        })
    }

    fn parameters(&self) -> Vec<(Key, f64)> {
        vec![(key::BETA, self.beta)]
    }

    fn rewards_slack(&self) -> bool {
        false
    }

    fn stiffen(&mut self, factor: f64) -> Text {
        self.beta *= factor;
        text!("$β$ was raised to ${}$", self.beta)
    }
}

fn kink_note() -> Text {
    text!(
        "Newton's method cannot stop on a kink. So each kink is rounded, and the method of multipliers shifts the rounding until the minimiser lies exactly on the kink."
    )
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        self.at_start(setup)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let mut step = self.solve(setup, x)?;
        step.notes.extend((self.exact && !setup.problem.constraints().is_empty()).then(kink_note));
        self.beta *= setup.settings.number(key::BETA_FACTOR);
        Ok(step)
    }

    fn stall_reason(&self, setup: &Setup, _: &Step) -> Option<Text> {
        (setup.settings.number(key::BETA_FACTOR) == 1.0)
            .then(|| text!("With a $β$ factor of 1, a penalty that is too weak stays so."))
    }
}

impl Method for ExteriorPenalty {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn adjust(&self, settings: &mut Settings, _: &Problem) -> Result<(), Text> {
        if is_exact(settings) {
            // A threshold needs only to be passed, and small strides show where it lies.
            settings.suggest(key::BETA_FACTOR, 2.0);
        }
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State { exact: is_exact(&setup.settings), beta: setup.settings.number(key::BETA) })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (solve, update) = match is_exact(&context.setup.settings) {
            true => (text!("$x ← argmin f + β ∑ vᵢ$"), text!("$μᵢ ←$ the slope of $βvᵢ$ that balances $∇f$")),
            false => (text!("$x ← argmin f + β ∑ vᵢ²$"), text!("$μᵢ ← 2β max(0, gᵢ)$, or $2βhᵢ$")),
        };
        let violation = context
            .line(text!("with $vᵢ = max(0, gᵢ)$, or $|hᵢ|$"), |step| text!("$max vᵢ = {}$", step.violation));
        vec![
            context.iterate_line(solve),
            violation,
            context.multiplier_line(update),
            context.factor_line(key::BETA, key::BETA_FACTOR),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, step) = (context.problem(), context.step());
        let (convex, f) = ([Hypothesis::convex(problem)], |x: &[f64]| problem.objective().slope(x));
        let mut guarantees = Vec::new();
        if let Some(solution) = context.solution().filter(|_| !problem.constraints().is_empty()) {
            let (here, best) = (f(&step.x), f(&solution.x));
            let below = Guarantee::new(
                text!("The value comes from below"),
                text!("$f(xᵏ) ≤ f*$"),
                [here.value, best.value],
                context.slack(&here),
            )
            .of_iterates();
            guarantees.push(below.given(&convex));
            if is_exact(&context.setup.settings) {
                let needed = crate::numerics::largest(&solution.multipliers);
                let passes = Guarantee::new(
                    text!("$β$ passes the threshold of exactness"),
                    text!("$max |μᵢ*| ≤ β$"),
                    [needed, step.get(key::BETA)],
                    1e-9 * needed,
                );
                guarantees.push(passes.eventually(true).given(&convex));
            }
        }
        if context.k > 1 {
            let power = context.setup.settings.number(key::POWER);
            let total = |x: &[f64]| {
                problem.constraints().iter().map(|c| c.violation(c.function.value(x)).powf(power)).sum::<f64>()
            };
            let sides = [total(&step.x), total(&context.steps[context.k - 1].x)];
            guarantees.push(
                Guarantee::new(
                    text!("The violation never grows"),
                    text!("$∑ vᵢ(xᵏ)ᵖ ≤ ∑ vᵢ(xᵏ⁻¹)ᵖ$"),
                    sides,
                    1e-9 * sides[1] + 1e-14,
                )
                .of_iterates()
                .given(&convex),
            );
        }
        guarantees
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        if is_exact(&context.setup.settings) {
            return Vec::new();
        }
        let at = |r: f64| State { exact: false, beta: 1.0 / r }.subproblem(context.problem(), &[]);
        path_of_minimisers(
            context,
            1.0 / context.solving().get(key::BETA),
            30.0 / context.setup.settings.number(key::BETA),
            at,
            text!("$β → ∞$"),
        )
    }

    fn baseline(&self, setup: &Setup) -> Option<BaselineRun> {
        let options = [(key::R, 0.5 / setup.settings.number(key::BETA)), (key::R_FACTOR, 1.0)];
        let options = options.into_iter().map(|(name, value)| (name.name().into(), value.into())).collect();
        (!is_exact(&setup.settings)).then(|| BaselineRun {
            label: text!("multipliers, $r$ fixed"),
            method: "multipliers",
            options,
        })
    }
}
