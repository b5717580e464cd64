//! The primal–dual interior-point method: Newton's method on the optimality conditions, with sᵢμᵢ = r in the place of
//! complementarity. It is due to Megiddo and to Kojima, Mizuno and Yoshise (1989) for linear programmes. The
//! safeguards for other problems follow Wächter and Biegler (2006).

mod damping;
mod search;
mod stepper;
mod system;

use super::{FAMILY, SEARCH, merit_falls, needs_smoothness, newton_line, restoration_line};
use super::{untaken_step_marks, uses_merit};
use crate::methods::multiplier::{check_multipliers, mu_option};
use crate::methods::options::Range;
use crate::methods::penalty::central_path;
use crate::methods::*;
use crate::numerics::distance;
use crate::problem::{Problem, dot};
use crate::text::{Text, text};

pub struct InteriorPoint;

static INFO: MethodInfo = MethodInfo {
    id: "interior-point",
    name: "Primal–dual interior point",
    family: FAMILY,
    authors: "Megiddo; Kojima, Mizuno and Yoshise; Wächter and Biegler",
    summary: "Takes one Newton step in $x$, the slacks and $μ$ toward the central path, and lowers $r$ at once.",
    subproblem: "",
    options: &[
        OptionInfo::number(
            key::SIGMA,
            "$σ$",
            "Centring: $r = σ sᵀμ/m$.",
            Range { default: 0.1, ends: [0.0, 1.0], open: [true, false], slider: [0.02, 1.0] },
        )
        .prominent(),
        SEARCH,
        OptionInfo::number(
            key::FRACTION,
            "$τ$",
            "The share of the way to the boundary that a step may go.",
            Range { default: 0.99, ends: [0.0, 1.0], open: [true; 2], slider: [0.5, 0.999] },
        ),
        OptionInfo { prominent: false, ..mu_option(1.0, [0.01, 10.0]) },
    ],
    views: &[View::Complementarity, View::Convergence, View::Residuals, View::Multipliers, View::Parameters],
};

fn has_inequality(problem: &Problem) -> bool {
    problem.constraints().iter().any(|constraint| !constraint.equality)
}

/// No step goes more than the share τ of the way to the boundary.
fn stays_inside(context: &StepContext) -> Option<Guarantee> {
    let (step, before) = (context.step(), context.before());
    step.find(key::R)?;
    let (slacks, old) = (step.vector(key::SLACKS), before.vector(key::SLACKS));
    let inequalities = (0..slacks.len()).filter(|&i| slacks[i] > 0.0);
    let kept = inequalities.map(|i| (slacks[i] / old[i]).min(step.multipliers[i] / before.multipliers[i]));
    let sides = [1.0 - context.setup.settings.number(key::FRACTION), kept.fold(f64::INFINITY, f64::min)];
    let claim = text!("$1 − τ ≤ min(sᵢᵏ/sᵢᵏ⁻¹, μᵢᵏ/μᵢᵏ⁻¹)$");
    Some(Guarantee::new(text!("The slacks and their multipliers stay positive"), claim, sides, 1e-12))
}

/// Newton's method is exact for linear equations, so a step of length t removes that share of their residuals.
fn residuals_shrink(context: &StepContext) -> Option<Guarantee> {
    let (problem, step) = (context.problem(), context.step());
    let t = step.find(key::T).filter(|_| !problem.constraints().is_empty())?;
    let is_linear = problem.constraints().iter().all(|constraint| constraint.function.is_affine());
    let before = context.before().get(key::PRIMAL_RESIDUAL);
    let size = |x: &[f64]| problem.constraints().iter().map(|c| c.function.slope(x).value_noise).sum::<f64>();
    let guarantee = Guarantee::new(
        text!("The residual $c = (g + s, h)$ shrinks with the step"),
        text!("$‖cᵏ‖ ≤ (1 − t) ‖cᵏ⁻¹‖$"),
        [step.get(key::PRIMAL_RESIDUAL), (1.0 - t) * before],
        1e-6 * before + 1e7 * (size(&step.x) + size(&context.before().x)) + 1e-9,
    );
    let is_feasible = context.ending.map(|ending| ending.status != Status::Infeasible);
    is_linear.then(|| guarantee.given(&[Hypothesis::new(text!("linear constraints that can be met"), is_feasible)]))
}

