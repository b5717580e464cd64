//! Terms that are built from a θ.

use super::term::indicator;
use super::{Even, Jet, Kind, Stretch, Term, Theta};
use crate::text::{Text, text};
use std::rc::Rc;

/// weight·r·[θ(y/r + shift) − base].
#[derive(Clone)]
pub struct Smoothed {
    theta: Theta,
    weight: f64,
    r: f64,
    shift: f64,
    base: f64,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Penalty,
    Rescaled,
    Shifted,
}

impl Smoothed {
    /// β·θᵣ.
    pub fn penalty(theta: Theta, beta: f64, r: f64) -> Self {
        Self { theta, weight: beta, r, shift: 0.0, base: 0.0, role: Role::Penalty }
    }

    /// μ·θᵣ, whose slope at 0 is μ for a θ of type II.
    pub fn rescaled(theta: Theta, mu: f64, r: f64) -> Self {
        Self { role: Role::Rescaled, ..Self::penalty(theta, mu, r) }
    }

    /// β·θᵣ, slid along itself until the point at `shift` lies at the origin.
    pub fn shifted(theta: Theta, beta: f64, r: f64, shift: f64) -> Self {
        Self { shift, base: theta.jet(shift).value, role: Role::Shifted, ..Self::penalty(theta, beta, r) }
    }

    fn stretch(&self) -> Stretch {
        let height = self.weight * self.r;
        Stretch { height, rate: 1.0 / self.r, shift: self.shift, level: -height * self.base }
    }
}

impl Term for Smoothed {
    fn jet(&self, y: f64) -> Jet {
        let argument = y / self.r + self.shift;
        if argument.is_nan() || argument >= self.theta.wall() {
            return Jet::OUTSIDE;
        }
        let Jet { value, slope, curvature } = self.theta.jet(argument);
        Jet::new(self.weight * self.r * (value - self.base), self.weight * slope, self.weight * curvature / self.r)
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        // A shift toward the feasible side places the corner at y = −r·shift, where it must stay.
        let shift = if self.shift < -1.0 { self.shift / factor } else { self.shift };
        Rc::new(Self { r: self.r * factor, shift, ..self.clone() })
    }

    fn conjugate(&self, s: f64) -> f64 {
        self.r * (self.weight * (self.theta.conjugate(s / self.weight) + self.base) - self.shift * s)
    }

    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, self.r * (self.theta.wall() - self.shift)]
    }

    fn width(&self) -> f64 {
        // Widening a term with a wall would move the wall.
        if self.theta.wall().is_finite() { f64::INFINITY } else { self.r }
    }

    fn offset(&self) -> f64 {
        self.weight * self.r * self.base.abs()
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        self.theta.add_row(self.stretch(), ys, sums);
    }

    fn reference(&self, y: f64) -> f64 {
        match (self.role, self.theta.kind()) {
            (Role::Penalty, Kind::One) => self.weight * y.max(0.0),
            (Role::Penalty, _) => indicator(y),
            _ => self.jet(0.0).slope * y,
        }
    }

    fn names(&self) -> [Text; 2] {
        match (self.role, self.theta.kind()) {
            (Role::Penalty, Kind::One) => [text!("$β θᵣ(y)$"), text!("$β max(0, y)$")],
            (Role::Penalty, _) => [text!("$β θᵣ(y)$"), text!("$r → 0$")],
            (Role::Rescaled, _) => [text!("$μ θᵣ(y)$"), text!("slope $μ$")],
            (Role::Shifted, _) => [text!("$θ$, slid"), text!("slope $μ$")],
        }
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

    fn domain(&self) -> [f64; 2] {
        [-self.0.domain()[1], self.0.domain()[1]]
    }

    fn width(&self) -> f64 {
        self.0.width()
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        self.0.add_row(ys, sums);
        self.0.add_row(&ys.iter().map(|y| -y).collect::<Vec<_>>(), sums);
    }

    fn reference(&self, y: f64) -> f64 {
        self.0.reference(y) + self.0.reference(-y)
    }

    fn names(&self) -> [Text; 2] {
        [text!("$β θᵣ(y) + β θᵣ(−y)$"), text!("$r → 0$")]
    }
}

/// μy + r·θ(y/r), for an inequality held flat where its slope would be negative (Rockafellar).
#[derive(Clone, Copy)]
pub struct Augmented {
    kernel: Even,
    mu: f64,
    r: f64,
    /// The y/r at which the slope is zero; −∞ for an equality.
    floor: f64,
}

impl Augmented {
    pub fn new(kernel: Even, mu: f64, r: f64, equality: bool) -> Self {
        Self { kernel, mu, r, floor: if equality { f64::NEG_INFINITY } else { kernel.dual(-mu).0 } }
    }
}

impl Term for Augmented {
    fn jet(&self, y: f64) -> Jet {
        let flat = y / self.r < self.floor;
        let argument = if flat { self.floor } else { y / self.r };
        let theta = self.kernel.jet(argument);
        let value = self.r * (self.mu * argument + theta.value);
        if flat { Jet::new(value, 0.0, 0.0) } else { Jet::new(value, self.mu + theta.slope, theta.curvature / self.r) }
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { r: self.r * factor, ..*self })
    }

    fn conjugate(&self, s: f64) -> f64 {
        if s < 0.0 && self.floor.is_finite() { f64::INFINITY } else { self.r * self.kernel.dual(s - self.mu).1 }
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        let stretch = Stretch { height: self.r, rate: 1.0 / self.r, shift: 0.0, level: 0.0 };
        self.kernel.add_row(stretch, self.mu, self.floor, ys, sums);
    }

    fn reference(&self, y: f64) -> f64 {
        self.mu * y
    }

    fn names(&self) -> [Text; 2] {
        [text!("$μy + r θ(y/r)$"), text!("slope $μ$")]
    }
}
