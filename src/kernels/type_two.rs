//! Penalty functions of type II: θ(0) = 0, θ′(0) = 1, and the slope rises from 0 to ∞.

use super::{Jet, Stretch};
use crate::formula::lanes::{self, Lanes, piecewise};
use std::f64::consts::LN_2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TypeTwo {
    /// Kort and Bertsekas's.
    Exponential,
    /// Polyak's modified barriers.
    LogBarrier,
    HyperbolicBarrier,
    ExpLog,
    LogExp,
    /// Ben-Tal and Zibulevsky's.
    QuadraticLog,
    QuadraticReciprocal,
}

const RECIPROCAL: f64 = 32.0 / 27.0;

/// (s − 1) − ln s, by its series where the two cancel.
fn burg(s: f64) -> f64 {
    let t = s - 1.0;
    if t.abs() < 0.05 { t * t * (2..16).rev().fold(0.0, |sum, k| 1.0 / f64::from(k) - t * sum) } else { t - s.ln() }
}

/// s ln s − s + 1, likewise.
fn entropy(s: f64) -> f64 {
    let t = s - 1.0;
    match s {
        0.0 => 1.0,
        _ if t.abs() < 0.05 => t * t * (2..16).rev().fold(0.0, |sum, k| 1.0 / f64::from(k * (k - 1)) - t * sum),
        _ => s * (s.ln() - 1.0) + 1.0,
    }
}

impl TypeTwo {
    pub fn wall(self) -> f64 {
        if matches!(self, Self::LogBarrier | Self::HyperbolicBarrier | Self::ExpLog) { 1.0 } else { f64::INFINITY }
    }

    pub fn jet(self, y: f64) -> Jet {
        let pole = 1.0 / (1.0 - y);
        match self {
            _ if y >= self.wall() => Jet::INFINITE,
            Self::Exponential => Jet::new(y.exp_m1(), y.exp(), y.exp()),
            Self::ExpLog if y <= 0.0 => Self::Exponential.jet(y),
            Self::LogExp if y > 0.5 => {
                let rise = (2.0 * y - 1.0).exp();
                Jet::new(rise - 1.0 + LN_2, 2.0 * rise, 4.0 * rise)
            }
            Self::LogBarrier | Self::ExpLog | Self::LogExp => Jet::new(-(-y).ln_1p(), pole, pole * pole),
            Self::HyperbolicBarrier => Jet::new(y * pole, pole * pole, 2.0 * pole * pole * pole),
            Self::QuadraticLog if y < -0.5 => Jet::new(-0.25 * (-2.0 * y).ln() - 0.375, -0.25 / y, 0.25 / y / y),
            Self::QuadraticReciprocal if y < -1.0 / 3.0 => {
                Jet::new(RECIPROCAL * pole - 7.0 / 6.0, RECIPROCAL * pole * pole, 2.0 * RECIPROCAL * pole * pole * pole)
            }
            Self::QuadraticLog | Self::QuadraticReciprocal => Jet::new(y * (1.0 + 0.5 * y), 1.0 + y, 1.0),
        }
    }

    /// The y at which the slope is `s`, and the conjugate θ*(s), for s ≥ 0.
    pub fn dual(self, s: f64) -> (f64, f64) {
        match self {
            Self::Exponential => (s.ln(), entropy(s)),
            Self::ExpLog if s <= 1.0 => Self::Exponential.dual(s),
            Self::LogExp if s > 2.0 => (0.5 * (1.0 + (0.5 * s).ln()), 0.5 * s * (0.5 * s).ln() + 1.0 - LN_2),
            Self::LogBarrier | Self::ExpLog | Self::LogExp => ((s - 1.0) / s, burg(s)),
            Self::HyperbolicBarrier => {
                let gap = (s - 1.0) / (s.sqrt() + 1.0);
                (gap / s.sqrt(), gap * gap)
            }
            Self::QuadraticLog if s < 0.5 => (-0.25 / s, 0.125 - 0.25 * (2.0 * s).ln()),
            Self::QuadraticReciprocal if s < 2.0 / 3.0 => {
                (1.0 - (RECIPROCAL / s).sqrt(), s - 2.0 * (RECIPROCAL * s).sqrt() + 7.0 / 6.0)
            }
            Self::QuadraticLog | Self::QuadraticReciprocal => (s - 1.0, 0.5 * (s - 1.0) * (s - 1.0)),
        }
    }

    pub fn add_row(self, stretch: Stretch, ys: &[f64], sums: &mut [f64]) {
        let room = |y: Lanes| y.simd_lt(1.0).select(1.0 - y, lanes::all(f64::NAN));
        let quadratic = |y: Lanes| y * (1.0 + 0.5 * y);
        match self {
            Self::Exponential => stretch.add(ys, sums, |y| lanes::exp(y) - 1.0),
            Self::LogBarrier => stretch.add(ys, sums, |y| -lanes::ln(room(y))),
            Self::HyperbolicBarrier => stretch.add(ys, sums, |y| y / room(y)),
            Self::ExpLog => {
                stretch.add(ys, sums, |y| piecewise(y.simd_le(0.0), || lanes::exp(y) - 1.0, || -lanes::ln(room(y))))
            }
            Self::LogExp => stretch.add(ys, sums, |y| {
                piecewise(y.simd_le(0.5), || -lanes::ln(1.0 - y), || lanes::exp(2.0 * y - 1.0) - 1.0 + LN_2)
            }),
            Self::QuadraticLog => stretch
                .add(ys, sums, |y| piecewise(y.simd_lt(-0.5), || -0.25 * lanes::ln(-2.0 * y) - 0.375, || quadratic(y))),
            Self::QuadraticReciprocal => stretch
                .add(ys, sums, |y| y.simd_lt(-1.0 / 3.0).select(RECIPROCAL / (1.0 - y) - 7.0 / 6.0, quadratic(y))),
        }
    }
}
