//! Penalty functions, and the terms that methods build from them.

mod terms;
mod theta;
mod type_one;

pub use terms::{Barrier, BothSides, Excess, Smoothed, Term};
pub use theta::Theta;
pub use type_one::TypeOne;

/// A function's value and its first two derivatives at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Jet {
    pub value: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Jet {
    pub const fn new(value: f64, slope: f64, curvature: f64) -> Self {
        Self { value, slope, curvature }
    }
}

/// Adds `f(y)` to each sum. With `f` inlined and free of branches, the loop compiles to SIMD.
#[inline(always)]
fn add_each(ys: &[f64], sums: &mut [f64], f: impl Fn(f64) -> f64) {
    sums.iter_mut().zip(ys).for_each(|(sum, &y)| *sum += f(y));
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
    fn add(self, ys: &[f64], sums: &mut [f64], theta: impl Fn(f64) -> f64) {
        add_each(ys, sums, |y| self.height * theta(self.rate * y + self.shift) + self.level);
    }
}
