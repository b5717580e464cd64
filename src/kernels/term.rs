//! What a subproblem adds to f for one constraint, as a function of that constraint's value y.

use super::{Jet, invert_slope};
use crate::text::Text;
use std::rc::Rc;

pub trait Term {
    /// The value is NaN at and beyond a wall.
    fn jet(&self, y: f64) -> Jet;

    /// The same term with its corner spread `factor` times as wide: an easier subproblem to start from.
    fn softened(&self, factor: f64) -> Rc<dyn Term>;

    /// sup (sy − term(y)). The multipliers at the subproblem's minimiser maximise the dual function less the sum of
    /// these, so for a multiplier method it is the distance D(s, μ).
    fn conjugate(&self, s: f64) -> f64 {
        let y = invert_slope(|y| self.jet(y), s, self.domain()[1].min(1e12));
        let jet = self.jet(y);
        if (jet.slope - s).abs() <= 1e-6 * s.abs().max(1e-6) { s * y - jet.value } else { f64::INFINITY }
    }

    /// The interval of y on which the term has a value.
    fn domain(&self) -> [f64; 2] {
        [f64::NEG_INFINITY, f64::INFINITY]
    }

    /// The stretch of y over which the slope turns, for a term that sharpens to a corner.
    fn width(&self) -> f64 {
        f64::INFINITY
    }

    /// For a term that is a corner at 0, its slopes on the two sides.
    fn corner(&self) -> Option<[f64; 2]> {
        None
    }

    /// Whether it stands for the constraint y = 0, which the subproblem keeps.
    fn is_equality(&self) -> bool {
        false
    }

    /// The size of a constant that is subtracted in its value, and whose rounding stays.
    fn offset(&self) -> f64 {
        0.0
    }

    /// Adds the value at each of `ys` to `sums`, to the accuracy that a picture needs.
    fn add_row(&self, ys: &[f64], sums: &mut [f64]) {
        sums.iter_mut().zip(ys).for_each(|(sum, &y)| *sum += self.jet(y).value);
    }

    /// For a term that is −r ln(−y), its r.
    fn as_logarithm(&self) -> Option<f64> {
        None
    }

    /// What a figure compares it with: its limit, or its tangent at 0. NaN where there is nothing to draw.
    fn reference(&self, _y: f64) -> f64 {
        f64::NAN
    }

    /// The term and its reference in symbols.
    fn names(&self) -> [Text; 2] {
        Default::default()
    }
}

/// 0 on the feasible side and, for the eye, a wall on the other.
pub(super) fn indicator(y: f64) -> f64 {
    if y <= 0.0 { 0.0 } else { f64::INFINITY }
}
