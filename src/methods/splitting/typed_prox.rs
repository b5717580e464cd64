//! The proximal operator of part of a typed problem: in closed form where there is one, and else by the inner solver.

use super::operator::ProxOperator;
use super::*;
use crate::formula::{Function, Matrix, NonsmoothTerm};
use crate::kernels::Excess;
use crate::methods::proximal::solved;
use crate::numerics::{Constrained, InnerConstraint, QuadraticProx, SeparableProx, Summand, prox_of_outer};
use crate::problem::{Dense, dot};
use std::rc::Rc;

enum ClosedForm {
    /// With ν, where KᵀK = νI.
    Separable(SeparableProx, f64),
    Quadratic(Box<QuadraticProx>),
}

pub(crate) struct TypedProx {
    g: Summand,
    /// `None` for the identity.
    k: Option<Dense>,
    closed_form: Option<ClosedForm>,
    setup: Setup,
    multipliers: Vec<f64>,
    inner_evaluations: usize,
}

/// ν, if KᵀK = νI.
fn orthogonal_scale(k: &Matrix) -> Option<f64> {
    let gram = k.tr_mul(k);
    let nu = gram[(0, 0)];
    (nu > 0.0 && gram == Matrix::identity(k.ncols(), k.ncols()) * nu).then_some(nu)
}

impl TypedProx {
    pub fn new(setup: &Setup, g: Summand, k: Option<Dense>) -> Self {
        let matrix = match &k {
            Some(k) => Matrix::from_row_slice(k.height(), g.dimension, &k.values),
            None => Matrix::identity(g.dimension, g.dimension),
        };
        let scale = if k.is_some() { orthogonal_scale(&matrix) } else { Some(1.0) };
        let separable = scale.and_then(|nu| Some(ClosedForm::Separable(SeparableProx::of(&g)?, nu)));
        let closed_form = separable.or_else(|| Some(ClosedForm::Quadratic(Box::new(QuadraticProx::of(&g, matrix)?))));
        let multipliers = vec![0.0; g.constraints.len()];
        Self { g, k, closed_form, setup: setup.clone(), multipliers, inner_evaluations: 0 }
    }

    /// The projection onto the set of some `constraints`.
    pub fn projection(setup: &Setup, constraints: Vec<InnerConstraint>) -> Self {
        Self::new(setup, Summand { dimension: setup.start.len(), constraints, ..Summand::default() }, None)
    }

    fn by_inner_solver(&mut self, weight: f64, v: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending> {
        let g = &self.g;
        let is_projection = g.smooth.is_none() && g.terms.is_empty() && self.k.is_none();
        let holds = |c: &InnerConstraint| c.function.value(v) == 0.0 || (!c.is_equality() && c.function.value(v) < 0.0);
        if is_projection && g.constraints.iter().all(holds) {
            self.multipliers.fill(0.0);
            return Ok(v.to_vec());
        }
        let sum = match &self.k {
            None => g.sum().plus_proximal(weight, v),
            Some(k) => k.rows().zip(v).fold(g.sum(), |sum, (row, &target)| {
                sum.plus_term(&linear_function(row), Rc::new(Excess { weight: weight / 2.0, allowed: [target; 2] }))
            }),
        };
        // Every part is evaluated at each of the solver's points, and the last one was made for this solve alone.
        let counter = sum.parts.last().map(|part| part.function.clone());
        // A projection is nearest to its own target, and from there a curved set is never entered on the wrong side.
        let near = if is_projection { v } else { near };
        let solution = Constrained { field: None, sum, constraints: &g.constraints }.solve(near, &self.multipliers);
        self.inner_evaluations += counter.map_or(0, |function| function.evaluations()[0]);
        let solution = solved(&self.setup, solution)?;
        self.multipliers = solution.multipliers;
        Ok(solution.x)
    }
}

fn linear_function(row: &[f64]) -> Function {
    Function::build(|graph| {
        let used = (0..row.len()).filter(|&j| row[j] != 0.0);
        let (factors, variables): (Vec<f64>, Vec<_>) = used.map(|j| (row[j], graph.variable(j))).unzip();
        graph.affine(0.0, &factors, &variables)
    })
}

impl ProxOperator for TypedProx {
    fn prox(&mut self, weight: f64, v: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending> {
        let pulled_back = self.transposed_times(v);
        match &mut self.closed_form {
            Some(ClosedForm::Separable(form, nu)) => {
                let centre: Vec<f64> = pulled_back.iter().map(|entry| entry / *nu).collect();
                let (u, multipliers) = form.prox(weight * *nu, &centre);
                self.multipliers = multipliers;
                Ok(u)
            }
            Some(ClosedForm::Quadratic(form)) => {
                form.prox(weight, v).map_or_else(|| self.by_inner_solver(weight, v, near), Ok)
            }
            None => self.by_inner_solver(weight, v, near),
        }
    }

    fn times(&self, u: &[f64]) -> Vec<f64> {
        self.k.as_ref().map_or_else(|| u.to_vec(), |k| k.rows().map(|row| dot(row, u)).collect())
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        self.k.as_ref().map_or_else(|| y.to_vec(), |k| k.transposed_times(y))
    }

    fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }

    fn inner_evaluations(&self) -> Option<usize> {
        (self.closed_form.is_none() || self.inner_evaluations > 0).then_some(self.inner_evaluations)
    }
}

/// The function of w, which holds the insides of each nonsmooth term in turn and then, for a `set`, a copy of x.
pub(super) struct StackedProx {
    pub terms: Vec<NonsmoothTerm>,
    pub set: Option<TypedProx>,
}

impl ProxOperator for StackedProx {
    fn prox(&mut self, weight: f64, mut v: &[f64], _: &[f64]) -> Result<Vec<f64>, Ending> {
        let mut w = Vec::with_capacity(v.len());
        for term in &self.terms {
            let (own, rest) = v.split_at(term.insides.len());
            w.extend(prox_of_outer(term.outer, term.weight / weight, own));
            v = rest;
        }
        if let Some(set) = &mut self.set {
            w.extend(set.prox(weight, v, v)?);
        }
        Ok(w)
    }

    fn multipliers(&self) -> &[f64] {
        self.set.as_ref().map_or(&[], TypedProx::multipliers)
    }

    fn inner_evaluations(&self) -> Option<usize> {
        self.set.as_ref()?.inner_evaluations()
    }
}

/// What a run says of an operator that has no closed form.
pub(crate) fn fallback_note(name: Text) -> Text {
    text!("{} has no closed form here, so the inner solver finds it. Its evaluations are counted apart.", name)
}
