//! Recognises a run that has come to a cusp, where a minimiser may have no multipliers.

use super::Setup;
use crate::text::{Text, text};

/// No method nears a cusp fast, so the tolerance is wide.
pub const TOLERANCE: f64 = 1e-4;

pub fn is_at_cusp(setup: &Setup, x: &[f64]) -> bool {
    setup.problem.is_at_cusp(x, setup.accuracy.with_tolerance(TOLERANCE))
}

pub fn no_multipliers() -> Text {
    text!("The multipliers grow without bound, as they do where the Mangasarian–Fromovitz condition fails.")
}
