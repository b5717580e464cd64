//! Murray and Overton's projected Lagrangian method: Han's model with an estimate of the active set held as
//! equalities, solved in the range and the null space of their Jacobian.

use super::*;
use crate::numerics::{along, damped_bfgs};
use crate::problem::Basis;

pub struct MurrayOverton;

static INFO: MethodInfo = MethodInfo {
    id: "murray-overton",
    name: "Murray–Overton",
    family: FAMILY,
    authors: "Murray and Overton",
    summary: "Guesses the active $fᵢ$, steps onto the ridge where they are level, and then along it by a quadratic model.",
    subproblem: "model",
    options: &[],
    views: LINE_VIEWS,
};

struct State {
    b: Matrix,
    /// The pieces that carried weight in the last step.
    held: Vec<usize>,
}

/// The two parts of the step that keeps the `members` level, and their weights. Dependent ones are taken out.
fn level_step(here: &Linearisation, members: &mut Vec<usize>, b: &Matrix) -> Option<([Vector; 2], Vec<f64>)> {
    let (n, first) = (here.x.len(), members[0]);
    let mut basis = Basis::default();
    members.retain(|&i| i == first || basis.push(&(here.gradient(i) - here.gradient(first))));
    let across = basis.shortest(&members[1..].iter().map(|&i| here.gap(i) - here.gap(first)).collect::<Vec<_>>(), n);
    let ridge = basis.complement(n);
    let onward =
        -&ridge * (ridge.tr_mul(b) * &ridge).cholesky()?.solve(&ridge.tr_mul(&(here.gradient(first) + b * &across)));
    let mut weights = basis.fit(&-(here.gradient(first) + b * (&across + &onward)));
    weights.insert(0, 1.0 - weights.iter().sum::<f64>());
    Some(([across, onward], weights))
}

struct Direction {
    step: Vector,
    /// The part of the step that levels the active pieces.
    across: Vector,
    weights: Vec<f64>,
    /// Whether the equalities gave no way down, so that Han's inequalities chose.
    is_fallback: bool,
}

impl State {
    fn direction(&self, here: &Linearisation) -> Option<Direction> {
        // The line search ends on kinks, so a piece that is nearly at the top has just been met.
        let met = here.active(1e-6 * here.gradient(here.active(0.0)[0]).norm() * here.size());
        let estimate: Vec<usize> =
            here.active(f64::INFINITY).into_iter().filter(|i| met.contains(i) || self.held.contains(i)).collect();
        let mut members = estimate.clone();
        while let Some(([across, onward], weights)) = level_step(here, &mut members, &self.b) {
            let lowest = (0..weights.len()).min_by(|&a, &b| weights[a].total_cmp(&weights[b]))?;
            if weights[lowest] < 0.0 {
                members.remove(lowest);
                continue;
            }
            let step = &across + onward;
            let level = here.gradient(members[0]).dot(&step) - here.gap(members[0]);
            if met.iter().all(|&i| members.contains(&i) || here.gradient(i).dot(&step) - here.gap(i) <= 0.5 * level) {
                return Some(Direction { step, across, weights: here.spread(&members, &weights), is_fallback: false });
            }
            break;
        }
        // At a degenerate point, dropping one piece at a time can leave one rising. The inequalities then choose.
        let (step, weights) = here.solve_model(&estimate, Some(&self.b))?;
        Some(Direction { step, across: Vector::zeros(here.x.len()), weights, is_fallback: true })
    }
}

impl MinimaxStepper for State {
    fn step_from(&mut self, setup: &Setup, here: &Linearisation) -> Result<(Step, Linearisation), Ending> {
        let Direction { step: p, across, weights, is_fallback } = self.direction(here).ok_or_else(no_descent)?;
        let required = here.top - 0.1 * p.dot(&(&self.b * &p)) + 2.0 * here.noise;
        let (t, next) = match Linearisation::at(&setup.problem, along(&here.x, 1.0, p.as_slice()))
            .filter(|full| full.top <= required)
        {
            Some(full) => (1.0, full),
            None => here.search(setup, &p, 0.5, 1e-8)?,
        };
        self.held = (0..weights.len()).filter(|&i| weights[i] > 0.0).collect();
        let model = here.model(&self.held, Some(&self.b), &p);
        let lists = vec![(key::RANGE_AND_NULL_LENGTHS, vec![across.norm(), (&p - &across).norm()])];
        damped_bfgs(&mut self.b, &(p * t), &(next.combination(&weights) - here.combination(&weights)));
        let fallback = text!(
            "The point is degenerate: holding the active $fᵢ$ level leaves one of them rising. The step is that of Han's quadratic programme."
        );
        let notes = Vec::from_iter(is_fallback.then_some(fallback));
        Ok((Step { weights, model, lists, notes, parameters: vec![(key::T, t)], ..Step::default() }, next))
    }
}

impl Method for MurrayOverton {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_free_maximum(problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        stepper(State { b: identity(setup), held: Vec::new() })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let length = |step: &Step, part: usize| step.vector(key::RANGE_AND_NULL_LENGTHS)[part];
        vec![
            weights_line(context, text!("guess the active $fᵢ$; drop any with $uᵢ < 0$")),
            context.line(text!("$p ←$ the shortest step that levels them"), |step| {
                text!("length ${}$", length(step, 0))
            }),
            context.line(text!("add the model's minimiser along their ridge"), |step| {
                text!("length ${}$", length(step, 1))
            }),
            context.line(text!("$t ← 1$ if $φ$ falls enough, or else search $φ$"), |step| {
                text!("$t = {}$", step.get(key::T))
            }),
            context.iterate_line(text!("$x ← x + tp$, and update $B$")),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        vec![descends(context)]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        model_marks(context)
    }
}
