//! The gradients of the active constraints, with bounds on their errors, in units that balance them.

use super::uncertain::{Uncertain, equilibrating_factors};
use crate::formula::{Function, Matrix, ValueAndGradient, Vector};
use crate::problem::{Accuracy, Basis, Problem};

/// The least error of a point relative to its size, and of a vector of length 1 after some linear algebra.
pub(super) const ROUNDING: f64 = 2e-13;
/// A looser tolerance than this widens the active set, but does not blur the gradients further.
const WIDEST: f64 = 1e-4;

/// One active constraint.
pub(super) struct Normal<'a> {
    pub index: usize,
    pub function: &'a Function,
    pub is_equality: bool,
    pub gradient: Uncertain<Vector>,
    /// The gradient in balanced units, divided by its `length` there. It is 0 if the gradient vanishes.
    pub direction: Vector,
    pub length: f64,
    /// A bound on the error of `direction`.
    pub error: f64,
}

pub(super) struct ActiveSet<'a> {
    pub objective: &'a Function,
    pub constraint_count: usize,
    pub x: Vec<f64>,
    /// The size of each variable, and how far it may be from the point that is meant.
    pub scales: Vector,
    pub x_error: Vector,
    /// The balanced unit of each variable.
    pub units: Vector,
    pub normals: Vec<Normal<'a>>,
}

impl<'a> ActiveSet<'a> {
    /// At a point that is known only to the tolerance.
    pub fn near(problem: &'a Problem, x: &[f64], accuracy: Accuracy) -> Self {
        Self::at(problem, x, accuracy, accuracy.scales(x) * accuracy.tolerance.min(WIDEST))
    }

    pub fn at(problem: &'a Problem, x: &[f64], accuracy: Accuracy, x_error: Vector) -> Self {
        let scales = accuracy.scales(x);
        let is_on_boundary = |slope: &ValueAndGradient| slope.value.abs() <= accuracy.allowance(slope, &scales);
        let slopes = problem.constraints().iter().map(|constraint| constraint.function.slope(x)).enumerate();
        let active: Vec<(usize, ValueAndGradient)> =
            slopes.filter(|(i, slope)| problem.constraints()[*i].equality || is_on_boundary(slope)).collect();

        // Toward a cusp, Newton's step onto the boundaries is a good part of the distance to it. So the gradients
        // blur just as much as they differ, and count as dependent.
        let boundaries = active.iter().map(|(_, slope)| slope).filter(|slope| is_on_boundary(slope));
        let step = step_onto(boundaries, &scales).map(|part| (4.0 * part).min(accuracy.tolerance.min(WIDEST).cbrt()));
        let x_error = x_error + step.add_scalar(ROUNDING).component_mul(&scales);

        let gradients: Vec<Uncertain<Vector>> =
            active.iter().map(|(i, _)| gradient(&problem.constraints()[*i].function, x, &x_error)).collect();
        let entry = |i: usize, j: usize| Some(gradients[i].value[j] * scales[j]).filter(|v| v.is_finite());
        let jacobian = Matrix::from_fn(gradients.len(), x.len(), |i, j| entry(i, j).unwrap_or(0.0));
        let units = equilibrating_factors(&jacobian).component_mul(&scales);
        let normal = |(&(index, _), gradient): (&(usize, _), Uncertain<Vector>)| {
            let (constraint, balanced) = (&problem.constraints()[index], gradient.value.component_mul(&units));
            let length = if balanced.norm() > 0.0 { balanced.norm() } else { 1.0 };
            Normal {
                index,
                function: &constraint.function,
                is_equality: constraint.equality,
                direction: balanced / length,
                length,
                error: ROUNDING + gradient.error.component_mul(&units).norm() / length,
                gradient,
            }
        };
        let normals = active.iter().zip(gradients).map(normal).collect();
        let (objective, constraint_count) = (problem.objective(), problem.constraints().len());
        Self { objective, constraint_count, x: x.to_vec(), scales, x_error, units, normals }
    }

    pub fn is_finite(&self) -> bool {
        self.normals.iter().all(|normal| normal.direction.iter().all(|entry| entry.is_finite()))
    }
}

/// A bound on each entry of Newton's step onto `boundaries`, with their rounding, in units of `scales`.
fn step_onto<'a>(boundaries: impl Iterator<Item = &'a ValueAndGradient>, scales: &Vector) -> Vector {
    let mut basis = Basis::default();
    let independent = boundaries.filter(|slope| slope.is_finite() && basis.push(&slope.gradient.component_mul(scales)));
    let gaps: Vec<f64> = independent.map(|slope| slope.value.abs() + slope.value_noise).collect();
    let steps = basis.dual(scales.len()).into_iter().zip(gaps);
    steps.fold(Vector::zeros(scales.len()), |sum, (step, gap)| sum + step.abs() * gap)
}

pub(super) fn gradient(function: &Function, x: &[f64], x_error: &Vector) -> Uncertain<Vector> {
    let slope = function.slope(x);
    let mut error = slope.gradient_noise * 4.0;
    if !function.is_affine() {
        error += hessian(function, x).abs() * x_error;
    }
    Uncertain { value: slope.gradient, error }.without_noise()
}

pub(super) fn hessian(function: &Function, x: &[f64]) -> Matrix {
    let mut hessian = Matrix::zeros(x.len(), x.len());
    function.add_hessian(x, &[], 1.0, &mut hessian);
    hessian
}

/// The span of some normals, which turns away one that is dependent within the errors.
#[derive(Default)]
pub(super) struct Span {
    pub basis: Basis,
    errors: Vec<f64>,
}

impl Span {
    /// The part of a normal that is orthogonal to the span, and a bound on its error; `None` if it is within that.
    pub fn rest_of(&self, normal: &Normal) -> Option<(Vector, f64)> {
        let carried = self.basis.fit(&normal.direction).into_iter().zip(&self.errors);
        let error = normal.error + carried.map(|(share, error)| share.abs() * error).sum::<f64>();
        Some((self.basis.rest_of(&normal.direction), error)).filter(|(rest, error)| rest.norm() > *error)
    }

    pub fn push(&mut self, normal: &Normal) -> bool {
        let is_new = self.rest_of(normal).is_some() && self.basis.push(&normal.direction);
        self.errors.extend(is_new.then_some(normal.error));
        is_new
    }

    /// The largest error of a normal in it.
    pub fn error(&self) -> f64 {
        self.errors.iter().copied().fold(0.0, f64::max)
    }
}
