//! Brito's interior and infeasible proximal methods. The distance is taken between slacks, and has a wall where one
//! vanishes, so a step needs no constraints. Active slacks soon fall far below the rounding of b − Ax, so they are
//! carried as state.

mod explain;

use super::polyhedron::{DISTANCE, KERNEL, MU, NU, Polyhedron, needs_linear_constraints};
use super::*;
use crate::kernels::{Barrier, Distance, Form, Slack, SlackCost};
use crate::numerics::{Constrained, InnerConstraint, Subproblem, along, difference, enter_domain};
use std::rc::Rc;

pub struct InteriorProximal;
pub struct InfeasibleProximal;

const AUTHORS: &str = "Brito; Auslender, Teboulle and Ben-Tiba";
const SUBPROBLEM: &str = "$f + λ∑ d(yᵢ, yᵢᵏ)$";

static INTERIOR: MethodInfo = MethodInfo {
    id: "interior-proximal",
    name: "Interior proximal",
    family: FAMILY,
    authors: AUTHORS,
    summary: "Measures a step by how it changes the slacks. The distance's balls flatten against the walls, so no iterate leaves the polygon.",
    subproblem: SUBPROBLEM,
    options: &[lambda_option(0.25, "Larger takes shorter steps."), DISTANCE, KERNEL, lambda_factor_option(1.0), MU, NU],
    views: &[View::Kernel, View::Slacks, View::Fejer, View::Convergence, View::Multipliers, View::Parameters],
};

static INFEASIBLE: MethodInfo = MethodInfo {
    id: "infeasible-proximal",
    name: "Infeasible proximal",
    family: FAMILY,
    authors: AUTHORS,
    summary: "Works inside a larger polygon that closes in on the true one, so it can start anywhere and needs no interior.",
    subproblem: SUBPROBLEM,
    options: &[
        LAMBDA,
        OptionInfo::number(
            key::SHRINK,
            "Shrink",
            "Multiplies the margin $δ$.",
            Range { default: 0.5, ends: [0.0, 1.0], open: [true; 2], slider: [0.05, 0.95] },
        )
        .prominent(),
        OptionInfo { prominent: false, ..DISTANCE },
        OptionInfo { prominent: false, ..KERNEL },
        lambda_factor_option(0.8),
        MU,
        NU,
        OptionInfo::number(
            key::TIKHONOV,
            "Tikhonov",
            "The first weight of a Euclidean term, which then halves.",
            Range { default: 0.0, ends: [0.0, 1e30], open: [false; 2], slider: [0.0, 5.0] },
        ),
    ],
    views: &[View::Convergence, View::Slacks, View::Kernel, View::Multipliers, View::Parameters],
};

struct State {
    polyhedron: Polyhedron,
    lambda: f64,
    tikhonov: f64,
    slacks: Vec<f64>,
    /// By how much each row is relaxed: δ, or 0 in the interior method.
    shifts: Vec<f64>,
    multipliers: Vec<f64>,
    /// For the interior method, the point strictly inside from which it began.
    inside: Option<Vec<f64>>,
    relaxed: bool,
}

impl State {
    fn new(setup: &Setup, relaxed: bool) -> Self {
        let (polyhedron, settings) = (Polyhedron::of(&setup.problem), &setup.settings);
        let barrier = Rc::new(Barrier { inverse: false, r: 1.0 });
        let constraints = polyhedron
            .rows
            .iter()
            .fold(Subproblem::default(), |sum, row| sum.plus_term(&row.function, barrier.clone()));
        let inside = if relaxed { None } else { enter_domain(&constraints, &setup.start) };
        let room = polyhedron.slacks(inside.as_ref().unwrap_or(&setup.start));
        let slacks: Vec<f64> =
            room.iter().map(|y| if relaxed { y.max(0.0) + 1.0 } else { y.max(Distance::FLOOR) }).collect();
        let shifts = room.iter().map(|y| if relaxed { 1.0 - y.min(0.0) } else { 0.0 }).collect();
        let tikhonov = if relaxed { settings.number(key::TIKHONOV) } else { 0.0 };
        Self {
            polyhedron,
            lambda: settings.number(key::LAMBDA),
            tikhonov,
            slacks,
            shifts,
            multipliers: Vec::new(),
            inside,
            relaxed,
        }
    }

    /// The step's subproblem from `x`, as the part without walls and a toll for each row.
    fn parts(&self, setup: &Setup, x: &[f64]) -> (Subproblem, Vec<SlackCost>) {
        let (distance, objective) = (distance_of(&setup.settings), Subproblem::of(setup.problem.objective()));
        let shrink = if self.relaxed { setup.settings.number(key::SHRINK) } else { 1.0 };
        let slack_cost =
            |(&from, shift): (&f64, &f64)| SlackCost { distance, weight: self.lambda, from, shift: shrink * shift };
        let weight = self.lambda * (self.tikhonov + self.polyhedron.euclidean);
        (
            if weight > 0.0 { objective.plus_proximal(weight, x) } else { objective },
            self.slacks.iter().zip(&self.shifts).map(slack_cost).collect(),
        )
    }

