//! Typesets the Unicode mathematics of a [`Text`]: as MathML for the page, as runs of type for a figure.

use super::Text;
use super::number::{SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS, pretty};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Height {
    Base,
    Sub,
    Sup,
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
    } else if let Some(high) = digit(&SUPERSCRIPT_DIGITS).or_else(|| letter("ᵏⁿᵖˣʸᶻᵗᵀ⁺⁻⁽⁾", "knpxyztT+−()"))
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
                let italic = c.is_alphabetic() && !('Α'..='Ω').contains(&c);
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

/// The text as HTML, with its mathematics in MathML. Everything else is escaped.
pub fn html(text: &Text) -> String {
    let set = |stretch: super::Stretch| if stretch.math { mathml(&stretch.text) } else { escape(&stretch.text) };
    text.stretches(number).into_iter().map(set).collect()
}

fn mathml(math: &str) -> String {
    let symbols = symbols(math);
    let mut out = String::from("<math>");
    let mut rest = symbols.as_slice();
    let mut after_operand = false;
    while let Some((base, tail)) = rest.split_first() {
        let (scripts, tail) = tail.split_at(tail.iter().take_while(|run| run.height != Height::Base).count());
        let row = |height| -> String {
            scripts.iter().filter(|run| run.height == height).map(|run| element(run, false)).collect()
        };
        let (nucleus, sub, sup) = (element(base, after_operand), row(Height::Sub), row(Height::Sup));
        out += &match (sub.is_empty(), sup.is_empty()) {
            (true, true) => nucleus,
            (false, true) => format!("<msub>{nucleus}<mrow>{sub}</mrow></msub>"),
            (true, false) => format!("<msup>{nucleus}<mrow>{sup}</mrow></msup>"),
            (false, false) => format!("<msubsup>{nucleus}<mrow>{sub}</mrow><mrow>{sup}</mrow></msubsup>"),
        };
        if base.text != " " {
            after_operand = base.text.chars().all(|c| c.is_alphanumeric() || ".)]}‖|′″∞".contains(c));
        }
        rest = tail;
    }
    out + "</math>"
}

/// Spaces are set as typed, so operators bring none of their own; only a line may break after one.
fn element(run: &Run, after_operand: bool) -> String {
    let text = escape(&run.text);
    match run.text.chars().next() {
        Some(' ') => "<mspace width=\"0.25em\"></mspace>".into(),
        Some(c) if c.is_ascii_digit() => format!("<mn>{text}</mn>"),
        _ if run.italic || run.text.chars().count() > 1 => format!("<mi>{text}</mi>"),
        Some('=' | '←' | '≤' | '≥') if after_operand => format!("</math><wbr><math><mtext>{text}</mtext>"),
        _ => format!("<mtext>{text}</mtext>"),
    }
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::text;

    #[test]
    fn scripts_become_mathml() {
        let set = html(&text!("at $xᵢᵏ$"));
        assert_eq!(set, "at <math><msubsup><mi>x</mi><mrow><mi>i</mi></mrow><mrow><mi>k</mi></mrow></msubsup></math>");
    }

    #[test]
    fn users_text_stays_text() {
        assert_eq!(html(&text!("saw {}", "<b>$x$ {}")), "saw &lt;b&gt;$x$ {}");
    }
}
