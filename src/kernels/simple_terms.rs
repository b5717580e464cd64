//! Terms that need no θ.

use super::term::indicator;
use super::{Jet, Term, add_each};
use crate::formula::lanes::{self, Lanes, all, larger, positive, single};
use crate::text::{Text, text};
use std::rc::Rc;

/// −r ln(−y), or −r/y.
#[derive(Clone, Copy)]
pub struct Barrier {
    pub inverse: bool,
    pub r: f64,
}

impl Term for Barrier {
    fn jet(&self, y: f64) -> Jet {
        let pull = -self.r / y;
        match (y < 0.0, self.inverse) {
            (false, _) => Jet::OUTSIDE,
            (true, false) => Jet::new(-self.r * (-y).ln(), pull, -pull / y),
            (true, true) => Jet::new(pull, -pull / y, 2.0 * pull / y / y),
        }
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { r: self.r * factor, ..*self })
    }

    fn conjugate(&self, s: f64) -> f64 {
        match (s < 0.0, self.inverse) {
            (true, _) => f64::INFINITY,
            (false, false) => self.r * ((self.r / s).ln() - 1.0),
            (false, true) => -2.0 * (self.r * s).sqrt(),
        }
    }

    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, 0.0]
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        let inside = |y: Lanes| y.simd_lt(0.0).select(-y, all(f64::NAN));
        if self.inverse {
            add_each(ys, sums, |y| self.r / inside(y));
        } else {
            // Where an earlier wall has been passed, no logarithm is taken.
            lanes::update(sums, ys, ys, |sum, y, _| sum - self.r * lanes::ln(sum.is_nan() | inside(y)));
        }
    }

    fn as_logarithm(&self) -> Option<f64> {
        (!self.inverse).then_some(self.r)
    }

    fn reference(&self, y: f64) -> f64 {
        indicator(y)
    }

    fn names(&self) -> [Text; 2] {
        [if self.inverse { text!("$−r/y$") } else { text!("$−r ln(−y)$") }, text!("$r → 0$")]
    }
}

/// weight × the squared distance from y to the interval `allowed`.
#[derive(Clone, Copy)]
pub struct Excess {
    pub weight: f64,
    pub allowed: [f64; 2],
}

impl Excess {
    /// weight × the squared violation of a constraint.
    pub fn squared(weight: f64, equality: bool) -> Self {
        Self { weight, allowed: [if equality { 0.0 } else { f64::NEG_INFINITY }, 0.0] }
    }

    #[inline(always)]
    fn beyond(&self, y: Lanes) -> Lanes {
        positive(y - self.allowed[1]) - positive(self.allowed[0] - y)
    }
}

impl Term for Excess {
    fn jet(&self, y: f64) -> Jet {
        let (beyond, inside) = (single(y, |y| self.beyond(y)), self.allowed[0] < y && y < self.allowed[1]);
        Jet::new(
            self.weight * beyond * beyond,
            2.0 * self.weight * beyond,
            if inside { 0.0 } else { 2.0 * self.weight },
        )
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { weight: self.weight / factor, ..*self })
    }

    fn conjugate(&self, s: f64) -> f64 {
        s * self.allowed[usize::from(s >= 0.0)] + s * s / (4.0 * self.weight)
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        add_each(ys, sums, |y| self.weight * self.beyond(y) * self.beyond(y));
    }

    fn names(&self) -> [Text; 2] {
        [if self.allowed[0] == 0.0 { text!("$βy²$") } else { text!("$β max(0, y)²$") }, Text::default()]
    }
}

/// weight × the violation of a constraint: the exact penalty.
#[derive(Clone, Copy)]
pub struct Hinge {
    pub weight: f64,
    pub equality: bool,
}

impl Hinge {
    fn slopes(&self) -> [f64; 2] {
        [if self.equality { -self.weight } else { 0.0 }, self.weight]
    }
}

impl Term for Hinge {
    fn jet(&self, y: f64) -> Jet {
        let slope = self.slopes()[usize::from(y > 0.0)];
        Jet::new(slope * y, slope, 0.0)
    }

    fn softened(&self, _: f64) -> Rc<dyn Term> {
        Rc::new(*self)
    }

    fn conjugate(&self, s: f64) -> f64 {
        if (self.slopes()[0]..=self.weight).contains(&s) { 0.0 } else { f64::INFINITY }
    }

    fn corner(&self) -> Option<[f64; 2]> {
        Some(self.slopes())
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        let [left, right] = self.slopes();
        add_each(ys, sums, |y| larger(left * y, right * y));
    }

    fn names(&self) -> [Text; 2] {
        [if self.equality { text!("$β|y|$") } else { text!("$β max(0, y)$") }, Text::default()]
    }
}

/// 0 for y < 0, and no value elsewhere.
#[derive(Clone, Copy)]
pub struct Indicator;

impl Term for Indicator {
    fn jet(&self, y: f64) -> Jet {
        if y < 0.0 { Jet::default() } else { Jet::OUTSIDE }
    }

    fn softened(&self, _: f64) -> Rc<dyn Term> {
        Rc::new(*self)
    }

    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, 0.0]
    }
}

/// μy, a term of the Lagrangian.
#[derive(Clone, Copy)]
pub struct Linear(pub f64);

impl Term for Linear {
    fn jet(&self, y: f64) -> Jet {
        Jet::new(self.0 * y, self.0, 0.0)
    }

    fn softened(&self, _: f64) -> Rc<dyn Term> {
        Rc::new(*self)
    }
}

/// The constraint y = 0. It adds nothing to the value, and its multiplier is free.
#[derive(Clone, Copy)]
pub struct Equality;

impl Term for Equality {
    fn jet(&self, _: f64) -> Jet {
        Jet::default()
    }

    fn softened(&self, _: f64) -> Rc<dyn Term> {
        Rc::new(*self)
    }

    fn conjugate(&self, _: f64) -> f64 {
        0.0
    }

    fn is_equality(&self) -> bool {
        true
    }
}

/// Bertsekas's rounding of max(0, t): the largest ut − (r/2)(u − y)² over u in [0, 1].
#[derive(Clone, Copy)]
pub struct Clipped {
    pub y: f64,
    pub r: f64,
}

impl Term for Clipped {
    #[inline(always)]
    fn jet(&self, t: f64) -> Jet {
        let free = self.y + t / self.r;
        let u = free.clamp(0.0, 1.0);
        Jet::new(u * t - 0.5 * self.r * (u - self.y) * (u - self.y), u, if u == free { 1.0 / self.r } else { 0.0 })
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { r: self.r * factor, ..*self })
    }
}

/// weight·√(y² + r²), which rounds weight·|y|.
#[derive(Clone, Copy)]
pub struct Hyperbola {
    pub weight: f64,
    pub r: f64,
}

impl Term for Hyperbola {
    fn jet(&self, y: f64) -> Jet {
        let root = y.hypot(self.r);
        Jet::new(self.weight * root, self.weight * y / root, self.weight * (self.r / root).powi(2) / root)
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { r: self.r * factor, ..*self })
    }

    fn width(&self) -> f64 {
        self.r
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        add_each(ys, sums, |y| self.weight * (y * y + self.r * self.r).sqrt());
    }
}
