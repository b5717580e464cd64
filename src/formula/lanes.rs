//! Arithmetic on several numbers at once, for whole rows of points. It is spelled out as SIMD, since a build for
//! size does not vectorise loops.

use std::f64::consts::{LOG2_E, SQRT_2};
use wide::{bytemuck::cast, f32x4, u32x4, u64x4};

pub type Lanes = wide::f64x4;
type Block = [f64; 4];
type Kernel<'a> = &'a dyn Fn(&mut [Block], &[Block], &[Block]);

/// ln 2 in two parts, the first of which has few enough bits to be multiplied exactly.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
/// Adding this leaves a whole number in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

#[inline(always)]
pub fn all(value: f64) -> Lanes {
    Lanes::splat(value)
}

/// `f` of one number.
#[inline(always)]
pub fn single(y: f64, f: impl Fn(Lanes) -> Lanes) -> f64 {
    f(all(y)).to_array()[0]
}

/// Replaces each entry of `out` by `f` of itself and of the entries of `a` and `b` at its place.
#[inline(always)]
pub fn update(out: &mut [f64], a: &[f64], b: &[f64], f: impl Fn(Lanes, Lanes, Lanes) -> Lanes + Copy) {
    in_blocks(out, a, b, &|out, a, b| {
        // A copy of its own, so that what `f` has captured stays in registers.
        let (f, a, b) = (f, &a[..out.len()], &b[..out.len()]);
        for i in 0..out.len() {
            out[i] = f(out[i].into(), a[i].into(), b[i].into()).to_array();
        }
    });
}

fn in_blocks(out: &mut [f64], a: &[f64], b: &[f64], kernel: Kernel) {
    let [(a, a_tail), (b, b_tail)] = [a[..out.len()].as_chunks(), b[..out.len()].as_chunks()];
    let (out, tail) = out.as_chunks_mut();
    kernel(out, a, b);
    if !tail.is_empty() {
        let padded = |tail: &[f64]| [std::array::from_fn(|i| tail[i.min(tail.len() - 1)])];
        let mut last = padded(tail);
        kernel(&mut last, &padded(a_tail), &padded(b_tail));
        tail.copy_from_slice(&last[0][..tail.len()]);
    }
}

#[inline(always)]
fn widened(value: f32x4) -> Lanes {
    #[cfg(target_feature = "simd128")]
    {
        use std::arch::wasm32::{f64x2_promote_low_f32x4 as low, i64x2_shuffle, v128};
        let value = v128::from(value);
        cast([low(value), low(i64x2_shuffle::<1, 1>(value, value))].map(wide::f64x2::from))
    }
    #[cfg(not(target_feature = "simd128"))]
    value.to_array().map(f64::from).into()
}

/// To single precision. The compiler does not find the instructions for this, or for the way back, by itself.
#[inline(always)]
pub fn narrowed(block: Block) -> f32x4 {
    #[cfg(target_feature = "simd128")]
    {
        use std::arch::wasm32::{f32x4_demote_f64x2_zero as half, i64x2_shuffle};
        let [low, high]: [wide::f64x2; 2] = cast(block);
        i64x2_shuffle::<0, 2>(half(low.into()), half(high.into())).into()
    }
    #[cfg(not(target_feature = "simd128"))]
    f32x4::from(block.map(|v| v as f32))
}

/// `a` where it is the larger, else `b`. A NaN in `b` stays.
#[inline(always)]
pub fn larger(a: Lanes, b: Lanes) -> Lanes {
    a.simd_gt(b).select(a, b)
}

/// max(0, y), or NaN.
#[inline(always)]
pub fn positive(y: Lanes) -> Lanes {
    larger(Lanes::ZERO, y)
}

/// Good to a few units of rounding, like [`ln`]. Both keep the limits and the NaNs by which a picture is masked.
#[inline(always)]
pub fn exp(x: Lanes) -> Lanes {
    let bounded = -larger(all(-709.0), -larger(all(-708.0), x));
    let shifted = bounded * LOG2_E + ROUNDER;
    let k = shifted - ROUNDER;
    let t = (bounded - k * LN_2[0]) - k * LN_2[1];
    // Taylor's series to t¹², for |t| ≤ (ln 2)/2, in three strands that do not wait for each other.
    let t4 = (t * t) * (t * t);
    let low = 1.0 + t * (1.0 + t * (1.0 / 2.0 + t * (1.0 / 6.0)));
    let middle = 1.0 / 24.0 + t * (1.0 / 120.0 + t * (1.0 / 720.0 + t * (1.0 / 5040.0)));
    let high =
        1.0 / 40320.0 + t * (1.0 / 362880.0 + t * (1.0 / 3628800.0 + t * (1.0 / 39916800.0 + t * (1.0 / 479001600.0))));
    let value = (low + t4 * (middle + t4 * high)) * Lanes::from_bits((shifted.to_bits() + u64x4::splat(1023)) << 52);
    x.simd_gt(709.0).select(all(f64::INFINITY), x.simd_lt(-708.0).select(Lanes::ZERO, value))
}

