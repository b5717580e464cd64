//! FISTA: the proximal gradient step, taken from a point ahead of the last iterate.
//!
//! Beck and Teboulle, *A fast iterative shrinkage-thresholding algorithm for linear inverse problems*, SIAM J. Imaging
//! Sci. 2 (2009), after Nesterov (1983). The restart is from O'Donoghue and Candès, Found. Comput. Math. 15 (2015).

use super::forward_backward::{self, SEARCH, SHRINK, STEP};
use super::*;
use crate::problem::dot;

pub struct Fista;

const RESTART: Key = Key::new("restart");
const RESTARTS: Key = Key::new("restarts");

static INFO: MethodInfo = MethodInfo {
    id: "fista",
    name: "FISTA",
    family: FAMILY,
    authors: "Nesterov; Beck and Teboulle; O'Donoghue and Candès",
    summary: "Takes the proximal gradient step from a point $y$ ahead of $x$. That momentum turns an error of $1/k$ into $1/k²$.",
    subproblem: "",
    options: &[
        STEP,
        OptionInfo::new(
            RESTART,
            "Restart",
            "Whether to drop the momentum when it points uphill.",
            Domain::Choice(&["none", "gradient"]),
        )
        .prominent(),
        SEARCH,
        SHRINK,
    ],
    views: &[View::Convergence, View::ProxRegions, View::Residuals, View::Parameters, View::Multipliers],
};

impl SplittingMethod for Fista {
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
        let mut first = Iterate { ahead: x.clone(), ..forward_backward::first(settings, x) };
        first.numbers.extend([(key::TAU, 1.0), (RESTARTS, 0.0)]);
        first
    }

    fn next(&self, split: &mut Split, settings: &Settings, from: &Iterate) -> Result<Iterate, Ending> {
        let (y, tau) = (&from.ahead, from.number(key::TAU));
        let mut next = forward_backward::step(split, settings, from, y)?;
        let moved = difference(&next.x, &from.x);
        let restarts = settings.word(RESTART) == "gradient" && dot(&difference(y, &next.x), &moved) > 0.0;
        let next_tau = if restarts { 1.0 } else { 0.5 * (1.0 + (1.0 + 4.0 * tau * tau).sqrt()) };
        next.ahead = along(&next.x, if restarts { 0.0 } else { (tau - 1.0) / next_tau }, &moved);
        next.numbers.extend([(key::TAU, next_tau), (RESTARTS, from.number(RESTARTS) + f64::from(restarts))]);
        Ok(next)
    }

    fn report(&self, iterate: &Iterate) -> Step {
        let mut step = forward_backward::report(iterate);
        step.measures.extend((iterate.k > 0).then_some((key::TAU, iterate.number(key::TAU))));
        step.measures.extend(Some((RESTARTS, iterate.number(RESTARTS))).filter(|(_, count)| *count > 0.0));
        step
    }

    fn subgradient_of_g(&self, iterate: &Iterate) -> Option<Vec<f64>> {
        Some(iterate.p.clone())
    }

    fn evaluations(&self, iterate: &Iterate) -> Evaluations {
        forward_backward::evaluations(iterate)
    }

    fn lines(&self, settings: &Settings) -> Vec<(Key, Text)> {
        let momentum = match settings.word(RESTART) == "gradient" {
            true => text!(
                "$τₖ₊₁ ← (1 + √(1 + 4τₖ²))/2$; but if $(y − xᵏ)ᵀ(xᵏ − xᵏ⁻¹) > 0$, restart from $τ = 1$ and $y = x$"
            ),
            false => text!("$τₖ₊₁ ← (1 + √(1 + 4τₖ²))/2$"),
        };
        vec![
            (key::Y, text!("$y ← xᵏ⁻¹ + (τₖ₋₁ − 1)(xᵏ⁻¹ − xᵏ⁻²)/τₖ$")),
            (key::X, text!("$x ← prox(y − t∇s(y))$ of $tg$")),
            forward_backward::step_length_line(settings),
            (key::TAU, momentum),
        ]
    }

    fn guarantees(&self, facts: &Facts) -> Vec<Guarantee> {
        let mut hypotheses = forward_backward::hypotheses(facts);
        hypotheses.push(Hypothesis::new(text!("no restart so far"), facts.last().find(RESTARTS).is_none()));
        let claim = text!("$f(xᵏ) − f* ≤ 2‖x⁰ − x*‖²/t(k + 1)²$");
        let rate = within_bound(self, facts, facts.value(facts.last()), text!("The error falls as $1/k²$"), claim);
        rate.map(|rate| rate.given(&hypotheses)).into_iter().collect()
    }

    fn bounds(&self, steps: &[Step], _: &Settings, distance: f64) -> Option<Vec<f64>> {
        let bound = |step: &Step| 2.0 * (distance / (step.k + 1) as f64).powi(2) / step.get(key::T);
        Some(steps.iter().map(|step| if step.k == 0 { f64::INFINITY } else { bound(step) }).collect())
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (mut marks, x, y) =
            (forward_backward::marks(context), &context.before().x, context.solving().vector(key::Y));
        if !y.is_empty() && y != x {
            marks.push(Mark::Guide { points: vec![x.clone(), y.to_vec()], label: text!("momentum") });
            marks.push(Mark::Point { at: y.to_vec(), label: text!("$y$") });
        }
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        forward_backward::framed(context)
    }
}
