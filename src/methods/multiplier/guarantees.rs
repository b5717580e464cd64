//! What holds of every multiplier method, because its step is a proximal step on the dual.

use crate::kernels::Term;
use crate::methods::{Guarantee, Hypothesis, Step, StepContext};
use crate::numerics::{dual, lagrangian};
use crate::problem::Problem;
use crate::text::text;
use std::rc::Rc;

pub fn hypotheses(context: &StepContext) -> Vec<Hypothesis> {
    let plain =
        Hypothesis::new(text!("no proximal or damping term in $x$"), !context.step().has_extra_term(context.problem()));
    vec![Hypothesis::convex(context.problem()), Hypothesis::slater(context), plain]
}

/// What d may lose through the rounding of the step's multipliers. Each is the slope of a term at gᵢ(x), and a term
/// that bends sharply magnifies the rounding of gᵢ: under |y|^(4/3), an error of 10⁻¹⁶ becomes one of 10⁻⁵.
fn rounding_in_dual(problem: &Problem, step: &Step) -> f64 {
    let loss = |(i, term): (usize, &Rc<dyn Term>)| {
        let g = problem.constraints()[i].function.slope(&step.x);
        let [low, high] = [-4.0, 4.0].map(|side| term.jet(g.value + side * g.value_noise).slope);
        (high - low > 1e-9 * step.multipliers[i].abs()).then_some(())?;
        let d = |shift: f64| {
            let mut multipliers = step.multipliers.clone();
            multipliers[i] += shift * (high - low);
            dual(problem, &multipliers, &step.x).map(|(value, _)| value)
        };
        Some((d(1.0)? - 2.0 * d(0.0)? + d(-1.0)?).abs())
    };
    // Each takes three solves, and a few show the size of the loss.
    if step.k == 0 { 0.0 } else { step.terms().enumerate().filter_map(loss).take(4).sum() }
}

pub fn dual_ascent(context: &StepContext) -> Vec<Guarantee> {
    let (problem, step) = (context.problem(), context.step());
    if problem.constraints().is_empty() {
        return Vec::new();
    }
    let at_iterate = |step: &Step| lagrangian(problem, &step.multipliers).value(&step.x);
    // For a linear programme d is finite only on a thin set, which rounding can miss. There theory gives its value.
    let by_theory = |step: &Step| step.k > 0 && problem.is_convex() == Some(true) && !step.has_extra_term(problem);
    let d = |step: &Step| match dual(problem, &step.multipliers, &step.x) {
        Some((value, _)) => value,
        None if by_theory(step) => at_iterate(step),
        None => f64::NEG_INFINITY,
    };
    let (before, after, slack) =
        (d(&context.steps[context.k - 1]), d(step), context.slack(&problem.objective().slope(&step.x)));

    // Where all the multipliers fade to rounding, d is ill-conditioned in them, on the scale that it had at first.
    let slack = slack + 1e-9 * (at_iterate(&context.steps[1]) - problem.objective().value(&context.steps[1].x)).abs();
    let slack = slack + rounding_in_dual(problem, step) + rounding_in_dual(problem, &context.steps[context.k - 1]);
    let mut guarantees = Vec::new();
    if after.is_finite() {
        let distance: f64 = step.terms().zip(&step.multipliers).map(|(term, &mu)| term.conjugate(mu)).sum();
        guarantees.push(Guarantee::new(
            text!("The dual value never falls"),
            text!("$d(μᵏ⁻¹) ≤ d(μᵏ)$"),
            [before, after],
            slack,
        ));
        let claim = text!("$d(μᵏ⁻¹) + D(μᵏ, μᵏ⁻¹) ≤ d(μᵏ)$");
        guarantees.push(Guarantee::new(
            text!("It rises by at least the distance"),
            claim,
            [before + distance.max(0.0), after],
            slack,
        ));
    }
    guarantees.push(Guarantee::new(
        text!("$xᵏ$ minimises the Lagrangian"),
        text!("$L(xᵏ, μᵏ) ≤ d(μᵏ)$"),
        [at_iterate(step), after],
        slack,
    ));
    let hypotheses = hypotheses(context);
    guarantees.into_iter().map(|guarantee| guarantee.given(&hypotheses)).collect()
}
