//! Newton's direction, mended where the Hessian is singular or indefinite.

use super::smooth::Hessian;
use crate::formula::{Matrix, ValueAndGradient, Vector};
use crate::problem::principal_axes;

pub struct Direction {
    pub step: Vector,
    /// Whether this is Newton's own step, to the minimiser of a convex model.
    pub exact: bool,
    /// A unit direction of negative curvature, if there is one.
    pub downhill: Option<Vector>,
}

/// Along a flat or concave axis, where the model has no minimiser, the step goes no farther than `radius`.
pub fn newton_direction(hessian: Hessian, slope: &ValueAndGradient, radius: f64) -> Direction {
    let Some(frame) = hessian.frame else { return solve(hessian.matrix, slope, radius) };
    let gradient = frame.tr_mul(&slope.gradient);
    // The frame's own rounding leaks a little of the gradient into every axis.
    let leak = f64::EPSILON * slope.gradient.norm();
    let gradient_noise = frame.abs().tr_mul(&slope.gradient_noise).add_scalar(leak);
    let Direction { step, exact, downhill } =
        solve(hessian.matrix, &ValueAndGradient { gradient, gradient_noise, ..*slope }, radius);
    Direction { step: &frame * step, exact, downhill: downhill.map(|downhill| &frame * downhill) }
}

fn solve(hessian: Matrix, slope: &ValueAndGradient, radius: f64) -> Direction {
    let (n, gradient) = (hessian.nrows(), &slope.gradient);
    if let Some(factor) = hessian.clone().cholesky() {
        // A pivot that is all rounding means a singular matrix that happened to factor.
        let sound = (0..n).all(|j| factor.l_dirty()[(j, j)].powi(2) > 4.0 * f64::EPSILON * n as f64 * hessian[(j, j)]);
        let step = -factor.solve(gradient);
        if sound && step.norm() <= 1e6 * radius {
            return Direction { step, exact: true, downhill: None };
        }
    }

    // Scaled so that no entry exceeds 1: otherwise a stiff variable would drown the curvature of the others.
    let size = |j: usize| hessian.column(j).amax().max(gradient[j].abs() / radius);
    let scales = Vector::from_fn(n, |j, _| if size(j).is_normal() { size(j).sqrt().recip() } else { 1.0 });
    let Some(axes) = principal_axes(Matrix::from_fn(n, n, |i, j| hessian[(i, j)] * scales[i] * scales[j])) else {
        return Direction { step: -gradient * (radius / gradient.amax()), exact: false, downhill: None };
    };
    let (mut step, mut downhill, mut lowest) = (Vector::zeros(n), None, -1e-9);
    let leak = 4.0 * f64::EPSILON * gradient.component_mul(&scales).norm();
    for (curvature, axis) in axes {
        let axis = axis.component_mul(&scales);
        let rise = axis.dot(gradient);
        // A rise that is only rounding, of the gradient or of the axis, would make the iterate drift along a valley.
        if rise.abs() > 2.0 * axis.abs().dot(&slope.gradient_noise) + leak {
            let length = (rise.abs() / curvature.abs().max(f64::EPSILON)).min(radius / axis.amax());
            step.axpy(-length * rise.signum(), &axis, 1.0);
        }
        if curvature < lowest {
            (lowest, downhill) = (curvature, Some(axis.normalize()));
        }
    }
    Direction { step, exact: false, downhill }
}
