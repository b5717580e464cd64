//! The four classical rules for a direction of descent.

use super::direction::newton_direction;
use super::smooth::Smooth;
use super::{Subproblem, damped_bfgs, largest};
use crate::formula::{Matrix, ValueAndGradient, Vector};

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Steepest,
    /// Polak and Ribière's, never with a negative weight on the last direction.
    Conjugate,
    /// With the Hessian mended where it is not positive definite.
    Newton,
    Bfgs,
}

/// A rule, and what it remembers of the steps so far.
pub struct DirectionRule {
    rule: Rule,
    /// The last point, with its gradient and direction.
    last: Option<[Vector; 3]>,
    estimate: Option<Matrix>,
}

impl DirectionRule {
    /// `rule` is an option's value.
    pub fn new(rule: &str) -> Self {
        let rule = match rule {
            "steepest" => Rule::Steepest,
            "conjugate" => Rule::Conjugate,
            "newton" => Rule::Newton,
            _ => Rule::Bfgs,
        };
        Self { rule, last: None, estimate: None }
    }

    /// Makes the next direction the steepest, and says whether that is a change.
    pub fn restart(&mut self) -> bool {
        (self.last, self.estimate) = (None, None);
        matches!(self.rule, Rule::Conjugate | Rule::Bfgs)
    }

    /// The direction from `x`, where `function` has the `slope`.
    pub fn next(&mut self, function: &Subproblem, x: &[f64], slope: &ValueAndGradient) -> Vector {
        let (here, gradient) = (Vector::from_column_slice(x), &slope.gradient);
        let direction = match (self.rule, &self.last) {
            (Rule::Newton, last) => {
                let smooth = Smooth { subproblem: function, kinks: &[] };
                let radius =
                    largest(x).max(last.as_ref().map_or(1.0, |[before, ..]| 2.0 * (&here - before).amax())).max(1.0);
                newton_direction(smooth.hessian(&smooth.at(x.to_vec())), slope, radius).step
            }
            (Rule::Conjugate, Some([_, before, direction])) => {
                direction * (gradient.dot(&(gradient - before)) / before.norm_squared()).max(0.0) - gradient
            }
            (Rule::Bfgs, Some([from, before, _])) => {
                let (s, y) = (&here - from, gradient - before);
                // Shanno and Phua's first estimate: the curvature seen along the first step, in every direction.
                let first = Some(y.norm_squared() / s.dot(&y)).filter(|first| first.is_normal() && *first > 0.0);
                let estimate =
                    self.estimate.get_or_insert_with(|| Matrix::identity(x.len(), x.len()) * first.unwrap_or(1.0));
                damped_bfgs(estimate, &s, &y);
                estimate.clone().cholesky().map_or_else(|| -gradient, |factor| -factor.solve(gradient))
            }
            _ => -gradient,
        };
        let direction = if direction.dot(gradient) < 0.0 { direction } else { -gradient };
        self.last = Some([here, gradient.clone(), direction.clone()]);
        direction
    }
}
