//! Numbers with a bound on the error of each, and the scaling under which they can be compared.

use crate::formula::{Matrix, Vector};

/// A vector or a matrix.
#[derive(Clone, Debug)]
pub(super) struct Uncertain<T> {
    pub value: T,
    pub error: T,
}

/// An entry that cannot be told from zero becomes zero, and is then off by what it was.
fn drop_noise(values: &mut [f64], errors: &mut [f64]) {
    for (value, error) in values.iter_mut().zip(errors) {
        if value.is_finite() && value.abs() <= *error {
            (*value, *error) = (0.0, value.abs());
        }
    }
}

impl Uncertain<Vector> {
    pub fn without_noise(mut self) -> Self {
        drop_noise(self.value.as_mut_slice(), self.error.as_mut_slice());
        self
    }
}

impl Uncertain<Matrix> {
    pub fn without_noise(mut self) -> Self {
        drop_noise(self.value.as_mut_slice(), self.error.as_mut_slice());
        self
    }
}

/// Factors for the columns under which, with like factors for the rows, the largest entry of each row and each
/// column is about 1 (Ruiz's equilibration). For a symmetric matrix the rows have the same factors.
pub(super) fn equilibrating_factors(matrix: &Matrix) -> Vector {
    let (mut rows, mut columns) = (vec![1.0; matrix.nrows()], Vector::repeat(matrix.ncols(), 1.0));
    // Each pass halves the exponent of what is left to do.
    for _ in 0..12 {
        let (mut row_tops, mut column_tops) = (vec![0.0; rows.len()], vec![0.0; columns.len()]);
        for (k, entry) in matrix.as_slice().iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
            let (i, j) = (k % rows.len(), k / rows.len());
            let size = entry.abs() * rows[i] * columns[j];
            (row_tops[i], column_tops[j]) = (size.max(row_tops[i]), size.max(column_tops[j]));
        }
        let factors = rows.iter_mut().zip(row_tops).chain(columns.iter_mut().zip(column_tops));
        factors.filter(|(_, top)| top.is_normal()).for_each(|(factor, top)| *factor /= top.sqrt());
    }
    columns
}
