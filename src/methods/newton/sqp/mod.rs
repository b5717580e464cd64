//! Sequential quadratic programming: Wilson's method (1963), with the merit function of Han (1977), the damped BFGS
//! update of Powell (1978), and the second-order correction of Fletcher and of Mayne and Polak (1982).

mod rate;
mod stepper;
mod subproblem;

use super::{FAMILY, SEARCH, merit_falls, needs_smoothness, newton_line, restoration_line};
use super::{untaken_step, untaken_step_marks, uses_merit};
use crate::methods::multiplier::check_multipliers;
use crate::methods::options::Range;
use crate::methods::*;
use crate::problem::Problem;
use crate::text::{Text, text};

pub struct Sqp;

static INFO: MethodInfo = MethodInfo {
    id: "sqp",
    name: "Sequential QP",
    family: FAMILY,
    authors: "Wilson; Han; Powell",
    summary: "Minimises a quadratic model of the Lagrangian subject to the linearised constraints, and searches along that step.",
    subproblem: "the QP's objective",
    options: &[
        OptionInfo::new(
            key::HESSIAN,
            "$B$",
            "The Hessian of the Lagrangian, or an estimate by damped BFGS.",
            Domain::Choice(&["exact", "bfgs"]),
        )
        .prominent(),
        SEARCH,
        OptionInfo::new(
            key::CORRECTION,
            "Correction",
            "Tries a second-order correction when the full step is rejected.",
            Domain::Flag { default: true },
        )
        .prominent(),
        OptionInfo::new(
            key::MU,
            "$μ$",
            "At the start: one, a list, or “auto” for least squares.",
            Domain::List(Range { default: f64::NAN, ends: [-1e30, 1e30], open: [false; 2], slider: [0.0, 5.0] }),
        ),
    ],
    views: &[View::Convergence, View::Merit, View::Multipliers],
};

fn uses_bfgs(settings: &Settings) -> bool {
    settings.word(key::HESSIAN) == "bfgs"
}

/// The slope of the merit function f + Σ βᵢvᵢ along d, from the gradients.
fn descends(context: &StepContext) -> Option<Guarantee> {
    let (problem, step, x) = (context.problem(), context.step(), &context.before().x);
    let &[.., noise] = step.vector(key::MERIT) else { return None };
    let slope = |function: &crate::formula::Function| {
        let here = function.slope(x);
        (here.value, crate::problem::dot(here.gradient.as_slice(), step.vector(key::DIRECTION)))
    };
    let penalties = problem.constraints().iter().zip(step.vector(key::BETAS)).map(|(constraint, beta)| {
        let (value, rate) = slope(&constraint.function);
        // The violation is convex along d, so this chord is no less than its slope, and has no trouble at a kink.
        beta * (constraint.violation(value + rate) - constraint.violation(value))
    });
    let rate = slope(problem.objective()).1;
    let sides = [rate + penalties.sum::<f64>(), 0.0];
    let title = text!("$d$ descends on the merit function");
    Some(Guarantee::new(title, text!("$P′(x; d) ≤ 0$"), sides, 100.0 * noise + 1e-8 * rate.abs()))
}

impl Method for Sqp {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_smoothness(problem)
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        if settings.list(key::MU)[0].is_nan() { Ok(()) } else { check_multipliers(self, settings, problem) }
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(stepper::State::new(setup))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let settings = &context.setup.settings;
        let solve = match uses_bfgs(settings) {
            true => text!("$d ← argmin ∇fᵀd + ½dᵀBd$, with $B$ by damped BFGS"),
            false => text!("$d ← argmin ∇fᵀd + ½dᵀBd$, with $B = ∇²L$"),
        };
        let mut lines = vec![newton_line(context, solve, |step| text!("$d = {}$", step.vector(key::DIRECTION)))];
        if !context.problem().constraints().is_empty() {
            lines.push(context.multiplier_line(text!("subject to the linearised constraints")));
        }
        if !uses_merit(settings) {
            lines.push(newton_line(context, text!("$x ← x + d$"), |step| text!("$x = {}$", &step.x[..])));
            return lines.into_iter().chain(restoration_line(context)).collect();
        }
        let corrects = settings.flag(key::CORRECTION) && !context.problem().constraints().is_empty();
        let search = match corrects {
            true => text!("if $P = f + ∑ βᵢvᵢ$ does not fall, add a correction $e$, or else shorten $t$"),
            false => text!("shorten $t$ until $P = f + ∑ βᵢvᵢ$ falls"),
        };
        lines.push(newton_line(context, search, |step| match step.vector(key::CORRECTION) {
            [] => text!("$t = {}$", step.get(key::T)),
            correction => text!("$e = {}$", correction),
        }));
        let update = if corrects { text!("$x ← x + td$, or $x + d + e$") } else { text!("$x ← x + td$") };
        lines.push(newton_line(context, update, |step| text!("$x = {}$", &step.x[..])));
        lines.into_iter().chain(restoration_line(context)).collect()
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let rate =
            if uses_bfgs(&context.setup.settings) { rate::superlinear(context) } else { rate::quadratic(context) };
        [descends(context), merit_falls(context), rate].into_iter().flatten().collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, constraints) = (context.solving(), context.problem().constraints());
        let Some(model) = &step.model else { return Vec::new() };
        let curved = (0..constraints.len()).filter(|&i| !constraints[i].function.is_affine());
        let mut marks: Vec<Mark> =
            curved.map(|i| Mark::Linearised { constraint: i, at: model.centre.clone() }).collect();
        marks.extend(untaken_step_marks(context, text!("rejected step")));
        if let Some(from) = untaken_step(context).filter(|_| !step.vector(key::CORRECTION).is_empty()) {
            marks.push(Mark::Arrow { from, to: step.x.clone(), label: text!("correction") });
        }
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        // A step that was cut to a sliver ends too far away to show.
        untaken_step(context).filter(|_| context.solving().get(key::T) >= 0.1).into_iter().collect()
    }
}