    fn record(&self, x: &[f64], subproblem: Option<Subproblem>) -> Step {
        let mut step = Step {
            parameters: vec![(key::LAMBDA, self.lambda)],
            lists: vec![(key::SLACKS, self.slacks.clone())],
            subproblem,
            ..Step::to(x)
        };
        if self.relaxed {
            step.parameters.push((key::DELTA, largest(&self.shifts)));
            step.lists.push((key::SHIFTS, self.shifts.clone()));
        }
        step
    }

    fn shown(&self, setup: &Setup, x: &[f64]) -> Option<Subproblem> {
        let (sum, slack_costs) = self.parts(setup, x);
        (!setup.problem.is_field()).then(|| self.polyhedron.with_slack_costs(sum, &slack_costs))
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        self.record(&setup.start, self.shown(setup, &setup.start).filter(|_| self.relaxed || self.inside.is_some()))
    }

    fn step(&mut self, setup: &Setup, from: &[f64]) -> Result<Step, Ending> {
        let (problem, is_first) = (&setup.problem, self.multipliers.is_empty() && from == setup.start);
        if !self.relaxed && self.inside.is_none() {
            return Err(Ending::stalled(text!(
                "No point was found strictly inside the constraints. {} needs none.",
                crate::methods::method_name("infeasible-proximal")
            )));
        }
        let x = self.inside.as_deref().filter(|_| is_first).unwrap_or(from).to_vec();
        let ((sum, slack_costs), shown) = (self.parts(setup, &x), self.shown(setup, &x));
        let constraint = |(row, &slack_cost): (&polyhedron::Row, &SlackCost)| InnerConstraint {
            function: row.function.clone(),
            slack: Slack::Priced(slack_cost),
        };
        let constraints: &[InnerConstraint] =
            &self.polyhedron.rows.iter().zip(&slack_costs).map(constraint).collect::<Vec<_>>();
        let solution =
            Constrained { field: problem.is_field().then_some(problem), sum, constraints }.solve(&x, &self.multipliers);
        let mut solution = solved(setup, solution)?;
        if let Some(inside) = &self.inside {
            // Rounding may put x a hair beyond a wall that its slack is inside of.
            let nudged = [0.0, 1e-16, 1e-15, 1e-14, 1e-13, 1e-12]
                .map(|share| along(&solution.x, share, &difference(inside, &solution.x)));
            solution.x = nudged.into_iter().find(|x| problem.violation(x) == 0.0).unwrap_or(solution.x);
        }
        (self.slacks, self.shifts) =
            (solution.slacks.clone(), slack_costs.iter().map(|slack_cost| slack_cost.shift).collect());

        let mut step = self.record(&solution.x, shown);
        (step.multipliers, step.unfinished) =
            (self.polyhedron.multipliers(problem, &solution.multipliers), is_unfinished(&solution));
        if x != from {
            step.notes.push(text!(
                "The start is not strictly inside the constraints, so it was first moved to ${}$.",
                &x[..]
            ));
            step.via = Some(x);
        }
        if is_first && self.polyhedron.euclidean > 0.0 {
            step.notes.push(text!("The constraints leave a direction free ($A$ lacks full rank), so a small Euclidean term is added to the distance."));
        }
        (self.lambda, self.tikhonov) = (next_lambda(&setup.settings, self.lambda), self.tikhonov / 2.0);
        self.multipliers = solution.multipliers;
        Ok(step)
    }
}

/// ν is by default large enough for the promise, whatever the kernel.
fn adjust(settings: &mut Settings, problem: &Problem) {
    if let Distance { form: Form::Homogeneous { mu, .. }, kernel } = distance_of(settings) {
        settings.suggest(key::NU, mu * (kernel.jet(1.0).curvature.floor() + 1.0));
    }
    scale_default_lambda(settings, problem, Polyhedron::of(problem).metric());
}

macro_rules! method {
    ($name:ident, $info:ident, $relaxed:literal) => {
        impl Method for $name {
            fn info(&self) -> &'static MethodInfo {
                &$info
            }

            fn takes_fields(&self) -> bool {
                true
            }

            fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
                let no_interior = || text!("it stays strictly inside, and an equality leaves no inside.");
                needs_linear_constraints(problem).or_else(|| (!$relaxed && problem.has_equality()).then(no_interior))
            }

            fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
                adjust(settings, problem);
                Ok(())
            }

            fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
                Box::new(State::new(setup, $relaxed))
            }

            fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
                explain::pseudocode(context, $relaxed)
            }

            fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
                if $relaxed { explain::relaxed_guarantees(context) } else { explain::interior_guarantees(context) }
            }

            fn marks(&self, context: &StepContext) -> Vec<Mark> {
                if $relaxed { explain::polygons(context) } else { explain::balls(context) }
            }

            fn chart<'a>(&self, view: View, context: &StepContext<'a>) -> Option<Chart<'a>> {
                explain::chart(view, context)
            }
        }
    };
}

method!(InteriorProximal, INTERIOR, false);
method!(InfeasibleProximal, INFEASIBLE, true);
