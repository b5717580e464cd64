//! The first-order check of a problem given by data. Each measure is a ratio that no scaling of M, b or α changes.

use super::{Model, Penalised};
use crate::problem::{add_scaled, dot, largest, norm};

/// `over`/`under`, where nothing is left over once rounding is allowed for.
fn ratio(over: f64, noise: f64, under: f64) -> f64 {
    if over <= noise {
        0.0
    } else if over.is_nan() {
        f64::INFINITY
    } else {
        (over - noise) / under
    }
}

/// How far `p` is from being a subgradient of ‖·‖₁ at `y`, as a value: ‖y‖₁ − pᵀy.
fn gap(y: &[f64], p: impl Iterator<Item = f64>) -> f64 {
    y.iter().zip(p).map(|(y, p)| y.abs() - p.clamp(-1.0, 1.0) * y).sum()
}

impl Model {
    /// How far the LASSO's conditions are from holding at `x`, with `p` as the multiplier of Ax. The plain LASSO
    /// needs none, and fits its own.
    pub fn lasso_error(&self, alpha: f64, x: &[f64], p: &[f64]) -> f64 {
        let (misfit, [m_norms, a_norms]) = (self.misfit(x), &self.norms);
        let mut force = self.m.as_ref().map_or_else(|| misfit.clone(), |m| m.transposed_times(&misfit));
        let fitted =
            |(x, force): (&f64, &f64)| if *x == 0.0 { -force.clamp(-alpha, alpha) } else { alpha * x.signum() };
        let p: Vec<f64> = match self.a() {
            Penalised::Coefficients => x.iter().zip(&force).map(fitted).collect(),
            _ => p.iter().map(|p| p.clamp(-alpha, alpha)).collect(),
        };
        add_scaled(&mut force, 1.0, &self.a().transposed_times(&p));

        // The force on each variable, against the best fit by one column. A tiny α would hide below that, though it
        // alone may decide the solution, so the force must be small beside α too.
        let fit = self.pull.iter().zip(m_norms).map(|(pull, norm)| pull.abs() / norm).fold(0.0, f64::max);
        let terms = x.iter().zip(m_norms).map(|(x, norm)| x.abs() * norm);
        let rounding =
            32.0 * f64::EPSILON * if self.m.is_some() { norm(&self.b) + terms.sum::<f64>() } else { largest(x) + fit };
        let unbalanced = (0..x.len()).map(|j| {
            let scales = [m_norms[j] * fit, 100.0 * alpha * a_norms[j]].into_iter().filter(|&scale| scale > 0.0);
            ratio(
                force[j].abs(),
                rounding * m_norms[j] + 32.0 * f64::EPSILON * alpha * a_norms[j],
                scales.reduce(f64::min).unwrap_or(0.0),
            )
        });
        let y = self.a().times(x);
        let value = 0.5 * dot(&misfit, &misfit) + alpha * y.iter().map(|y| y.abs()).sum::<f64>();
        let noise = 32.0 * f64::EPSILON * alpha * x.iter().zip(a_norms).map(|(x, norm)| x.abs() * norm).sum::<f64>();
        let slack = if alpha > 0.0 { alpha * gap(&y, p.iter().map(|p| p / alpha)) } else { 0.0 };
        unbalanced.fold(ratio(slack, noise, value), f64::max)
    }

    /// The same for basis pursuit, where `p` must be a combination of the rows of M.
    pub fn pursuit_error(&self, x: &[f64], p: &[f64]) -> f64 {
        let row_norms = self.m.as_ref().map_or_else(|| vec![1.0; x.len()], |m| m.rows().map(norm).collect());
        let outside =
            self.misfit(x).into_iter().zip(row_norms).map(|(misfit, row)| ratio(misfit.abs(), 0.0, row * largest(x)));
        let size: f64 = x.iter().map(|x| x.abs()).sum();
        outside.fold(
            ratio(gap(x, p.iter().copied()), 0.0, size).max(if size > 0.0 { largest(p) - 1.0 } else { 0.0 }),
            f64::max,
        )
    }
}
