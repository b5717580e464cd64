//! The inner solvers that the methods share.

mod direction;
mod dual;
mod feasibility;
mod minimize;
mod newton;
mod runaway;
mod subproblem;
mod wolfe;

pub use dual::{dual, lagrangian};
pub use feasibility::{Feasibility, enter_domain, feasibility};
pub use minimize::minimize;
pub use newton::Outcome;
pub use runaway::{Escape, escape_along, probe_ray};
pub use subproblem::{Part, Subproblem};

/// The largest entry, in size.
pub fn largest(x: &[f64]) -> f64 {
    x.iter().fold(0.0, |largest, v| v.abs().max(largest))
}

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
