//! Wächter and Biegler's linear damping, −κᵢgᵢ. Along a ray of solutions the barrier rewards slack without end, and the
//! iterates would follow it. With κᵢ = r/s̄ᵢ, the slack settles at s̄ᵢ, and the term fades with r.

use super::system::Iterate;
use crate::methods::newton::point::Scaling;

/// A slack that has grown to this many times its ordinary size is following such a ray.
const RUNAWAY: f64 = 1e3;

#[derive(Default)]
pub struct Damping {
    /// The constraints that the formulas show a ray to leave behind.
    receding: Vec<usize>,
    /// The largest that each slack has been for the sake of f or of feasibility.
    ordinary: Vec<f64>,
    has_run_away: Vec<bool>,
}

impl Damping {
    pub fn new(start: &Iterate, scaling: &Scaling, receding: &[usize]) -> Self {
        let ordinary = start.slacks.iter().zip(&scaling.constraints).map(|(s, unit)| s.max(*unit)).collect();
        Self { receding: receding.to_vec(), ordinary, has_run_away: vec![false; start.slacks.len()] }
    }

    /// Takes note of a step. A change of f far beyond the barrier's weight `r` was not the barrier's doing.
    pub fn record(&mut self, from: &Iterate, to: &Iterate, r: f64) {
        let change = (to.point.objective.value - from.point.objective.value).abs();
        let is_driven = change > 100.0 * r * to.slacks.len() as f64 + 4.0 * to.point.objective.value_noise;
        for ((ordinary, has_run_away), &s) in self.ordinary.iter_mut().zip(&mut self.has_run_away).zip(&to.slacks) {
            if is_driven && s > *ordinary {
                (*ordinary, *has_run_away) = (s, false);
            }
            *has_run_away |= s > RUNAWAY * *ordinary;
        }
    }

    /// κ.
    pub fn slopes(&self, r: f64) -> Vec<f64> {
        let slope = |i: usize| match (self.receding.contains(&i), self.has_run_away[i]) {
            (true, _) => r / self.ordinary[i],
            (false, true) => r / (RUNAWAY * self.ordinary[i]),
            (false, false) => 0.0,
        };
        (0..self.ordinary.len()).map(slope).collect()
    }
}
