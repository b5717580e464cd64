//! A large matrix of data, stored by rows so that both of its products run along memory.

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Dense {
    pub columns: usize,
    pub values: Vec<f64>,
}

/// In eight strands, which do not wait for each other and compile to SIMD.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, rest_a), (b, rest_b)) = (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for i in 0..8 {
            sums[i] += a[i] * b[i];
        }
    }
    sums.iter().sum::<f64>() + rest_a.iter().zip(rest_b).map(|(a, b)| a * b).sum::<f64>()
}

pub(crate) fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// sum ← sum + factor·a.
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, a: &[f64]) {
    sum.iter_mut().zip(a).for_each(|(sum, a)| *sum += factor * a);
}

impl Dense {
    pub fn height(&self) -> usize {
        self.values.len() / self.columns.max(1)
    }

    pub fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.columns..][..self.columns]
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.columns.max(1))
    }

    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.values.chunks_exact_mut(self.columns.max(1))
    }

    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        // The iterates of a LASSO are mostly zeros. Picking entries out of a row pays once few are needed.
        let used: Vec<usize> = (0..x.len()).filter(|&j| x[j] != 0.0).collect();
        if 10 * used.len() < x.len() {
            return self.rows().map(|row| used.iter().map(|&j| row[j] * x[j]).sum()).collect();
        }
        self.rows().map(|row| dot(row, x)).collect()
    }

    pub fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.columns];
        self.rows().zip(y).filter(|(_, y)| **y != 0.0).for_each(|(row, &y)| add_scaled(&mut sum, y, row));
        sum
    }

    /// The largest singular value, by the power method. That nears it from below, so a margin is added.
    pub fn spectral_norm(&self) -> f64 {
        let (mut x, mut last) = (super::directions(self.columns, 1).next().unwrap_or_default(), 0.0);
        for round in 1..=100 {
            let length = norm(&x);
            x.iter_mut().for_each(|entry| *entry /= length);
            let image = self.times(&x);
            let estimate = norm(&image);
            // At worst the error falls as 1/round, and then it is `round` times the last gain.
            if f64::from(round) * (estimate - last) <= 0.02 * estimate || !estimate.is_normal() {
                return 1.03 * estimate;
            }
            (x, last) = (self.transposed_times(&image), estimate);
        }
        1.03 * last
    }

    pub fn column_norms(&self) -> Vec<f64> {
        let mut squares = vec![0.0; self.columns];
        self.rows().for_each(|row| squares.iter_mut().zip(row).for_each(|(sum, v)| *sum += v * v));
        squares.into_iter().map(f64::sqrt).collect()
    }
}
