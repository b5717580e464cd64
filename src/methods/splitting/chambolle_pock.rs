//! The primal–dual hybrid gradient method, for f(x) + g(Ax − c). It needs no prox of g(Ax − c), and solves no system in A.
//!
//! Chambolle and Pock, *A first-order primal-dual algorithm for convex problems with applications to imaging*, J. Math.
//! Imaging Vision 40 (2011). He and Yuan, SIAM J. Imaging Sci. 5 (2012), showed that it is a proximal point method.

use super::typed_split::Parts;
use super::*;
use crate::problem::{add_scaled, dot, norm};

pub struct ChambollePock;

/// The share of the limit 1 that τσ‖A‖² has by default, before both are rounded.
const MARGIN: f64 = 0.85;

static INFO: MethodInfo = MethodInfo {
    id: "chambolle-pock",
    name: "Chambolle–Pock",
    family: FAMILY,
    authors: "Chambolle and Pock",
    summary: "Takes a proximal step up in the multiplier $p$, one down in $x$, and then looks twice as far ahead.",
    subproblem: "the smooth part",
    options: &[
        OptionInfo::number(key::TAU, "$τ$", "The step in $x$.", Range::positive(1.0, [0.01, 10.0])).prominent(),
        OptionInfo::number(
            key::SIGMA,
            "$σ$",
            "The step in $p$. It needs $τσ‖A‖² < 1$.",
            Range::positive(1.0, [0.01, 10.0]),
        )
        .prominent(),
    ],
    views: &[View::Residuals, View::Convergence],
};

impl SplittingMethod for ChambollePock {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn form(&self) -> Form {
        Form::PrimalDual
    }

    fn suggest(&self, settings: &mut Settings, scales: &dyn Scales) {
        let product =
            Some(MARGIN / scales.coupling_norm().powi(2)).filter(|product| product.is_normal()).unwrap_or(1.0);
        let tau =
            if settings.is_given(key::SIGMA) { product / settings.number(key::SIGMA) } else { 1.0 / scales.penalty() };
        settings.suggest(key::TAU, rounded(tau));
        settings.suggest(key::SIGMA, rounded(product / settings.number(key::TAU)));
    }

    fn first(&self, split: &Split, settings: &Settings, x: Vec<f64>) -> Iterate {
        let mut w = split.a.times(&x);
        add_scaled(&mut w, -1.0, &split.c);
        let numbers = [key::TAU, key::SIGMA].map(|key| (key, settings.number(key))).to_vec();
        Iterate { p: vec![0.0; w.len()], w, ahead: x.clone(), x, numbers, ..Iterate::default() }
    }

    fn next(&self, Split { f, g, a, c, .. }: &mut Split, _: &Settings, from: &Iterate) -> Result<Iterate, Ending> {
        let (tau, sigma) = (from.number(key::TAU), from.number(key::SIGMA));
        let mut inside = a.times(&from.ahead);
        add_scaled(&mut inside, -1.0, c);
        // The prox of σg*, by Moreau's identity. For absolute values it clips p, and w has their exact zeros.
        let v = along(&inside, 1.0 / sigma, &from.p);
        let w = g.prox(sigma, &v, &v)?;
        let p: Vec<f64> = v.iter().zip(&w).map(|(v, w)| sigma * (v - w)).collect();
        let x = f.prox(1.0 / tau, &along(&from.x, -tau, &a.transposed_times(&p)), &from.x)?;
        let ahead = along(&x, 1.0, &difference(&x, &from.x));

        // The proximal point method moves the pair of the last x and the new p.
        let (dx, dp) = (difference(&from.ahead, &from.x), difference(&p, &from.p));
        let z_change = (dot(&dx, &dx) / tau - 2.0 * dot(&dp, &a.times(&dx)) + dot(&dp, &dp) / sigma).abs().sqrt();
        let (primal_residual, dual_residual) = (norm(&dp) / sigma, distance(&x, &from.x) / tau);
        let (k, numbers, points) = (from.k + 1, from.numbers.clone(), vec![(key::AHEAD, ahead.clone())]);
        Ok(Iterate {
            k,
            x,
            w,
            p,
            ahead,
            z_change,
            primal_residual,
            dual_residual,
            numbers,
            points,
            ..Iterate::default()
        })
    }

    fn next_weight(&self, _: &Settings, from: &Iterate) -> Option<f64> {
        Some(1.0 / from.number(key::TAU))
    }

    fn report(&self, iterate: &Iterate) -> Step {
        let all = [
            (key::DUAL_CHANGE, iterate.primal_residual),
            (key::PRIMAL_CHANGE, iterate.dual_residual),
            (key::Z_CHANGE, iterate.z_change),
        ];
        let measures = all[..if iterate.k > 1 { 3 } else { 2 * iterate.k }].to_vec();
        Step { parameters: iterate.numbers.clone(), measures, ..Step::default() }
    }

    fn lists(&self, iterate: &Iterate) -> Vec<(Key, Vec<f64>)> {
        vec![(key::P, iterate.p.clone())]
    }

    fn lines(&self, _: &Settings) -> Vec<(Key, Text)> {
        vec![
            (key::P, text!("$p ← prox(p + σ(Ax̄ − c))$ of $σg*$; for $α|·|$ this clips to $±α$")),
            (key::X, text!("$x⁺ ← prox(x − τAᵀp)$ of $τf$")),
            (key::AHEAD, text!("$x̄ ← 2x⁺ − x$")),
        ]
    }

    fn guarantees(&self, facts: &Facts) -> Vec<Guarantee> {
        let [.., before, step] = facts.steps else { return Vec::new() };
        let Some(last) = before.find(key::Z_CHANGE) else { return Vec::new() };
        let (tau, sigma) = (step.get(key::TAU), step.get(key::SIGMA));
        let product = tau * sigma * facts.scales.coupling_norm().powi(2);
        let mut hypotheses = facts.hypotheses.clone();
        hypotheses.push(Hypothesis::new(text!("$τσ‖A‖² = {} < 1$", product), product < 1.0));
        let slack = 1e-9 * last + 1e-11 * (facts.size / tau.sqrt() + facts.steps[2].get(key::Z_CHANGE));
        let claim = text!("$‖Δx‖²/τ − 2ΔpᵀAΔx + ‖Δp‖²/σ$ never grows");
        let sides = [step.get(key::Z_CHANGE).powi(2), last * last];
        vec![
            Guarantee::new(text!("The steps of $(x, p)$ never lengthen"), claim, sides, slack * (2.0 * last + slack))
                .given(&hypotheses),
        ]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, mut marks) = (context.solving(), Parts::of(context.problem(), self.form()).contact(context));
        if step.k > 0 {
            let ahead = step.vector(key::AHEAD).to_vec();
            marks.push(Mark::Guide { points: vec![step.x.clone(), ahead.clone()], label: text!("look ahead") });
            marks.push(Mark::Point { at: ahead, label: text!("$x̄$") });
        }
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        context.steps.iter().skip(1).take(3).map(|step| step.vector(key::AHEAD).to_vec()).collect()
    }
}