/// L(·, μ) is convex, so f* ≥ L(x*, μ) ≥ L(x, μ) − ‖∇L‖‖x − x*‖. On the central path the bound is sᵀμ = m·r.
fn gap_bounds_error(context: &StepContext) -> Option<Guarantee> {
    let (problem, step, solution) = (context.problem(), context.step(), context.solution()?);
    let here = problem.objective().slope(&step.x);
    let gap = -dot(&step.multipliers, &problem.constraint_values(&step.x));
    let bound = gap + step.find(key::DUAL_RESIDUAL)? * distance(&step.x, &solution.x);
    let guarantee = Guarantee::new(
        text!("The duality gap bounds the error"),
        text!("$f(xᵏ) − f* ≤ −∑ μᵢgᵢ + ‖∇L‖ ‖xᵏ − x*‖$"),
        [here.value - problem.objective().value(&solution.x), bound],
        context.slack(&here),
    );
    Some(guarantee.given(&[Hypothesis::new(text!("a convex problem"), problem.is_convex())]))
}

impl Method for InteriorPoint {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_smoothness(problem)
    }

    fn multiplier_range(&self, _: &Settings) -> Option<[f64; 2]> {
        Some([1e-30, f64::INFINITY])
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        check_multipliers(self, settings, problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(stepper::State::new(setup))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (problem, merit) = (context.problem(), uses_merit(&context.setup.settings));
        let target = match merit {
            true => text!("$r ← σ sᵀμ/m$, but not far below the residuals"),
            false => text!("$r ← σ sᵀμ/m$"),
        };
        let equations = match (has_inequality(problem), problem.has_equality()) {
            (true, true) => text!("$∇L = 0$, $g + s = 0$, $h = 0$, $sᵢμᵢ = r$"),
            (true, false) => text!("$∇L = 0$, $g + s = 0$, $sᵢμᵢ = r$"),
            (false, true) => text!("$∇L = 0$, $h = 0$"),
            (false, false) => text!("$∇f = 0$"),
        };
        let length = match merit {
            true => text!("$t ≤ 1$ keeps $s, μ > 0$ and lowers the merit function $P$"),
            false => text!("$t ← min(1, τ ×$ the way to $s = 0$ or $μ = 0)$"),
        };
        let lines = [
            has_inequality(problem).then(|| newton_line(context, target, |step| text!("$r = {}$", step.get(key::R)))),
            Some(newton_line(context, text!("Newton's step on {}", equations), |step| {
                text!("$Δx = {}$", step.vector(key::DIRECTION))
            })),
            Some(newton_line(context, length, |step| match step.vector(key::DUAL_LENGTH) {
                &[dual] => text!("$t = {}$, and ${}$ for $μ$", step.get(key::T), dual),
                _ => text!("$t = {}$", step.get(key::T)),
            })),
            Some(newton_line(context, text!("$(x, s, μ) ← (x, s, μ) + t (Δx, Δs, Δμ)$"), |step| {
                text!("$x = {}$", &step.x[..])
            })),
            restoration_line(context),
        ];
        lines.into_iter().flatten().collect()
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        [gap_bounds_error, residuals_shrink, stays_inside, merit_falls].iter().filter_map(|of| of(context)).collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let mut marks = untaken_step_marks(context, text!("Newton's full step"));
        // The end of a step that was all but whole would only crowd the iterate.
        marks.retain(|_| context.solving().get(key::T) < 0.8);
        let first = context.steps.iter().find_map(|step| step.find(key::R));
        if let Some((r, first)) = context.solving().find(key::R).zip(first) {
            marks.extend(central_path(context, r, 300.0 * first.max(r)));
        }
        marks
    }

    fn chart<'a>(&self, _: View, context: &StepContext<'a>) -> Option<Chart<'a>> {
        let problem = context.problem();
        let curve = |name, role, key| Curve::new(name, role, move |step: &Step| step.get(key));
        let primal = if has_inequality(problem) { text!("$‖g + s‖$") } else { text!("$‖h‖$") };
        let primal =
            if has_inequality(problem) && problem.has_equality() { text!("$‖(g + s, h)‖$") } else { primal };
        let curves = [
            Some(curve(text!("$‖∇L‖$"), Role::Iterates, key::DUAL_RESIDUAL)),
            (!problem.constraints().is_empty()).then(|| curve(primal, Role::Method, key::PRIMAL_RESIDUAL)),
            has_inequality(problem).then(|| curve(text!("$sᵀμ/m$"), Role::Bound, key::COMPLEMENTARITY)),
        ];
        Some(Chart { curves: curves.into_iter().flatten().collect(), decades: Some(18.0) })
    }
}
