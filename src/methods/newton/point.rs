//! The problem's functions at one point, and the units in which a step from it is computed.

use crate::formula::{Matrix, ValueAndGradient, Vector};
use crate::methods::linearised::{constraint_unit, lagrangian_gradient, linearise_constraints};
use crate::problem::{Problem, nearest_in_cone};

/// A larger value or gradient would overflow when squared.
const ENORMOUS: f64 = 1e140;

#[derive(Clone)]
pub struct Point {
    pub x: Vec<f64>,
    pub objective: ValueAndGradient,
    pub constraints: Vec<ValueAndGradient>,
}

impl Point {
    /// `None` where a function has no value or no gradient.
    pub fn at(problem: &Problem, x: Vec<f64>) -> Option<Self> {
        let (objective, constraints) = (problem.objective().slope(&x), linearise_constraints(problem, &x)?);
        let is_usable = |f: &ValueAndGradient| f.is_finite() && f.gradient.amax().max(f.value.abs()) < ENORMOUS;
        (is_usable(&objective) && constraints.iter().all(is_usable)).then_some(Self { x, objective, constraints })
    }

    pub fn lagrangian_gradient(&self, multipliers: &[f64]) -> Vector {
        lagrangian_gradient(self.objective.gradient.clone(), &self.constraints, multipliers)
    }

    /// The same gradient, with a bound on its rounding.
    pub fn lagrangian_slope(&self, multipliers: &[f64]) -> ValueAndGradient {
        let mut sum = self.objective.clone();
        self.constraints.iter().zip(multipliers).for_each(|(c, &mu)| sum.add_gradient(mu, f64::EPSILON * mu.abs(), c));
        sum
    }

    /// An entry that is infinite, as that of x^1.5 at 0, counts as 0.
    pub fn lagrangian_hessian(&self, problem: &Problem, multipliers: &[f64]) -> Matrix {
        let mut hessian = Matrix::zeros(self.x.len(), self.x.len());
        for (function, &weight) in problem.functions().zip([1.0].iter().chain(multipliers)) {
            function.add_hessian(&self.x, &[], weight, &mut hessian);
        }
        hessian.map(|entry| if entry.abs() < ENORMOUS { entry } else { 0.0 })
    }

    pub fn violations(&self, problem: &Problem) -> Vec<f64> {
        problem.constraints().iter().zip(&self.constraints).map(|(c, slope)| c.violation(slope.value)).collect()
    }

    /// The multipliers that make ‖∇L‖ least, on the equalities and the inequalities that are active or violated.
    pub fn least_squares_multipliers(&self, problem: &Problem) -> Vec<f64> {
        let mut sides = Vec::new();
        for (i, (constraint, slope)) in problem.constraints().iter().zip(&self.constraints).enumerate() {
            sides.extend((constraint.equality || slope.value >= -slope.value_noise).then_some((i, 1.0)));
            sides.extend(constraint.equality.then_some((i, -1.0)));
        }
        let columns: Vec<Vector> = sides.iter().map(|&(i, sign)| &self.constraints[i].gradient * sign).collect();
        let mut multipliers = vec![0.0; self.constraints.len()];
        for (&(i, sign), weight) in sides.iter().zip(nearest_in_cone(&columns, &-&self.objective.gradient)) {
            multipliers[i] += sign * weight;
        }
        multipliers
    }

    /// The size of each variable. One near zero counts as 1.
    pub fn sizes(&self) -> Vector {
        Vector::from_iterator(self.x.len(), self.x.iter().map(|v| v.abs().max(1.0)))
    }

    /// How much f changes as each variable changes by its own size. The curvature stands in where there is no slope.
    pub fn objective_size(&self, problem: &Problem) -> f64 {
        let scales = self.sizes();
        let curvature = self.lagrangian_hessian(problem, &[]).component_mul(&(&scales * scales.transpose()));
        let size = self.objective.gradient.component_mul(&scales).norm().max(0.1 * curvature.amax());
        if size.is_normal() { size } else { 1.0 }
    }
}

/// 1 for a `size` that is ordinary, so that the textbook's starting values hold, and otherwise the size itself.
pub fn unit_unless_ordinary(size: f64) -> f64 {
    if (1e-2..=1e3).contains(&size) { 1.0 } else { size }
}

/// Units in which the variables and the gradients at one point are all of order 1. Newton's step does not depend on
/// them. What counts as a small pivot, a long step or a slight change of the Hessian does.
pub struct Scaling {
    pub variables: Vector,
    pub objective: f64,
    pub constraints: Vec<f64>,
}

impl Scaling {
    /// `objective_size` is that at the start. Without it, the unit would vanish with the gradient.
    pub fn new(here: &Point, objective_size: f64) -> Self {
        let variables = here.sizes();
        let steepness = |function: &ValueAndGradient| function.gradient.component_mul(&variables).norm();
        let constraints = here.constraints.iter().map(|c| constraint_unit(steepness(c), 1e-6 * c.value)).collect();
        Self { objective: steepness(&here.objective).max(objective_size), constraints, variables }
    }

    pub fn gradient(&self, gradient: &Vector) -> Vector {
        gradient.component_mul(&self.variables) / self.objective
    }

    pub fn normal(&self, here: &Point, i: usize) -> Vector {
        here.constraints[i].gradient.component_mul(&self.variables) / self.constraints[i]
    }

    fn hessian_factors(&self) -> Matrix {
        &self.variables * self.variables.transpose() / self.objective
    }

    pub fn hessian(&self, hessian: &Matrix) -> Matrix {
        hessian.component_mul(&self.hessian_factors())
    }

    pub fn unscaled_hessian(&self, hessian: &Matrix) -> Matrix {
        hessian.component_div(&self.hessian_factors())
    }

    pub fn unscaled_step(&self, step: &Vector) -> Vector {
        step.component_mul(&self.variables)
    }

    pub fn unscaled_multiplier(&self, i: usize, multiplier: f64) -> f64 {
        multiplier * self.objective / self.constraints[i]
    }

    /// The largest change of a variable, relative to its size.
    pub fn length(&self, step: &Vector) -> f64 {
        step.component_div(&self.variables).amax()
    }
}
