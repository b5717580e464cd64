//! The proximal operators of absolute values, hinges, norms and maxima.

use super::AffineRow;
use crate::formula::Outer;
use crate::numerics::{along, difference};
use crate::problem::{add_scaled, dot, norm};

/// The proximal operator of t|·|.
pub fn soft_threshold(v: f64, t: f64) -> f64 {
    let beyond = v.abs() - t;
    if beyond <= 0.0 { 0.0 } else { beyond.copysign(v) }
}

/// The proximal operator of t × `outer`.
pub fn prox_of_outer(outer: Outer, t: f64, v: &[f64]) -> Vec<f64> {
    match outer {
        Outer::Abs => vec![soft_threshold(v[0], t)],
        Outer::Hinge => vec![v[0] - v[0].clamp(0.0, t)],
        Outer::Norm => {
            let share = (1.0 - t / norm(v)).max(0.0);
            v.iter().map(|entry| share * entry).collect()
        }
        // The largest entries come down to one level, by t in all.
        Outer::Max => {
            let mut sorted = v.to_vec();
            sorted.sort_by(|a, b| b.total_cmp(a));
            let (mut sum, mut level) = (-t, f64::NEG_INFINITY);
            for (i, entry) in sorted.into_iter().enumerate() {
                sum += entry;
                level = level.max(sum / (i + 1) as f64);
            }
            v.iter().map(|entry| entry.min(level)).collect()
        }
    }
}

/// factor × `outer`(Ax − c), for an A that keeps a closed form.
pub(super) struct ComposedTerm {
    factor: f64,
    outer: Outer,
    /// Orthogonal, and all of squared length `square`.
    rows: Vec<AffineRow>,
    square: f64,
    /// The gradient of a linear function that is added to it.
    tilt: Vec<f64>,
}

impl ComposedTerm {
    pub fn new(factor: f64, outer: Outer, rows: Vec<AffineRow>) -> Option<Self> {
        // max(a, b) is b + max(0, a − b), whatever the angle between a and b.
        if let (Outer::Max, [a, b]) = (outer, &rows[..]) {
            let gap = AffineRow { normal: difference(&a.normal, &b.normal), offset: a.offset - b.offset };
            let tilt = b.normal.iter().map(|entry| factor * entry).collect();
            return Self::new(factor, Outer::Hinge, vec![gap]).map(|hinge| Self { tilt, ..hinge });
        }
        let square = dot(&rows[0].normal, &rows[0].normal);
        let is_as_in_identity = |i: usize, j: usize| {
            (dot(&rows[i].normal, &rows[j].normal) - f64::from(i == j) * square).abs() <= 1e-14 * square
        };
        let is_orthogonal = (0..rows.len()).all(|i| (0..=i).all(|j| is_as_in_identity(i, j)));
        let tilt = vec![0.0; rows[0].normal.len()];
        (square.is_normal() && is_orthogonal).then_some(Self { factor, outer, rows, square, tilt })
    }

    pub fn prox(&self, weight: f64, v: &[f64]) -> Vec<f64> {
        let mut u = along(v, -1.0 / weight, &self.tilt);
        let inside: Vec<f64> = self.rows.iter().map(|row| row.value(&u)).collect();
        let moved = prox_of_outer(self.outer, self.factor * self.square / weight, &inside);
        for (row, change) in self.rows.iter().zip(difference(&moved, &inside)) {
            add_scaled(&mut u, change / self.square, &row.normal);
        }
        u
    }
}
