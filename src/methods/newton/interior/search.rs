//! The line search of the interior-point method, on P = f − r Σ ln sᵢ + Σ βᵢ|gᵢ + sᵢ| + Σ βⱼ|hⱼ|.

use super::system::{Direction, Iterate, Lengths, NewtonSystem};
use crate::methods::newton::merit::{self, ExactPenalty, Prediction};
use crate::methods::{Key, Setup, key};
use crate::numerics::{KktFactors, along};
use crate::problem::dot;

/// A step that moves x by less than this share of its size is taken untested. It is there to move the multipliers,
/// which the merit function does not see.
const NEGLIGIBLE: f64 = 1e-7;
/// Where one length for all the variables would be shorter than this, the multipliers take a length of their own. A
/// pair (sᵢ, μᵢ) that is far off the hyperbola would otherwise hold up all the rest.
const LEAST_COMMON_LENGTH: f64 = 0.3;

pub struct Accepted {
    pub iterate: Iterate,
    pub lengths: Lengths,
    /// What the step records of the search.
    pub lists: Vec<(Key, Vec<f64>)>,
}

pub struct Search<'a> {
    pub setup: &'a Setup,
    pub system: &'a NewtonSystem<'a>,
    pub factors: &'a KktFactors<'a>,
    /// The slope of the damping in each constraint's value.
    pub damping: &'a [f64],
}

impl Search<'_> {
    fn merit(&self, penalty: &ExactPenalty, at: &Iterate) -> f64 {
        let values: Vec<f64> = at.point.constraints.iter().map(|constraint| constraint.value).collect();
        let barrier = -self.system.r * at.pairs().map(|(s, _)| s.ln()).sum::<f64>();
        let sizes: Vec<f64> = at.residuals().into_iter().map(f64::abs).collect();
        at.point.objective.value - dot(self.damping, &values) + barrier + penalty.value(&sizes)
    }

    /// With each slack set to −gᵢ where that lowers the merit function, and is no nearer 0 than a step may go. The
    /// curvature of a constraint that is met then costs nothing.
    fn with_true_slacks(&self, penalty: &ExactPenalty, mut trial: Iterate) -> Iterate {
        let least = 1.0 - self.setup.settings.number(key::FRACTION);
        for (i, s) in trial.slacks.iter_mut().enumerate().filter(|(_, s)| **s > 0.0) {
            let room = -trial.point.constraints[i].value;
            let gain = penalty.weights[i] * (*s - room).abs() + self.system.r * (room / *s).ln();
            if room >= least * self.system.here.slacks[i] && gain > 0.0 {
                *s = room;
            }
        }
        trial
    }

    /// The longest step along `direction`, and the multipliers' own length if they take one.
    fn longest(&self, direction: &Direction) -> (f64, Option<f64>) {
        let lengths = self.system.here.step_lengths(direction, self.setup.settings.number(key::FRACTION));
        if lengths.common() < LEAST_COMMON_LENGTH {
            (lengths.primal, Some(lengths.dual))
        } else {
            (lengths.common(), None)
        }
    }

    /// The step with Wächter and Biegler's second-order correction, after one of length `t` ended at `trial`.
    fn corrected(&self, t: f64, trial: &Iterate) -> Option<Iterate> {
        let here = self.system.here;
        let direction = self.system.solve(self.factors, &along(&trial.residuals(), t, &here.residuals()))?;
        let (primal, dual) = self.longest(&direction);
        here.moved(&self.setup.problem, Lengths { primal, dual: dual.unwrap_or(primal) }, &direction)
    }

    pub fn along(&self, direction: &Direction, penalty: &mut ExactPenalty) -> Option<Accepted> {
        let (&NewtonSystem { here, scaling, r, .. }, problem) = (self.system, &self.setup.problem);
        let (longest, dual) = self.longest(direction);
        let lengths = |t: f64| Lengths { primal: t, dual: dual.unwrap_or(t) };
        let relative_changes =
            here.slacks.iter().zip(&direction.slacks).filter(|(s, _)| **s > 0.0).map(|(s, ds)| ds / s);
        let own_slope = self.system.gradient.dot(&direction.x) - r * relative_changes.sum::<f64>();
        let residuals = here.clear_residuals();
        let prediction = Prediction {
            slope: own_slope,
            // Newton's equations give it without the Hessian.
            curvature: dot(&along(&here.multipliers, 1.0, &direction.multipliers), &residuals) - own_slope,
            reductions: residuals.iter().map(|residual| residual.abs()).collect(),
        };
        let multipliers = here.moved_multipliers(lengths(longest), direction);
        let slope = penalty.update(&here.point, scaling, &multipliers, &prediction).min(0.0);
        let (penalty, length) = (&*penalty, scaling.length(&direction.x));
        let before = self.merit(penalty, here);
        let noise = penalty.noise(&here.point) + 4.0 * f64::EPSILON * before.abs();
        let merit = |at: &Iterate| match merit::is_admissible(self.setup, &here.point, scaling, &at.point) {
            true => self.merit(penalty, at),
            false => f64::NAN,
        };

        let mut t = longest;
        while t * length.max(1.0) > merit::SHORTEST {
            let passes = |at: &Iterate| merit(at) <= before + merit::ARMIJO * t * slope + noise;
            let Some(trial) = here.moved(problem, lengths(t), direction) else {
                t = merit::shorter(t, slope, f64::NAN);
                continue;
            };
            let adjusted = self.with_true_slacks(penalty, trial.clone());
            let rise = merit(&adjusted) - before;
            let corrected = || {
                (t == longest && problem.constraints().iter().any(|c| !c.function.is_affine())).then_some(())?;
                Some(self.with_true_slacks(penalty, self.corrected(t, &trial)?)).filter(passes)
            };
            if let Some(iterate) = [trial.clone(), adjusted].into_iter().find(passes).or_else(corrected) {
                let lists = vec![(key::MERIT, vec![before, merit(&iterate), noise]), (key::MERIT_SLOPE, vec![slope])];
                return Some(Accepted { iterate, lengths: lengths(t), lists });
            } else if t == longest
                && !rise.is_nan()
                && self.setup.accuracy.distance(&here.point.x, &trial.point.x) < NEGLIGIBLE
            {
                return Some(Accepted { iterate: trial, lengths: lengths(t), lists: Vec::new() });
            }
            t = merit::shorter(t, slope, rise);
        }
        None
    }
}
