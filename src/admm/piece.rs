//! The functions and matrices of a problem for ADMM.

use crate::methods::{Ending, ProxOperator};
use crate::numerics::{Ridge, Weights, along, difference, distance, soft_threshold};
use crate::problem::{Dense, dot, norm};
use crate::text::{Error, text};
use std::rc::Rc;

/// A matrix.
#[derive(Clone, Debug)]
pub struct Linear(Entries);

#[derive(Clone, Debug)]
enum Entries {
    Identity(usize, f64),
    Dense(Dense),
}

impl Linear {
    /// `factor` times the identity of size `n`.
    pub fn scaled_identity(n: usize, factor: f64) -> Self {
        Self(Entries::Identity(n, factor))
    }

    /// # Errors
    /// Refuses no rows, rows of different lengths, and entries that are not finite.
    pub fn rows(rows: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        let is_sound = |row: &[f64]| row.len() == columns && row.iter().all(|entry| entry.is_finite());
        if columns == 0 || !rows.iter().all(|row| is_sound(row.as_ref())) {
            return Err(text!("A matrix needs rows of one length, with finite entries.").into());
        }
        Ok(Self(Entries::Dense(Dense { columns, values: rows.iter().flat_map(AsRef::as_ref).copied().collect() })))
    }

    pub(super) fn size(&self) -> [usize; 2] {
        match &self.0 {
            Entries::Identity(n, _) => [*n; 2],
            Entries::Dense(dense) => [dense.height(), dense.columns],
        }
    }

    fn dense(&self) -> Dense {
        match &self.0 {
            &Entries::Identity(n, factor) => {
                Dense { columns: n, values: (0..n * n).map(|i| if i % (n + 1) == 0 { factor } else { 0.0 }).collect() }
            }
            Entries::Dense(dense) => dense.clone(),
        }
    }
}

type Prox = Box<dyn FnMut(&[f64], f64) -> Vec<f64>>;

/// A convex function.
pub struct Piece(Kind);

enum Kind {
    Prox(Prox),
    /// ½‖Mx − b‖², or with neither, zero.
    Squares(Option<(Linear, Vec<f64>)>),
}

impl std::fmt::Debug for Piece {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Piece").finish_non_exhaustive()
    }
}

impl Piece {
    /// Any convex function, by its proximal map: `prox(v, t)` is the x that minimises t·f(x) + ½‖x − v‖². Unless its
    /// matrix is a multiple of the identity, each step calls the map many times, in an accelerated gradient method.
    pub fn from_prox(prox: impl FnMut(&[f64], f64) -> Vec<f64> + 'static) -> Self {
        Self(Kind::Prox(Box::new(prox)))
    }

    /// The constant 0.
    pub fn zero() -> Self {
        Self(Kind::Squares(None))
    }

    /// ½‖Mx − b‖². It is factored once for each λ.
    pub fn least_squares(m: Linear, b: impl Into<Vec<f64>>) -> Self {
        Self(Kind::Squares(Some((m, b.into()))))
    }

    /// α‖x‖₁.
    pub fn l1(alpha: f64) -> Self {
        Self::from_prox(move |v, t| v.iter().map(|&v| soft_threshold(v, alpha * t)).collect())
    }

    /// 0 where every entry lies between `low` and `high`, and ∞ elsewhere.
    pub fn bounds(low: f64, high: f64) -> Self {
        Self::from_prox(move |v, _| v.iter().map(|v| v.max(low).min(high)).collect())
    }
}

enum Solver {
    Prox(Prox),
    /// With b, and the sum of the squares of M.
    Squares(Ridge, Vec<f64>, f64),
}

/// A piece with its matrix K.
pub(super) struct Side {
    solver: Solver,
    matrix: Linear,
}

impl Side {
    pub fn new(piece: Piece, matrix: Linear) -> Result<Self, Error> {
        if matches!(matrix.0, Entries::Identity(_, factor) if !factor.is_normal()) {
            return Err(text!("A multiple of the identity needs a finite factor that is not 0.").into());
        }
        let solver = match piece.0 {
            Kind::Prox(prox) => Solver::Prox(prox),
            Kind::Squares(None) if matches!(matrix.0, Entries::Identity(..)) => {
                Solver::Prox(Box::new(|v, _| v.to_vec()))
            }
            Kind::Squares(Some((m, b))) if m.size() != [b.len(), matrix.size()[1]] => {
                return Err(text!("M needs a row for each entry of b, and a column for each variable.").into());
            }
            Kind::Squares(squares) => {
                let (mut stacked, columns) = (matrix.dense(), matrix.size()[1]);
                // Zero is the square of a row of zeros.
                let (m, b) = squares.map_or_else(|| (vec![0.0; columns], vec![0.0]), |(m, b)| (m.dense().values, b));
                let square = dot(&m, &m);
                stacked.values.splice(..0, m);
                Solver::Squares(Ridge::new(Rc::new(stacked), b.len()), b, square)
            }
        };
        Ok(Self { solver, matrix })
    }

    /// At least the largest singular value of K.
    pub fn norm(&self) -> f64 {
        match &self.matrix.0 {
            Entries::Identity(_, factor) => factor.abs(),
            Entries::Dense(dense) => norm(&dense.values).max(1e-150),
        }
    }
}

fn checked(prox: &mut Prox, v: &[f64], t: f64) -> Result<Vec<f64>, Ending> {
    let x = prox(v, t);
    let wrong = Ending::stalled(text!("A proximal map was given {} entries, and returned {}.", v.len(), x.len()));
    if x.len() == v.len() { Ok(x) } else { Err(wrong) }
}

impl ProxOperator for Side {
    fn times(&self, x: &[f64]) -> Vec<f64> {
        match &self.matrix.0 {
            Entries::Identity(_, factor) => x.iter().map(|x| factor * x).collect(),
            Entries::Dense(dense) => dense.times(x),
        }
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        if let Entries::Dense(dense) = &self.matrix.0 { dense.transposed_times(y) } else { self.times(y) }
    }

    fn prox(&mut self, lambda: f64, target: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending> {
        let square = self.norm().powi(2);
        let (prox, k) = match (&mut self.solver, &self.matrix.0) {
            (Solver::Squares(ridge, b, own), _) => {
                // The faint pull stands in for any rank that is lacking, and vanishes as the iterates settle.
                let weights = Weights { lower: lambda, pull: 1e-13 * (*own + lambda * square) };
                return Ok(ridge.solve(weights, &[b, target].concat(), near));
            }
            (Solver::Prox(prox), Entries::Identity(_, factor)) => {
                return checked(
                    prox,
                    &target.iter().map(|entry| entry / factor).collect::<Vec<_>>(),
                    1.0 / (lambda * square),
                );
            }
            (Solver::Prox(prox), Entries::Dense(k)) => (prox, k),
        };
        // Beck and Teboulle's FISTA, restarted as O'Donoghue and Candès do.
        let (mut x, mut ahead, mut age) = (near.to_vec(), near.to_vec(), 0.0);
        for _ in 0..20_000 {
            let slope = k.transposed_times(&difference(&k.times(&ahead), target));
            let next = checked(prox, &along(&ahead, -1.0 / square, &slope), 1.0 / (lambda * square))?;
            let (moved, is_settled) = (difference(&next, &x), distance(&next, &ahead) <= 1e-15 * norm(&next));
            age = if dot(&difference(&ahead, &next), &moved) > 0.0 { 0.0 } else { age + 1.0 };
            (ahead, x) = (along(&next, age / (age + 3.0), &moved), next);
            if is_settled || !norm(&x).is_finite() {
                break;
            }
        }
        Ok(x)
    }
}
