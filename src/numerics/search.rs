//! The textbook line searches, with every trial kept for the picture.

use super::newton::{BOTTOMLESS, FAR};
use super::{LineSearch, Subproblem, along, largest};
use crate::formula::{ValueAndGradient, Vector};

/// Which t are accepted: those with f(x + td) ≤ reference + δ t ∇fᵀd, and for Wolfe ∇f(x + td)ᵀd ≥ σ ∇fᵀd.
#[derive(Clone, Copy)]
pub struct Acceptance {
    pub reference: f64,
    pub delta: f64,
    pub sigma: Option<f64>,
}

/// A line x + t·direction, along which a function is searched.
pub struct Ray<'a> {
    pub function: &'a Subproblem,
    pub x: &'a [f64],
    pub slope: &'a ValueAndGradient,
    pub direction: &'a Vector,
}

/// The step lengths that were tried, in order. The last is the one taken, unless the search failed.
pub struct Trials {
    pub tried: Vec<f64>,
    pub found: bool,
}

/// Enough for a factor of 0.9 to cross the range of the arithmetic.
const MOST_TRIALS: usize = 2000;

impl Ray<'_> {
    pub fn at(&self, t: f64) -> Vec<f64> {
        along(self.x, t, self.direction.as_slice())
    }

    /// The slope at t = 0.
    pub fn rate(&self) -> f64 {
        self.slope.gradient.dot(self.direction)
    }

    fn rate_at(&self, t: f64) -> f64 {
        self.function.slope(&self.at(t)).gradient.dot(self.direction)
    }

    /// A step so long that still falling means falling for ever.
    fn longest(&self) -> f64 {
        10.0 * FAR * largest(self.x).max(1.0) / self.direction.amax()
    }

    fn falls_enough(&self, t: f64, value: f64, Acceptance { reference, delta, .. }: Acceptance) -> bool {
        let (rate, noise) = (self.rate(), 4.0 * self.slope.value_noise);
        let excess = value - (reference + delta * t * rate);
        if excess.abs() > noise || excess.is_nan() {
            return excess <= 0.0;
        }
        // Within rounding the values cannot tell, but the slopes at both ends still can (Hager and Zhang).
        let room = Some(reference - self.slope.value).filter(|&room| room > noise).unwrap_or(0.0);
        t * (0.5 * (rate + self.rate_at(t)) - delta * rate) <= room
    }

    /// Starts at `first` and multiplies by `shrink`. Wolfe's search also doubles a step that is too short, and
    /// bisects once it has one of each.
    pub fn search(&self, acceptance: Acceptance, first: f64, shrink: f64) -> Trials {
        let (mut short, mut long, mut t, mut tried) = (0.0, f64::INFINITY, first, Vec::new());
        let edges: Vec<_> = self.function.parts.iter().flat_map(|part| part.function.guards()).collect();
        while tried.len() < MOST_TRIALS && t > short && t < long {
            let to = self.at(t);
            // A step that is lost in rounding is too short, which only Wolfe's search can mend.
            if to == self.x && (long.is_finite() || acceptance.sigma.is_none()) {
                break;
            }
            tried.push(t);
            let value = self.function.value(&to);
            let still_steep =
                |sigma: f64| value > BOTTOMLESS && t < self.longest() && self.rate_at(t) < sigma * self.rate();
            // A step onto the very edge of a domain, as to 0 for √x, would leave no gradient for the next.
            let is_dead_end = || {
                value == f64::NEG_INFINITY
                    || edges.iter().any(|edge| edge.value(&to) == 0.0 && !self.function.slope(&to).is_finite())
            };
            if !self.falls_enough(t, value, acceptance) || is_dead_end() {
                long = t;
            } else if acceptance.sigma.is_some_and(still_steep) {
                short = t;
            } else {
                return Trials { tried, found: true };
            }
            t = match (short > 0.0, long.is_finite()) {
                (false, _) => shrink * t,
                (true, false) => 2.0 * t,
                (true, true) => 0.5 * (short + long),
            };
        }
        // At a kink or at the edge of the domain the slope never flattens, and the longest fall will do.
        tried.extend((short > 0.0).then_some(short));
        Trials { tried, found: short > 0.0 }
    }

    /// The first local minimiser.
    pub fn minimize(&self, first: f64) -> Trials {
        let mut tried = Vec::new();
        let search =
            LineSearch { first, longest: self.longest(), precision: 1e-12, noise: 4.0 * self.slope.value_noise };
        let t = search.minimize(vec![[self.slope.value, self.rate()]], |t| {
            tried.push(t);
            let slope = self.function.slope(&self.at(t));
            if slope.is_finite() { vec![[slope.value, slope.gradient.dot(self.direction)]] } else { Vec::new() }
        });
        Trials { tried, found: t != Some(0.0) }
    }
}
