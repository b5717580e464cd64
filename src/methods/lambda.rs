//! The weight λ of a proximal term: its options, and a default that suits the problem's scale.

use super::Settings;
use super::options::{OptionInfo, Range};
use crate::methods::key;
use crate::numerics::{along, difference, largest};
use crate::problem::{Problem, scatter};
use crate::text::number::rounded;

pub const fn lambda_option(default: f64, about: &'static str) -> OptionInfo {
    OptionInfo::number(key::LAMBDA, "$λ$", about, Range::positive(default, [0.01, 100.0])).prominent()
}

pub const fn lambda_factor_option(default: f64) -> OptionInfo {
    let range = Range { default, ends: [0.0, 100.0], open: [true, false], slider: [0.1, 1.5] };
    OptionInfo::number(key::LAMBDA_FACTOR, "$λ$ factor", "Multiplies $λ$ after each step.", range)
}

pub const RHO: OptionInfo = OptionInfo::number(
    key::RHO,
    "$ρ$",
    "Relaxation: above 1 overshoots.",
    Range { default: 1.0, ends: [0.0, 2.0], open: [true; 2], slider: [0.05, 1.95] },
)
.prominent();

/// λ for the step after one with this `lambda`, within the range in which the arithmetic works.
pub fn next_lambda(settings: &Settings, lambda: f64) -> f64 {
    (lambda * settings.number(key::LAMBDA_FACTOR)).clamp(1e-60, 1e60)
}

/// How fast T changes with x, at most: its size over the distance that −T leads on, from a few points.
fn stiffness(problem: &Problem) -> f64 {
    let from = |x: Vec<f64>| {
        let (pull, size) = (problem.operator(&x).gradient, largest(&x).max(1.0));
        let outside = problem.violation(&x);
        let leads_on = |reach: &f64| {
            let to = along(&x, -reach / pull.norm(), pull.as_slice());
            problem.operator(&to).gradient.dot(&pull) > 0.0 && problem.violation(&to) <= outside
        };
        let end = (0..16).map(|i| size * 4f64.powi(i)).find(|reach| !leads_on(reach));
        pull.norm() / end.unwrap_or(size)
    };
    let centre = problem.plain_start();
    let near = scatter(centre, 12).filter(|x| largest(&difference(x, centre)) <= largest(centre).max(1.0));
    near.map(from).filter(|v| v.is_finite()).fold(0.0, f64::max)
}

/// Lowers the default λ by whole decades where it would make the steps crawl. `metric` is the curvature of the
/// distance that λ weighs. Ordinary problems keep the plain default.
pub fn scale_default_lambda(settings: &mut Settings, problem: &Problem, metric: f64) {
    if settings.is_given(key::LAMBDA) {
        return;
    }
    let ratio = stiffness(problem) / metric;
    if ratio > 1e-30 && ratio < 0.1 {
        let factor = if ratio < 0.01 { 10f64.powf(ratio.log10().floor()) } else { 0.1 };
        settings.suggest(key::LAMBDA, rounded(settings.number(key::LAMBDA) * factor));
    }
}

/// A weight of the order of the problem's own stiffness, for a method that is slowed by one far off on either side.
pub fn balanced_lambda(problem: &Problem) -> f64 {
    Some(stiffness(problem))
        .filter(|size| (1e-30..1e30).contains(size) && !(0.03..30.0).contains(size))
        .map_or(1.0, |size| rounded(10f64.powf(size.log10().round())))
}
