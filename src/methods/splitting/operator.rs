//! What a splitting method sees of a problem, whether it is typed or given by data: proximal operators, a gradient
//! and a matrix.

use super::Ending;
use crate::formula::{Function, ValueAndGradient};
use crate::problem::Dense;

/// A convex function g, known by its proximal operator. In ADMM it enters the constraint through a matrix K, and
/// otherwise K is the identity.
pub(crate) trait ProxOperator {
    /// argmin g(u) + (weight/2)‖Ku − v‖², which for K = I is the prox with the step t = 1/weight. An iterative solver
    /// starts from `near`.
    fn prox(&mut self, weight: f64, v: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending>;

    /// Ku.
    fn times(&self, u: &[f64]) -> Vec<f64> {
        u.to_vec()
    }

    /// Kᵀy.
    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        y.to_vec()
    }

    /// Those of g's constraints, in the last prox.
    fn multipliers(&self) -> &[f64] {
        &[]
    }

    /// For an operator with no closed form, the evaluations that the inner solver has spent so far.
    fn inner_evaluations(&self) -> Option<usize> {
        None
    }
}

/// The operator with K = −I, as in ADMM's constraint Ax − w = c.
pub(super) struct Negated<P>(pub P);

impl<P: ProxOperator> ProxOperator for Negated<P> {
    fn prox(&mut self, weight: f64, v: &[f64], _: &[f64]) -> Result<Vec<f64>, Ending> {
        let v = self.times(v);
        self.0.prox(weight, &v, &v)
    }

    fn times(&self, u: &[f64]) -> Vec<f64> {
        u.iter().map(|entry| -entry).collect()
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        self.times(y)
    }

    fn multipliers(&self) -> &[f64] {
        self.0.multipliers()
    }

    fn inner_evaluations(&self) -> Option<usize> {
        self.0.inner_evaluations()
    }
}

/// The function 0, for a place that a method does not use.
pub(super) struct Zero;

impl ProxOperator for Zero {
    fn prox(&mut self, _: f64, v: &[f64], _: &[f64]) -> Result<Vec<f64>, Ending> {
        Ok(v.to_vec())
    }
}

/// A function that a method steps along. At a kink its gradient is a subgradient.
pub(crate) trait Differentiable {
    fn value(&self, x: &[f64]) -> f64;
    fn value_and_gradient(&self, x: &[f64]) -> ValueAndGradient;
}

impl Differentiable for Function {
    fn value(&self, x: &[f64]) -> f64 {
        Function::value(self, x)
    }

    fn value_and_gradient(&self, x: &[f64]) -> ValueAndGradient {
        self.slope(x)
    }
}

impl Differentiable for Zero {
    fn value(&self, _: &[f64]) -> f64 {
        0.0
    }

    fn value_and_gradient(&self, x: &[f64]) -> ValueAndGradient {
        ValueAndGradient::zero(x.len())
    }
}

pub(crate) trait LinearMap {
    fn times(&self, x: &[f64]) -> Vec<f64>;
    fn transposed_times(&self, y: &[f64]) -> Vec<f64>;
}

impl LinearMap for Dense {
    fn times(&self, x: &[f64]) -> Vec<f64> {
        Dense::times(self, x)
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        Dense::transposed_times(self, y)
    }
}

/// How a method wants the problem taken apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// f(x) + g(x), with a prox for each.
    Resolvents,
    /// f(x) + g(w) subject to Ax + Bw = c. A and B are the matrices of f and g.
    Constrained,
    /// s(x) + g(x), with the gradient of s and the prox of g.
    ForwardBackward,
    /// f(x) + g(Ax − c), with a prox for each.
    PrimalDual,
    /// s(x) + g(x), where s is the whole objective and g the feasible set.
    Projected,
}

/// The problem in one [`Form`]. What the form does not name is zero.
pub(crate) struct Split {
    pub f: Box<dyn ProxOperator>,
    pub g: Box<dyn ProxOperator>,
    pub s: Box<dyn Differentiable>,
    pub a: Box<dyn LinearMap>,
    /// Empty for zero.
    pub c: Vec<f64>,
}

impl Default for Split {
    fn default() -> Self {
        Self { f: Box::new(Zero), g: Box::new(Zero), s: Box::new(Zero), a: Box::new(Dense::default()), c: Vec::new() }
    }
}
