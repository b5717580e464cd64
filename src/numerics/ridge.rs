//! Regularised least squares with one matrix and many right-hand sides. The Gram matrix is formed once, on the
//! smaller side, and factored once for each weight. Both are built a row at a time, so the work can pause.

use crate::problem::{Dense, add_scaled, dot};
use std::rc::Rc;

/// Says whether there is time to go on.
pub type Clock<'a> = &'a mut dyn FnMut() -> bool;

/// The weights in ½‖K₁x − y₁‖² + (lower/2)‖K₂x − y₂‖² + (pull/2)‖x − centre‖².
#[derive(Clone, Copy, PartialEq)]
pub struct Weights {
    pub lower: f64,
    pub pull: f64,
}

/// The rows of a symmetric or triangular matrix, each up to its diagonal.
type Triangle = Vec<Vec<f64>>;

pub struct Ridge {
    k: Rc<Dense>,
    /// How many rows belong to K₁.
    upper: usize,
    /// KKᵀ if K is wide; otherwise K₁ᵀK₁ and K₂ᵀK₂.
    grams: [Triangle; 2],
    rows_taken: usize,
    /// Cholesky factors, whole or begun, with the latest in use last.
    factors: Vec<(Weights, Triangle)>,
}

impl Ridge {
    pub fn new(k: Rc<Dense>, upper: usize) -> Self {
        Self { k, upper, grams: Default::default(), rows_taken: 0, factors: Vec::new() }
    }

    fn is_wide(&self) -> bool {
        self.k.height() < self.k.columns
    }

    /// The share of the Gram matrix that is formed.
    pub fn progress(&self) -> f64 {
        (self.rows_taken as f64 / self.k.height().max(1) as f64).powi(if self.is_wide() { 2 } else { 1 })
    }

    fn take_row(&mut self) {
        let (i, row) = (self.rows_taken, self.k.row(self.rows_taken));
        if self.is_wide() {
            self.grams[0].push(self.k.rows().take(i + 1).map(|other| dot(row, other)).collect());
        } else {
            let gram = &mut self.grams[usize::from(i >= self.upper)];
            gram.extend((gram.len()..row.len()).map(|j| vec![0.0; j + 1]));
            gram.iter_mut().zip(row).for_each(|(sums, &entry)| add_scaled(sums, entry, row));
        }
        self.rows_taken += 1;
    }

    fn weight_of_row(&self, i: usize, weights: Weights) -> f64 {
        if i < self.upper { 1.0 } else { weights.lower }
    }

    /// Works toward the factor for `weights`, and says whether it is there.
    pub fn prepare(&mut self, weights: Weights, has_time: Clock) -> bool {
        // A look at the clock costs as much as a short row.
        let stride = 1 + 20_000 / (self.k.columns * self.k.columns.min(self.k.height())).max(1);
        while self.rows_taken < self.k.height() {
            self.take_row();
            if self.rows_taken.is_multiple_of(stride) && !has_time() {
                return false;
            }
        }
        // A run, its replay and a path over α may each be at a weight of their own.
        let known = self.factors.iter().position(|(known, _)| *known == weights);
        let mut factor = known.map_or_else(Vec::new, |at| self.factors.remove(at).1);
        let size = self.k.columns.min(self.k.height());
        while factor.len() < size {
            let (i, mut row) = (factor.len(), self.grams[0][factor.len()].clone());
            self.grams[1].get(i).inspect(|lower| add_scaled(&mut row, weights.lower, lower));
            let least = if self.is_wide() { weights.pull / self.weight_of_row(i, weights) } else { weights.pull };
            let diagonal = row[i] + least;
            forward(&factor, &mut row);
            row[i] = (diagonal - dot(&row[..i], &row[..i])).max(least).max(f64::EPSILON * diagonal).sqrt();
            factor.push(row);
            if i % 8 == 7 && !has_time() {
                break;
            }
        }
        let is_whole = factor.len() == size;
        self.factors.drain(..self.factors.len().saturating_sub(3));
        self.factors.push((weights, factor));
        is_whole
    }

    /// The minimiser. `y` is y₁ and then y₂.
    pub fn solve(&mut self, weights: Weights, y: &[f64], centre: &[f64]) -> Vec<f64> {
        self.prepare(weights, &mut || true);
        let factor = &self.factors[self.factors.len() - 1].1;
        // Solved for the move from the centre, so that rounding fades as that move does.
        let mut misfit = y.to_vec();
        add_scaled(&mut misfit, -1.0, &self.k.times(centre));
        let mut right = if self.is_wide() {
            misfit
        } else {
            misfit[self.upper..].iter_mut().for_each(|entry| *entry *= weights.lower);
            self.k.transposed_times(&misfit)
        };
        forward(factor, &mut right);
        for (i, row) in factor.iter().enumerate().rev() {
            right[i] /= row[i];
            let (before, rest) = right.split_at_mut(i);
            add_scaled(before, -rest[0], row);
        }
        let mut x = if self.is_wide() { self.k.transposed_times(&right) } else { right };
        add_scaled(&mut x, 1.0, centre);
        x
    }
}

fn forward(factor: &Triangle, right: &mut [f64]) {
    for (i, row) in factor.iter().enumerate() {
        right[i] = (right[i] - dot(&row[..i], right)) / row[i];
    }
}
