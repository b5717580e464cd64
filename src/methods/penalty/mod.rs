//! Penalty and barrier methods: each step minimises f plus one term for each constraint, and then sharpens the terms.

mod barrier;
mod exterior;
mod saddle;
mod smoothed;

pub use barrier::{Barrier, central_path};
pub use exterior::ExteriorPenalty;
pub use smoothed::SmoothedPenalty;

use super::options::{OptionInfo, Range};
use super::{Guarantee, Hypothesis, StepContext};
use crate::methods::key;
use crate::text::{Text, text};

const FAMILY: &str = "Penalty and barrier";

const fn beta_factor_option(default: f64) -> OptionInfo {
    let range = Range { default, ends: [1.0, 1e6], open: [false; 2], slider: [1.0, 10.0] };
    OptionInfo::number(key::BETA_FACTOR, "$β$ factor", "Multiplies $β$ when it grows.", range)
}

/// The iterate minimises the Lagrangian of its own multipliers, so by weak duality f(x) − f* ≤ −Σ μᵢgᵢ(x).
fn duality_gap(context: &StepContext, claim: Text) -> Option<Guarantee> {
    let (problem, step) = (context.problem(), context.step());
    let (here, best) = (problem.objective().slope(&step.x), problem.objective().value(&context.solution()?.x));
    let bound = -problem.constraint_values(&step.x).iter().zip(&step.multipliers).map(|(g, mu)| g * mu).sum::<f64>();
    let guarantee = Guarantee::new(
        text!("The duality gap bounds the error"),
        claim,
        [here.value - best, bound],
        context.slack(&here),
    );
    Some(guarantee.given(&[Hypothesis::convex(problem)]))
}
