//! A zero of a typed field plus the gradient of a subproblem: what stands in for a minimiser when there is no objective.

use super::kinks::through_kinks;
use super::newton::{Descent, FAR, Outcome};
use super::smooth::{Point, Smooth};
use super::{Subproblem, along, largest};
use crate::formula::{Matrix, Vector};
use crate::problem::{Basis, Problem, principal_axes};

pub fn equilibrium(problem: &Problem, rest: &Subproblem, start: &[f64]) -> Descent {
    through_kinks(rest, start, &|rest, start| Equation { problem, rest }.solve(start))
}

/// F(x) = 0, where F is the gradient of each [`Point`].
struct Equation<'a> {
    problem: &'a Problem,
    rest: Smooth<'a>,
}

/// A Jacobian, factored in the frame that keeps stiff creases apart from the rest.
struct Factored<'a> {
    columns: Basis,
    frame: Option<&'a Matrix>,
}

impl<'a> Factored<'a> {
    /// Of `matrix` + `shift`·I; `None` if that is singular.
    fn new(matrix: &Matrix, shift: f64, frame: Option<&'a Matrix>) -> Option<Self> {
        let mut columns = Basis::default();
        for (j, column) in matrix.column_iter().enumerate() {
            let mut column = column.into_owned();
            column[j] += shift;
            columns.push(&column).then_some(())?;
        }
        Some(Self { columns, frame })
    }

    fn step(&self, residual: &Vector) -> Vector {
        let solve = |right: &Vector| -Vector::from_vec(self.columns.fit(right));
        self.frame.map_or_else(|| solve(residual), |frame| frame * solve(&frame.tr_mul(residual)))
    }
}

impl Equation<'_> {
    fn at(&self, x: Vec<f64>) -> Point {
        let field = self.problem.operator(&x);
        let mut point = self.rest.at(x);
        point.slope.add_gradient(1.0, f64::EPSILON, &field);
        point
    }

    fn solve(&self, start: &[f64]) -> Descent {
        let (mut point, mut path, mut last_length) = (self.at(start.to_vec()), vec![start.to_vec()], f64::INFINITY);
        for _ in 0..100 {
            let (residual, size) = (&point.slope.gradient, largest(&point.x).max(largest(start)).max(1e-9));
            if !point.slope.is_finite() {
                return Descent::new(path, Outcome::Blocked);
            } else if size > FAR * largest(start).max(1.0) {
                return Descent::new(path, Outcome::Runaway);
            } else if residual.iter().zip(&point.slope.gradient_noise).all(|(entry, noise)| entry.abs() <= *noise) {
                return Descent::new(path, Outcome::Minimum);
            }
            let (hessian, field) = (self.rest.hessian(&point), self.problem.jacobian(&point.x));
            let frame = hessian.frame.as_ref();
            let jacobian = &hessian.matrix + frame.map_or_else(|| field.clone(), |frame| frame.tr_mul(&field) * frame);

            let newton = Factored::new(&jacobian, 0.0, frame).map(|factored| (factored.step(residual), factored));
            let length = newton.as_ref().map_or(f64::INFINITY, |(step, _)| step.amax());
            if length <= 2.0 * f64::EPSILON * size || (length <= 1e-9 * size && length >= 0.5 * last_length) {
                return Descent::new(path, Outcome::Minimum);
            }
            last_length = length;
            let next = newton.and_then(|(step, factored)| self.contract(&point, &step, &factored, size));
            let Some(next) = next.or_else(|| self.flow(&point, &jacobian, frame, size)) else { break };
            point = next;
            path.push(point.x.clone());
        }
        Descent::new(path, Outcome::Unfinished)
    }

    /// Newton's step, if the step that would follow it is shorter: Deuflhard's test, which no scaling of F changes.
    fn contract(&self, from: &Point, step: &Vector, factored: &Factored, size: f64) -> Option<Point> {
        // A step against the flow −F leads to a zero that repels, and is trusted only close to one.
        let shares: &[f64] = if step.dot(&from.slope.gradient) < 0.0 { &[1.0, 0.5, 0.25] } else { &[1.0] };
        let allowed = if shares.len() > 1 { 0.5 } else { 0.9 };
        shares.iter().find_map(|&t| {
            let to = self.at(along(&from.x, t, step.as_slice()));
            let shrinks = || factored.step(&to.slope.gradient).norm() <= (1.0 - allowed * t) * step.norm();
            (to.slope.is_finite() && (step.amax() <= 1e-9 * size || shrinks())).then_some(to)
        })
    }

    /// Where Newton fails: an implicit step of the flow x′ = −F, carried on until F is orthogonal to it. For a
    /// gradient this is a line search, and it also finds the way into a stiff crease.
    fn flow(&self, from: &Point, jacobian: &Matrix, frame: Option<&Matrix>, size: f64) -> Option<Point> {
        let residual = &from.slope.gradient;
        let lowest =
            principal_axes((jacobian + jacobian.transpose()) / 2.0)?.iter().fold(f64::INFINITY, |a, b| a.min(b.0));
        let shift =
            if lowest > 1e-13 * jacobian.amax() { 0.0 } else { 1.5 * lowest.abs() + residual.amax() / size.max(1.0) };
        let step = Factored::new(jacobian, shift, frame)?.step(residual);
        let rate = step.dot(residual);
        let (mut low, mut high, mut t, mut best) = (0.0, f64::INFINITY, 1.0, None);
        for _ in 0..80 {
            let to = self.at(along(&from.x, t, step.as_slice()));
            let along_step = if to.slope.is_finite() { step.dot(&to.slope.gradient) } else { f64::INFINITY };
            if along_step.abs() <= 0.2 * rate.abs() || (along_step < 0.0 && t >= 16.0) {
                return Some(to);
            }
            if along_step < 0.0 {
                (low, best) = (t, Some(to))
            } else {
                high = t
            }
            t = if high.is_finite() { 0.5 * (low + high) } else { 2.0 * t };
        }
        best.filter(|to| to.x != from.x)
    }
}
