//! Castillo's two families of augmented Lagrangians. θ is not scaled but slid along itself, by ỹ, until its slope at
//! the origin is μ. The dual step uses the Bregman distance of θ*. See Castillo (1998), chapter 5.

use super::*;
use crate::kernels::{Smoothed, Theta};
use crate::methods::penalised::{beta_option, r_factor_option, r_option, theta_option};
use crate::methods::{Guarantee, Hypothesis, Mark, MethodInfo};
use crate::numerics::largest;

/// With a θ of type I, whose slope is bounded, so that each constraint needs a weight βᵢ.
pub struct ShiftedOne;
/// With a θ of type II.
pub struct ShiftedTwo;

static ONE: MethodInfo = MethodInfo {
    id: "shifted-al1",
    name: "Shifted penalty, type I",
    family: FAMILY,
    authors: "Castillo",
    summary: "Slides a smoothed exact penalty until its slope at 0 is $μ$, and doubles $βᵢ$ when $μᵢ$ passes half of it.",
    subproblem: "$f + ∑ βᵢr θ(gᵢ/r + ỹᵢ)$",
    options: &[
        r_option("Smoothing width."),
        beta_option("Largest slope."),
        mu_option(0.25, [0.001, 10.0]),
        theta_option(Theta::STRICT_TYPE_ONE),
        r_factor_option(0.5),
        PROXIMAL,
        SAFEGUARDS,
    ],
    views: VIEWS,
};

static TWO: MethodInfo = MethodInfo {
    id: "shifted-al2",
    name: "Shifted penalty, type II",
    family: FAMILY,
    authors: "Castillo",
    summary: "Slides a penalty of unbounded slope until its slope at 0 is $μ$.",
    subproblem: "$f + r ∑ θ(gᵢ/r + ỹᵢ)$",
    options: &[
        r_option("Softness of the penalty."),
        mu_option(1.0, [0.01, 10.0]),
        theta_option(Theta::TYPE_TWO),
        r_factor_option(0.5),
        PROXIMAL,
        SAFEGUARDS,
    ],
    views: VIEWS,
};

struct Shifted {
    theta: Theta,
    /// For each inequality; the shift is the state because μ underflows.
    shifts: Vec<Option<f64>>,
    betas: Vec<f64>,
    doubles: bool,
    /// Σ xᵏ/rₖ and Σ 1/rₖ.
    weighted: Vec<f64>,
    total: f64,
    /// The C of the ergodic bound f(x̄) − f* ≤ C/Σ(1/rₖ): how far the terms stood above their infima when they were set.
    budget: f64,
}

impl Shifted {
    fn new(setup: &Setup, beta: Option<f64>) -> Self {
        let (theta, mu) = (setup.settings.theta(), starting_multipliers(&setup.settings, &setup.problem));
        let weight = beta.unwrap_or(1.0);
        let shifts: Vec<Option<f64>> = mu
            .iter()
            .zip(setup.problem.constraints())
            .map(|(mu, c)| (!c.equality).then(|| theta.inverse_slope(mu / weight)))
            .collect();
        let height = |(shift, mu): (&Option<f64>, &f64)| {
            shift.map_or(0.5 * mu * mu, |shift| weight * (theta.jet(shift).value + theta.conjugate(0.0)))
        };
        let budget = shifts.iter().zip(&mu).map(height).sum();
        Self {
            betas: vec![weight; mu.len()],
            doubles: beta.is_some(),
            weighted: vec![0.0; setup.start.len()],
            total: 0.0,
            budget,
            shifts,
            theta,
        }
    }

    /// Multiplies βᵢ, and slides θ so that the slope at 0 stays `mu`.
    fn raise(&mut self, i: usize, factor: f64, mu: f64) {
        let Some(shift) = self.shifts[i] else { return };
        let height = |beta: f64, shift: f64| beta * (self.theta.jet(shift).value + self.theta.conjugate(0.0));
        let beta = self.betas[i] * factor;
        let slid = Some(self.theta.inverse_slope(mu / beta)).filter(|slid| slid.is_finite()).unwrap_or(shift);
        self.budget += (height(beta, slid) - height(self.betas[i], shift)).max(0.0);
        (self.betas[i], self.shifts[i]) = (beta, Some(slid));
    }
}

