//! The state of a splitting method between two steps. The next one follows from it alone, so a long run on data can
//! keep a few and compute the rest again.

use super::*;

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
    /// How far z = p + λ(c − Bw) moved, or for another method the point that it iterates.
    pub(crate) z_change: f64,
    /// How often λ has changed.
    pub(crate) changes: usize,
    /// The extrapolated point from which the next step sets out.
    pub(crate) ahead: Vec<f64>,
    /// The method's numbers, such as its step length.
    pub(crate) numbers: Vec<(Key, f64)>,
    /// Points on the way of the step. They serve the picture, and a run on data drops them.
    pub(crate) points: Vec<(Key, Vec<f64>)>,
}

impl Iterate {
    /// NaN if it has no such number.
    pub(crate) fn number(&self, key: Key) -> f64 {
        self.numbers.iter().find(|(known, _)| *known == key).map_or(f64::NAN, |(_, value)| *value)
    }

    pub(crate) fn point(&self, key: Key) -> Option<&[f64]> {
        self.points.iter().find(|(known, _)| *known == key).map(|(_, point)| &point[..])
    }

    /// How many numbers its vectors hold.
    pub(crate) fn size(&self) -> usize {
        self.x.len() + self.w.len() + self.p.len() + self.ahead.len()
    }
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
