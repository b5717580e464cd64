//! A QR factorisation that grows by one vector at a time and turns dependent ones away.

use super::{add_scaled, dot};
use crate::formula::{Matrix, Vector};

/// A vector counts as dependent when less than this share of it is new.
const DEPENDENT: f64 = 1e-13;

/// The vectors a₁, a₂, … taken so far, as A = QR.
#[derive(Clone, Default)]
pub(crate) struct Basis {
    q: Vec<Vector>,
    /// The columns of R, each down to the diagonal.
    r: Vec<Vec<f64>>,
}

impl Basis {
    /// The coordinates of `v` along Q, and the rest of it. Gram–Schmidt twice over is accurate to rounding.
    fn split(&self, v: &Vector) -> (Vec<f64>, Vector) {
        let (mut along, mut rest) = (vec![0.0; self.q.len()], v.clone());
        for _ in 0..2 {
            for (q, along) in self.q.iter().zip(&mut along) {
                let part = dot(q.as_slice(), rest.as_slice());
                // Bounds and other sparse rows are mostly orthogonal already.
                if part != 0.0 {
                    add_scaled(rest.as_mut_slice(), -part, q.as_slice());
                    *along += part;
                }
            }
        }
        (along, rest)
    }

    /// The part of `v` that is orthogonal to all the vectors.
    pub fn rest_of(&self, v: &Vector) -> Vector {
        self.split(v).1
    }

    /// Takes `v`, unless it depends on the others.
    pub fn push(&mut self, v: &Vector) -> bool {
        if self.q.len() == v.len() {
            return false;
        }
        let (mut along, rest) = self.split(v);
        let new = rest.norm();
        let independent = new > DEPENDENT * v.norm();
        if independent {
            along.push(new);
            self.q.push(rest / new);
            self.r.push(along);
        }
        independent
    }

    pub fn truncate(&mut self, length: usize) {
        self.q.truncate(length);
        self.r.truncate(length);
    }

    /// The c that minimises ‖Ac − b‖.
    pub fn fit(&self, b: &Vector) -> Vec<f64> {
        let mut c = self.split(b).0;
        for (k, column) in self.r.iter().enumerate().rev() {
            c[k] /= column[k];
            for i in 0..k {
                c[i] -= column[i] * c[k];
            }
        }
        c
    }

    /// The shortest p, of length `n`, with aᵢᵀp = `values[i]`.
    pub fn shortest(&self, values: &[f64], n: usize) -> Vector {
        let (mut p, mut along) = (Vector::zeros(n), Vec::with_capacity(values.len()));
        for (k, column) in self.r.iter().enumerate() {
            let known: f64 = along.iter().zip(column).map(|(a, r)| a * r).sum();
            along.push((values[k] - known) / column[k]);
            p.axpy(along[k], &self.q[k], 1.0);
        }
        p
    }

    /// The dual basis: for each aₖ, the shortest p, of length `n`, with aₖᵀp = 1 and aᵢᵀp = 0 for the others.
    pub fn dual(&self, n: usize) -> Vec<Vector> {
        let unit = |k: usize| (0..self.q.len()).map(|i| f64::from(i == k)).collect::<Vec<_>>();
        (0..self.q.len()).map(|k| self.shortest(&unit(k), n)).collect()
    }

    /// Orthonormal columns that span the rest of the space, of dimension `n`.
    pub fn complement(&self, n: usize) -> Matrix {
        if self.q.is_empty() {
            return Matrix::from_fn(n, n, |i, j| f64::from(i == j));
        }
        self.completed(n).columns_range(self.q.len()..).into_owned()
    }

    /// Q, and then the complement.
    pub fn completed(&self, n: usize) -> Matrix {
        let (mut whole, mut covered, mut counted) = (self.clone(), vec![0.0; n], 0);
        while whole.q.len() < n {
            for q in &whole.q[counted..] {
                covered.iter_mut().zip(q.as_slice()).for_each(|(sum, entry)| *sum += entry * entry);
            }
            counted = whole.q.len();
            // The axis that is least covered so far has the most to add.
            let axis = (0..n).min_by(|&a, &b| f64::total_cmp(&covered[a], &covered[b])).unwrap_or(0);
            if !whole.push(&Vector::from_fn(n, |j, _| f64::from(j == axis))) {
                break;
            }
        }
        Matrix::from_fn(n, whole.q.len(), |i, j| whole.q[j][i])
    }
}