impl Rule for Shifted {
    fn term(&self, i: usize, _: f64, r: f64) -> Rc<dyn Term> {
        Rc::new(Smoothed::shifted(self.theta.clone(), self.betas[i], r, self.shifts[i].unwrap_or(0.0)))
    }

    fn update(&mut self, setup: &Setup, step: &mut Step, mu: &mut [f64]) -> f64 {
        let r = step.get(key::R);
        self.total += 1.0 / r;
        self.weighted.iter_mut().zip(&step.x).for_each(|(sum, x)| *sum += x / r);
        step.lists.push((key::ERGODIC_MEAN, self.weighted.iter().map(|sum| sum / self.total).collect()));
        step.lists.push((key::ERGODIC_BOUND, vec![self.budget / self.total]));
        step.lists.extend(self.doubles.then(|| (key::BETAS, self.betas.clone())));
        for (i, y) in setup.problem.constraint_values(&step.x).into_iter().enumerate() {
            self.shifts[i] = self.shifts[i].map(|shift| shift + y / r);
            if self.doubles && mu[i] > 0.5 * self.betas[i] {
                self.raise(i, 2.0, mu[i]);
            }
        }
        step.lists.push((key::SHIFTS, self.shifts.iter().map(|shift| shift.unwrap_or(0.0)).collect()));
        r * setup.settings.number(key::R_FACTOR)
    }

    fn parameters(&self) -> Vec<(Key, f64)> {
        self.doubles
            .then(|| (key::BETA, largest(&self.betas).max(f64::from(self.betas.is_empty()))))
            .into_iter()
            .collect()
    }

    fn stiffen(&mut self, factor: f64, mu: &[f64]) -> Option<Text> {
        self.doubles.then(|| {
            (0..mu.len()).for_each(|i| self.raise(i, factor, mu[i]));
            text!("$β$ was raised to ${}$", largest(&self.betas))
        })
    }
}

/// The inequalities whose β doubles after `step`.
fn doubling(problem: &Problem, step: &Step) -> usize {
    let all = step.multipliers.iter().zip(step.vector(key::BETAS)).zip(problem.constraints());
    all.filter(|((mu, beta), constraint)| !constraint.equality && **mu > 0.5 * **beta).count()
}

fn closing_lines(context: &StepContext) -> impl Iterator<Item = Line> {
    let mean = context.line(text!("the ergodic mean is $∑(xᵏ/rₖ) / ∑(1/rₖ)$"), |step| {
        text!("${}$", step.vector(key::ERGODIC_MEAN))
    });
    equality_line(context).into_iter().chain([context.factor_line(key::R, key::R_FACTOR), mean])
}

fn shifted_guarantees(context: &StepContext) -> Vec<Guarantee> {
    let (problem, step) = (context.problem(), context.step());
    let mut guarantees = guarantees::dual_ascent(context);
    if let (Some(solution), [bound]) = (context.solution(), step.vector(key::ERGODIC_BOUND)) {
        let (mean, best) =
            (problem.objective().slope(step.vector(key::ERGODIC_MEAN)), problem.objective().value(&solution.x));
        let claim = text!("$f$(mean) $− f* ≤ C/∑(1/rₖ)$");
        let mut hypotheses = guarantees::hypotheses(context);
        hypotheses.push(Hypothesis::new(text!("a $θ$ that is bounded below"), bound.is_finite()));
        guarantees.push(
            Guarantee::new(
                text!("The ergodic mean closes in on $f*$"),
                claim,
                [mean.value - best, *bound],
                context.slack(&mean),
            )
            .given(&hypotheses),
        );
    }
    guarantees
}

fn ergodic_marks(context: &StepContext) -> Vec<Mark> {
    let points: Vec<Vec<f64>> =
        context.steps[..=context.k].iter().skip(1).map(|step| step.vector(key::ERGODIC_MEAN).to_vec()).collect();
    let Some(at) = points.last().cloned().filter(|_| context.k > 1) else { return Vec::new() };
    vec![Mark::Guide { points, label: Text::default() }, Mark::Point { at, label: text!("ergodic mean") }]
}

