//! The constraint qualification of Mangasarian and Fromovitz, under which a minimiser has bounded multipliers.

use super::{Accuracy, Basis, Problem, nearest_to_zero};
use crate::formula::Vector;

/// A combination of gradients counts as zero below this share of their size.
const VANISHING: f64 = 2e-3;

impl Problem {
    /// Whether the equalities' gradients are independent at `x`, and some direction along them leads strictly inside
    /// every inequality that is active within `near`.
    pub(crate) fn meets_mangasarian_fromovitz(&self, x: &[f64], near: Accuracy) -> bool {
        let scales = near.scales(x);
        let beside: Vec<f64> = x.iter().zip(&scales).map(|(x, scale)| x + 0.01 * scale).collect();
        let (mut normals, mut equalities) = (Vec::<Vector>::new(), Basis::default());
        for constraint in self.constraints() {
            let slope = constraint.function.slope(x);
            if !constraint.equality && slope.value < -near.allowance(&slope, &scales) {
                continue;
            }
            // A gradient that vanishes at the boundary is as bad as two that cancel; compare it with one nearby.
            let size = slope.gradient.norm().max(constraint.function.slope(&beside).gradient.norm());
            let normal = slope.gradient / size.max(f64::MIN_POSITIVE);
            if !constraint.equality {
                normals.push(normal);
            } else if (!constraint.function.is_affine() && equalities.rest_of(&normal).norm() <= VANISHING)
                || !equalities.push(&normal)
            {
                return false;
            }
        }
        if normals.is_empty() {
            return true;
        }
        let normals: Vec<Vector> = normals.iter().map(|normal| equalities.rest_of(normal)).collect();
        let weights = nearest_to_zero(&normals, normals.len());
        let nearest =
            normals.iter().zip(weights).fold(Vector::zeros(x.len()), |sum, (normal, weight)| sum + normal * weight);
        nearest.norm() > VANISHING
    }

    /// Whether `x` is at a cusp, or a like point of curved constraints, where a minimiser may have no multipliers.
    /// Linear constraints always have them.
    pub(crate) fn is_at_cusp(&self, x: &[f64], near: Accuracy) -> bool {
        let is_curved_and_active = |function: &crate::formula::Function| {
            let slope = function.slope(x);
            !function.is_affine() && slope.value.abs() <= near.allowance(&slope, &near.scales(x))
        };
        self.is_feasible(x, near)
            && self.constraints().iter().any(|constraint| is_curved_and_active(&constraint.function))
            && !self.meets_mangasarian_fromovitz(x, near)
    }
}
