//! The line search of the inner solver.
//!
//! It looks for a point where the slope has nearly vanished, so that a step across a sharp crease ends in the
//! crease. Once values differ only by rounding it steers by slopes alone, which reaches full accuracy in x.

use super::along;
use super::smooth::{Point, Smooth};
use crate::formula::Vector;

pub struct Found {
    pub point: Option<Point>,
    /// Whether the edge of the domain cut the step short.
    pub blocked: bool,
}

#[derive(Clone, Copy)]
struct Trial {
    t: f64,
    value: f64,
    slope: f64,
}

pub fn search(function: Smooth, from: &Point, step: &Vector, first: f64, longest: f64) -> Found {
    let start = Trial { t: 0.0, value: from.slope.value, slope: from.slope.gradient.dot(step) };
    let (mut low, mut high) = (start, None::<Trial>);
    let mut found = Found { point: None, blocked: false };
    let mut t = first;
    for attempt in 0..70 {
        let point = function.at(along(&from.x, t, step.as_slice()));
        if point.x == from.x {
            break;
        }
        let trial = Trial { t, value: point.slope.value, slope: point.slope.gradient.dot(step) };
        // Hard against a wall, a point's rounding is as large as its value, and must not excuse it.
        let noise = from.slope.value_noise + point.slope.value_noise.min(10.0 * from.slope.value_noise);
        let defined = point.slope.is_finite();
        found.blocked |= trial.value.is_nan() || (trial.value.is_finite() && !defined);
        if trial.value == f64::NEG_INFINITY {
            return Found { point: Some(point), ..found };
        } else if defined && trial.value <= (start.value + 1e-4 * t * start.slope).min(low.value) + noise {
            let level = trial.slope.abs() <= -0.25 * start.slope + point.slope.gradient_noise.dot(&step.abs());
            found.point = Some(point);
            if level || (trial.slope < 0.0 && (t >= longest || found.blocked)) {
                break;
            }
            if trial.slope < 0.0 { low = trial } else { high = Some(trial) }
        } else if found.blocked && found.point.is_some() {
            break;
        } else {
            high = Some(Trial { slope: if defined { trial.slope } else { f64::NAN }, ..trial });
        }
        t = match high {
            None => (3.0 * t).min(longest),
            Some(high) if high.t - low.t <= 4.0 * f64::EPSILON * high.t => break,
            Some(high) => low.t + (high.t - low.t) * share(low, high, attempt),
        };
    }
    found
}

/// Where between two trials to try next, as a share of the way.
fn share(low: Trial, high: Trial, attempt: usize) -> f64 {
    if high.slope.is_nan() || high.slope <= 0.0 {
        return if attempt < 4 || low.t > 0.0 { 0.5 } else { 0.1 };
    }
    // The secant is exact for a parabola and the meeting of the tangents for a crease; halving makes sure of progress.
    let share = match attempt % 3 {
        0 => low.slope / (low.slope - high.slope),
        1 => ((high.value - low.value) / (high.t - low.t) - high.slope) / (low.slope - high.slope),
        _ => 0.5,
    };
    if share > 0.0 && share < 1.0 { share.clamp(1e-6, 1.0 - 1e-6) } else { 0.5 }
}