impl Method for ShiftedOne {
    fn info(&self) -> &'static MethodInfo {
        &ONE
    }

    fn multiplier_range(&self, settings: &Settings) -> Option<[f64; 2]> {
        Some([1e-200, (0.5 * settings.number(key::BETA)).next_down()])
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        settings.suggest(key::MU, 0.25 * settings.number(key::BETA));
        check_multipliers(self, settings, problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        begin(setup, Shifted::new(setup, Some(setup.settings.number(key::BETA))))
    }

    fn theta(&self, settings: &Settings) -> Option<(Theta, DistanceKind)> {
        Some((settings.theta(), DistanceKind::Shift))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let doubled = |step: &Step| match doubling(context.problem(), step) {
            0 => text!("$β = {}$ rests", step.vector(key::BETAS)),
            count => text!("$β = {}$; doubling {}", step.vector(key::BETAS), count),
        };
        let lines = [
            context.iterate_line(text!("$x ← argmin f + ∑ βᵢr θ(gᵢ/r + ỹᵢ)$")),
            context.multiplier_line(text!("$μᵢ ← βᵢ θ′(gᵢ/r + ỹᵢ)$")),
            context.line(text!("if $μᵢ > βᵢ/2$, $βᵢ ← 2βᵢ$"), doubled),
            context.line(text!("slide until $βᵢ θ′(ỹᵢ) = μᵢ$"), |step| {
                text!("$ỹ = {}$", step.vector(key::SHIFTS))
            }),
        ];
        lines.into_iter().chain(closing_lines(context)).collect()
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (step, hypotheses) = (context.step(), guarantees::hypotheses(context));
        let all = step.multipliers.iter().zip(step.vector(key::BETAS)).zip(context.problem().constraints());
        let fullest =
            all.filter(|(_, constraint)| !constraint.equality).map(|((mu, beta), _)| mu / beta).reduce(f64::max);
        let hopeful = context.ending.is_none()
            || !self.milestones(context).is_empty()
            || hypotheses.iter().all(|h| h.met != Some(false));
        let rests = fullest
            .map(|share| Guarantee::new(text!("$β$ stops growing"), text!("$max μᵢ/βᵢ ≤ 1/2$"), [share, 0.5], 0.0));
        rests
            .map(|guarantee| guarantee.given(&hypotheses).eventually(hopeful))
            .into_iter()
            .chain(shifted_guarantees(context))
            .collect()
    }

    fn milestones(&self, context: &StepContext) -> Vec<(usize, Text)> {
        let resting = context.steps[1..].iter().rev().take_while(|step| doubling(context.problem(), step) == 0);
        let first = resting
            .last()
            .filter(|_| context.solution().is_some() && context.problem().constraints().iter().any(|c| !c.equality));
        first.map(|step| (step.k, text!("$β$ rests at ${}$", step.vector(key::BETAS)))).into_iter().collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        ergodic_marks(context)
    }
}

impl Method for ShiftedTwo {
    fn info(&self) -> &'static MethodInfo {
        &TWO
    }

    fn multiplier_range(&self, _: &Settings) -> Option<[f64; 2]> {
        Some([1e-200, f64::INFINITY])
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        check_multipliers(self, settings, problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        begin(setup, Shifted::new(setup, None))
    }

    fn theta(&self, settings: &Settings) -> Option<(Theta, DistanceKind)> {
        Some((settings.theta(), DistanceKind::Shift))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let lines = [
            context.iterate_line(text!("$x ← argmin f + r ∑ θ(gᵢ/r + ỹᵢ)$")),
            context.line(text!("$ỹᵢ ← ỹᵢ + gᵢ/r$"), |step| text!("$ỹ = {}$", step.vector(key::SHIFTS))),
            context.multiplier_line(text!("$μᵢ ← θ′(ỹᵢ)$")),
        ];
        lines.into_iter().chain(closing_lines(context)).collect()
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        shifted_guarantees(context)
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        ergodic_marks(context)
    }
}
