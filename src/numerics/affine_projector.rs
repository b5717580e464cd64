//! Projection onto the solutions of Mx = b, whatever the rank of M.

use super::Clock;
use crate::problem::{Dense, add_scaled, dot, norm};
use std::rc::Rc;

/// The same equations with orthonormal rows, found a row at a time by Gram and Schmidt's process.
pub struct AffineProjector {
    m: Rc<Dense>,
    b: Vec<f64>,
    q: Dense,
    levels: Vec<f64>,
    rows_taken: usize,
    /// The first row that the earlier ones contradict, and by how much.
    pub contradiction: Option<(usize, f64)>,
}

impl AffineProjector {
    pub fn new(m: Rc<Dense>, b: Vec<f64>) -> Self {
        let q = Dense { columns: m.columns, values: Vec::new() };
        Self { m, b, q, levels: Vec::new(), rows_taken: 0, contradiction: None }
    }

    pub fn progress(&self) -> f64 {
        self.rows_taken as f64 / self.b.len() as f64
    }

    /// Says whether all the rows are taken.
    pub fn prepare(&mut self, has_time: Clock) -> bool {
        while self.rows_taken < self.b.len() {
            let i = self.rows_taken;
            let (mut row, mut level, whole) = (self.m.row(i).to_vec(), self.b[i], norm(self.m.row(i)));
            // A second pass is needed only if the first took most of the row away.
            for _ in 0..2 {
                let along = self.q.times(&row);
                add_scaled(&mut row, -1.0, &self.q.transposed_times(&along));
                level -= dot(&along, &self.levels);
                if norm(&row) > 0.5 * whole {
                    break;
                }
            }
            let new = norm(&row);
            if new > 1e-11 * whole {
                self.q.values.extend(row.iter().map(|entry| entry / new));
                self.levels.push(level / new);
            } else if level.abs() > 1e-9 * (self.b[i].abs() + whole * norm(&self.levels)) {
                self.contradiction.get_or_insert((i, level.abs()));
            }
            self.rows_taken += 1;
            if !has_time() {
                break;
            }
        }
        self.rows_taken == self.b.len()
    }

    pub fn project(&self, x: &[f64]) -> Vec<f64> {
        let mut short = self.levels.clone();
        add_scaled(&mut short, -1.0, &self.q.times(x));
        let mut nearest = self.q.transposed_times(&short);
        add_scaled(&mut nearest, 1.0, x);
        nearest
    }

    /// The nearest combination of the rows.
    pub fn across(&self, p: &[f64]) -> Vec<f64> {
        self.q.transposed_times(&self.q.times(p))
    }
}
