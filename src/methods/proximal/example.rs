//! Korpelevich's extragradient method: look ahead along −T, and step by the T found there.

use super::*;
use crate::numerics::along;

pub struct Extragradient;

/// The name under which a step records its trial point.
const AHEAD: Key = Key::new("ahead");

static INFO: MethodInfo = MethodInfo {
    id: "extragradient",
    name: "Extragradient",
    family: FAMILY,
    authors: "Korpelevich",
    summary: "Looks ahead along $−T$, and steps by the $T$ that it finds there.",
    subproblem: "",
    options: &[lambda_option(2.0, "Each step is $T/λ$.")],
    views: &[View::Convergence],
};

impl Method for Extragradient {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn takes_fields(&self) -> bool {
        true
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_no_constraints(problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State { lambda: setup.settings.number(key::LAMBDA) })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        vec![
            context.line(text!("$y ← x − T(x)/λ$"), |step| text!("$y = {}$", step.vector(AHEAD))),
            context.iterate_line(text!("$x ← x − T(y)/λ$")),
        ]
    }
}

struct State {
    lambda: f64,
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        Step::to(&setup.start)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let against = |at: &[f64]| along(x, -1.0 / self.lambda, setup.problem.operator(at).gradient.as_slice());
        let ahead = against(x);
        let next = against(&ahead);
        Ok(Step { lists: vec![(AHEAD, ahead)], ..Step::to(&next) })
    }
}
