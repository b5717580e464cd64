//! Penalty functions and distances, and the terms that methods build from them.

mod blend;
mod distance;
mod even;
mod simple_terms;
mod slack;
mod term;
#[cfg(test)]
mod tests;
mod theta;
mod theta_terms;
mod type_one;
mod type_two;
mod typed;

pub use blend::{Blend, Mix};
pub use distance::{Distance, Form, Kernel};
pub use even::Even;
pub use simple_terms::{Barrier, Clipped, Equality, Excess, Hinge, Hyperbola, Indicator, Linear};
pub use slack::{Coupling, Slack, SlackCost};
pub use term::Term;
pub use theta::{Kind, Theta};
pub use theta_terms::{Augmented, BothSides, Smoothed};
pub use type_one::TypeOne;
pub use type_two::TypeTwo;

use crate::formula::lanes::{Lanes, update};

/// A function's value and its first two derivatives at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Jet {
    pub value: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Jet {
    const INFINITE: Self = Self::new(f64::INFINITY, f64::INFINITY, f64::INFINITY);
    /// Of a term beyond its wall.
    const OUTSIDE: Self = Self::new(f64::NAN, f64::NAN, f64::NAN);

    pub const fn new(value: f64, slope: f64, curvature: f64) -> Self {
        Self { value, slope, curvature }
    }
}

/// Where a convex function has the slope `s`, within ±`bound`: Newton's method, kept inside a bracket.
fn invert_slope(function: impl Fn(f64) -> Jet, s: f64, bound: f64) -> f64 {
    let (mut low, mut high, mut y) = (-bound, bound, 0.0);
    let mut last_move = f64::INFINITY;
    for _ in 0..200 {
        let jet = function(y);
        if jet.slope < s {
            low = y
        } else {
            high = y
        }
        let newton = y + (s - jet.slope) / jet.curvature;
        let trusted = newton > low && newton < high && (newton - y).abs() < 0.5 * last_move;
        // Halving in asinh takes a few steps to find the order of magnitude, and then is plain halving.
        let next = if trusted { newton } else { (0.5 * (low.asinh() + high.asinh())).sinh() };
        if (jet.slope == s && jet.curvature > 0.0) || newton == y || next <= low || next >= high {
            break;
        }
        (last_move, y) = ((next - y).abs(), next);
    }
    y
}

/// Adds `f(y)` to each sum.
#[inline(always)]
fn add_each(ys: &[f64], sums: &mut [f64], f: impl Fn(Lanes) -> Lanes + Copy) {
    update(sums, ys, ys, move |sum, y, _| sum + f(y));
}

/// The map y ↦ height·θ(rate·y + shift) + level, under which a θ is drawn over a row of points.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub height: f64,
    pub rate: f64,
    pub shift: f64,
    pub level: f64,
}

impl Stretch {
    #[inline(always)]
    fn add(self, ys: &[f64], sums: &mut [f64], theta: impl Fn(Lanes) -> Lanes + Copy) {
        add_each(ys, sums, move |y| self.height * theta(self.rate * y + self.shift) + self.level);
    }
}
