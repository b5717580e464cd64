//! ADMM is Douglas–Rachford on the dual problem (Gabay). This runs the latter by itself, to show that they agree.

use super::typed_split::Parts;
use super::*;
use crate::formula::Outer;

/// One step from `z`: its p and q. The dual's resolvents come from ADMM's two subproblems by Moreau's identity. `x` is
/// where the first of those is sought from, and is updated.
fn dual_step(Split { f, g, c, .. }: &mut Split, lambda: f64, z: &[f64], x: &mut Vec<f64>) -> Option<[Vec<f64>; 2]> {
    let w = g.prox(lambda, &along(c, -1.0 / lambda, z), &[]).ok()?;
    let p = along(z, -lambda, &along(&w, 1.0, c));
    let reflected = along(&p, 1.0, &difference(&p, z));
    *x = f.prox(lambda, &reflected.iter().map(|u| -u / lambda).collect::<Vec<_>>(), x).ok()?;
    Some([p, along(&reflected, lambda, &f.times(x))])
}

/// Douglas–Rachford on the dual, run on its own from ADMM's z¹.
#[derive(Default)]
pub struct DualSplitting {
    /// z¹, z², …
    pub z: Vec<Vec<f64>>,
    /// The construction of each later z from the one before.
    pub constructions: Vec<Vec<Mark>>,
    /// For the first entries, as far as they belong to absolute values: |pⱼ| is at most this.
    pub bounds: Vec<f64>,
}

pub fn dual_splitting(context: &StepContext, count: usize) -> DualSplitting {
    let (setup, parts) = (context.setup, Parts::of(context.problem(), Form::Constrained));
    let Some(first) = context.steps.get(1) else { return DualSplitting::default() };
    let (mut split, mut x) = (parts.split(setup, Form::Constrained), setup.start.clone());
    let bounds = parts.terms.iter().take_while(|term| term.outer == Outer::Abs).map(|term| term.weight).collect();
    let mut dual = DualSplitting { z: vec![first.vector(key::Z).to_vec()], constructions: Vec::new(), bounds };
    while dual.z.len() < count {
        let z = &dual.z[dual.z.len() - 1];
        let Some([p, q]) = dual_step(&mut split, first.get(key::LAMBDA), z, &mut x) else { break };
        dual.constructions.push(douglas_rachford::reflections(z, &p, &q));
        dual.z.push(along(z, setup.settings.number(key::RHO), &difference(&q, &p)));
    }
    dual
}

pub fn is_douglas_rachford(context: &StepContext) -> Option<Guarantee> {
    let (setup, step, before) = (context.setup, context.step(), context.before());
    (context.k > 1 && !admm::is_by_variables(&setup.settings)).then_some(())?;
    let (z, lambda) = (before.vector(key::Z), before.get(key::LAMBDA));
    let mut split = Parts::of(context.problem(), Form::Constrained).split(setup, Form::Constrained);
    let [p, q] = dual_step(&mut split, lambda, z, &mut before.x.clone())?;
    let apart = distance(step.vector(key::Z), &along(z, setup.settings.number(key::RHO), &difference(&q, &p)));
    let mut hypotheses = hypotheses(context, Form::Constrained);
    hypotheses.push(Hypothesis::new(text!("a fixed $λ$"), step.get(key::LAMBDA) == lambda));
    let (claim, size) = (text!("$‖p + λ(c + w) − zᵏ‖ ≤$ rounding"), largest(z).max(lambda * largest(&setup.start)));
    Some(
        Guarantee::new(text!("It is Douglas–Rachford on the dual"), claim, [apart, 1e-9 * size], 0.0)
            .given(&hypotheses),
    )
}
