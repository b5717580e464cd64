//! First-order methods, after Beck, *First-Order Methods in Optimization* (2017). Each step takes one gradient or
//! subgradient, and a proximal operator or a projection.

mod alternating_projections;
mod fista;
mod forward_backward;
mod proximal_gradient;
mod subgradient;

pub use alternating_projections::AlternatingProjections;
pub use fista::Fista;
pub use proximal_gradient::ProximalGradient;
pub use subgradient::Subgradient;

use super::options::Range;
use super::splitting::{Facts, Form, Iterate, Scales, Split, SplittingMethod};
use super::*;
use crate::numerics::{along, difference, distance};
use crate::text::text;

const FAMILY: &str = "First-order";

const fn step_option(about: &'static str) -> OptionInfo {
    OptionInfo::number(key::STEP, "$t$", about, Range::positive(1.0, [1e-3, 10.0])).prominent()
}

/// 1/L in two digits, and never above it. Where there is no curvature, a step that suits the problem's scale.
fn safe_step(scales: &dyn Scales) -> f64 {
    let longest = Some(1.0 / scales.curvature()).filter(|t| t.is_normal()).unwrap_or_else(|| 1.0 / scales.penalty());
    let unit = 10f64.powf(longest.log10().floor() - 1.0);
    crate::text::number::rounded((longest / unit + 1e-9).floor() * unit).clamp(1e-30, 1e30)
}

/// That `value` is no farther above f* than the method's bound allows.
fn within_bound(
    method: &dyn SplittingMethod,
    facts: &Facts,
    value: f64,
    title: Text,
    claim: Text,
) -> Option<Guarantee> {
    let optimum = facts.optimum?;
    let bound = method.bounds(facts.steps, facts.settings, optimum.distance)?.pop()?;
    // With any other rule, the bound depends on step lengths that the iterates do not show.
    let is_fixed = facts.settings.has(key::SEARCH) && facts.settings.word(key::SEARCH) == "fixed";
    Some(Guarantee::new(title, claim, [value - optimum.value, bound], facts.slack).of_iterates_if(is_fixed))
}
