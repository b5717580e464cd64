//! Proximal operators in closed form. Each gives argmin g(u) + (weight/2)‖u − v‖², so the weight is 1/t.
//!
//! See Beck, *First-Order Methods in Optimization* (2017), chapter 6, and Parikh and Boyd, *Proximal Algorithms* (2014).

mod outer;
mod quadratic;
mod scalar;
mod separable;
mod sets;
#[cfg(test)]
mod tests;

pub use outer::{prox_of_outer, soft_threshold};
pub use quadratic::QuadraticProx;
pub use separable::SeparableProx;

use super::{InnerConstraint, Subproblem};
use crate::formula::{Function, NonsmoothTerm, Outer};
use crate::kernels::Hinge;
use std::rc::Rc;

/// The function g: a smooth part plus nonsmooth terms, and +∞ outside the constraints.
#[derive(Clone, Default)]
pub struct Summand {
    pub dimension: usize,
    pub smooth: Option<Function>,
    pub terms: Vec<NonsmoothTerm>,
    pub constraints: Vec<InnerConstraint>,
}

impl Summand {
    /// Its value within the constraints.
    pub fn sum(&self) -> Subproblem {
        let smooth = self.smooth.as_ref().map(Subproblem::of).unwrap_or_default();
        self.terms.iter().fold(smooth, |sum, term| match term.outer {
            Outer::Abs => sum.plus_term(&term.insides[0], Rc::new(Hinge { weight: term.weight, equality: true })),
            _ => sum.plus(&term.function),
        })
    }
}

/// The linear function normalᵀx − offset.
#[derive(Clone, Debug)]
pub struct AffineRow {
    pub normal: Vec<f64>,
    pub offset: f64,
}

impl AffineRow {
    pub fn of(function: &Function, dimension: usize) -> Self {
        let at_origin = function.slope(&vec![0.0; dimension]);
        Self { normal: at_origin.gradient.as_slice().to_vec(), offset: -at_origin.value }
    }

    /// As a function of only these variables.
    fn within(&self, variables: &[usize]) -> Self {
        Self { normal: variables.iter().map(|&j| self.normal[j]).collect(), offset: self.offset }
    }

    fn value(&self, x: &[f64]) -> f64 {
        crate::problem::dot(&self.normal, x) - self.offset
    }
}
