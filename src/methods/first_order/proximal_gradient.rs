//! The proximal gradient method, also called forward–backward splitting and, for an ℓ₁ term, ISTA.
//!
//! Lions and Mercier, SIAM J. Numer. Anal. 16 (1979); Daubechies, Defrise and De Mol, Comm. Pure Appl. Math. 57 (2004).
//! The rate is from Beck and Teboulle, SIAM J. Imaging Sci. 2 (2009).

use super::forward_backward::{self, SEARCH, SHRINK, STEP};
use super::*;

pub struct ProximalGradient;

static INFO: MethodInfo = MethodInfo {
    id: "proximal-gradient",
    name: "Proximal gradient",
    family: FAMILY,
    authors: "Lions and Mercier; Daubechies, Defrise and De Mol",
    summary: "Takes a gradient step on the smooth part $s$, and then the prox of the rest, $g$. For an $ℓ₁$ term this is ISTA.",
    subproblem: "",
    options: &[STEP, SEARCH, SHRINK],
    views: &[View::ProxRegions, View::Convergence, View::Residuals, View::Parameters, View::Multipliers],
};

impl SplittingMethod for ProximalGradient {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn form(&self) -> Form {
        Form::ForwardBackward
    }

    fn suggest(&self, settings: &mut Settings, scales: &dyn Scales) {
        forward_backward::suggest(settings, scales);
    }

    fn first(&self, _: &Split, settings: &Settings, x: Vec<f64>) -> Iterate {
        forward_backward::first(settings, x)
    }

    fn next(&self, split: &mut Split, settings: &Settings, from: &Iterate) -> Result<Iterate, Ending> {
        forward_backward::step(split, settings, from, &from.x)
    }

    fn report(&self, iterate: &Iterate) -> Step {
        forward_backward::report(iterate)
    }

    fn subgradient_of_g(&self, iterate: &Iterate) -> Option<Vec<f64>> {
        Some(iterate.p.clone())
    }

    fn evaluations(&self, iterate: &Iterate) -> Evaluations {
        forward_backward::evaluations(iterate)
    }

    fn lines(&self, settings: &Settings) -> Vec<(Key, Text)> {
        vec![
            (key::Y, text!("$y ← x$")),
            (key::X, text!("$x ← prox(y − t∇s(y))$ of $tg$")),
            forward_backward::step_length_line(settings),
        ]
    }

    fn guarantees(&self, facts: &Facts) -> Vec<Guarantee> {
        let [.., before, step] = facts.steps else { return Vec::new() };
        // Outside the feasible set f counts as +∞.
        let last = if before.feasible { facts.value(before) } else { f64::INFINITY };
        let descends = Guarantee::new(
            text!("$f$ never rises"),
            text!("$f(xᵏ) ≤ f(xᵏ⁻¹)$"),
            [facts.value(step), last],
            facts.slack,
        )
        .of_iterates();
        let claim = text!("$f(xᵏ) − f* ≤ ‖x⁰ − x*‖²/2tk$");
        let rate = within_bound(self, facts, facts.value(step), text!("The error falls as $1/k$"), claim);
        let hypotheses = forward_backward::hypotheses(facts);
        [descends].into_iter().chain(rate).map(|guarantee| guarantee.given(&hypotheses)).collect()
    }

    fn bounds(&self, steps: &[Step], _: &Settings, distance: f64) -> Option<Vec<f64>> {
        Some(steps.iter().map(|step| distance * distance / (2.0 * step.get(key::T) * step.k as f64)).collect())
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        forward_backward::marks(context)
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        forward_backward::framed(context)
    }
}
