//! Problems that are given by data: the LASSO, with or without a matrix in its penalty, and basis pursuit.

mod check;
mod model;
mod random;

pub(crate) use model::{Fitted, Model};
pub(crate) use random::Recipe;

use super::Dense;
use std::sync::Arc;

pub(crate) const MAX_ENTRIES: usize = 2_000_000;

/// What the ℓ₁ norm is taken of.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Penalised {
    #[default]
    Coefficients,
    /// Of neighbours, which gives the total variation.
    Differences,
    Matrix(Dense),
}

/// The numbers of a problem, as they were given. Their sizes agree, and they are finite.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Tables {
    /// `None` is the identity.
    pub m: Option<Dense>,
    pub b: Vec<f64>,
    pub a: Penalised,
    /// Of the columns of M; empty if they have none.
    pub names: Vec<String>,
    pub response: Option<String>,
    /// For generated data, how it was made and from which x.
    pub origin: Option<(Recipe, Vec<f64>)>,
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Data {
    pub tables: Arc<Tables>,
    /// `None` for basis pursuit.
    pub alpha: Option<f64>,
    /// Whether the mean is taken from b and from each column, which fits an intercept.
    pub center: bool,
    /// Whether each column is divided by its root mean square.
    pub scale: bool,
}

impl Data {
    /// Whether the two differ at most in α.
    pub fn has_matrices_of(&self, other: &Self) -> bool {
        let key = |data: &Self| (data.alpha.is_some(), data.center, data.scale);
        key(self) == key(other) && (Arc::ptr_eq(&self.tables, &other.tables) || self.tables == other.tables)
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        self.alpha == other.alpha && self.has_matrices_of(other)
    }
}

impl Tables {
    pub fn dimension(&self) -> usize {
        self.m.as_ref().map_or(self.b.len(), |m| m.columns)
    }

    pub fn name(&self, j: usize) -> String {
        self.names.get(j).cloned().unwrap_or_else(|| format!("x{}", j + 1))
    }
}

impl Penalised {
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        match self {
            Self::Coefficients => x.to_vec(),
            Self::Differences => x.iter().zip(&x[1..]).map(|(a, b)| b - a).collect(),
            Self::Matrix(a) => a.times(x),
        }
    }

    pub fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        match self {
            Self::Coefficients => y.to_vec(),
            Self::Differences => {
                let mut sum = [&[0.0], y].concat();
                super::add_scaled(&mut sum, -1.0, y);
                sum
            }
            Self::Matrix(a) => a.transposed_times(y),
        }
    }

    fn column_norms(&self, n: usize) -> Vec<f64> {
        match self {
            Self::Coefficients => vec![1.0; n],
            Self::Differences => vec![2f64.sqrt(); n],
            Self::Matrix(a) => a.column_norms(),
        }
    }
}
