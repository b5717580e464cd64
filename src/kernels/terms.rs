//! What a subproblem adds to f for one constraint, as a function of that constraint's value y.

use super::{Jet, Stretch, Theta, add_each};
use crate::formula::lanes;
use crate::text::{Text, text};
use std::rc::Rc;

pub trait Term {
    /// The value is NaN at and beyond the wall.
    fn jet(&self, y: f64) -> Jet;

    /// The same term with its corner spread `factor` times as wide: an easier subproblem to start from.
    fn softened(&self, factor: f64) -> Rc<dyn Term>;

    /// What the term tends to as it sharpens; NaN where that is infinite, or not worth drawing.
    fn limit(&self, _y: f64) -> f64 {
        f64::NAN
    }

    /// The term and its limit in symbols, for a figure.
    fn names(&self) -> [Text; 2] {
        Default::default()
    }

    /// The stretch of y over which the slope turns, for a term that sharpens to a corner.
    fn width(&self) -> f64 {
        f64::INFINITY
    }

    /// The interval of y on which the term has a value.
    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, f64::INFINITY]
    }

    /// Adds the value at each of `ys` to `sums`, to the accuracy that a picture needs.
    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        add_each(ys, sums, |y| self.jet(y).value);
    }
}

const OUTSIDE: Jet = Jet::new(f64::NAN, f64::NAN, f64::NAN);

/// weight·r·[θ(y/r + shift) − base].
#[derive(Clone)]
pub struct Smoothed {
    pub theta: Theta,
    pub weight: f64,
    pub r: f64,
    pub shift: f64,
    base: f64,
}

impl Smoothed {
    /// weight·θᵣ.
    pub fn new(theta: Theta, weight: f64, r: f64) -> Self {
        Self { theta, weight, r, shift: 0.0, base: 0.0 }
    }
}

impl Term for Smoothed {
    fn jet(&self, y: f64) -> Jet {
        let argument = y / self.r + self.shift;
        if argument.is_nan() || argument >= self.theta.wall() {
            return OUTSIDE;
        }
        let Jet { value, slope, curvature } = self.theta.jet(argument);
        Jet::new(self.weight * self.r * (value - self.base), self.weight * slope, self.weight * curvature / self.r)
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { r: self.r * factor, ..self.clone() })
    }

    fn limit(&self, y: f64) -> f64 {
        self.weight * y.max(0.0)
    }

    fn names(&self) -> [Text; 2] {
        [text!("$β θᵣ(y)$"), text!("$β max(0, y)$")]
    }

    fn width(&self) -> f64 {
        // Widening a term with a wall would move the wall.
        if self.theta.wall().is_finite() { f64::INFINITY } else { self.r }
    }

    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, self.r * (self.theta.wall() - self.shift)]
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        let height = self.weight * self.r;
        self.theta.add_row(
            Stretch { height, rate: 1.0 / self.r, shift: self.shift, level: -height * self.base },
            ys,
            sums,
        );
    }
}

/// An equality as two inequalities: the term at y plus the term at −y.
pub struct BothSides(pub Rc<dyn Term>);

impl Term for BothSides {
    fn jet(&self, y: f64) -> Jet {
        let (above, below) = (self.0.jet(y), self.0.jet(-y));
        Jet::new(above.value + below.value, above.slope - below.slope, above.curvature + below.curvature)
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self(self.0.softened(factor)))
    }

    fn limit(&self, y: f64) -> f64 {
        self.0.limit(y) + self.0.limit(-y)
    }

    fn names(&self) -> [Text; 2] {
        [text!("$β θᵣ(y) + β θᵣ(−y)$"), text!("$β|y|$")]
    }

    fn width(&self) -> f64 {
        self.0.width()
    }

    fn domain(&self) -> [f64; 2] {
        [-self.0.domain()[1], self.0.domain()[1]]
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        self.0.add_row(ys, sums);
        self.0.add_row(&ys.iter().map(|y| -y).collect::<Vec<_>>(), sums);
    }
}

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
            (false, _) => OUTSIDE,
            (true, false) => Jet::new(-self.r * (-y).ln(), pull, -pull / y),
            (true, true) => Jet::new(pull, -pull / y, 2.0 * pull / y / y),
        }
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { r: self.r * factor, ..*self })
    }

    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, 0.0]
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        let inside = |y: f64| if y < 0.0 { -y } else { f64::NAN };
        if self.inverse {
            add_each(ys, sums, |y| self.r / inside(y));
        } else {
            add_each(ys, sums, |y| -self.r * lanes::ln(inside(y)));
        }
    }
}

/// weight × the squared distance from y to the interval `allowed`.
#[derive(Clone, Copy)]
pub struct Excess {
    pub weight: f64,
    pub allowed: [f64; 2],
}

impl Excess {
    #[inline(always)]
    fn beyond(&self, y: f64) -> f64 {
        lanes::larger(0.0, y - self.allowed[1]) - lanes::larger(0.0, self.allowed[0] - y)
    }
}

impl Term for Excess {
    fn jet(&self, y: f64) -> Jet {
        let (beyond, inside) = (self.beyond(y), self.allowed[0] < y && y < self.allowed[1]);
        Jet::new(
            self.weight * beyond * beyond,
            2.0 * self.weight * beyond,
            if inside { 0.0 } else { 2.0 * self.weight },
        )
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { weight: self.weight / factor, ..*self })
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        add_each(ys, sums, |y| self.weight * self.beyond(y) * self.beyond(y));
    }
}
