//! The proximal operator of a quadratic: a linear system, factored once for each weight.

use super::Summand;
use crate::formula::{Matrix, Vector};
use nalgebra::{Cholesky, Dyn};

/// argmin ½uᵀHu + cᵀu + (weight/2)‖Ku − v‖².
pub struct QuadraticProx {
    hessian: Matrix,
    linear: Vector,
    k: Matrix,
    factor: Option<(f64, Cholesky<f64, Dyn>)>,
}

impl QuadraticProx {
    /// `None` unless `g` is just a quadratic.
    pub fn of(g: &Summand, k: Matrix) -> Option<Self> {
        let n = g.dimension;
        (g.terms.is_empty() && g.constraints.is_empty()).then_some(())?;
        let (hessian, linear) = match g.smooth.as_ref().map(|smooth| smooth.quadratic_part(n)) {
            Some(part) => part.other_variables.is_empty().then_some((part.hessian, part.linear))?,
            None => (None, Vector::zeros(n)),
        };
        Some(Self { hessian: hessian.unwrap_or_else(|| Matrix::zeros(n, n)), linear, k, factor: None })
    }

    /// Whether the minimiser exists and is unique at this weight.
    pub fn factor(&mut self, weight: f64) -> bool {
        if self.factor.as_ref().is_none_or(|(known, _)| *known != weight) {
            let matrix = &self.hessian + self.k.tr_mul(&self.k) * weight;
            // A pivot that has lost most of its digits means a matrix that is singular, or nearly so.
            let is_sound = |factor: &Cholesky<f64, Dyn>| {
                (0..matrix.nrows()).all(|j| factor.l_dirty()[(j, j)].powi(2) > 1e-8 * matrix[(j, j)])
            };
            self.factor = matrix.clone().cholesky().filter(is_sound).map(|factor| (weight, factor));
        }
        self.factor.is_some()
    }

    pub fn prox(&mut self, weight: f64, v: &[f64]) -> Option<Vec<f64>> {
        self.factor(weight).then_some(())?;
        let right = self.k.tr_mul(&Vector::from_column_slice(v)) * weight - &self.linear;
        Some(self.factor.as_ref()?.1.solve(&right).as_slice().to_vec())
    }
}
