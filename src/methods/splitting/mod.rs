//! Methods that take a problem apart, and treat each part by its gradient or by its proximal operator. Douglas–Rachford
//! and ADMM follow Passos (2020).
//!
//! A [`SplittingMethod`] is written against a [`Split`]. `typed` makes one from formulas, and `data` from tables.

mod admm;
mod admm_dual;
mod blocks;
mod chambolle_pock;
mod data;
mod douglas_rachford;
mod gap;
mod iterate;
mod least_squares;
mod method;
mod operator;
mod typed;
mod typed_prox;
mod typed_split;

pub use admm::Admm;
pub(crate) use admm::admm_step;
pub use admm_dual::{DualSplitting, dual_splitting};
pub use chambolle_pock::ChambollePock;
pub use data::DataMethod;
pub use douglas_rachford::DouglasRachford;
pub use iterate::Iterate;
pub(crate) use iterate::SplittingOptions;
pub use least_squares::Design;
pub(crate) use method::{Facts, Optimum, Scales, SplittingMethod};
pub(crate) use operator::{Form, ProxOperator, Split};
pub use typed::Splitting;
pub(super) use typed_prox::{TypedProx, fallback_note};

use super::errors::{ERROR, ERROR_KIND, disturbed, exact_steps};
use super::lambda::{RHO, balanced_lambda, lambda_option};
use super::options::Range;
use super::*;
use crate::numerics::{along, difference, distance, largest};
use crate::text::number::rounded;
use crate::text::text;

const FAMILY: &str = "Splitting";

fn hypotheses(context: &StepContext, form: Form) -> Vec<Hypothesis> {
    let (problem, settings) = (context.problem(), &context.setup.settings);
    let mut all = vec![Hypothesis::convex(problem)];
    all.extend(settings.has(key::ERROR).then(|| exact_steps(settings)));
    // Without one, a projection onto curved constraints has no multipliers, and cannot be found exactly.
    let is_projected = problem.constraints().iter().any(|c| !c.function.is_affine())
        && typed_split::Parts::of(problem, form).first_set.is_empty();
    all.extend(is_projected.then(|| Hypothesis::slater(context)));
    all
}

/// Douglas–Rachford and ADMM move a point z by an averaged map, whose steps cannot lengthen. `size` is that of z.
fn steps_shorten(facts: &Facts, size: f64) -> Option<Guarantee> {
    let [.., before, step] = facts.steps else { return None };
    let sides = [step.find(key::Z_CHANGE)?, before.find(key::Z_CHANGE)?];
    let is_fixed = facts.steps.iter().rev().take(3).all(|other| other.get(key::LAMBDA) == step.get(key::LAMBDA));
    let hypotheses = [&facts.hypotheses[..], &[Hypothesis::new(text!("a fixed $λ$"), is_fixed)]].concat();
    let (title, claim) = (text!("The steps of $z$ never lengthen"), text!("$‖zᵏ − zᵏ⁻¹‖ ≤ ‖zᵏ⁻¹ − zᵏ⁻²‖$"));
    Some(Guarantee::new(title, claim, sides, 1e-11 * size + 1e-9 * sides[1]).given(&hypotheses))
}

/// What drives the method to its end, on a log scale.
pub fn residual_chart<'a>(last: &Step, settings: &Settings) -> Chart<'a> {
    let [primal, dual] = if admm::is_by_variables(settings) {
        [text!("primal $‖Ax + Bz − c‖$"), text!("dual $λ‖AᵀB(z⁺ − z)‖$")]
    } else {
        [text!("primal $‖Ax − w − c‖$"), text!("dual $λ‖Aᵀ(w⁺ − w)‖$")]
    };
    let all = [
        (key::PRIMAL_RESIDUAL, primal, Role::Iterates),
        (key::DUAL_RESIDUAL, dual, Role::Method),
        (key::PRIMAL_CHANGE, text!("$‖Δx‖/τ$"), Role::Iterates),
        (key::DUAL_CHANGE, text!("$‖Δp‖/σ$"), Role::Method),
        (key::Z_CHANGE, text!("$‖zᵏ − zᵏ⁻¹‖$"), Role::Method),
        (key::GRADIENT_MAP, text!("$‖x⁺ − y‖/t$"), Role::Method),
        (key::SUBGRADIENT_NORM, text!("$‖v‖$"), Role::Method),
    ];
    let curves = all.into_iter().filter(|(key, ..)| last.find(*key).is_some()).take(2);
    Chart {
        curves: curves.map(|(key, label, role)| Curve::new(label, role, move |step| step.get(key))).collect(),
        decades: Some(14.0),
    }
}
