//! Text and mathematics for pdfLaTeX with no package. Whatever they hold, no character is read as a command.

use super::number::{SUBSCRIPT_DIGITS, SUPERSCRIPT_DIGITS};
use super::typeset::{Height, Run};

const GREEK: &str = "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ϵ\\epsilon ζ\\zeta η\\eta θ\\theta ϑ\\vartheta \
    ι\\iota κ\\kappa λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho σ\\sigma ς\\varsigma τ\\tau υ\\upsilon φ\\varphi \
    ϕ\\phi χ\\chi ψ\\psi ω\\omega ά\\acute\\alpha έ\\acute\\varepsilon ή\\acute\\eta ί\\acute\\iota ό\\acute{o} \
    ύ\\acute\\upsilon ώ\\acute\\omega Γ\\Gamma Δ\\Delta ∆\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon Φ\\Phi \
    Ψ\\Psi Ω\\Omega \u{2126}\\Omega Α\\mathrm{A} Β\\mathrm{B} Ε\\mathrm{E} Ζ\\mathrm{Z} Η\\mathrm{H} Ι\\mathrm{I} \
    Κ\\mathrm{K} Μ\\mathrm{M} Ν\\mathrm{N} Ο\\mathrm{O} Ρ\\mathrm{P} Τ\\mathrm{T} Χ\\mathrm{X}";
const SIGNS: &str = "<< >> || −- ±\\pm ×\\times ÷\\div ·\\cdot ≤\\leq ≥\\geq ≠\\neq ≈\\approx ∞\\infty →\\to ∂\\partial \
    ∇\\nabla √\\surd ℓ\\ell °{}^\\circ ′{}' ⁻{}^- ⁺{}^+ $\\$ \\\\backslash \
    ∗* ‖\\| ∣\\mid ∥\\parallel ←\\leftarrow ↑\\uparrow ↓\\downarrow ↦\\mapsto ∑\\sum ∏\\prod ∈\\in ∩\\cap ∪\\cup ⊂\\subset \
    ∀\\forall ∘\\circ ⋅\\cdot ⊙\\odot ⊤\\top ⊥\\perp ⟨\\langle ⟩\\rangle ⋯\\cdots ″{}'' ∝\\propto ≡\\equiv ½\\frac12 ¼\\frac14 \
    ¾\\frac34 ℝ\\mathbf{R} ✓\\surd •\\bullet 𝑦y";
/// The letters and marks beyond ASCII that LaTeX can set in its default font encoding.
const SETTABLE: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŢţŤťŮůŰű\
    ŹźŻżŽž¡¿ªº£€¥§‰–—‘’“”…";
/// Combining accents, as macOS writes them, and their commands.
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{308}\" \u{327}c";
/// The same in mathematics.
const MATH_ACCENTS: &str = "\u{302}\\hat \u{303}\\tilde \u{304}\\bar \u{307}\\dot";

/// What follows `c` in a table of entries such as `α\alpha`.
fn looked_up(c: char, table: &'static str) -> Option<&'static str> {
    table.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}

/// One character of text. One that pdfLaTeX cannot set is written as its code, such as `[U+4E2D]`.
fn escaped(c: char) -> String {
    let digit = |digits: &[char; 10]| digits.iter().position(|&digit| digit == c);
    match c {
        '&' | '%' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '"' => "''".into(),
        _ if c.is_whitespace() || c.is_control() => " ".into(),
        _ => {
            match (looked_up(c, GREEK).or(looked_up(c, SIGNS)), digit(&SUBSCRIPT_DIGITS), digit(&SUPERSCRIPT_DIGITS)) {
                (Some(command), ..) => format!("${command}$"),
                (_, Some(digit), _) => format!("${{}}_{digit}$"),
                (.., Some(digit)) => format!("${{}}^{digit}$"),
                _ if c.is_ascii() || SETTABLE.contains(c) => c.into(),
                _ => format!("{{[}}U+{:04X}]", u32::from(c)),
            }
        }
    }
}

/// The command of a Greek letter.
pub fn greek(letter: char) -> Option<&'static str> {
    looked_up(letter, GREEK)
}

/// Each character of `text`, with its LaTeX. A combining accent goes with its letter.
pub fn of_characters(text: &str) -> Vec<(char, String)> {
    let mut pieces: Vec<(char, String)> = Vec::new();
    for c in text.chars() {
        match (looked_up(c, ACCENTS), pieces.last_mut()) {
            (Some(accent), Some((_, last))) if last.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
                *last = format!("\\{accent}{{{last}}}");
            }
            // TeX would join these pairs into a dash, a quotation mark or a Spanish sign.
            (_, Some((before, _))) if matches!((*before, c), ('-', '-') | ('\'', '\'') | ('`' | '!' | '?', '`')) => {
                pieces.push((c, format!("{{}}{c}")));
            }
            _ => pieces.push((c, escaped(c))),
        }
    }
    pieces
}

