//! A penalty function θ of any kind, by name or as a formula.

use super::typed::Typed;
use super::{Even, Jet, Stretch, TypeOne, TypeTwo, invert_slope};
use crate::text::{Error, excerpt, nearest, text};
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Theta {
    One(TypeOne),
    Two(TypeTwo),
    Even(Even),
    Typed(Rc<Typed>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    One,
    Two,
    Even,
}

impl Theta {
    /// The strictly convex ones of type I, the rest of type I, and type II.
    pub const NAMES: &[&str] = &[
        "hyperbolic",
        "softplus",
        "laplace",
        "zang-1",
        "zang-2",
        "zang-3",
        "zang-4",
        "pinar-zenios",
        "exponential",
        "log-barrier",
        "hyperbolic-barrier",
        "exp-log",
        "log-exp",
        "quadratic-log",
        "quadratic-reciprocal",
    ];
    pub const STRICT_TYPE_ONE: &[&str] = Self::NAMES.split_at(3).0;
    pub const TYPE_TWO: &[&str] = Self::NAMES.split_at(8).1;

    /// One of [`NAMES`](Self::NAMES), or a formula in one variable.
    pub fn read(typed: &str) -> Result<Self, Error> {
        use {TypeOne::*, TypeTwo::*};
        let name = typed.trim().to_lowercase();
        let one = [Hyperbolic, Softplus, Laplace, Zang(1), Zang(2), Zang(3), Zang(4), PinarZenios].map(Self::One);
        let two = [Exponential, LogBarrier, HyperbolicBarrier, ExpLog, LogExp, QuadraticLog, QuadraticReciprocal]
            .map(Self::Two);
        if let Some((theta, _)) = one.into_iter().chain(two).zip(Self::NAMES).find(|(_, known)| **known == name) {
            return Ok(theta);
        }
        Typed::new(typed).map(|typed| Self::Typed(Rc::new(typed))).map_err(|error| {
            let is_word = name.len() > 3 && name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_');
            let unknown = Error::new(text!("There is no $θ$ called “{}”.", excerpt(typed)));
            match nearest(&name, Self::NAMES.iter().copied()) {
                Some(alike) => {
                    unknown.with_mend(text!("Did you mean “{}”? The names are {}.", alike, Self::NAMES.join(", ")))
                }
                None if is_word => {
                    unknown.with_mend(text!("Give a formula in $y$, or one of {}.", Self::NAMES.join(", ")))
                }
                None => error,
            }
        })
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::One(_) => Kind::One,
            Self::Two(_) => Kind::Two,
            Self::Even(_) => Kind::Even,
            Self::Typed(typed) => typed.kind,
        }
    }

    pub fn is_strictly_convex(&self) -> bool {
        match self {
            Self::One(theta) => !matches!(theta, TypeOne::Zang(_) | TypeOne::PinarZenios),
            Self::Typed(typed) => typed.strictly_convex,
            _ => true,
        }
    }

    pub fn jet(&self, y: f64) -> Jet {
        match self {
            Self::One(theta) => theta.jet(y),
            Self::Two(theta) => theta.jet(y),
            Self::Even(theta) => theta.jet(y),
            Self::Typed(theta) => theta.jet(y),
        }
    }

    /// The argument at which θ becomes infinite.
    pub fn wall(&self) -> f64 {
        match self {
            Self::Two(theta) => theta.wall(),
            Self::Typed(theta) => theta.wall,
            _ => f64::INFINITY,
        }
    }

    /// The ends of the range of θ′, which is the domain of θ*.
    pub fn slopes(&self) -> [f64; 2] {
        match self.kind() {
            Kind::One => [0.0, 1.0],
            Kind::Two => [0.0, f64::INFINITY],
            Kind::Even => [f64::NEG_INFINITY, f64::INFINITY],
        }
    }

    /// The y at which θ′(y) = `s`.
    pub fn inverse_slope(&self, s: f64) -> f64 {
        self.dual(s).0
    }

    /// θ*(s) = sup (sy − θ(y)).
    pub fn conjugate(&self, s: f64) -> f64 {
        self.dual(s).1
    }

    fn dual(&self, s: f64) -> (f64, f64) {
        // Adding zero turns −0 into 0.
        let (s, [low, high]) = (s + 0.0, self.slopes());
        match self {
            _ if s < low => (f64::NEG_INFINITY, f64::INFINITY),
            _ if s > high || s == f64::INFINITY => (self.wall(), f64::INFINITY),
            Self::One(theta) => theta.dual(s),
            Self::Two(theta) => theta.dual(s),
            Self::Even(theta) => theta.dual(s),
            // Whether θ is bounded below shows in whether it still falls far out.
            Self::Typed(theta) if s == 0.0 && theta.jet(-1e6).value - theta.jet(-1e7).value > 1e-2 => {
                (f64::NEG_INFINITY, f64::INFINITY)
            }
            Self::Typed(theta) => {
                let y = invert_slope(|y| theta.jet(y), s, 1e8);
                (y, s * y - theta.jet(y).value)
            }
        }
    }

    pub(super) fn add_row(&self, stretch: Stretch, ys: &[f64], sums: &mut [f64]) {
        match self {
            Self::One(theta) => theta.add_row(stretch, ys, sums),
            Self::Two(theta) => theta.add_row(stretch, ys, sums),
            Self::Even(theta) => theta.add_row(stretch, 0.0, f64::NEG_INFINITY, ys, sums),
            Self::Typed(theta) => theta.add_row(stretch, ys, sums),
        }
    }
}
