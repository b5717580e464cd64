//! Distances between positive numbers, which the interior proximal methods apply to slacks
//! (Auslender, Teboulle and Ben-Tiba; Brito).

use super::Jet;
use crate::text::{Text, text};

/// A convex h on t > 0, with h(1) = h′(1) = 0 and h′ → −∞ at 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernel {
    Log,
    Entropy,
    Power,
    Root,
}

impl Kernel {
    pub const ALL: [Self; 4] = [Self::Log, Self::Entropy, Self::Power, Self::Root];
    pub const NAMES: &[&str] = &["log", "entropy", "power", "root"];

    #[inline(always)]
    pub fn jet(self, t: f64) -> Jet {
        match self {
            Self::Log => Jet::new(t - 1.0 - t.ln(), 1.0 - 1.0 / t, 1.0 / (t * t)),
            Self::Entropy => Jet::new(t * t.ln() - (t - 1.0), t.ln(), 1.0 / t),
            Self::Power => {
                let root = t.sqrt();
                Jet::new(t * t - root - 1.5 * (t - 1.0), 2.0 * t - 0.5 / root - 1.5, 2.0 + 0.25 / (t * root))
            }
            Self::Root => {
                let root = t.sqrt();
                Jet::new(0.5 * (root - 1.0) * (root - 1.0), 0.5 - 0.5 / root, 0.25 / (t * root))
            }
        }
    }

    pub fn formula(self) -> Text {
        match self {
            Self::Log => text!("$t − ln t − 1$"),
            Self::Entropy => text!("$t ln t − t + 1$"),
            Self::Power => text!("$t² − √t − 3t/2 + 3/2$"),
            Self::Root => text!("$t/2 − √t + 1/2$"),
        }
    }
}

/// How a distance d(u, v) is made from its kernel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// v² [μ h(u/v) + (ν/2)(u/v − 1)²].
    Homogeneous { mu: f64, nu: f64 },
    /// v h(u/v) + (ν/2)(u − v)².
    Divergence { nu: f64 },
    /// h(u) − h(v) − h′(v)(u − v).
    Bregman,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance {
    pub form: Form,
    pub kernel: Kernel,
}

impl Distance {
    /// Slacks are kept at least this large, so that their squares and ratios stay within range.
    pub const FLOOR: f64 = 1e-100;

    /// d(u, v) and its derivatives in u.
    #[inline(always)]
    pub fn jet(self, u: f64, v: f64) -> Jet {
        let scaled = |weight: f64, nu: f64| {
            let h = self.kernel.jet(u / v);
            Jet::new(
                weight * v * h.value + 0.5 * nu * (u - v) * (u - v),
                weight * h.slope + nu * (u - v),
                weight / v * h.curvature + nu,
            )
        };
        match self.form {
            Form::Homogeneous { mu, nu } => scaled(mu * v, nu),
            Form::Divergence { nu } => scaled(1.0, nu),
            Form::Bregman => {
                let (at, from) = (self.kernel.jet(u), self.kernel.jet(v));
                Jet::new(at.value - from.value - from.slope * (u - v), at.slope - from.slope, at.curvature)
            }
        }
    }

    /// The size of the terms that cancel in d(v, v).
    pub fn cancelling(self, v: f64) -> f64 {
        match self.form {
            Form::Homogeneous { mu, .. } => 2.0 * mu * v * v,
            Form::Divergence { .. } => 2.0 * v,
            Form::Bregman => 2.0 + self.kernel.jet(v).value,
        }
    }

    /// The u > 0 that minimises d(u, v) + (stiffness/2)(u − w)², sought from `guess`. It lies between v and w, and is
    /// found by Newton's method in ln u, so that a tiny u has as many right digits as a large one.
    pub fn nearest(self, v: f64, w: f64, stiffness: f64, guess: f64) -> f64 {
        if w <= Self::FLOOR && self.jet(Self::FLOOR, v).slope >= stiffness * (w - Self::FLOOR) {
            return Self::FLOOR;
        }
        let (mut low, mut high) = (v.min(w).max(Self::FLOOR), v.max(w));
        let (mut u, mut last_move) = (guess.max(low).min(high), f64::INFINITY);
        for _ in 0..100 {
            let jet = self.jet(u, v);
            let slope = jet.slope + stiffness * (u - w);
            if slope > 0.0 {
                high = u
            } else {
                low = u
            }
            let change = -slope / ((jet.curvature + stiffness) * u);
            if change.abs() <= 1e-9 {
                return (u + u * change).max(Self::FLOOR);
            } else if high - low <= 4.0 * f64::EPSILON * high || change.is_nan() {
                break;
            }
            let newton = (u * change.exp()).max(low).min(high);
            let next = if newton != u && change.abs() < 0.5 * last_move { newton } else { low.sqrt() * high.sqrt() };
            (last_move, u) = (change.abs().min((next / u).ln().abs()), next);
        }
        u
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all() -> impl Iterator<Item = Distance> {
        let forms = [Form::Homogeneous { mu: 1.0, nu: 3.0 }, Form::Divergence { nu: 0.0 }, Form::Bregman];
        forms.into_iter().flat_map(|form| Kernel::ALL.map(|kernel| Distance { form, kernel }))
    }

    #[test]
    fn a_distance_is_zero_only_at_home_and_has_the_slopes_of_its_values() {
        for distance in all() {
            assert!(distance.jet(0.7, 0.7).value.abs() < 1e-15 && distance.jet(0.7, 0.7).slope.abs() < 1e-15);
            for u in [0.01, 0.4, 3.0] {
                let [left, at, right] = [u - 1e-6, u, u + 1e-6].map(|u| distance.jet(u, 0.7));
                assert!(at.value > 0.0);
                assert!(((right.value - left.value) / 2e-6 / at.slope - 1.0).abs() < 1e-6, "{distance:?}");
                assert!(((right.slope - left.slope) / 2e-6 / at.curvature - 1.0).abs() < 1e-6, "{distance:?}");
            }
        }
    }

    #[test]
    fn the_nearest_slack_is_right_at_every_size() {
        for distance in all() {
            for (v, w) in [1e3, 1.0, 1e-20, 1e-100].into_iter().flat_map(|v| [-5.0, -1e-9, 1e-9, 2.0].map(|w| (v, w))) {
                let u = distance.nearest(v, w, 100.0, 1.0);
                let slope = |u: f64| distance.jet(u, v).slope + 100.0 * (u - w);
                let below = u == Distance::FLOOR || slope(u * (1.0 - 1e-10)) <= 0.0;
                assert!(below && slope(u * (1.0 + 1e-10)) >= 0.0, "{distance:?} from {v} toward {w}: {u}");
            }
        }
    }
}
