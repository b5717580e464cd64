//! The iteration of ADMM for min f(x) + g(w) subject to Ax + Bw = c. Typed problems, data and the library share it.

use super::*;
use crate::problem::{add_scaled, norm};

/// A convex function with the matrix K through which it enters the constraint.
pub(crate) trait Block {
    /// Kx.
    fn times(&self, x: &[f64]) -> Vec<f64>;

    /// Kᵀy.
    fn transposed_times(&self, y: &[f64]) -> Vec<f64>;

    /// argmin of the function plus (λ/2)‖Kx − target‖², which may be sought from `near`.
    fn minimize(&mut self, lambda: f64, target: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending>;
}

/// The proximal map of t·|·|.
pub(crate) fn soft(v: f64, t: f64) -> f64 {
    let beyond = v.abs() - t;
    if beyond <= 0.0 { 0.0 } else { beyond.copysign(v) }
}

#[derive(Clone, Copy)]
pub(crate) struct SplittingOptions<'a> {
    pub rho: f64,
    /// Whether λ adapts to the residuals.
    pub balance: bool,
    /// Where the errors are set, if there may be any.
    pub errors: Option<&'a Settings>,
}

impl<'a> SplittingOptions<'a> {
    pub fn of(settings: &'a Settings) -> Self {
        Self { rho: settings.number(key::RHO), balance: settings.flag(key::BALANCE), errors: Some(settings) }
    }

    pub fn disturbed(&self, k: usize, salt: usize, from: &[f64], exact: Vec<f64>) -> Vec<f64> {
        self.errors
            .filter(|settings| settings.number(key::ERROR) > 0.0)
            .map(|settings| disturbed(settings, k, salt, from, &exact))
            .unwrap_or(exact)
    }
}

/// The state of ADMM after a step.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Iterate {
    /// The number of the step; 0 is the start.
    pub k: usize,
    /// The argument of f.
    pub x: Vec<f64>,
    /// The argument of g.
    pub w: Vec<f64>,
    /// The multiplier of Ax + Bw = c.
    pub p: Vec<f64>,
    /// The penalty that the step was computed with.
    pub lambda: f64,
    /// ‖Ax + Bw − c‖.
    pub primal_residual: f64,
    /// λ‖AᵀB(w − w before)‖.
    pub dual_residual: f64,
    /// The two residuals, each over the size of its terms.
    pub(crate) relative: [f64; 2],
    /// How far z = p + λ(c − Bw) moved.
    pub(crate) z_change: f64,
    /// How often λ has changed.
    pub(crate) changes: usize,
}

impl Iterate {
    /// λ for the next step. Residual balancing (He, Yang and Wang), on relative residuals (Wohlberg). Changes are rare,
    /// since each costs a factorisation, and finitely many, since the theory needs λ to settle.
    pub(crate) fn next_lambda(&self, options: SplittingOptions) -> f64 {
        let factor = (self.relative[0] / self.relative[1]).sqrt().clamp(0.1, 10.0);
        let is_due = options.balance && self.k > 0 && self.k.is_multiple_of(10) && self.changes < 30;
        if is_due && (factor - 1.25).abs() > 0.75 { (self.lambda * factor).clamp(1e-100, 1e100) } else { self.lambda }
    }

    /// `c` may be empty for zero.
    pub(crate) fn next(
        &self,
        f: &mut dyn Block,
        g: &mut dyn Block,
        c: &[f64],
        options: SplittingOptions,
    ) -> Result<Self, Ending> {
        let (k, lambda) = (self.k + 1, self.next_lambda(options));
        let less_c = |mut bw: Vec<f64>| {
            add_scaled(&mut bw, -1.0, c);
            bw
        };
        let aim = |other: &[f64]| other.iter().zip(&self.p).map(|(other, p)| -other - p / lambda).collect::<Vec<f64>>();

        let before = less_c(g.times(&self.w));
        let x = options.disturbed(k, 0, &self.x, f.minimize(lambda, &aim(&before), &self.x)?);
        let ax = f.times(&x);
        let v: Vec<f64> =
            ax.iter().zip(&before).map(|(ax, before)| options.rho * ax - (1.0 - options.rho) * before).collect();
        let w = options.disturbed(k, 1, &self.w, g.minimize(lambda, &aim(&less_c(v.clone())), &self.w)?);
        let after = less_c(g.times(&w));
        let p: Vec<f64> =
            self.p.iter().zip(v.iter().zip(&after)).map(|(p, (v, after))| p + lambda * (v + after)).collect();

        let (primal, moved) = (norm(&along(&ax, 1.0, &after)), difference(&after, &before));
        let share = |part: f64, whole: f64| if part == 0.0 { 0.0 } else { part / whole };
        Ok(Self {
            primal_residual: primal,
            dual_residual: lambda * norm(&f.transposed_times(&moved)),
            relative: [share(primal, norm(&ax).max(norm(&after)).max(norm(c))), share(lambda * norm(&moved), norm(&p))],
            z_change: lambda * norm(&along(&v, 1.0, &before)),
            changes: self.changes + usize::from(lambda != self.lambda),
            k,
            x,
            w,
            p,
            lambda,
        })
    }

    /// What a step reports besides its vectors. z follows Douglas–Rachford's map only from z¹ on.
    pub(crate) fn measures(&self) -> Vec<(Key, f64)> {
        let all = [
            (key::PRIMAL_RESIDUAL, self.primal_residual),
            (key::DUAL_RESIDUAL, self.dual_residual),
            (key::Z_CHANGE, self.z_change),
        ];
        all[..if self.k > 1 { 3 } else { 2 * self.k }].to_vec()
    }
}
