//! The operator T of a problem: its typed field, or else the gradient of its objective.

use super::Problem;
use crate::formula::{Function, Matrix, ValueAndGradient};

impl Problem {
    /// The components of a variational inequality's field; none for a problem with an objective.
    pub(crate) fn field(&self) -> &[Function] {
        &self.0.field
    }

    pub(crate) fn is_field(&self) -> bool {
        !self.field().is_empty()
    }

    /// T(x), as the gradient of a slope. For a field the value is 0.
    pub(crate) fn operator(&self, x: &[f64]) -> ValueAndGradient {
        if !self.is_field() {
            return self.objective().slope(x);
        }
        let mut operator = ValueAndGradient::zero(x.len());
        for (j, component) in self.field().iter().enumerate() {
            let slope = component.slope(x);
            (operator.gradient[j], operator.gradient_noise[j]) = (slope.value, slope.value_noise);
        }
        operator
    }

    /// The Jacobian of T. An infinite slope, as of √x at 0, is left out.
    pub(crate) fn jacobian(&self, x: &[f64]) -> Matrix {
        let mut jacobian = Matrix::zeros(x.len(), x.len());
        self.objective().add_hessian(x, &[], 1.0, &mut jacobian);
        for (i, component) in self.field().iter().enumerate() {
            for (j, &entry) in component.slope(x).gradient.iter().enumerate().filter(|(_, entry)| entry.is_finite()) {
                jacobian[(i, j)] = entry;
            }
        }
        jacobian
    }

    /// What a graph over one variable shows: the objective, or the field.
    pub(crate) fn graphed(&self) -> &Function {
        self.field().first().unwrap_or(self.objective())
    }

    /// Whether T may vanish at `x` only because the arithmetic has run out.
    pub(crate) fn is_saturated_at(&self, x: &[f64]) -> bool {
        self.field().iter().chain([self.objective()]).any(|function| function.is_saturated_at(x))
    }
}
