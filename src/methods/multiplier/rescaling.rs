//! Nonlinear rescaling (Kort and Bertsekas; Polyak and Teboulle): each constraint is replaced by r·θ(g/r) ≤ 0, and
//! the Lagrangian of that problem is minimised. Its dual step uses a φ-divergence.

use super::*;
use crate::kernels::{Smoothed, Theta, TypeTwo};
use crate::methods::penalised::{r_factor_option, r_option, theta_option};
use crate::methods::{Guarantee, MethodInfo};

pub struct Rescaling;

static INFO: MethodInfo = MethodInfo {
    id: "rescaling",
    name: "Nonlinear rescaling",
    family: FAMILY,
    authors: "Bertsekas; Polyak and Teboulle; Ben-Tal and Zibulevsky",
    summary: "Scales a smooth penalty by $μ$, and multiplies $μ$ by the slope at the new iterate.",
    subproblem: "$f + ∑ μᵢ θᵣ(gᵢ)$",
    options: &[
        r_option("Softness of the penalty."),
        mu_option(1.0, [0.01, 10.0]),
        theta_option(Theta::TYPE_TWO),
        r_factor_option(0.5),
        OptionInfo::new(
            key::WIDTHS,
            "Widths",
            "One $r$ for all constraints, or Ben-Tal and Zibulevsky's $rᵢ = r μᵢ$.",
            Domain::Choice(&["common", "ben-tal-zibulevsky"]),
        ),
        PROXIMAL,
        SAFEGUARDS,
    ],
    views: VIEWS,
};

struct Rescaled {
    theta: Theta,
    own_widths: bool,
}

fn has_own_widths(settings: &Settings) -> bool {
    settings.word(key::WIDTHS) != "common"
}

impl Rule for Rescaled {
    fn term(&self, _: usize, mu: f64, r: f64) -> Rc<dyn Term> {
        Rc::new(Smoothed::rescaled(self.theta.clone(), mu, if self.own_widths { r * mu } else { r }))
    }

    fn update(&mut self, setup: &Setup, step: &mut Step, mu: &mut [f64]) -> f64 {
        // A multiplier that reached 0 would stay there for good. The exponential brings one back from any size in a
        // single step; the others grow slowly, so theirs is held just below what the objective could notice.
        let comes_back = self.theta == Theta::Two(TypeTwo::Exponential) && !self.own_widths;
        let pull = setup.problem.objective().slope(&step.x).gradient.norm();
        for (mu, constraint) in mu.iter_mut().zip(setup.problem.constraints()).filter(|(_, c)| !c.equality) {
            let unnoticed = 1e-13 * pull / constraint.function.slope(&step.x).gradient.norm();
            *mu = mu.max(if comes_back {
                1e-200
            } else if unnoticed.is_finite() {
                unnoticed.max(1e-30)
            } else {
                1e-30
            });
        }
        step.get(key::R) * setup.settings.number(key::R_FACTOR)
    }
}

impl Method for Rescaling {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn multiplier_range(&self, _: &Settings) -> Option<[f64; 2]> {
        Some([1e-200, f64::INFINITY])
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        check_multipliers(self, settings, problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        begin(setup, Rescaled { theta: setup.settings.theta(), own_widths: has_own_widths(&setup.settings) })
    }

    fn theta(&self, settings: &Settings) -> Option<(Theta, DistanceKind)> {
        Some((settings.theta(), DistanceKind::Divergence))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (solve, update) = match has_own_widths(&context.setup.settings) {
            true => (text!("$x ← argmin f + ∑ μᵢrᵢ θ(gᵢ/rᵢ)$, with $rᵢ = r μᵢ$"), text!("$μᵢ ← μᵢ θ′(gᵢ/rᵢ)$")),
            false => (text!("$x ← argmin f + r ∑ μᵢ θ(gᵢ/r)$"), text!("$μᵢ ← μᵢ θ′(gᵢ/r)$")),
        };
        [context.iterate_line(solve), context.multiplier_line(update)]
            .into_iter()
            .chain(equality_line(context))
            .chain([context.factor_line(key::R, key::R_FACTOR)])
            .collect()
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        guarantees::dual_ascent(context)
    }
}