/// ln((1 + z)/(1 − z)) for |z| ≤ 0.172.
#[inline(always)]
fn ln_of_ratio(z: Lanes) -> Lanes {
    let s = z * z;
    let low = 1.0 + s * (1.0 / 3.0 + s * (1.0 / 5.0 + s * (1.0 / 7.0 + s * (1.0 / 9.0))));
    let high = 1.0 / 11.0 + s * (1.0 / 13.0 + s * (1.0 / 15.0 + s * (1.0 / 17.0 + s * (1.0 / 19.0))));
    2.0 * z * (low + (s * s) * (s * s) * s * high)
}

#[inline(always)]
pub fn ln(x: Lanes) -> Lanes {
    // Beyond a barrier, which is often most of a view.
    if !x.simd_ge(0.0).any() {
        return all(f64::NAN);
    }
    // x = 2ᵏ·m with m between 1/√2 and √2.
    let biased: u64x4 = (x.to_bits() + u64x4::splat(1f64.to_bits() - (SQRT_2 / 2.0).to_bits())) >> 52;
    let m = Lanes::from_bits(x.to_bits() - ((biased - u64x4::splat(1023)) << 52));
    let k = Lanes::from_bits(u64x4::splat(ROUNDER.to_bits()) + biased) - (ROUNDER + 1023.0);
    let value = k * LN_2[0] + (ln_of_ratio((m - 1.0) / (m + 1.0)) + k * LN_2[1]);
    let special = x.simd_eq(0.0).select(all(f64::NEG_INFINITY), x.simd_lt(0.0).select(all(f64::NAN), x));
    // Compared with infinity, this would be compiled lane by lane.
    (x.simd_gt(0.0) & x.simd_lt(f64::MAX)).select(value, special)
}

/// eˣ for x ≤ 0, within two roundings of 1 in single precision. NaN counts as −∞.
#[inline(always)]
pub fn rough_exp(x: Lanes) -> Lanes {
    let (x, rounder) = (narrowed(x.to_array()), 12_582_912.0);
    let x = x.simd_gt(-30.0).select(x, f32x4::splat(-30.0));
    let shifted = x * LOG2_E as f32 + rounder;
    let t = x - (shifted - rounder) * LN_2[0] as f32;
    let high = 1.0 / 6.0 + t * (1.0 / 24.0 + t * (1.0 / 120.0 + t * (1.0 / 720.0)));
    let power: f32x4 = cast((cast::<_, u32x4>(shifted) + u32x4::splat(127)) << 23);
    widened((1.0 + t + t * t * (0.5 + t * high)) * power)
}

/// ln x for a finite x ≥ 1, in single precision.
#[inline(always)]
pub fn rough_ln(x: Lanes) -> Lanes {
    let bits: u32x4 = cast(narrowed(x.to_array()));
    let k: u32x4 = (bits - u32x4::splat(((SQRT_2 / 2.0) as f32).to_bits())) >> 23;
    let m: f32x4 = cast(bits - (k << 23));
    let z = (m - 1.0) / (m + 1.0);
    let s = z * z;
    let series = z * (2.0 + s * (2.0 / 3.0 + s * (2.0 / 5.0 + s * (2.0 / 7.0))));
    widened(f32x4::from_i32x4(cast(k)) * LN_2[0] as f32 + series)
}

#[cfg(test)]
mod tests {
    use super::single;

    #[test]
    fn the_rough_ones_are_good_to_single_precision() {
        let (mut random, rounding) = (fastrand::Rng::with_seed(3), f64::from(f32::EPSILON));
        for _ in 0..20_000 {
            let x = random.f64() * [1e-4, 2.0, 200.0][random.usize(..3)];
            assert!((single(-x, super::rough_exp) - (-x).exp()).abs() < 2.0 * rounding, "exp −{x}");
            let error = single(1.0 + x, super::rough_ln) - x.ln_1p();
            assert!(error.abs() < rounding * (1.0 + x.ln_1p()), "ln of 1 + {x}");
        }
        assert!(single(f64::NAN, super::rough_exp) < 1e-12);
    }

    #[test]
    fn agree_with_the_library() {
        let (exp, ln) = (|x| single(x, super::exp), |x| single(x, super::ln));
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
