//! The penalty functions θ, by name.

use super::{Jet, Stretch, TypeOne};

#[derive(Clone, PartialEq)]
pub enum Theta {
    One(TypeOne),
}

impl Theta {
    pub const TYPE_ONE: &[&str] =
        &["hyperbolic", "softplus", "laplace", "zang-1", "zang-2", "zang-3", "zang-4", "pinar-zenios"];

    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "hyperbolic" => Self::One(TypeOne::Hyperbolic),
            "softplus" => Self::One(TypeOne::Softplus),
            "laplace" => Self::One(TypeOne::Laplace),
            "zang-1" => Self::One(TypeOne::Zang(1)),
            "zang-2" => Self::One(TypeOne::Zang(2)),
            "zang-3" => Self::One(TypeOne::Zang(3)),
            "zang-4" => Self::One(TypeOne::Zang(4)),
            "pinar-zenios" => Self::One(TypeOne::PinarZenios),
            _ => return None,
        })
    }

    pub fn jet(&self, y: f64) -> Jet {
        match self {
            Self::One(theta) => theta.jet(y),
        }
    }

    /// The argument at which θ becomes infinite.
    pub fn wall(&self) -> f64 {
        f64::INFINITY
    }

    pub(super) fn add_row(&self, stretch: Stretch, ys: &[f64], sums: &mut [f64]) {
        match self {
            Self::One(theta) => theta.add_row(stretch, ys, sums),
        }
    }
}
