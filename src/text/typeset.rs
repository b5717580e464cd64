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

/// Adds the runs of `math`. `_` lowers the next character and `*` is raised.
fn push_math(out: &mut Vec<Run>, math: &str) {
    let mut push = |text: &str, italic: bool, height: Height| match out.last_mut() {
        Some(last) if last.math && (last.italic, last.height) == (italic, height) => last.text += text,
        _ => out.push(Run { text: text.into(), math: true, italic, height }),
    };
    let mut rest = math;
    while let Some(first) = rest.chars().next() {
        let figures = rest.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',' | b' ' | b'=')).count();
        if figures > 0 {
            push(&rest[..figures], false, Height::Base);
            rest = &rest[figures..];
            continue;
        }
        let words = if first.is_ascii_lowercase() { &WORDS[..] } else { &[] };
        if let Some(word) = words.iter().find(|word| word.starts_with(first) && rest.starts_with(**word)) {
            push(word, false, Height::Base);
            rest = &rest[word.len()..];
            continue;
        }
        rest = &rest[first.len_utf8()..];
        let (c, height) = match (first, rest.chars().next()) {
            // The mathematical font has no ỹ of its own.
            ('ỹ', _) => {
                push("𝑦\u{303}", false, Height::Base);
                continue;
            }
            ('_', Some(next)) => {
                rest = &rest[next.len_utf8()..];
                (next, Height::Sub)
            }
            ('*', _) => ('∗', Height::Sup),
            _ => unscript(first),
        };
        push(c.encode_utf8(&mut [0; 4]), c.is_alphabetic() && !('Α'..='Ω').contains(&c) && c != 'ℓ', height);
    }
}

fn number(v: f64) -> String {
    pretty(v, 4)
}

/// The text as runs of type, for a canvas or an SVG.
pub fn runs(text: &Text) -> Vec<Run> {
    let mut out: Vec<Run> = Vec::new();
    for stretch in text.stretches(number) {
        match stretch.math {
            true => push_math(&mut out, &stretch.text),
            false => out.push(Run { text: stretch.text, math: false, italic: false, height: Height::Base }),
        }
    }
    out
}

/// The same runs in a mathematical font's own italics and scripts, so that most labels are one string. A script stays a
/// run apart if the font lacks it, or if it is stacked on another.
pub fn in_glyphs(runs: &[Run]) -> Vec<Run> {
    let script = |c: char, height: Height| match (c.to_digit(10), height) {
        (_, Height::Base) => Some(c),
        (Some(digit), Height::Sub) => Some(SUBSCRIPT_DIGITS[digit as usize]),
        (Some(digit), Height::Sup) => Some(SUPERSCRIPT_DIGITS[digit as usize]),
        (None, Height::Sup) if c == '−' => Some('⁻'),
        (None, Height::Sup) if c == '∗' => Some('*'),
        _ => None,
    };
    let mut out: Vec<Run> = Vec::new();
    for group in runs.chunk_by(|a, b| a.height != Height::Base && b.height != Height::Base) {
        let is_inline = matches!(group, [run] if run.text.chars().all(|c| script(c, run.height).is_some()));
        for run in group {
            let (math, height) = (run.math, if is_inline { Height::Base } else { run.height });
            if out.last().is_none_or(|last| (last.math, last.height) != (math, height)) {
                out.push(Run { text: String::new(), math, italic: false, height });
            }
            let Some(Run { text, .. }) = out.last_mut() else { continue };
            for c in run.text.chars() {
                text.push(if run.italic {
                    italic(c)
                } else {
                    script(c, run.height).filter(|_| is_inline).unwrap_or(c)
                });
            }
            // An italic leans into what follows.
            text.extend(run.italic.then_some('\u{200a}'));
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
                // A line may break after a formula, and would then begin with its comma.
                if matches!(c, '.' | ',' | ';' | ':') && out.ends_with("</span>") {
                    out.insert(out.len() - "</span>".len(), c);
                    continue;
                }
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
    fn punctuation_stays_with_its_formula() {
        assert_eq!(html(&text!("${}$, and so.", 2.0)), "<span class=\"math\">2,</span> and so.");
    }

    #[test]
    fn a_label_is_one_string_unless_a_script_has_no_glyph_or_is_stacked() {
        let strings = |text: Text| -> Vec<String> {
            in_glyphs(&runs(&text)).iter().map(|run| run.text.replace('\u{200a}', "")).collect()
        };
        assert_eq!(strings(text!("$g₁(x*) = 10⁻⁸$")), ["𝑔₁(𝑥*) = 10⁻⁸"]);
        assert_eq!(strings(text!("$xᵏ⁻¹ + y₁²$ here")), ["𝑥", "𝑘−1", " + 𝑦", "1", "2", " here"]);
    }

    #[test]
    fn users_text_stays_text() {
        assert_eq!(html(&text!("saw {}", "<b>$x$ {}")), "saw &lt;b&gt;$x$ {}");
    }
}