fn of_text(text: &str) -> String {
    of_characters(text).into_iter().map(|(_, latex)| latex).collect()
}

/// A label, with its mathematics between dollar signs.
pub fn of_runs(runs: &[Run]) -> String {
    let stretch = |runs: &[Run]| match runs[0].math {
        true => format!("${}$", of_math(runs)),
        false => runs.iter().map(|run| of_text(&run.text)).collect(),
    };
    runs.chunk_by(|a, b| a.math == b.math).map(stretch).collect()
}

fn of_math(runs: &[Run]) -> String {
    let (mut out, mut scripts) = (String::new(), Vec::new());
    for group in runs.chunk_by(|a, b| a.height == b.height) {
        let (height, latex) = (group[0].height, of_line(group));
        // A script needs something before it, which can carry only one of each kind.
        if height != Height::Base && (out.is_empty() || scripts.contains(&height)) {
            out += "{}";
            scripts.clear();
        }
        scripts.push(height);
        match height {
            Height::Sub => out += &format!("_{{{latex}}}"),
            Height::Sup => out += &format!("^{{{latex}}}"),
            Height::Base => {
                out += &latex;
                scripts.clear();
            }
        }
    }
    // Two dollar signs with nothing between them would open a display.
    if out.is_empty() { "{}".into() } else { out }
}

/// Mathematics that is all at one height.
fn of_line(runs: &[Run]) -> String {
    let all: Vec<(char, bool)> = runs.iter().flat_map(|run| run.text.chars().map(|c| (c, run.italic))).collect();
    let is_upright_letter = |&(c, is_italic): &(char, bool)| c.is_ascii_alphabetic() && !is_italic;
    let (mut atoms, mut at): (Vec<String>, usize) = (Vec::new(), 0);
    for word in all.chunk_by(|a, b| is_upright_letter(a) && is_upright_letter(b)) {
        let (c, is_italic) = word[0];
        let [before, after] = [at.wrapping_sub(1), at + word.len()].map(|i| all.get(i).map_or(' ', |&(c, _)| c));
        at += word.len();
        if let (Some(accent), Some(last)) = (looked_up(c, MATH_ACCENTS), atoms.last_mut()) {
            *last = format!("{accent}{{{last}}}");
            continue;
        }
        atoms.push(match (c, greek(c).or(looked_up(c, SIGNS))) {
            _ if is_upright_letter(&word[0]) => {
                format!("\\mathop{{\\mathrm{{{}}}}}\\nolimits ", word.iter().map(|&(c, _)| c).collect::<String>())
            }
            (',', _) if before.is_ascii_digit() && after.is_ascii_digit() => "{,}".into(),
            ('{' | '}', _) => format!("\\{c}"),
            // The space ends the command's name.
            (_, Some(command)) if command.len() > 1 && command.ends_with(char::is_alphabetic) => format!("{command} "),
            (_, Some(command)) => command.into(),
            _ if c.is_ascii_alphanumeric() || " ()[]+-=/*.,:;!?".contains(c) => c.into(),
            _ if is_italic => format!("\\mbox{{\\itshape {}}}", escaped(c)),
            _ => format!("\\mbox{{{}}}", escaped(c)),
        });
    }
    atoms.concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::typeset::runs;
    use crate::text::{Text, text};

    fn label(text: Text) -> String {
        of_runs(&runs(&text))
    }

    #[test]
    fn mathematics_is_written_as_a_person_would() {
        assert_eq!(label(text!("$‖xᵏ⁻¹ − x*‖$ here")), r"$\|x^{k-1} - x^{*}\|$ here");
        assert_eq!(label(text!("$μ₁∇g₁ = 0,5$")), r"$\mu _{1}\nabla g_{1} = 0{,}5$");
        assert_eq!(label(text!("$ỹᵢ²$")), r"$\tilde{y}_{i}^{2}$");
        assert_eq!(label(text!("$x₁²₃$")), r"$x_{1}^{2}{}_{3}$");
    }

    #[test]
    fn users_text_is_never_a_command() {
        assert_eq!(label(text!("{}", r"\x{%--$")), r"\textbackslash{}x\{\%-{}-$\$$");
        assert_eq!(
            label(text!("${}$", r"\x%ç中")),
            r"$\backslash x\mbox{\%}\mbox{\itshape ç}\mbox{\itshape {[}U+4E2D]}$"
        );
    }
}
