//! Typesets the Unicode mathematics of a [`Text`]: as HTML for the page, as runs of type for a figure.

use super::Text;
use super::number::{SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS, pretty};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Height {
    Base,
    Sub,
    Sup,
}

impl Height {
    /// Its size and its rise above the line, in units of the type's size.
    pub fn setting(self) -> (f64, f64) {
        match self {
            Self::Base => (1.0, 0.0),
            Self::Sub => (0.72, -0.2),
            Self::Sup => (0.72, 0.38),
        }
    }
}

/// Characters that are set alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub text: String,
    pub math: bool,
    pub italic: bool,
    pub height: Height,
}

/// Names that stand upright. Any other string of letters is a product of variables.
const WORDS: [&str; 17] = [
    "argmin",
    "argmax",
    "undefined",
    "min",
    "max",
    "inf",
    "sup",
    "ln",
    "exp",
    "tan",
    "cosh",
    "proj",
    "prox",
    "dist",
    "cond",
    "conv",
    "soft",
];

/// Takes a raised or lowered character back to the line.
pub fn unscript(c: char) -> (char, Height) {
    let digit = |digits: &[char; 10]| digits.iter().position(|&d| d == c).map(|d| (b'0' + d as u8) as char);
    let letter = |from: &str, to: &str| from.chars().position(|d| d == c).and_then(|i| to.chars().nth(i));
    if c.is_ascii() {
        (c, Height::Base)
    } else if let Some(low) = digit(&SUBSCRIPT_DIGITS).or_else(|| letter("ᵢⱼₖₘₙᵣᵥₓ₊₋", "ijkmnrvx+−"))
    {
        (low, Height::Sub)
    } else if let Some(high) = digit(&SUPERSCRIPT_DIGITS).or_else(|| letter("ʲᵏⁿᵖˣʸᶻᵗᵀ⁺⁻⁽⁾", "jknpxyztT+−()"))
    {
        (high, Height::Sup)
    } else {
        (c, Height::Base)
    }
}

/// One run for each symbol, number or word of `math`. `_` lowers the next character and `*` is raised.
fn symbols(math: &str) -> Vec<Run> {
    let mut out: Vec<Run> = Vec::new();
    let mut rest = math;
    while let Some(first) = rest.chars().next() {
        if let Some(word) = WORDS.iter().find(|word| rest.starts_with(**word)) {
            out.push(Run { text: (*word).into(), math: true, italic: false, height: Height::Base });
            rest = &rest[word.len()..];
            continue;
        }
        rest = &rest[first.len_utf8()..];
        let (c, height) = match (first, rest.chars().next()) {
            // The mathematical font has no ỹ of its own.
            ('ỹ', _) => {
                out.push(Run { text: "𝑦\u{303}".into(), math: true, italic: false, height: Height::Base });
                continue;
            }
            ('_', Some(next)) => {
                rest = &rest[next.len_utf8()..];
                (next, Height::Sub)
            }
            ('*', _) => ('∗', Height::Sup),
            _ => unscript(first),
        };
        let numeric = |c: char| c.is_ascii_digit() || c == '.';
        match out.last_mut() {
            Some(last) if numeric(c) && last.height == height && last.text.chars().all(numeric) => last.text.push(c),
            _ => {
                let italic = c.is_alphabetic() && !('Α'..='Ω').contains(&c) && c != 'ℓ';
                out.push(Run { text: c.into(), math: true, italic, height });
            }
        }
    }
    out
}

fn number(v: f64) -> String {
    pretty(v, 4)
}

/// The text as runs of type, for a canvas or an SVG.
pub fn runs(text: &Text) -> Vec<Run> {
    let mut out: Vec<Run> = Vec::new();
    for stretch in text.stretches(number) {
        if !stretch.math {
            out.push(Run { text: stretch.text, math: false, italic: false, height: Height::Base });
            continue;
        }
        for run in symbols(&stretch.text) {
            match out.last_mut() {
                Some(last) if last.math && (last.italic, last.height) == (run.italic, run.height) => {
                    last.text += &run.text;
                }
                _ => out.push(run),
            }
        }
    }
    out
}

/// A mathematical font keeps its italics at code points of their own.
pub fn italic(c: char) -> char {
    let from = |first: char, italic_first: u32| char::from_u32(italic_first + (c as u32 - first as u32)).unwrap_or(c);
    match c {
        'h' => 'ℎ',
        'a'..='z' => from('a', 0x1d44e),
        'A'..='Z' => from('A', 0x1d434),
        'α'..='ω' => from('α', 0x1d6fc),
        _ => c,
    }
}

/// The text as HTML, all of it escaped. Its mathematics has nothing taller than a script, so it is set as plain
/// inline text: that is laid out several times faster than MathML, which counts when it changes on every frame.
pub fn html(text: &Text) -> String {
    let mut out = String::with_capacity(200);
    for runs in runs(text).chunk_by(|a, b| a.math == b.math) {
        out += if runs[0].math { "<span class=\"math\">" } else { "" };
        for (i, run) in runs.iter().enumerate() {
            let [open, close] = match run.height {
                Height::Base => ["", ""],
                Height::Sub => ["<sub>", "</sub>"],
                Height::Sup if i > 0 && runs[i - 1].height == Height::Sub => ["<sup class=\"over\">", "</sup>"],
                Height::Sup => ["<sup>", "</sup>"],
            };
            out += open;
            for c in run.text.chars() {
                out += if run.italic { "<var>" } else { "" };
                push_escaped(&mut out, c);
                out += if run.italic { "</var>" } else { "" };
            }
            out += close;
        }
        out += if runs[0].math { "</span>" } else { "" };
    }
    out
}

/// For HTML and XML, which has no way to write most control characters.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    text.chars().for_each(|c| push_escaped(&mut out, c));
    out
}

fn push_escaped(out: &mut String, c: char) {
    match c {
        '&' => *out += "&amp;",
        '<' => *out += "&lt;",
        '>' => *out += "&gt;",
        '"' => *out += "&quot;",
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => out.push(' '),
        _ => out.push(c),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::text;

    #[test]
    fn scripts_are_raised_and_lowered() {
        assert_eq!(
            html(&text!("at $xᵢ² < ln 2$")),
            "at <span class=\"math\"><var>x</var><sub><var>i</var></sub><sup class=\"over\">2</sup> &lt; ln 2</span>"
        );
    }

    #[test]
    fn users_text_stays_text() {
        assert_eq!(html(&text!("saw {}", "<b>$x$ {}")), "saw &lt;b&gt;$x$ {}");
    }
}
