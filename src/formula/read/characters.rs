//! Look-alike characters from PDFs and word processors, folded to the plain ones.

use crate::text::typeset::{Height, unscript};

/// Stands for a character that takes no room, so that positions in the text are kept.
pub const INVISIBLE: char = '\u{feff}';

pub fn fold(c: char) -> char {
    let shifted = |from: u32, by: u32| char::from_u32(from + by).unwrap_or(c);
    match c {
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '﹣' => '-',
        '×' | '∗' | '✕' => '*',
        '⋅' | '∙' | '•' => '·',
        '′' | '’' | '‘' | '´' | 'ʹ' => '\'',
        '\u{2329}' | '\u{3008}' => '⟨',
        '\u{232a}' | '\u{3009}' => '⟩',
        '⋯' => '…',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '∣' => '|',
        '∥' => '‖',
        'µ' => 'μ',
        'ϵ' => 'ε',
        'ϕ' => 'φ',
        'ℯ' | 'ⅇ' => 'e',
        'ℎ' => 'h',
        'ℝ' => 'R',
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' | '\u{b}' | '\u{c}' => '\n',
        '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{ad}' => INVISIBLE,
        '！'..='～' => shifted('!' as u32, c as u32 - '！' as u32),
        // The mathematical alphabets: bold, italic and so on, 52 Latin or 58 Greek characters each.
        '\u{1d400}'..='\u{1d6a3}' => match (c as u32 - 0x1d400) % 52 {
            i @ ..26 => shifted('A' as u32, i),
            i => shifted('a' as u32, i - 26),
        },
        '\u{1d6a8}'..='\u{1d7c9}' => match (c as u32 - 0x1d6a8) % 58 {
            i @ ..=25 => shifted('Α' as u32, i),
            i @ 26..51 => shifted('α' as u32, i - 26),
            _ => c,
        },
        '\u{1d7ce}'..='\u{1d7ff}' => shifted('0' as u32, (c as u32 - 0x1d7ce) % 10),
        _ if c != '\n' && c.is_whitespace() => ' ',
        _ => c,
    }
}

/// The numerator and denominator of a fraction that is one character.
pub fn vulgar_fraction(c: char) -> Option<(u8, u8)> {
    const PARTS: [(u8, u8); 9] = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 5), (2, 5), (1, 6), (1, 8)];
    "½⅓⅔¼¾⅕⅖⅙⅛".chars().position(|known| known == c).map(|i| PARTS[i])
}

/// The Greek letter that `name` spells out.
pub fn greek(name: &str) -> Option<char> {
    Some(match name {
        "alpha" | "alfa" => 'α',
        "beta" => 'β',
        "gamma" | "gama" => 'γ',
        "delta" => 'δ',
        "epsilon" | "varepsilon" => 'ε',
        "zeta" => 'ζ',
        "eta" => 'η',
        "theta" => 'θ',
        "kappa" => 'κ',
        "lambda" => 'λ',
        "mu" => 'μ',
        "nu" => 'ν',
        "xi" => 'ξ',
        "pi" => 'π',
        "rho" => 'ρ',
        "sigma" => 'σ',
        "tau" => 'τ',
        "phi" | "varphi" => 'φ',
        "chi" => 'χ',
        "psi" => 'ψ',
        "omega" => 'ω',
        _ => return None,
    })
}

/// Takes a raised or lowered character back to the line. It knows more of them than the page's own texts use.
pub fn script(c: char) -> (char, Height) {
    let among = |from: &str, to: &str| from.chars().position(|known| known == c).and_then(|i| to.chars().nth(i));
    match unscript(c) {
        (_, Height::Base) if !c.is_ascii() => among("₌ₜₚₗₛ", "=tpls")
            .map(|low| (low, Height::Sub))
            .or_else(|| among("ⁱᵐᴺ", "imN").map(|high| (high, Height::Sup)))
            .unwrap_or((c, Height::Base)),
        known => known,
    }
}
