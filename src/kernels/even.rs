//! The even kernels of the classical method of multipliers: θ(0) = θ′(0) = 0, and the slope takes every value.

use super::{Jet, Stretch};
use crate::formula::lanes;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Even {
    Quadratic,
    Cosh,
    /// |y|ᵖ/p.
    Power(f64),
}

impl Even {
    pub fn jet(self, y: f64) -> Jet {
        match self {
            Self::Quadratic => Jet::new(0.5 * y * y, y, 1.0),
            Self::Cosh => Jet::new(2.0 * (0.5 * y).sinh().powi(2), y.sinh(), y.cosh()),
            // Below p = 2 the curvature at 0 is infinite; Newton is given the one just beside it.
            Self::Power(p) => Jet::new(
                y.abs().powf(p) / p,
                y.abs().powf(p - 1.0).copysign(y),
                (p - 1.0) * y.abs().max(1e-30).powf(p - 2.0),
            ),
        }
    }

    /// The y at which the slope is `s`, and the conjugate θ*(s).
    pub fn dual(self, s: f64) -> (f64, f64) {
        match self {
            Self::Quadratic => (s, 0.5 * s * s),
            Self::Cosh => (s.asinh(), s * s.asinh() - self.jet(s.asinh()).value),
            Self::Power(p) => {
                let conjugate = Self::Power(p / (p - 1.0)).jet(s);
                (conjugate.slope, conjugate.value)
            }
        }
    }

    /// Adds the stretched θ(y) + `mu`·y, held at its value at `floor` to the left of it.
    pub fn add_row(self, stretch: Stretch, mu: f64, floor: f64, ys: &[f64], sums: &mut [f64]) {
        let held = |y| lanes::larger(lanes::all(floor), y);
        match self {
            Self::Quadratic => stretch.add(ys, sums, |y| held(y) * (mu + 0.5 * held(y))),
            Self::Cosh => {
                stretch.add(ys, sums, |y| mu * held(y) + 0.5 * (lanes::exp(held(y)) + lanes::exp(-held(y))) - 1.0)
            }
            Self::Power(p) => stretch.add(ys, sums, |y| mu * held(y) + lanes::exp(p * lanes::ln(held(y).abs())) / p),
        }
    }
}
