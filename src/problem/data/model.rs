//! The matrices that are solved with: the data after centring and scaling, and the sizes that go with them.

use super::{Data, Penalised, Tables};
use crate::problem::{Dense, add_scaled, dot, largest, norm};
use crate::text::number::rounded;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

/// A model in the units of the table: it predicts `intercept` + Σ `coefficients`ⱼ·columnⱼ.
#[derive(Clone, Debug)]
pub(crate) struct Fitted {
    pub coefficients: Vec<f64>,
    /// `None` unless the data were centred.
    pub intercept: Option<f64>,
}

pub(crate) struct Model {
    pub tables: Arc<Tables>,
    /// `None` is the identity.
    pub m: Option<Rc<Dense>>,
    pub b: Vec<f64>,
    /// What was taken from each column, and then from b; and what each column was divided by.
    means: (Vec<f64>, f64),
    divisors: Vec<f64>,
    pub is_transformed: bool,
    has_intercept: bool,
    /// The lengths of the columns of M and of A.
    pub(super) norms: [Vec<f64>; 2],
    /// Mᵀb.
    pub(super) pull: Vec<f64>,
    /// ‖M‖ and ‖A‖, once they are asked for.
    spectral_norms: [OnceCell<f64>; 2],
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

impl Model {
    pub fn new(data: &Data) -> Self {
        let (tables, n) = (data.tables.clone(), data.tables.dimension());
        let (mut m, mut b) = (tables.m.clone(), tables.b.clone());
        let (mut means, mut divisors, height) = ((vec![0.0; n], 0.0), vec![1.0; n], b.len() as f64);
        if let Some(m) = &mut m {
            if data.center {
                // Measured from the first row, so that a constant column becomes exactly zero.
                let first = m.row(0).to_vec();
                m.rows_mut().for_each(|row| add_scaled(row, -1.0, &first));
                means = (m.transposed_times(&vec![1.0 / height; b.len()]), mean(&b));
                m.rows_mut().for_each(|row| add_scaled(row, -1.0, &means.0));
                add_scaled(&mut means.0, 1.0, &first);
                b.iter_mut().for_each(|b| *b -= means.1);
            }
            if data.scale {
                divisors = m
                    .column_norms()
                    .into_iter()
                    .map(|norm| if norm > 0.0 { norm / height.sqrt() } else { 1.0 })
                    .collect();
                m.rows_mut().for_each(|row| row.iter_mut().zip(&divisors).for_each(|(v, divisor)| *v /= divisor));
            }
        }
        let norms = [m.as_ref().map_or_else(|| vec![1.0; n], Dense::column_norms), tables.a.column_norms(n)];
        let pull = m.as_ref().map_or_else(|| b.clone(), |m| m.transposed_times(&b));
        let is_transformed = m.is_some() && (data.center || data.scale);
        let has_intercept = m.is_some() && data.center;
        Self {
            tables,
            m: m.map(Rc::new),
            b,
            means,
            divisors,
            is_transformed,
            has_intercept,
            norms,
            pull,
            spectral_norms: Default::default(),
        }
    }

    pub fn a(&self) -> &Penalised {
        &self.tables.a
    }

    pub fn norm_of_m(&self) -> f64 {
        *self.spectral_norms[0].get_or_init(|| self.m.as_deref().map_or(1.0, Dense::spectral_norm))
    }

    pub fn norm_of_a(&self) -> f64 {
        *self.spectral_norms[1].get_or_init(|| match self.a() {
            Penalised::Coefficients => 1.0,
            Penalised::Differences => 2.0,
            Penalised::Matrix(a) => a.spectral_norm(),
        })
    }

    /// Mx − b.
    pub fn misfit(&self, x: &[f64]) -> Vec<f64> {
        let mut misfit = self.m.as_ref().map_or_else(|| x.to_vec(), |m| m.times(x));
        add_scaled(&mut misfit, -1.0, &self.b);
        misfit
    }

    /// The objective, and the largest violation of Mx = b where that is a constraint.
    pub fn value(&self, alpha: Option<f64>, x: &[f64]) -> (f64, f64) {
        let (misfit, size) = (self.misfit(x), self.a().times(x).iter().map(|v| v.abs()).sum::<f64>());
        alpha.map_or_else(|| (size, largest(&misfit)), |alpha| (0.5 * dot(&misfit, &misfit) + alpha * size, 0.0))
    }

    /// What `x`, which goes with the centred and scaled columns, is in the units of the table.
    pub fn in_own_units(&self, x: &[f64]) -> Fitted {
        let coefficients: Vec<f64> = x.iter().zip(&self.divisors).map(|(x, divisor)| x / divisor).collect();
        let intercept = self.has_intercept.then(|| self.means.1 - dot(&coefficients, &self.means.0));
        Fitted { coefficients, intercept }
    }

    /// The coefficients that generated data were made from.
    pub fn truth(&self) -> Option<&[f64]> {
        self.tables.origin.as_ref().map(|(_, truth)| &truth[..])
    }

    /// The mean squared length of a column of M, over that of A.
    pub fn curvature(&self) -> f64 {
        let [m, a] = self.norms.each_ref().map(|norms| dot(norms, norms));
        Some(m / a).filter(|ratio| ratio.is_normal()).unwrap_or(1.0)
    }

    /// The mean of the diagonal of MᵀM + λAᵀA.
    pub fn stiffness(&self, lambda: f64) -> f64 {
        let [m, a] = self.norms.each_ref().map(|norms| dot(norms, norms));
        ((m + lambda * a) / self.pull.len() as f64).max(1e-200)
    }

    /// About the α at which the penalty wins outright. For the plain LASSO it is exactly the least α with x = 0.
    pub fn largest_alpha(&self) -> f64 {
        let alpha = match self.a() {
            Penalised::Coefficients => largest(&self.pull),
            Penalised::Differences => {
                let level = mean(&self.pull);
                self.pull.iter().fold((0.0, 0.0), |(sum, most): (f64, f64), v| (sum + v - level, most.max(sum.abs()))).1
            }
            Penalised::Matrix(_) => largest(&self.pull) / mean(&self.norms[1]),
        };
        if alpha.is_normal() { alpha } else { 1.0 }
    }

    /// The size of a signal's noise, from the median difference between neighbours.
    pub fn noise(&self) -> f64 {
        let mut jumps: Vec<f64> =
            self.b.windows(2).step_by(1 + self.b.len() / 2000).map(|pair| (pair[1] - pair[0]).abs()).collect();
        jumps.sort_by(f64::total_cmp);
        let median = jumps.get(jumps.len() / 2).map(|median| median / 0.954);
        median.into_iter().chain([0.1 * mean(&jumps)]).find(|noise| noise.is_normal()).unwrap_or(1.0)
    }

    pub fn is_signal(&self) -> bool {
        self.m.is_none() && *self.a() == Penalised::Differences
    }

    /// An α to begin with.
    pub fn usual_alpha(&self) -> f64 {
        rounded(if self.is_signal() { self.noise() * (self.b.len() as f64).cbrt() } else { 0.1 * self.largest_alpha() })
    }

    /// The size of an entry of a solution of Mx = b, were they all alike.
    pub fn usual_entry(&self) -> f64 {
        Some(norm(&self.b) / norm(&self.norms[0])).filter(|entry| entry.is_normal()).unwrap_or(1.0)
    }
}
