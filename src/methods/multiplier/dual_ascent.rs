//! Dual ascent: a projected gradient step on the dual function, whose gradient is g at the Lagrangian's minimiser.
//!
//! Uzawa, in Arrow, Hurwicz and Uzawa, *Studies in Linear and Non-Linear Programming* (1958). With no penalty term, the
//! Lagrangian may have no minimiser, which is why the method of multipliers adds one.

use super::*;
use crate::formula::Matrix;
use crate::methods::textbook::no_minimiser;
use crate::methods::{Guarantee, Hypothesis, MethodInfo};
use crate::numerics::{Outcome, distance, dual, lagrangian, minimize};
use crate::problem::principal_axes;
use crate::text::number::rounded;

pub struct DualAscent;

static INFO: MethodInfo = MethodInfo {
    id: "dual-ascent",
    name: "Dual ascent",
    family: FAMILY,
    authors: "Uzawa",
    summary: "Minimises the plain Lagrangian, and moves $μ$ up the dual function. It needs a Lagrangian that has a minimiser.",
    subproblem: "$f + ∑ μᵢgᵢ$",
    options: &[
        OptionInfo::number(key::STEP, "$t$", "The step length in $μ$.", Range::positive(1.0, [1e-3, 10.0])).prominent(),
        mu_option(0.0, [0.0, 5.0]),
        SAFEGUARDS,
    ],
    views: &[View::Dual, View::Convergence, View::Multipliers],
};

struct Ascent {
    mu: Vec<f64>,
}

impl Stepper for Ascent {
    fn start(&self, setup: &Setup) -> Step {
        Step {
            multipliers: self.mu.clone(),
            parameters: vec![(key::T, setup.settings.number(key::STEP))],
            subproblem: Some(lagrangian(&setup.problem, &self.mu)),
            ..Step::to(&setup.start)
        }
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let (problem, t, plain) = (&setup.problem, setup.settings.number(key::STEP), self.start(setup));
        let descent = minimize(&lagrangian(problem, &self.mu), x);
        if descent.outcome == Outcome::Runaway {
            let message = text!(
                "The Lagrangian has no minimiser at $μ = {}$, so the dual function is $−∞$ there and gives no direction. The method of multipliers adds a penalty that mends this.",
                &self.mu[..]
            );
            return Err(match setup.settings.flag(key::SAFEGUARDS) {
                true => Ending::stalled(message),
                false => no_minimiser(message, lagrangian(problem, &self.mu), descent.path),
            });
        }
        let x = descent.end().to_vec();
        let ascend = |(mu, constraint): (&f64, &crate::problem::Constraint)| {
            let raised = mu + t * constraint.function.value(&x);
            if constraint.equality { raised } else { raised.max(0.0) }
        };
        let mu: Vec<f64> = self.mu.iter().zip(problem.constraints()).map(ascend).collect();
        let hidden_move = distance(&mu, &self.mu) / crate::numerics::largest(&mu).max(f64::MIN_POSITIVE);
        self.mu.clone_from(&mu);
        let unfinished = descent.outcome != Outcome::Minimum;
        Ok(Step { x, multipliers: mu, hidden_move, unfinished, inner: descent.path, ..plain })
    }
}

/// The largest curvature of the dual function where x minimises f: that of JH⁻¹Jᵀ.
fn dual_curvature(problem: &Problem, mu: &[f64]) -> Option<f64> {
    let descent = minimize(&lagrangian(problem, mu), problem.plain_start());
    let (x, n) = (descent.end(), problem.dimension());
    let mut hessian = problem.jacobian(x);
    problem.constraints().iter().zip(mu).for_each(|(c, &mu)| c.function.add_hessian(x, &[], mu, &mut hessian));
    let mut gram = Matrix::zeros(n, n);
    for constraint in problem.constraints() {
        let normal = constraint.function.slope(x).gradient;
        gram.ger(1.0, &normal, &normal, 1.0);
    }
    let root = hessian.cholesky()?.l();
    let whitened = root.solve_lower_triangular(&root.solve_lower_triangular(&gram)?.transpose())?;
    principal_axes(whitened)?.into_iter().map(|(curvature, _)| curvature).reduce(f64::max)
}

impl Method for DualAscent {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        problem.constraints().is_empty().then(|| text!("it needs constraints, whose multipliers it moves."))
    }

    fn multiplier_range(&self, _: &Settings) -> Option<[f64; 2]> {
        Some([0.0, f64::INFINITY])
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        check_multipliers(self, settings, problem)?;
        let curvature = dual_curvature(problem, &starting_multipliers(settings, problem));
        if let Some(curvature) = curvature.filter(|curvature| (1e-30..1e30).contains(curvature)) {
            settings.suggest(key::STEP, rounded(1.0 / curvature));
        }
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(Ascent { mu: starting_multipliers(&setup.settings, &setup.problem) })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let update = match context.problem().has_equality() {
            true => text!("$μᵢ ← max(0, μᵢ + t gᵢ(x))$, or $μᵢ + t hᵢ(x)$ for an equality"),
            false => text!("$μᵢ ← max(0, μᵢ + t gᵢ(x))$"),
        };
        vec![context.iterate_line(text!("$x ← argmin L(x, μ) = f + ∑ μᵢgᵢ$")), context.multiplier_line(update)]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, step, before) = (context.problem(), context.step(), context.before());
        let d = lagrangian(problem, &before.multipliers).slope(&step.x);
        let (slack, convex) =
            (context.slack(&problem.objective().slope(&step.x)) + 8.0 * d.value_noise, Hypothesis::convex(problem));
        let mut all = Vec::new();
        if let Some(solution) = context.solution() {
            let sides = [d.value, problem.objective().value(&solution.x)];
            let weak = Guarantee::new(text!("The dual value is a lower bound"), text!("$d(μᵏ⁻¹) ≤ f*$"), sides, slack);
            all.push(weak.given(std::slice::from_ref(&convex)));
        }
        if let Some((after, x)) = dual(problem, &step.multipliers, &step.x) {
            // d is concave, so if it still rises at the end of the step, it rose all the way.
            let rise = |x: &[f64]| -> f64 {
                let moves = step.multipliers.iter().zip(&before.multipliers).map(|(new, old)| new - old);
                problem.constraint_values(x).into_iter().zip(moves).map(|(g, change)| g * change).sum()
            };
            let short =
                Hypothesis::new(text!("a $t$ so short that $d$ still rises at the step's end"), rise(&x) >= 0.0);
            let ascends = Guarantee::new(
                text!("The dual value never falls"),
                text!("$d(μᵏ⁻¹) ≤ d(μᵏ)$"),
                [d.value, after],
                slack,
            );
            all.push(ascends.given(&[convex, short]));
        }
        all
    }
}
