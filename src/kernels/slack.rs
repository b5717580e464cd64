//! A constraint written as g(x) + u = 0, with a price on its slack u.

use super::{Distance, Jet, Term};
use std::cell::Cell;
use std::rc::Rc;

/// What a slack may be, and what it costs.
#[derive(Clone, Copy)]
pub enum Slack {
    /// u ≥ 0, free of charge: an inequality.
    Positive,
    /// u = 0: an equality.
    Zero,
    Priced(SlackCost),
}

/// weight·d(shift − y, from): the term of an interior proximal step for the row whose value is y.
#[derive(Clone, Copy)]
pub struct SlackCost {
    pub distance: Distance,
    pub weight: f64,
    /// The slack before the step.
    pub from: f64,
    /// By how much the row is relaxed.
    pub shift: f64,
}

impl Term for SlackCost {
    fn jet(&self, y: f64) -> Jet {
        if y >= self.shift {
            return Jet::OUTSIDE;
        }
        let d = self.distance.jet(self.shift - y, self.from);
        Jet::new(self.weight * d.value, -self.weight * d.slope, self.weight * d.curvature)
    }

    fn softened(&self, _: f64) -> Rc<dyn Term> {
        Rc::new(*self)
    }

    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, self.shift]
    }

    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        let value = |u: f64| if u > 0.0 { self.weight * self.distance.jet(u, self.from).value } else { f64::NAN };
        sums.iter_mut().zip(ys).for_each(|(sum, y)| *sum += value(self.shift - y));
    }
}

/// The augmented Lagrangian's term for g(x) + u = 0, minimised over u. It has no wall and its curvature is at most
/// `stiffness`, and it yields u from the multiplier: so a slack far below the rounding of g(x) is still exact.
#[derive(Clone)]
pub struct Coupling {
    slack: Slack,
    multiplier: f64,
    stiffness: f64,
    /// The last u, from which the next is sought.
    last: Cell<f64>,
}

impl Coupling {
    pub fn new(slack: Slack, multiplier: f64, stiffness: f64, guess: f64) -> Self {
        Self { slack, multiplier, stiffness, last: Cell::new(guess) }
    }

    /// The best u at the value `y` of g, and the term there. Its slope is the new multiplier.
    pub fn settle(&self, y: f64) -> (f64, Jet) {
        let (m, rho) = (self.multiplier, self.stiffness);
        let free = m + rho * y;
        let (u, price, slope, curvature) = match self.slack {
            _ if y.is_nan() => return (y, Jet::OUTSIDE),
            Slack::Positive if free <= 0.0 => (-free / rho, 0.0, 0.0, 0.0),
            Slack::Positive | Slack::Zero => (0.0, 0.0, free, rho),
            Slack::Priced(SlackCost { distance, weight, from, shift }) => {
                let w = shift - y - m / rho;
                let u = distance.nearest(from, w, rho / weight, self.last.get());
                self.last.set(u);
                let d = distance.jet(u, from);
                let bend = if u > Distance::FLOOR { weight * d.curvature } else { f64::INFINITY };
                // The two slopes are equal; the softer side's is the less disturbed by rounding.
                let slope = if bend < rho { -weight * d.slope } else { rho * (u - w) };
                (u, weight * d.value, slope, 1.0 / (1.0 / rho + 1.0 / bend))
            }
        };
        (u, Jet::new(price + (slope - m) * (slope + m) / (2.0 * rho), slope, curvature))
    }
}

impl Term for Coupling {
    fn jet(&self, y: f64) -> Jet {
        self.settle(y).1
    }

    fn softened(&self, factor: f64) -> Rc<dyn Term> {
        Rc::new(Self { stiffness: self.stiffness / factor, ..self.clone() })
    }

    fn offset(&self) -> f64 {
        let own = self.multiplier * self.multiplier / self.stiffness;
        own + if let Slack::Priced(toll) = self.slack { toll.weight * toll.distance.cancelling(toll.from) } else { 0.0 }
    }
}
