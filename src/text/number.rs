//! Numbers as people read them.

pub const SUBSCRIPT_DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
pub const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// `v` to `digits` significant digits, without trailing zeros: `0.25`, `1.5e-8`.
pub fn plain(v: f64, digits: usize) -> String {
    if v == 0.0 {
        return "0".into();
    }
    if !v.is_finite() {
        return v.to_string();
    }
    let (sign, (figures, exponent)) = (if v < 0.0 { "-" } else { "" }, figures(v.abs(), digits.max(1)));
    let (own, zeros) = (figures.trim_end_matches('0'), "000");
    let pointed = |at: usize| match own.split_at_checked(at) {
        Some((whole, fraction)) if !fraction.is_empty() => [sign, whole, ".", fraction].concat(),
        _ => [sign, &figures[..at]].concat(),
    };
    match usize::try_from(exponent) {
        Err(_) if exponent >= -4 => [sign, "0.", &zeros[..(-1 - exponent) as usize], own].concat(),
        Ok(exponent) if exponent < figures.len() => pointed(exponent + 1),
        Ok(..6) => (v.round_ties_even() as i32).to_string(),
        _ => format!("{}e{exponent}", pointed(1)),
    }
}

/// The first `digits` figures of a positive number, rounded, and the power of ten of the first.
fn figures(v: f64, digits: usize) -> (String, i32) {
    // A frame writes a hundred short numbers. One product gives their figures, unless it falls too near a tie.
    let short = || {
        let exponent = v.log10().floor() as i32;
        let power = digits as i32 - 1 - exponent;
        let (scale, least) = (power_of_ten(power).filter(|_| digits <= 12)?, power_of_ten(digits as i32 - 1)?);
        let scaled = if power < 0 { v / scale } else { v * scale };
        let is_clear =
            (scaled - scaled.round_ties_even()).abs() < 0.499 && (least..10.0 * least - 1.0).contains(&scaled);
        is_clear.then(|| ((scaled.round_ties_even() as u64).to_string(), exponent))
    };
    short().unwrap_or_else(|| {
        let scientific = format!("{v:.*e}", digits - 1);
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
        (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
    })
}

/// 10 to the size of `power`, if a double holds that exactly.
fn power_of_ten(power: i32) -> Option<f64> {
    (power.abs() <= 22).then(|| (0..power.abs()).fold(1.0, |scale, _| 10.0 * scale))
}

/// As [`plain`], but as a book prints it: `−0.25`, `1.5×10⁻⁸`.
pub fn pretty(v: f64, digits: usize) -> String {
    if v.is_nan() {
        return "undefined".into();
    }
    if v.is_infinite() {
        return if v < 0.0 { "−∞" } else { "∞" }.into();
    }
    let plain = plain(v, digits);
    match plain.split_once('e') {
        Some((mantissa, exponent)) => {
            let factor = match mantissa {
                "1" => String::new(),
                "-1" => "−".into(),
                _ => format!("{}×", mantissa.replace('-', "−")),
            };
            format!("{factor}10{}", script(exponent, &SUPERSCRIPT_DIGITS))
        }
        None if v < 0.0 => ["−", &plain[1..]].concat(),
        None => plain,
    }
}

/// To two significant digits.
pub fn rounded(v: f64) -> f64 {
    plain(v, 2).parse().unwrap_or(v)
}

/// A variable's name with its index lowered: `x₁` for `x1`.
pub fn indexed(name: &str) -> String {
    name.chars().map(|c| c.to_digit(10).map_or(c, |digit| SUBSCRIPT_DIGITS[digit as usize])).collect()
}

pub fn subscript(n: usize) -> String {
    script(&n.to_string(), &SUBSCRIPT_DIGITS)
}

pub fn superscript(n: i64) -> String {
    script(&n.to_string(), &SUPERSCRIPT_DIGITS)
}

fn script(integer: &str, digits: &[char; 10]) -> String {
    integer.chars().map(|c| c.to_digit(10).map_or('⁻', |d| digits[d as usize])).collect()
}

/// A point as `(1, 2)`; a single number bare; a long one cut short.
pub fn tuple(x: &[f64], number: fn(f64) -> String) -> String {
    const SHOWN: usize = 6;
    // An entry below the rounding of the others is no information. Beside a huge one, an ordinary one still is.
    let dust = 1e-15 * x.iter().map(|v| v.abs()).filter(|v| v.is_finite()).fold(0.0, f64::max).min(1.0);
    let shown: Vec<String> = x.iter().take(SHOWN).map(|&v| number(if v.abs() < dust { 0.0 } else { v })).collect();
    match x.len() {
        1 => shown.concat(),
        n => format!("({}{})", shown.join(", "), if n > SHOWN { ", …" } else { "" }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_as_the_library_does() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200_000 {
            let text: String = (0..random.usize(..20))
                .filter_map(|_| random.choice(b"01234567890000.e-+"))
                .map(|&b| b as char)
                .collect();
            let parsed = text.parse::<f64>().ok();
            let (Some(v), digits) = (parsed.filter(|v| v.is_normal()), random.usize(1..18)) else { continue };
            let (written, scientific) = (plain(v, digits), format!("{v:.*e}", digits - 1));
            assert!(
                [scientific.parse().ok(), Some(v.round_ties_even())].contains(&written.parse().ok()),
                "{written} for {v}"
            );
            assert!(!written.contains('.') || !written.split('e').next().unwrap().ends_with(['0', '.']), "{written}");
        }
    }

    #[test]
    fn rounds_and_switches_notation() {
        let cases =
            [(0.25, "0.25"), (-0.0, "0"), (1234.5678, "1235"), (0.99999, "1"), (1.5e-8, "1.5e-8"), (2e6, "2e6")];
        for (v, want) in cases {
            assert_eq!(plain(v, 4), want);
        }
        assert_eq!(tuple(&[1.0, 5.38e18, 1e-17], |v| plain(v, 4)), "(1, 5.38e18, 0)");
        assert_eq!(pretty(-1.5e-8, 4), "−1.5×10⁻⁸");
        assert_eq!(pretty(1e12, 4), "10¹²");
        assert_eq!(pretty(f64::NEG_INFINITY, 4), "−∞");
    }
}
