//! Penalty functions of type I: the slope rises from 0 to 1, and r·θ(y/r) tends to max(0, y).

use super::{Jet, Stretch, add_each, invert_slope};
use crate::formula::lanes::{self, Lanes, all, larger, positive, single};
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
fn hyperbolic_root(a: Lanes) -> Lanes {
    a.simd_gt(1e150).select(a, (a * a + 4.0).sqrt())
}

#[inline(always)]
fn zang_tail(order: usize, a: Lanes) -> Lanes {
    let (rest, a, p) = (positive(1.0 - a), -larger(all(-1.0), -a), ZANG[order - 1]);
    let raised = |from: usize| if order >= from { rest } else { Lanes::ONE };
    rest * rest * raised(2) * raised(3) * raised(4) * (p[0] + a * (p[1] + a * (p[2] + a * p[3])))
}

#[inline(always)]
fn pinar_zenios(y: Lanes) -> Lanes {
    y.simd_gt(1.0).select(y - 0.5, 0.5 * positive(y) * positive(y))
}

impl TypeOne {
    pub fn jet(self, y: f64) -> Jet {
        // All but the last have θ(y) = y + θ(−y), so each is computed on its small side, where nothing cancels.
        let a = y.abs();
        let tail = match self {
            Self::Hyperbolic => {
                let root = single(a, hyperbolic_root);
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
                Jet::new(single(a, |a| zang_tail(order, a)), slope, peak * (rest * (1.0 + a)).powi(n - 1))
            }
            Self::PinarZenios => {
                return Jet::new(single(y, pinar_zenios), y.clamp(0.0, 1.0), f64::from((0.0..1.0).contains(&y)));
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
            // The usual case, with the constants folded, and no guard for a square that overflows.
            Self::Hyperbolic if stretch.rate.abs() < 1e30 => {
                let Stretch { height, rate, shift, level } = stretch;
                let half = 0.5 * height;
                add_each(ys, sums, move |y| {
                    let y = rate * y + shift;
                    half * (y + (y * y + 4.0).sqrt()) + level
                })
            }
            Self::Hyperbolic => stretch.add(ys, sums, |y| 0.5 * (y + hyperbolic_root(y.abs()))),
            Self::Softplus => stretch.add(ys, sums, |y| positive(y) + lanes::ln_1p_of_fraction(lanes::exp(-y.abs()))),
            Self::Laplace => stretch.add(ys, sums, |y| positive(y) + 0.5 * lanes::exp(-y.abs())),
            Self::Zang(order) => stretch.add(ys, sums, |y| positive(y) + zang_tail(order, y.abs())),
            Self::PinarZenios => stretch.add(ys, sums, pinar_zenios),
        }
    }
}
