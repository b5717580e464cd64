//! The method of multipliers of Hestenes, Powell and Rockafellar, with Bertsekas's choice of kernels.

use super::*;
use crate::kernels::Theta;
use crate::methods::penalised::{r_factor_option, r_option};
use crate::methods::{BaselineRun, Guarantee, MethodInfo};

pub struct Multipliers;

static INFO: MethodInfo = MethodInfo {
    id: "multipliers",
    name: "Method of multipliers",
    family: FAMILY,
    authors: "Hestenes; Powell; Rockafellar; Bertsekas",
    summary: "Tilts a quadratic penalty by $μ$, and so reaches the solution with no need for $r → 0$.",
    subproblem: "$f + ∑ μᵢgᵢ + θᵣ(gᵢ)$",
    options: &[
        r_option("Softness of the penalty."),
        mu_option(0.0, [0.0, 5.0]),
        OptionInfo::new(
            key::KERNEL,
            "$θ$",
            "The kernel: $y²/2$, $cosh y − 1$ or $|y|ᵖ/p$.",
            Domain::Choice(&["quadratic", "cosh", "power"]),
        )
        .prominent(),
        OptionInfo::number(
            key::P,
            "Power $p$",
            "The power of the kernel “power”; 4/3 is Humes and Silva's.",
            Range { default: 4.0 / 3.0, ends: [1.0, 10.0], open: [true, false], slider: [1.1, 4.0] },
        ),
        r_factor_option(0.25),
        PROXIMAL,
        SAFEGUARDS,
    ],
    views: VIEWS,
};

struct Classical {
    kernel: Even,
    violation: f64,
}

fn kernel(settings: &Settings) -> Even {
    match settings.word(key::KERNEL) {
        word if word == "cosh" => Even::Cosh,
        word if word == "power" => Even::Power(settings.number(key::P)),
        _ => Even::Quadratic,
    }
}

/// Whether a step left more than a quarter of the violation `before` it, and more than the tolerance.
fn lags(setup: &Setup, x: &[f64], before: f64) -> bool {
    setup.problem.violation(x) > 0.25 * before && !setup.problem.is_feasible(x, setup.accuracy)
}

impl Rule for Classical {
    const REWARDS_SLACK: bool = false;

    fn term(&self, _: usize, mu: f64, r: f64) -> Rc<dyn Term> {
        Rc::new(Augmented::new(self.kernel, mu.max(0.0), r, false))
    }

    fn equality_term(&self, mu: f64, r: f64) -> Rc<dyn Term> {
        Rc::new(Augmented::new(self.kernel, mu, r, true))
    }

    fn update(&mut self, setup: &Setup, step: &mut Step, _: &mut [f64]) -> f64 {
        let before = std::mem::replace(&mut self.violation, setup.problem.violation(&step.x));
        step.get(key::R) * if lags(setup, &step.x, before) { setup.settings.number(key::R_FACTOR) } else { 1.0 }
    }
}

impl Method for Multipliers {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn multiplier_range(&self, _: &Settings) -> Option<[f64; 2]> {
        Some([0.0, f64::INFINITY])
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        check_multipliers(self, settings, problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        begin(setup, Classical { kernel: kernel(&setup.settings), violation: setup.problem.violation(&setup.start) })
    }

    fn theta(&self, settings: &Settings) -> Option<(Theta, DistanceKind)> {
        Some((Theta::Even(kernel(settings)), DistanceKind::Translation))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (shrink, problem) = (context.setup.settings.number(key::R_FACTOR), context.problem());
        let mut lines = vec![context.iterate_line(text!("$x ← argmin f + ∑ μᵢgᵢ + r θ(gᵢ/r)$"))];
        lines.push(context.multiplier_line(match problem.constraints().iter().all(|constraint| constraint.equality) {
            true => text!("$μᵢ ← μᵢ + θ′(hᵢ/r)$"),
            false => text!("$μᵢ ← max(0, μᵢ + θ′(gᵢ/r))$"),
        }));
        if shrink == 1.0 {
            return lines.into_iter().chain([context.factor_line(key::R, key::R_FACTOR)]).collect();
        }
        lines.push(context.line(text!("unless the violation fell to a quarter, $r ← {} r$", shrink), |step| {
            let before = context.steps[context.k - 1].violation;
            let next = step.get(key::R) * if lags(context.setup, &step.x, before) { shrink } else { 1.0 };
            text!("${} → {}$, so $r = {}$", before, step.violation, next)
        }));
        lines
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        guarantees::dual_ascent(context)
    }

    fn baseline(&self, setup: &Setup) -> Option<BaselineRun> {
        let options = [(key::BETA.name().into(), (0.5 / setup.settings.number(key::R)).into())].into_iter().collect();
        Some(BaselineRun { label: text!("quadratic penalty"), method: "exterior-penalty", options })
    }
}
