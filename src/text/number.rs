//! Numbers as people read them.

pub const SUBSCRIPT_DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
pub const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// `v` to `digits` significant digits, without trailing zeros: `0.25`, `1.5e-8`.
pub fn plain(v: f64, digits: usize) -> String {
    if v == 0.0 {
        return "0".into();
    }
    let scientific = format!("{v:.*e}", digits.max(1) - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific };
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let trim = |s: &str| if s.contains('.') { s.trim_end_matches('0').trim_end_matches('.') } else { s }.to_owned();
    if (-4..(digits as i32).max(6)).contains(&exponent) {
        trim(&format!("{v:.*}", (digits as i32 - 1 - exponent).max(0) as usize))
    } else {
        format!("{}e{exponent}", trim(mantissa))
    }
}

/// As [`plain`], but as a book prints it: `−0.25`, `1.5×10⁻⁸`.
pub fn pretty(v: f64, digits: usize) -> String {
    if v.is_nan() {
        return "undefined".into();
    }
    let plain = plain(v, digits).replace("inf", "∞");
    match plain.split_once('e') {
        Some((mantissa, exponent)) => {
            let factor = match mantissa {
                "1" => String::new(),
                "-1" => "−".into(),
                _ => format!("{}×", mantissa.replace('-', "−")),
            };
            format!("{factor}10{}", script(exponent, &SUPERSCRIPT_DIGITS))
        }
        None => plain.replace('-', "−"),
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
    // An entry below the rounding of the others is no information.
    let dust = 1e-15 * x.iter().map(|v| v.abs()).filter(|v| v.is_finite()).fold(0.0, f64::max);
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
    fn rounds_and_switches_notation() {
        let cases =
            [(0.25, "0.25"), (-0.0, "0"), (1234.5678, "1235"), (0.99999, "1"), (1.5e-8, "1.5e-8"), (2e6, "2e6")];
        for (v, want) in cases {
            assert_eq!(plain(v, 4), want);
        }
        assert_eq!(pretty(-1.5e-8, 4), "−1.5×10⁻⁸");
        assert_eq!(pretty(1e12, 4), "10¹²");
        assert_eq!(pretty(f64::NEG_INFINITY, 4), "−∞");
    }
}
