//! `exp` and `ln` without branches or tables, so that a loop over a row of points compiles to SIMD.
//!
//! The library's versions are several times slower in WebAssembly. These are good to a few units of rounding.

use std::f64::consts::{LOG2_E, SQRT_2};

/// ln 2 in two parts, the first of which has few enough bits to be multiplied exactly.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
/// Adding this leaves a whole number in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// `a` if it is the larger, else `b`. Unlike `f64::max` it is one instruction, and a NaN in `b` stays.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let bounded = -larger(-709.0, -larger(-708.0, x));
    let shifted = bounded * LOG2_E + ROUNDER;
    let k = shifted - ROUNDER;
    let t = (bounded - k * LN_2[0]) - k * LN_2[1];
    // Taylor's series to t¹², for |t| ≤ (ln 2)/2, in three strands that do not wait for each other.
    let t4 = (t * t) * (t * t);
    let low = 1.0 + t * (1.0 + t * (1.0 / 2.0 + t * (1.0 / 6.0)));
    let middle = 1.0 / 24.0 + t * (1.0 / 120.0 + t * (1.0 / 720.0 + t * (1.0 / 5040.0)));
    let high =
        1.0 / 40320.0 + t * (1.0 / 362880.0 + t * (1.0 / 3628800.0 + t * (1.0 / 39916800.0 + t * (1.0 / 479001600.0))));
    let value = (low + t4 * (middle + t4 * high)) * f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    if x > 709.0 {
        f64::INFINITY
    } else if x < -708.0 {
        0.0
    } else {
        value
    }
}

/// ln((1 + z)/(1 − z)) for |z| ≤ 0.172.
#[inline(always)]
fn ln_of_ratio(z: f64) -> f64 {
    let s = z * z;
    let low = 1.0 + s * (1.0 / 3.0 + s * (1.0 / 5.0 + s * (1.0 / 7.0 + s * (1.0 / 9.0))));
    let high = 1.0 / 11.0 + s * (1.0 / 13.0 + s * (1.0 / 15.0 + s * (1.0 / 17.0 + s * (1.0 / 19.0))));
    2.0 * z * (low + (s * s) * (s * s) * s * high)
}

#[inline(always)]
pub fn ln(x: f64) -> f64 {
    // x = 2ᵏ·m with m between 1/√2 and √2.
    let biased = x.to_bits().wrapping_add(1f64.to_bits() - (SQRT_2 / 2.0).to_bits()) >> 52;
    let m = f64::from_bits(x.to_bits().wrapping_sub(biased.wrapping_sub(1023) << 52));
    let k = f64::from_bits(ROUNDER.to_bits() + biased) - (ROUNDER + 1023.0);
    let value = k * LN_2[0] + (ln_of_ratio((m - 1.0) / (m + 1.0)) + k * LN_2[1]);
    let special = if x < 0.0 { f64::NAN } else { x };
    if x == 0.0 {
        f64::NEG_INFINITY
    } else if (x > 0.0) & (x < f64::INFINITY) {
        value
    } else {
        special
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agree_with_the_library() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let x = (random.f64() - 0.5) * [1e-6, 2.0, 1400.0][random.usize(..3)];
            assert!((exp(x) / x.exp() - 1.0).abs() < 2e-15, "exp {x}");
            assert!((ln(x.exp()) - x.exp().ln()).abs() <= 1e-15 * x.abs(), "ln of exp {x}");
        }
        assert!(exp(f64::NAN).is_nan() && ln(f64::NAN).is_nan() && ln(-1.0).is_nan());
        assert_eq!(
            [exp(800.0), exp(-800.0), ln(0.0), ln(f64::INFINITY)],
            [f64::INFINITY, 0.0, -f64::INFINITY, f64::INFINITY]
        );
    }
}
