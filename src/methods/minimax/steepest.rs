//! Demyanov's steepest descent: move against the point nearest 0 in the hull of the ε-active gradients.

use super::*;

pub struct Steepest;

static INFO: MethodInfo = MethodInfo {
    id: "minimax-steepest",
    name: "Steepest descent on φ",
    family: FAMILY,
    authors: "Demyanov",
    summary: "Moves against the shortest combination of the gradients that are within $ε$ of active. With $ε = 0$ it can jam at a kink.",
    subproblem: "",
    options: &[epsilon_option(0.5, [0.0, 1e30], [0.0, 2.0])],
    views: VIEWS,
};

struct State {
    /// The length of the last move, as a guess at the next.
    stride: f64,
}

/// The weights of the nearest point, and the ε that gave them. An ε that is large beside the descent that it leaves
/// would stop the method short, so it is cut down.
fn nearest(here: &Linearisation, mut epsilon: f64) -> (Vec<f64>, f64) {
    loop {
        let active = here.active(epsilon);
        let weights = here.nearest_weights(&active);
        let allowed = 0.1 * here.combination(&weights).norm() * here.size();
        let widest = here.gap(active[active.len() - 1]);
        if widest <= allowed.max(8.0 * here.noise) {
            return (weights, epsilon.min(allowed));
        }
        epsilon = if widest > 16.0 * here.noise { 0.5 * widest } else { 0.0 };
    }
}

impl MinimaxStepper for State {
    fn step_from(&mut self, setup: &Setup, here: &Linearisation) -> Result<(Step, Linearisation), Ending> {
        let (weights, epsilon) = nearest(here, setup.settings.number(key::EPSILON));
        let direction = here.descent(&weights);
        let (t, next) = here.search(setup, &direction, self.stride / direction.norm(), 4.0 * f64::EPSILON)?;
        self.stride = (t * direction.norm()).max(1e-3 * self.stride).max(1e-14);
        Ok((Step { weights, parameters: vec![(key::EPSILON, epsilon), (key::T, t)], ..Step::default() }, next))
    }

    fn at_start(&self, setup: &Setup) -> Step {
        Step { parameters: vec![(key::EPSILON, setup.settings.number(key::EPSILON))], ..Step::to(&setup.start) }
    }

    fn stall_reason(&self, setup: &Setup) -> Option<Text> {
        (setup.settings.number(key::EPSILON) == 0.0)
            .then(|| text!("With $ε = 0$ the method has jammed: each step ends at a kink that it did not see coming."))
    }
}

impl Method for Steepest {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_free_maximum(problem)
    }

    fn begin(&self, _: &Setup) -> Box<dyn Stepper> {
        stepper(State { stride: 0.5 })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        vec![
            context
                .line(text!("take the $fᵢ$ within $ε$ of $φ$; cut $ε$ if they leave too little descent"), |step| {
                    text!("$ε = {}$", step.get(key::EPSILON))
                }),
            weights_line(context, text!("$v ← ∑ uᵢ∇fᵢ$, the point of their hull nearest 0")),
            context.line(text!("$t ← argmin φ(x − tv)$"), |step| text!("$t = {}$", step.get(key::T))),
            context.iterate_line(text!("$x ← x − tv$")),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        vec![descends(context)]
    }
}
