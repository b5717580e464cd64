//! The primal active-set method, for inequalities and a feasible start.
//!
//! Simplex-like methods leave a vertex by dropping one row, and can cycle when more rows meet there than it needs.
//! This one projects the gradient onto the cone of all the rows that are tight, and leaves along what remains. That
//! always goes strictly down, so degenerate, repeated and dependent rows need no special care.

use super::{Optimum, Qp, QpFailure, ROUNDING};
use crate::formula::Vector;
use crate::problem::{Basis, nearest_in_cone, principal_axes};

impl Qp {
    /// From a feasible `x`, for a programme with no equalities.
    pub fn solve_from(&self, x: Vector) -> Result<Optimum, QpFailure> {
        self.descend(x, 50 + 10 * (self.rows.len() + self.linear.len()))
    }

    pub(super) fn descend(&self, mut x: Vector, iterations: usize) -> Result<Optimum, QpFailure> {
        debug_assert!(self.equalities.is_empty());
        let mut multipliers = vec![0.0; self.rows.len()];
        let mut reached: Vec<usize> = Vec::new();
        for _ in 0..iterations {
            let is_tight = |i: &usize| {
                let (a, b) = &self.rows[*i];
                reached.contains(i) || b - a.dot(&x) <= ROUNDING * (b.abs() + a.norm() * x.norm())
            };
            let tight: Vec<usize> = (0..self.rows.len()).filter(is_tight).collect();
            let (mut down, size) = self.downhill(&x);
            let weights = nearest_in_cone(&tight.iter().map(|&i| self.rows[i].0.clone()).collect::<Vec<_>>(), &down);
            multipliers.fill(0.0);
            let (mut working, mut basis, mut size) = (Vec::new(), Basis::default(), size);
            for (&i, &weight) in tight.iter().zip(&weights).filter(|(_, weight)| **weight > 0.0) {
                down.axpy(-weight, &self.rows[i].0, 1.0);
                (multipliers[i], size) = (weight, size + weight * self.rows[i].0.norm());
                working.extend(basis.push(&self.rows[i].0).then_some(i));
            }
            if down.norm() <= ROUNDING * size {
                return Ok(Optimum { x, multipliers, equality_multipliers: Vec::new() });
            }
            // Once more onto the face, since what is left may be small beside the rounding of what was taken away.
            let down = basis.rest_of(&down);
            let bend = down.dot(&(&self.hessian * &down));
            let longest = if bend > ROUNDING * self.hessian.amax() * down.norm_squared() {
                down.norm_squared() / bend
            } else {
                f64::INFINITY
            };
            let mut blocker = self.advance(&mut x, &down, longest, &tight).ok_or(QpFailure::Unbounded)?;
            loop {
                working.extend(blocker.filter(|&i| basis.push(&self.rows[i].0) || !working.contains(&i)));
                let Some((step, longest)) = self.step_on_face(&x, &basis) else { break };
                blocker = self.advance(&mut x, &step, longest, &working).ok_or(QpFailure::Unbounded)?;
                if blocker.is_none() {
                    break;
                }
            }
            reached = working;
        }
        Err(QpFailure::Unfinished)
    }

    /// The negative gradient, and the size of its terms.
    fn downhill(&self, x: &Vector) -> (Vector, f64) {
        (-(&self.hessian * x + &self.linear), self.hessian.amax() * x.norm() + self.linear.norm())
    }

    /// The way to the minimiser on the face, with the longest useful step along it; `None` if x is there.
    fn step_on_face(&self, x: &Vector, basis: &Basis) -> Option<(Vector, f64)> {
        let (face, (down, size)) = (basis.complement(x.len()), self.downhill(x));
        let (mut newton, mut ray) = (Vector::zeros(x.len()), Vector::zeros(x.len()));
        for (curvature, axis) in principal_axes(face.tr_mul(&self.hessian) * &face)? {
            let axis = &face * axis;
            match axis.dot(&down) {
                fall if fall.abs() <= 0.1 * ROUNDING * size => {}
                fall if curvature > ROUNDING * self.hessian.amax() => newton.axpy(fall / curvature, &axis, 1.0),
                fall => ray.axpy(fall, &axis, 1.0),
            }
        }
        if ray.norm() > 10.0 * ROUNDING * size {
            Some((ray, f64::INFINITY))
        } else {
            (newton.amax() > 0.0).then_some((newton, 1.0))
        }
    }

    /// Moves along `step` until a row that is not `exempt` blocks, and returns that row. `None` if nothing ends the move.
    fn advance(&self, x: &mut Vector, step: &Vector, longest: f64, exempt: &[usize]) -> Option<Option<usize>> {
        let (mut length, mut blocker) = (longest, None);
        for (i, (a, b)) in self.rows.iter().enumerate().filter(|(i, _)| !exempt.contains(i)) {
            let (rate, room) = (a.dot(step), (b - a.dot(x)).max(0.0));
            if rate > ROUNDING * a.norm() * step.norm() && room < length * rate {
                (length, blocker) = (room / rate, Some(i));
            }
        }
        length.is_finite().then(|| {
            x.axpy(length, step, 1.0);
            blocker
        })
    }
}
