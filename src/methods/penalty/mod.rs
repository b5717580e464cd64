//! Penalty methods: each step minimises f plus one term for each constraint, and then sharpens the terms.

mod smoothed;
mod solve;

pub use smoothed::SmoothedPenalty;

use super::options::{OptionInfo, Range};

const FAMILY: &str = "Penalty and barrier";

const fn r_option(about: &'static str) -> OptionInfo {
    OptionInfo::number("r", "$r$", about, Range::positive(1.0, [1e-3, 10.0])).prominent()
}

const fn r_factor_option(default: f64) -> OptionInfo {
    let range = Range { default, ends: [0.0, 1.0], open: [true, false], slider: [0.05, 1.0] };
    OptionInfo::number("r_factor", "$r$ factor", "Multiplies $r$ after a step.", range)
}

const fn beta_option(about: &'static str) -> OptionInfo {
    OptionInfo::number("beta", "$β$", about, Range::positive(1.0, [0.01, 100.0])).prominent()
}

const fn beta_factor_option(default: f64) -> OptionInfo {
    let range = Range { default, ends: [1.0, 1e6], open: [false; 2], slider: [1.0, 10.0] };
    OptionInfo::number("beta_factor", "$β$ factor", "Multiplies $β$ when it grows.", range)
}
