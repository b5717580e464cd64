//! The exact ℓ₁ penalty Σ βᵢvᵢ of the merit function, and what else a trial point must pass.

use super::point::{Point, Scaling};
use crate::methods::Setup;
use crate::methods::linearised::{constraint_unit, parabolic_backtrack};
use crate::problem::dot;

/// The share of the fall that the slope predicts which a step must achieve.
pub const ARMIJO: f64 = 1e-4;
/// A search that needs a shorter step has failed.
pub const SHORTEST: f64 = 1e-9;
/// The penalty is exact once each βᵢ is above |μᵢ|. This is by how much it is kept above.
const MARGIN: f64 = 1.2;
/// A weight may fall to this share of itself in one step. One poor multiplier would otherwise shorten all later steps.
const DECAY: f64 = 0.5;
/// No weight is below this share of the largest, so that no constraint may be broken for free.
const LEAST_SHARE: f64 = 0.01;
/// In their own units, the violations may sum to this much, or to twice what they do now. Far outside the feasible
/// set, f may fall faster than any linear penalty rises.
const MOST_VIOLATION: f64 = 10.0;

/// What a step d promises, to first order.
pub struct Prediction {
    /// The slope of the merit function without its penalty.
    pub slope: f64,
    /// dᵀBd.
    pub curvature: f64,
    /// By how much each violation falls.
    pub reductions: Vec<f64>,
}

#[derive(Clone)]
pub struct ExactPenalty {
    pub weights: Vec<f64>,
}

fn units(here: &Point, scaling: &Scaling) -> Vec<f64> {
    here.constraints.iter().zip(&scaling.constraints).map(|(c, &unit)| constraint_unit(unit, c.value)).collect()
}

impl ExactPenalty {
    pub fn new(constraints: usize) -> Self {
        Self { weights: vec![0.0; constraints] }
    }

    /// Sets the weights by Powell's rule, and raises them if the step would not descend. Returns the slope of the
    /// merit function along the step.
    pub fn update(&mut self, here: &Point, scaling: &Scaling, multipliers: &[f64], prediction: &Prediction) -> f64 {
        let units = units(here, scaling);
        self.weights.iter_mut().zip(multipliers).for_each(|(beta, mu)| *beta = (MARGIN * mu.abs()).max(DECAY * *beta));
        let largest = self.weights.iter().zip(&units).map(|(beta, unit)| beta * unit).fold(0.0, f64::max);
        let least = if largest > 0.0 { LEAST_SHARE * largest } else { LEAST_SHARE * scaling.objective };
        self.weights.iter_mut().zip(&units).for_each(|(beta, unit)| *beta = beta.max(least / unit));

        let gain = dot(&self.weights, &prediction.reductions);
        let needed = MARGIN * (prediction.slope + 0.5 * prediction.curvature.max(0.0));
        if gain > 0.0 && gain < needed {
            self.weights.iter_mut().for_each(|beta| *beta *= needed / gain);
        }
        prediction.slope - dot(&self.weights, &prediction.reductions)
    }

    pub fn value(&self, violations: &[f64]) -> f64 {
        dot(&self.weights, violations)
    }

    /// A bound on the rounding in a difference of merit values near `at`.
    pub fn noise(&self, at: &Point) -> f64 {
        let noises: Vec<f64> = at.constraints.iter().map(|constraint| constraint.value_noise).collect();
        4.0 * (at.objective.value_noise + self.value(&noises))
    }
}

/// Whether the merit function can be trusted at `trial`. It cannot far outside the feasible set, across a pole, or
/// on a point with no derivatives, whose gradient may come out as 0.
pub fn is_admissible(setup: &Setup, here: &Point, scaling: &Scaling, trial: &Point) -> bool {
    let (problem, units) = (&setup.problem, units(here, scaling));
    let violation = |at: &Point| at.violations(problem).iter().zip(&units).map(|(v, unit)| v / unit).sum::<f64>();
    let (before, after) = (violation(here), violation(trial));
    let is_singular = |at: &Point, tolerance| problem.is_singular_at(&at.x, setup.accuracy.with_tolerance(tolerance));
    after <= MOST_VIOLATION.max(2.0 * before)
        && (after < 0.5 * before || !problem.is_across_singularity(&here.x, &trial.x))
        && (!is_singular(trial, 1e-12) || is_singular(here, 1e-6))
}

/// The next length to try after `t` changed the merit function by `rise`, which is NaN for a point that is not admissible.
pub fn shorter(t: f64, slope: f64, rise: f64) -> f64 {
    parabolic_backtrack(t, slope, rise).unwrap_or(t).min(0.5 * t)
}
