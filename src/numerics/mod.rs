//! The inner solvers that the methods share.

mod affine_projector;
mod bfgs;
mod chain;
mod constrained;
mod direction;
mod direction_rule;
mod domain;
mod dual;
mod equilibrium;
mod feasibility;
mod kinks;
mod kkt;
mod line;
mod minimize;
mod model;
mod newton;
mod perturbation;
mod prox;
mod qp;
mod resolvent;
mod ridge;
mod runaway;
mod search;
mod smooth;
mod subproblem;
mod wolfe;

pub use affine_projector::AffineProjector;
pub use bfgs::damped_bfgs;
pub use chain::{Smoother, denoise};
pub use constrained::{Constrained, InnerConstraint, InnerSolution, project, residual};
pub use direction_rule::DirectionRule;
pub use domain::enter_domain;
pub use dual::{dual, dual_over, lagrangian};
pub use feasibility::{Feasibility, feasibility, leads_to_feasible, restore};
pub use kkt::{KktFactors, KktRow, KktSystem};
pub use line::{LineSearch, Section};
pub use minimize::minimize;
pub use model::Model;
pub use newton::{Descent, FAR, Outcome};
pub use perturbation::{Perturbed, perturbed};
pub use prox::{AffineRow, QuadraticProx, SeparableProx, Summand, prox_of_outer, soft_threshold};
pub use qp::{Optimum, Qp, QpFailure};
pub use resolvent::Regulariser;
pub use ridge::{Clock, Ridge, Weights};
pub use runaway::{Escape, EscapeKind, escape_along, escape_by_ray, probe_ray};
pub use search::{Acceptance, Ray, Trials};
pub use subproblem::{Part, Subproblem};

pub(crate) use crate::problem::largest;

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// x + t·direction.
pub fn along(x: &[f64], t: f64, direction: &[f64]) -> Vec<f64> {
    x.iter().zip(direction).map(|(x, d)| x + t * d).collect()
}

/// `to` − `from`.
pub fn difference(to: &[f64], from: &[f64]) -> Vec<f64> {
    along(to, -1.0, from)
}
