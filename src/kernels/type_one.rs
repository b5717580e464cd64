//! Penalty functions of type I: the slope rises from 0 to 1, and r·θ(y/r) tends to max(0, y).

use super::{Jet, Stretch, invert_slope};
use crate::formula::lanes::{self, larger};
use crate::formula::times;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TypeOne {
    /// Xavier's.
    Hyperbolic,
    /// Chen and Mangasarian's.
    Softplus,
    Laplace,
    /// Zang's polynomials, of order 1 to 4.
    Zang(usize),
    PinarZenios,
}

/// Zang's θ(−a) = (1 − a)^(order + 1)·p(a) on [0, 1]; these are the coefficients of each p. Expanded, the
/// polynomials would cancel to noise near the ends.
const ZANG: [[f64; 4]; 4] = [
    [1.0 / 4.0, 0.0, 0.0, 0.0],
    [3.0 / 16.0, 1.0 / 16.0, 0.0, 0.0],
    [5.0 / 32.0, 4.0 / 32.0, 1.0 / 32.0, 0.0],
    [35.0 / 256.0, 47.0 / 256.0, 25.0 / 256.0, 5.0 / 256.0],
];

#[inline(always)]
fn hyperbolic_root(a: f64) -> f64 {
    if a > 1e150 { a } else { (a * a + 4.0).sqrt() }
}

#[inline(always)]
fn zang_tail(order: usize, a: f64) -> f64 {
    let (rest, a, p) = (larger(0.0, 1.0 - a), -larger(-1.0, -a), ZANG[order - 1]);
    let raised = |from: usize| if order >= from { rest } else { 1.0 };
    rest * rest * raised(2) * raised(3) * raised(4) * (p[0] + a * (p[1] + a * (p[2] + a * p[3])))
}

#[inline(always)]
fn pinar_zenios(y: f64) -> f64 {
    if y > 1.0 { y - 0.5 } else { 0.5 * larger(0.0, y) * larger(0.0, y) }
}

impl TypeOne {
    pub fn jet(self, y: f64) -> Jet {
        // All but the last have θ(y) = y + θ(−y), so each is computed on its small side, where nothing cancels.
        let a = y.abs();
        let tail = match self {
            Self::Hyperbolic => {
                let root = hyperbolic_root(a);
                let value = 2.0 / (root + a);
                Jet::new(value, value / root, 2.0 / root / root / root)
            }
            Self::Softplus => {
                let e = (-a).exp();
                Jet::new(e.ln_1p(), e / (1.0 + e), e / ((1.0 + e) * (1.0 + e)))
            }
            Self::Laplace => Jet::new((-a).exp() / 2.0, (-a).exp() / 2.0, (-a).exp() / 2.0),
            Self::Zang(_) if a >= 1.0 => Jet::default(),
            Self::Zang(order) => {
                let (p, n, rest) = (ZANG[order - 1], order as i32, 1.0 - a);
                let (value, rise) =
                    (p[0] + a * (p[1] + a * (p[2] + a * p[3])), p[1] + a * (2.0 * p[2] + 3.0 * a * p[3]));
                let slope = rest.powi(n) * (f64::from(n + 1) * value - rest * rise);
                let peak = [1.0 / 2.0, 3.0 / 4.0, 15.0 / 16.0, 35.0 / 32.0][order - 1];
                Jet::new(zang_tail(order, a), slope, peak * (rest * (1.0 + a)).powi(n - 1))
            }
            Self::PinarZenios => {
                return Jet::new(pinar_zenios(y), y.clamp(0.0, 1.0), f64::from((0.0..1.0).contains(&y)));
            }
        };
        if y > 0.0 { Jet::new(y + tail.value, 1.0 - tail.slope, tail.curvature) } else { tail }
    }

    /// The y at which the slope is `s`, and the conjugate θ*(s), for s in [0, 1].
    pub fn dual(self, s: f64) -> (f64, f64) {
        let (t, side) = if s <= 0.5 { (s, 1.0) } else { (1.0 - s, -1.0) };
        let (y, conjugate) = match self {
            Self::PinarZenios => return (s, 0.5 * s * s),
            Self::Hyperbolic => ((2.0 * t - 1.0) / (t * (1.0 - t)).sqrt(), -2.0 * (t * (1.0 - t)).sqrt()),
            Self::Softplus if t > 0.25 => (2.0 * (2.0 * t - 1.0).atanh(), t * t.ln() + (1.0 - t) * (-t).ln_1p()),
            Self::Softplus => (t.ln() - (-t).ln_1p(), times(t, t.ln()) + (1.0 - t) * (-t).ln_1p()),
            Self::Laplace => ((2.0 * t).ln(), times(t, (2.0 * t).ln()) - t),
            Self::Zang(_) => {
                let y = invert_slope(|y| self.jet(y), t, 1.0);
                (y, t * y - self.jet(y).value)
            }
        };
        (side * y, conjugate)
    }

    pub fn add_row(self, stretch: Stretch, ys: &[f64], sums: &mut [f64]) {
        match self {
            Self::Hyperbolic => stretch.add(ys, sums, |y| 0.5 * (y + hyperbolic_root(y.abs()))),
            Self::Softplus => stretch.add(ys, sums, |y| larger(0.0, y) + lanes::ln(1.0 + lanes::exp(-y.abs()))),
            Self::Laplace => stretch.add(ys, sums, |y| larger(0.0, y) + 0.5 * lanes::exp(-y.abs())),
            Self::Zang(order) => stretch.add(ys, sums, |y| larger(0.0, y) + zang_tail(order, y.abs())),
            Self::PinarZenios => stretch.add(ys, sums, pinar_zenios),
        }
    }
}
