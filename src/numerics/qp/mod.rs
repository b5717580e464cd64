//! A small dense solver for convex quadratic and linear programmes.

mod active_set;
#[cfg(test)]
mod tests;

use crate::formula::{Matrix, Vector};
use crate::problem::Basis;

/// Minimise ½xᵀHx + cᵀx subject to aᵀx ≤ b for the `rows`, and aᵀx = b for the `equalities`. H must be positive
/// semidefinite along the equalities, and is zero for a linear programme.
#[derive(Clone)]
pub struct Qp {
    pub hessian: Matrix,
    pub linear: Vector,
    pub rows: Vec<(Vector, f64)>,
    pub equalities: Vec<(Vector, f64)>,
}

pub struct Optimum {
    pub x: Vector,
    /// One for each of the rows.
    pub multipliers: Vec<f64>,
    pub equality_multipliers: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QpFailure {
    Infeasible,
    Unbounded,
    /// The iterations ran out.
    Unfinished,
}

/// What counts as zero, relative to the terms that were summed.
const ROUNDING: f64 = 1e-13;
/// A row depends on the equalities when less than this share of it is new.
const DEPENDENT: f64 = 1e-10;

/// The points `origin` + `tangents`·y, which meet the equalities.
pub struct NullSpace {
    origin: Vector,
    pub tangents: Matrix,
    /// The equalities that are independent, by position, and their span.
    independent: Vec<usize>,
    normals: Basis,
}

impl Qp {
    pub fn null_space(&self) -> NullSpace {
        let (n, mut normals) = (self.linear.len(), Basis::default());
        let mut is_new = |a: &Vector| normals.rest_of(a).norm() > DEPENDENT * a.norm() && normals.push(a);
        let independent: Vec<usize> = (0..self.equalities.len()).filter(|&i| is_new(&self.equalities[i].0)).collect();
        let values: Vec<f64> = independent.iter().map(|&i| self.equalities[i].1).collect();
        NullSpace { origin: normals.shortest(&values, n), tangents: normals.complement(n), independent, normals }
    }

    /// From no start. Constraints that miss each other by `allowance` or less count as met: the caller knows how
    /// much of the right-hand sides is rounding.
    pub fn solve(&self, allowance: f64) -> Result<Optimum, QpFailure> {
        let NullSpace { origin, tangents, independent, normals } = self.null_space();
        let allowance = allowance + DEPENDENT * origin.norm();
        if self.equalities.iter().any(|(a, b)| (a.dot(&origin) - b).abs() > allowance) {
            return Err(QpFailure::Infeasible);
        }
        let along_tangents = |(a, b): &(Vector, f64)| {
            let reduced = if independent.is_empty() { a.clone() } else { tangents.tr_mul(a) };
            let is_new = reduced.norm() > DEPENDENT * a.norm();
            (reduced * f64::from(is_new), b - a.dot(&origin))
        };
        let mut reduced = Self {
            hessian: tangents.tr_mul(&self.hessian) * &tangents,
            linear: tangents.tr_mul(&(&self.hessian * &origin + &self.linear)),
            rows: self.rows.iter().map(along_tangents).collect(),
            equalities: Vec::new(),
        };
        // An objective that is constant along the equalities leaves only rounding there, which leads nowhere.
        let gradient_size = self.linear.norm() + self.hessian.amax() * origin.norm();
        if !independent.is_empty() {
            reduced.hessian *= f64::from(reduced.hessian.norm() > 0.01 * ROUNDING * self.hessian.amax());
            reduced.linear *= f64::from(reduced.linear.norm() > 0.01 * ROUNDING * gradient_size);
        }
        let start = reduced.feasible_point(allowance)?;
        reduced.rows.iter_mut().for_each(|(a, b)| *b = b.max(a.dot(&start)));
        let Optimum { x: y, multipliers, .. } = reduced.solve_from(start)?;

        let x = origin + tangents * y;
        let pull = self.rows.iter().zip(&multipliers).fold(self.gradient(&x), |sum, ((a, _), &mu)| sum + a * mu);
        let mut equality_multipliers = vec![0.0; self.equalities.len()];
        independent.iter().zip(normals.fit(&-pull)).for_each(|(&i, p)| equality_multipliers[i] = p);
        Ok(Optimum { x, multipliers, equality_multipliers })
    }

    fn gradient(&self, x: &Vector) -> Vector {
        &self.hessian * x + &self.linear
    }

    /// Phase one: minimises the largest violation v of the rows, over (x, v).
    fn feasible_point(&self, allowance: f64) -> Result<Vector, QpFailure> {
        let n = self.linear.len();
        let worst = self.rows.iter().map(|(_, b)| -b).fold(0.0, f64::max);
        if worst == 0.0 {
            return Ok(Vector::zeros(n));
        }
        let lifted = self.rows.iter().map(|(a, b)| (a.push(-1.0), *b));
        let phase_one = Self {
            hessian: Matrix::zeros(n + 1, n + 1),
            linear: Vector::zeros(n).push(1.0),
            rows: lifted.chain([(Vector::zeros(n).push(-1.0), 0.0)]).collect(),
            equalities: Vec::new(),
        };
        let least = phase_one.solve_from(Vector::zeros(n).push(worst))?.x;
        match least[n] <= allowance + DEPENDENT * worst {
            true => Ok(least.rows(0, n).into_owned()),
            false => Err(QpFailure::Infeasible),
        }
    }
}
