//! Projections onto each set in turn, to find a point in all of them.
//!
//! Von Neumann, *Functional Operators II* (1950); Bregman, Soviet Math. Dokl. 6 (1965). With the corrections of Boyle
//! and Dykstra, Lecture Notes in Statistics 37 (1986), the limit is the common point that is nearest to the start.

use super::*;
use crate::methods::splitting::{ProxOperator, TypedProx, fallback_note};
use crate::numerics::{InnerConstraint, largest, project};

pub struct AlternatingProjections;

const VARIANT: Key = Key::new("variant");
/// The point after each projection of the step, one after the other.
const PROJECTIONS: Key = Key::new("projections");
/// How far Dykstra's corrections moved, together.
const CORRECTION_CHANGE: Key = Key::new("correction_change");

static INFO: MethodInfo = MethodInfo {
    id: "alternating-projections",
    name: "Alternating projections",
    family: FAMILY,
    authors: "von Neumann; Bregman; Boyle and Dykstra",
    summary: "Projects onto each set in turn. That ends at some point of all the sets, and with Dykstra's corrections at the nearest one.",
    subproblem: "",
    options: &[OptionInfo::new(
        VARIANT,
        "Variant",
        "Dykstra's variant adds back what each projection took away the last time.",
        Domain::Choice(&["plain", "dykstra"]),
    )
    .prominent()],
    views: &[View::Convergence],
};

struct State {
    sets: Vec<TypedProx>,
    /// Dykstra's qᵢ; none in the plain variant.
    corrections: Vec<Vec<f64>>,
    has_settled: bool,
}

fn is_dykstra(settings: &Settings) -> bool {
    settings.word(VARIANT) == "dykstra"
}

fn sets(setup: &Setup) -> Vec<TypedProx> {
    let all = InnerConstraint::all(setup.problem.constraints()).into_iter();
    all.map(|constraint| TypedProx::projection(setup, vec![constraint])).collect()
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        Step::to(&setup.start)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let spent = |sets: &[TypedProx]| sets.iter().filter_map(ProxOperator::inner_evaluations).sum::<usize>();
        let (before, mut x, mut visited, mut change) = (spent(&self.sets), x.to_vec(), Vec::new(), 0.0);
        for (i, set) in self.sets.iter_mut().enumerate() {
            let y = self.corrections.get(i).map_or_else(|| x.clone(), |q| along(&x, 1.0, q));
            x = set.prox(1.0, &y, &x)?;
            if let Some(q) = self.corrections.get_mut(i) {
                change += distance(&std::mem::replace(q, difference(&y, &x)), q);
            }
            visited.extend(&x);
        }
        let hidden_move = change / setup.accuracy.scales(&x).amax();
        self.has_settled = hidden_move <= setup.accuracy.tolerance;
        Ok(Step {
            measures: Vec::from_iter((!self.corrections.is_empty()).then_some((CORRECTION_CHANGE, change))),
            via: (self.sets.len() == 2).then(|| visited[..x.len()].to_vec()),
            lists: vec![(PROJECTIONS, visited)],
            own_evaluations: Some(Evaluations {
                function: 1,
                inner: spent(&self.sets) - before,
                ..Evaluations::default()
            }),
            hidden_move,
            ..Step::to(&x)
        })
    }

    fn may_stop(&self) -> bool {
        self.has_settled
    }
}

/// The common point that is nearest to the start.
fn nearest(context: &StepContext) -> Option<Vec<f64>> {
    let problem = Some(context.problem()).filter(|problem| problem.has_convex_set() != Some(false))?;
    let found = project(&InnerConstraint::all(problem.constraints()), &context.setup.start, &[]);
    found.within.then_some(found.x)
}

impl Method for AlternatingProjections {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        let fits = problem.objective().is_constant() && !problem.constraints().is_empty();
        (!fits).then(|| text!("it seeks a point in some sets, so it needs constraints and a constant objective."))
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        let count = if is_dykstra(&setup.settings) { setup.problem.constraints().len() } else { 0 };
        Box::new(State { sets: sets(setup), corrections: vec![vec![0.0; setup.start.len()]; count], has_settled: true })
    }

    fn remarks(&self, setup: &Setup) -> Vec<Text> {
        let named = sets(setup).into_iter().zip(setup.problem.constraints());
        let iterative = named.filter(|(set, _)| set.inner_evaluations().is_some()).take(3);
        iterative.map(|(_, c)| fallback_note(text!("The projection onto the set of ${}$", c.name.as_str()))).collect()
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        if !is_dykstra(&context.setup.settings) {
            return vec![context.iterate_line(text!("for each set in turn, $x ← projᵢ(x)$"))];
        }
        vec![
            context.line(text!("for each set in turn, $y ← x + qᵢ$"), |_| Text::default()),
            context.iterate_line(text!("$x ← projᵢ(y)$")),
            context.line(text!("$qᵢ ← y − x$"), |step| text!("moved ${}$", step.get(CORRECTION_CHANGE))),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (start, step, Some(nearest)) = (&context.setup.start, context.step(), nearest(context)) else {
            return Vec::new();
        };
        let slack = 1e-9 * largest(start).max(largest(&nearest));
        let guarantee = if is_dykstra(&context.setup.settings) {
            let title = text!("It ends at the common point $x*$ that is nearest to the start");
            let is_last = context.solution().is_some() && context.k + 1 == context.steps.len();
            let allowed = (1e4 * slack).max(1e3 * context.setup.accuracy.tolerance * largest(&nearest));
            Guarantee::new(title, text!("$‖xᵏ − x*‖ ≈ 0$"), [distance(&step.x, &nearest), allowed], 0.0)
                .eventually(!is_last)
        } else {
            let sides = [step, context.before()].map(|step| distance(&step.x, &nearest));
            let title = text!("No step leads away from a solution (Fejér)");
            Guarantee::new(title, text!("$‖xᵏ − x*‖ ≤ ‖xᵏ⁻¹ − x*‖$"), sides, slack).of_iterates()
        };
        vec![guarantee.given(&[Hypothesis::new(text!("convex sets"), context.problem().has_convex_set())])]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, mut from) = (context.solving(), context.before().x.clone());
        let mut marks = Vec::new();
        for (to, constraint) in step.vector(PROJECTIONS).chunks(from.len()).zip(context.problem().constraints()).take(8)
        {
            let (from, label) =
                (std::mem::replace(&mut from, to.to_vec()), text!("onto ${}$", constraint.name.as_str()));
            marks.extend((from != to).then(|| Mark::Arrow { from, to: to.to_vec(), label }));
        }
        // The plain variant may stop at another point than the nearest.
        let is_missed = |at: &Vec<f64>| {
            context.solution().is_some_and(|end| distance(&end.x, at) > 1e-4 * distance(&context.setup.start, at))
        };
        marks.extend(
            nearest(context).filter(is_missed).map(|at| Mark::Point { at, label: text!("nearest to the start") }),
        );
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        nearest(context).into_iter().collect()
    }
}
