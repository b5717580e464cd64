//! A small dense solver for convex quadratic and linear programmes, by a primal active-set method.
//!
//! Simplex-like methods leave a vertex by dropping one row, and can cycle when more rows meet there than it needs.
//! This one projects the gradient onto the cone of all the rows that are tight, and leaves along what remains. That
//! always goes strictly down, so degenerate, repeated and dependent rows need no special care.

use crate::formula::{Matrix, Vector};
use crate::problem::{Basis, nearest_in_cone, principal_axes};

/// Minimise ½xᵀHx + cᵀx subject to aᵢᵀx ≤ bᵢ. H is positive semidefinite, and zero for a linear programme.
pub struct Qp {
    pub hessian: Matrix,
    pub linear: Vector,
    pub rows: Vec<(Vector, f64)>,
}

pub struct Optimum {
    pub x: Vector,
    /// One for each row.
    pub multipliers: Vec<f64>,
}

/// What counts as zero, relative to the terms that were summed.
const ROUNDING: f64 = 1e-13;

impl Qp {
    /// From a feasible `x`. `None` if the programme is unbounded.
    pub fn solve(&self, mut x: Vector) -> Option<Optimum> {
        let mut multipliers = vec![0.0; self.rows.len()];
        let mut reached: Vec<usize> = Vec::new();
        for _ in 0..20 + 3 * (self.rows.len() + x.len()) {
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
                break;
            }
            // Once more onto the face, since what is left may be small beside the rounding of what was taken away.
            let down = basis.rest_of(&down);
            let bend = down.dot(&(&self.hessian * &down));
            let longest = if bend > ROUNDING * self.hessian.amax() * down.norm_squared() {
                down.norm_squared() / bend
            } else {
                f64::INFINITY
            };
            let mut blocker = self.advance(&mut x, &down, longest, &tight)?;
            loop {
                working.extend(blocker.filter(|&i| basis.push(&self.rows[i].0) || !working.contains(&i)));
                let Some((step, longest)) = self.step_on_face(&x, &basis) else { break };
                blocker = self.advance(&mut x, &step, longest, &working)?;
                if blocker.is_none() {
                    break;
                }
            }
            reached = working;
        }
        Some(Optimum { x, multipliers })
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

#[cfg(test)]
mod tests {
    use super::*;
    use clarabel::algebra::CscMatrix;
    use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus};

    /// Small whole entries and many rows through the start make it degenerate; some rows repeat, oppose or sum others.
    fn random_qp(random: &mut fastrand::Rng) -> (Qp, Vector) {
        let (n, rank, count) = (random.usize(1..8), random.usize(0..3) * random.usize(0..5), random.usize(1..20));
        let mut whole = |count: usize| Vector::from_fn(count, |_, _| f64::from(random.i8(-3..=3)));
        let root = Matrix::from_column_slice(rank, n, whole(rank * n).as_slice());
        let (start, linear, mut rows) = (whole(n), whole(n), Vec::<(Vector, f64)>::new());
        for i in 0..count {
            let (choice, mut a) = (whole(2), whole(n));
            if i > 1 && choice[0] > 0.0 {
                a = [&rows[i - 1].0 * 3.0, -&rows[i - 1].0, &rows[i - 1].0 + &rows[i - 2].0][choice[0] as usize - 1]
                    .clone();
            }
            let b = a.dot(&start) + choice[1].max(0.0);
            rows.push((a, b));
        }
        (Qp { hessian: root.tr_mul(&root), linear, rows }, start)
    }

    #[test]
    fn agrees_with_clarabel() {
        let mut random = fastrand::Rng::with_seed(7);
        let (mut solved, mut unbounded) = (0, 0);
        for case in 0..2000 {
            let (qp, start) = random_qp(&mut random);
            let Qp { hessian, linear, rows } = &qp;
            let upper: Vec<Vec<f64>> =
                hessian.upper_triangle().row_iter().map(|row| row.iter().copied().collect()).collect();
            let (a, b): (Vec<Vec<f64>>, Vec<f64>) = rows.iter().map(|(a, b)| (a.as_slice().to_vec(), *b)).unzip();
            let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
            let mut oracle = DefaultSolver::new(
                &CscMatrix::from(&upper),
                linear.as_slice(),
                &CscMatrix::from(&a),
                &b,
                &[NonnegativeConeT(b.len())],
                settings,
            )
            .unwrap();
            oracle.solve();
            let Some(Optimum { x, multipliers }) = qp.solve(start) else {
                assert!(
                    oracle.solution.status != SolverStatus::Solved || oracle.solution.obj_val < -1e5,
                    "case {case}"
                );
                unbounded += 1;
                continue;
            };
            let (value, size) = (0.5 * x.dot(&(hessian * &x)) + linear.dot(&x), 1.0 + x.norm());
            let residual =
                rows.iter().zip(&multipliers).fold(hessian * &x + linear, |sum, ((a, _), &weight)| sum + a * weight);
            assert!(residual.norm() < 1e-9 * size, "case {case}");
            for ((a, b), &weight) in rows.iter().zip(&multipliers) {
                assert!(
                    weight >= 0.0 && a.dot(&x) - b < 1e-9 * size && weight * (b - a.dot(&x)) < 1e-8 * size,
                    "case {case}"
                );
            }
            if oracle.solution.status == SolverStatus::Solved {
                assert!((value - oracle.solution.obj_val).abs() < 1e-5 * (1.0 + value.abs()), "case {case}");
                solved += 1;
            }
        }
        assert!(solved > 1200 && unbounded > 100, "{solved} {unbounded}");
    }
}
