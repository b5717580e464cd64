//! Douglas–Rachford splitting and the alternating direction method of multipliers, after Passos (2020).

mod admm;
mod data;
mod douglas_rachford;
mod gap;
mod iteration;
mod least_squares;
mod split;

pub use admm::{Admm, DualSplitting, dual_splitting};
pub use data::DataMethod;
pub use douglas_rachford::DouglasRachford;
pub use iteration::Iterate;
pub(crate) use iteration::{Block, SplittingOptions, soft};
pub use least_squares::Design;

use super::errors::{ERROR, ERROR_KIND, disturbed, exact_steps};
use super::lambda::{RHO, balanced_lambda, lambda_option};
use super::*;
use crate::numerics::{along, difference, distance, largest};
use crate::text::text;

const FAMILY: &str = "Splitting";

fn hypotheses(context: &StepContext) -> Vec<Hypothesis> {
    let mut all = vec![Hypothesis::convex(context.problem()), exact_steps(&context.setup.settings)];
    // Without one, a projection onto curved constraints has no multipliers, and cannot be found exactly.
    let is_projected = context.problem().constraints().iter().any(|c| !c.function.is_affine())
        && split::Split::of(context.problem()).first_set.is_empty();
    all.extend(is_projected.then(|| Hypothesis::slater(context)));
    all
}

/// Both methods move a point z by an averaged map, whose steps cannot lengthen.
fn steps_shorten(steps: &[Step], size: f64, hypotheses: &[Hypothesis]) -> Option<Guarantee> {
    let [.., before, step] = steps else { return None };
    let sides = [step.find(key::Z_CHANGE)?, before.find(key::Z_CHANGE)?];
    let fixed = Hypothesis::new(
        text!("a fixed $λ$"),
        steps.iter().rev().take(3).all(|other| other.get(key::LAMBDA) == step.get(key::LAMBDA)),
    );
    let claim = text!("$‖zᵏ − zᵏ⁻¹‖ ≤ ‖zᵏ⁻¹ − zᵏ⁻²‖$");
    Some(
        Guarantee::new(text!("The steps of $z$ never lengthen"), claim, sides, 1e-11 * size + 1e-9 * sides[1])
            .given(&[hypotheses, &[fixed]].concat()),
    )
}

/// What drives the method to its end, on a log scale.
pub fn residual_chart<'a>(last: &Step) -> Chart<'a> {
    let all = [
        (key::PRIMAL_RESIDUAL, text!("primal $‖Ax − w − c‖$"), Role::Iterates),
        (key::DUAL_RESIDUAL, text!("dual $λ‖Aᵀ(w⁺ − w)‖$"), Role::Method),
        (key::Z_CHANGE, text!("$‖zᵏ − zᵏ⁻¹‖$"), Role::Method),
    ];
    let curves = all.into_iter().filter(|(name, ..)| last.find(*name).is_some()).take(2);
    Chart {
        curves: curves.map(|(name, label, role)| Curve::new(label, role, move |step| step.get(name))).collect(),
        decades: Some(14.0),
    }
}
