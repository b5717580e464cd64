//! Arithmetic on several numbers at once, for whole rows of points. It is spelled out as SIMD, since a build for
//! size does not vectorise loops.

mod vector;

pub use vector::{Lanes, splat4, splat8};

use std::f64::consts::{LOG2_E, SQRT_2};
use wide::{f32x4, u64x4};

type Block = [f64; 4];
type Kernel<'a> = &'a dyn Fn(&mut [Block], &[Block], &[Block]);

/// ln 2 in two parts, the first of which has few enough bits to be multiplied exactly.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
/// Adding this leaves a whole number in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

#[inline(always)]
pub fn all(value: f64) -> Lanes {
    Lanes::from(value)
}

#[inline(always)]
fn all_bits(bits: u64) -> u64x4 {
    splat4(bits)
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

/// To single precision. The compiler does not find the instructions for this by itself.
#[inline(always)]
pub fn narrowed(block: Block) -> f32x4 {
    #[cfg(target_feature = "simd128")]
    {
        use std::arch::wasm32::{f32x4_demote_f64x2_zero as half, i64x2_shuffle};
        let [low, high]: [wide::f64x2; 2] = wide::bytemuck::cast(block);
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

/// `if_true` where `mask` is set, and `if_false` elsewhere. Neighbouring points mostly agree, and then only one of the
/// two is computed.
#[inline(always)]
pub fn piecewise(mask: Lanes, if_true: impl FnOnce() -> Lanes, if_false: impl FnOnce() -> Lanes) -> Lanes {
    let first = if mask.any() { if_true() } else { Lanes::ZERO };
    if mask.all() { first } else { mask.select(first, if_false()) }
}

/// Good to a few units of rounding, like [`ln`]. Both keep the limits and the NaNs by which a picture is masked.
#[inline(always)]
pub fn exp(x: Lanes) -> Lanes {
    // x = k ln 2 + t with |t| ≤ (ln 2)/2, where the [6/6] Padé approximant of eᵗ is exact to rounding.
    let shifted = x * LOG2_E + ROUNDER;
    let k = shifted - ROUNDER;
    let t = (x - k * LN_2[0]) - k * LN_2[1];
    let s = t * t;
    let (even, odd) = (665280.0 + s * (75600.0 + s * (840.0 + s)), t * (332640.0 + s * (10080.0 + s * 42.0)));
    let value = (even + odd) / (even - odd) * Lanes::from_bits((shifted.to_bits() + all_bits(1023)) << 52);
    if x.abs().simd_le(708.0).all() {
        return value;
    }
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
    let biased: u64x4 = (x.to_bits() + all_bits(1f64.to_bits() - (SQRT_2 / 2.0).to_bits())) >> 52;
    let m = Lanes::from_bits(x.to_bits() - ((biased - all_bits(1023)) << 52));
    let k = Lanes::from_bits(all_bits(ROUNDER.to_bits()) + biased) - (ROUNDER + 1023.0);
    let value = k * LN_2[0] + (ln_of_ratio((m - 1.0) / (m + 1.0)) + k * LN_2[1]);
    // Compared with infinity, this would be compiled lane by lane.
    let is_ordinary = x.simd_gt(0.0) & x.simd_lt(f64::MAX);
    if is_ordinary.all() {
        return value;
    }
    is_ordinary.select(value, x.simd_eq(0.0).select(all(f64::NEG_INFINITY), x.simd_lt(0.0).select(all(f64::NAN), x)))
}

/// ln(1 + x) for x from 0 to 1, which needs no exponent taken off. It is good to a few roundings of 1.
#[inline(always)]
pub fn ln_1p_of_fraction(x: Lanes) -> Lanes {
    0.5 * std::f64::consts::LN_2 + ln_of_ratio((x + (1.0 - SQRT_2)) / (x + (1.0 + SQRT_2)))
}

#[cfg(test)]
mod tests {
    use super::single;

    #[test]
    fn agree_with_the_library() {
        let (exp, ln) = (|x| single(x, super::exp), |x| single(x, super::ln));
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let x = (random.f64() - 0.5) * [1e-6, 2.0, 1400.0][random.usize(..3)];
            assert!((exp(x) / x.exp() - 1.0).abs() < 2e-15, "exp {x}");
            assert!((ln(x.exp()) - x.exp().ln()).abs() <= 1e-15 * x.abs(), "ln of exp {x}");
            let fraction = (-x.abs()).exp();
            assert!(
                (single(fraction, super::ln_1p_of_fraction) - fraction.ln_1p()).abs() < 4e-16,
                "ln of 1 + {fraction}"
            );
        }
        assert!(exp(f64::NAN).is_nan() && ln(f64::NAN).is_nan() && ln(-1.0).is_nan());
        assert_eq!(
            [exp(800.0), exp(-800.0), ln(0.0), ln(f64::INFINITY)],
            [f64::INFINITY, 0.0, -f64::INFINITY, f64::INFINITY]
        );
    }
}
