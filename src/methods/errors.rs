//! Deliberate errors in the solution of a subproblem, to show that summable ones do no harm (Rockafellar).

use super::options::{Domain, OptionInfo, Range};
use super::{Hypothesis, Settings};
use crate::formula::Vector;
use crate::methods::key;
use crate::numerics::{along, distance};
use crate::text::text;

/// Each error is this share of the one before, so their sum is finite.
const FADING: f64 = 0.8;

pub const ERROR: OptionInfo = OptionInfo::number(
    key::ERROR,
    "Error",
    "The size of the first error put into a subproblem's solution. Each later one is 0.8 of the last.",
    Range { default: 0.0, ends: [0.0, 1e30], open: [false; 2], slider: [0.0, 1.0] },
);

pub const ERROR_KIND: OptionInfo = OptionInfo::new(
    key::ERROR_KIND,
    "Error is",
    "Whether the error is a distance, or a share of the step.",
    Domain::Choice(&["absolute", "relative"]),
);

/// The size of step `k`'s error, before it is made relative.
pub fn error_at(settings: &Settings, k: usize) -> f64 {
    settings.number(key::ERROR) * FADING.powf(k as f64 - 1.0)
}

/// `exact`, moved by step `k`'s error in a direction that depends only on `k` and `salt`.
pub fn disturbed(settings: &Settings, k: usize, salt: usize, from: &[f64], exact: &[f64]) -> Vec<f64> {
    let size =
        error_at(settings, k) * if settings.word(key::ERROR_KIND) == "relative" { distance(from, exact) } else { 1.0 };
    if size == 0.0 {
        return exact.to_vec();
    }
    // Turning by the golden angle never repeats a direction.
    let turn = |j: usize| 2.399_963_229_728_653 * (2 * k + salt) as f64 * (j / 2 + 1) as f64;
    let direction = Vector::from_fn(exact.len(), |j, _| if j % 2 == 0 { turn(j).cos() } else { turn(j).sin() });
    along(exact, size / direction.norm(), direction.as_slice())
}

pub fn exact_steps(settings: &Settings) -> Hypothesis {
    Hypothesis::new(text!("exact steps"), settings.number(key::ERROR) == 0.0)
}
