//! Four doubles as one SIMD value.
//!
//! The page is compiled for size, which unrolls no loop. `wide` fills a vector from a number (`splat`, and every
//! operator that takes a number) with a loop through memory, and that would be most of the time of a frame. So hot code
//! fills its vectors with [`splat4`] and [`splat8`], and [`Lanes`] does so in its operators.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Sub};
use wide::{f64x4, u64x4};

#[inline(always)]
pub fn splat4<T: Copy, V: From<[T; 4]>>(v: T) -> V {
    V::from([v, v, v, v])
}

#[inline(always)]
pub fn splat8<T: Copy, V: From<[T; 8]>>(v: T) -> V {
    V::from([v, v, v, v, v, v, v, v])
}

/// Its methods are those of [`f64x4`]. A comparison gives a mask, whose lanes have all their bits set or none.
#[derive(Clone, Copy)]
pub struct Lanes(f64x4);

impl From<f64> for Lanes {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self(splat4(value))
    }
}

impl From<[f64; 4]> for Lanes {
    #[inline(always)]
    fn from(values: [f64; 4]) -> Self {
        Self(values.into())
    }
}

macro_rules! operators {
    ($($Operator:ident $method:ident),*) => {$(
        impl<T: Into<Lanes>> $Operator<T> for Lanes {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: T) -> Lanes {
                Lanes(self.0.$method(other.into().0))
            }
        }

        impl $Operator<Lanes> for f64 {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                Lanes::from(self).$method(other)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div, BitAnd bitand, BitOr bitor);

impl Neg for Lanes {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! comparisons {
    ($($method:ident),*) => {$(
        #[inline(always)]
        pub fn $method(self, other: impl Into<Self>) -> Self {
            Self(self.0.$method(other.into().0))
        }
    )*};
}

macro_rules! methods {
    ($($method:ident -> $Output:ty),*) => {$(
        #[inline(always)]
        pub fn $method(self) -> $Output {
            self.0.$method().into()
        }
    )*};
}

impl From<f64x4> for Lanes {
    #[inline(always)]
    fn from(values: f64x4) -> Self {
        Self(values)
    }
}

impl Lanes {
    pub const ZERO: Self = Self(f64x4::ZERO);
    pub const ONE: Self = Self(f64x4::ONE);

    comparisons!(simd_eq, simd_lt, simd_le, simd_gt, simd_ge);
    methods!(abs -> Self, sqrt -> Self, is_nan -> Self, reduce_add -> f64);
    methods!(any -> bool, all -> bool, to_bitmask -> u32, to_bits -> u64x4, to_array -> [f64; 4]);

    #[inline(always)]
    pub fn from_bits(bits: u64x4) -> Self {
        Self(f64x4::from_bits(bits))
    }

    #[inline(always)]
    pub fn select(self, if_set: Self, if_clear: Self) -> Self {
        Self(self.0.select(if_set.0, if_clear.0))
    }
}
