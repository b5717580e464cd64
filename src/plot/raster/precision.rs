//! What painting does differently with samples in double and in single precision.

use crate::formula::lanes::{Lanes, narrowed};
use wide::{bytemuck::cast, f32x4, u64x2};

pub trait Sample: Copy + PartialOrd {
    fn near(v: f64) -> Self;

    /// A bit for each value in (low, high].
    fn within(values: &[Self; 16], lows: &[Self; 16], highs: &[Self; 16]) -> u16;

    /// A bit for each NaN.
    fn undefined(values: &[Self; 16]) -> u16;

    /// How far two pairs of values lie above a level, in a unit in which they can be squared, and whether there is such a unit.
    fn above(values: [&[Self; 2]; 2], level: Self) -> (f32x4, bool);
}

/// The bits of four groups of four.
#[inline(always)]
fn gathered(bits: impl Fn(usize) -> u32) -> u16 {
    (bits(0) | bits(1) << 4 | bits(2) << 8 | bits(3) << 12) as u16
}

#[inline(always)]
fn four<T: Copy, Four: From<[T; 4]>>(values: &[T; 16], i: usize) -> Four {
    values.as_chunks().0[i].into()
}

macro_rules! comparisons {
    ($four:ty) => {
        #[inline(always)]
        fn within(values: &[Self; 16], lows: &[Self; 16], highs: &[Self; 16]) -> u16 {
            gathered(
                #[inline(always)]
                |i| {
                    let [v, low, high]: [$four; 3] = [four(values, i), four(lows, i), four(highs, i)];
                    (v.simd_gt(low) & v.simd_le(high)).to_bitmask()
                },
            )
        }

        #[inline(always)]
        fn undefined(values: &[Self; 16]) -> u16 {
            gathered(|i| four::<_, $four>(values, i).is_nan().to_bitmask())
        }
    };
}

impl Sample for f64 {
    comparisons!(Lanes);

    fn near(v: f64) -> Self {
        v
    }

    #[inline(always)]
    fn above([upper, lower]: [&[Self; 2]; 2], level: Self) -> (f32x4, bool) {
        let above = cast::<_, Lanes>([*upper, *lower]) - level;
        let unit = 1.0 / above.abs().reduce_add();
        (narrowed((above * unit).to_array()), (unit > 0.0) & (unit < f64::MAX))
    }
}

/// Only sums of an ordinary size are made in single precision.
impl Sample for f32 {
    comparisons!(f32x4);

    fn near(v: f64) -> Self {
        v as f32
    }

    #[inline(always)]
    fn above([upper, lower]: [&[Self; 2]; 2], level: Self) -> (f32x4, bool) {
        (cast::<_, f32x4>(u64x2::from([cast(*upper), cast(*lower)])) - level, true)
    }
}
