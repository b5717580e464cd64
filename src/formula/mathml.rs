//! MathML of a formula as it was read, with the brackets that its structure needs.

use super::Unary;
use super::read::syntax::{Builtin, Expr, LETTERS, Meaning, Relation};
use crate::text::typeset::escape;

/// Where a long formula may break across lines: browsers do not break inside one `<math>`.
const BREAK: &str = "</math><wbr><math displaystyle=\"true\">";

pub fn formula(expression: &Expr) -> String {
    format!("<math displaystyle=\"true\">{}</math>", breakable(expression))
}

/// Whole formulas, in brackets and with commas between.
pub fn tuple<'a>(formulas: impl Iterator<Item = &'a str>) -> String {
    let sign = |sign: &str| format!("<math><mo stretchy=\"false\">{sign}</mo></math>");
    format!("{}{}{}", sign("("), formulas.collect::<Vec<_>>().join(&(sign(",") + " ")), sign(")"))
}

pub fn comparison(left: &Expr, relation: Relation, right: &Expr) -> String {
    let sign = match relation {
        Relation::AtMost => '≤',
        Relation::AtLeast => '≥',
        Relation::Equal => '=',
    };
    format!(
        "<math displaystyle=\"true\">{}{BREAK}<mo form=\"infix\">{sign}</mo>{}</math>",
        breakable(left),
        breakable(right)
    )
}

fn breakable(expression: &Expr) -> String {
    match expression {
        Expr::Sum(terms) => sum(terms, BREAK),
        Expr::Call(builtin, arguments) if matches!(builtin.meaning, Meaning::Max | Meaning::Min) => {
            // A short argument stays in one piece, so that lines break at the commas.
            let argument = |argument: &Expr| {
                if matches!(argument, Expr::Sum(terms) if terms.len() <= 3) {
                    set(argument)
                } else {
                    breakable(argument)
                }
            };
            let listed = arguments.iter().map(argument).collect::<Vec<_>>().join(&format!("<mo>,</mo>{BREAK}"));
            format!("<mi>{}</mi><mo stretchy=\"false\">{{</mo>{listed}<mo stretchy=\"false\">}}</mo>", builtin.name())
        }
        _ => set(expression),
    }
}

/// Exactly one MathML element.
fn set(expression: &Expr) -> String {
    match expression {
        Expr::Number(_, digits) => match digits.split_once('e') {
            Some((mantissa, exponent)) => {
                let power = format!("<msup><mn>10</mn><mn>{}</mn></msup>", exponent.replace('-', "−"));
                if mantissa == "1" { power } else { format!("<mrow><mn>{mantissa}</mn><mo>×</mo>{power}</mrow>") }
            }
            None => format!("<mn>{digits}</mn>"),
        },
        Expr::Pi => name("π", None),
        Expr::E => name("e", None),
        Expr::Variable(v) => name(&LETTERS[v.letter].to_string(), v.index.map(|i| i.to_string()).as_deref()),
        Expr::Parameter(full) => {
            full.split_once('_').map_or_else(|| name(full, None), |(base, below)| name(base, Some(below)))
        }
        Expr::Negative(inner) => {
            format!("<mrow><mo>−</mo>{}</mrow>", guarded(inner, matches!(**inner, Expr::Sum(_)) || is_signed(inner)))
        }
        Expr::Sum(terms) => format!("<mrow>{}</mrow>", sum(terms, "")),
        Expr::Product(factors) => product(factors),
        Expr::Power(base, exponent) => power(base, &set(exponent)),
        Expr::Call(builtin, arguments) => call(builtin, arguments),
    }
}

fn name(base: &str, below: Option<&str>) -> String {
    let base = format!("<mi>{}</mi>", escape(base));
    below.map_or_else(|| base.clone(), |below| format!("<msub>{base}<mn>{}</mn></msub>", escape(below)))
}

fn fenced(open: char, inside: &str, close: char) -> String {
    // Brackets grow only round something tall; round a mere power they would look swollen.
    let stretchy = inside.contains("<mfrac");
    format!(
        "<mrow><mo stretchy=\"{stretchy}\" form=\"prefix\">{open}</mo>{inside}<mo stretchy=\"{stretchy}\" form=\"postfix\">{close}</mo></mrow>"
    )
}

fn guarded(expression: &Expr, bracketed: bool) -> String {
    if bracketed { fenced('(', &set(expression), ')') } else { set(expression) }
}

/// Whether it is set with a minus sign in front.
fn is_signed(expression: &Expr) -> bool {
    match expression {
        Expr::Negative(_) => true,
        Expr::Product(factors) => is_signed(&factors[0].1) && !factors.iter().any(|(divides, _)| *divides),
        _ => false,
    }
}

fn sum(terms: &[(bool, Expr)], gap: &str) -> String {
    let mut out = String::new();
    for (i, (subtracted, term)) in terms.iter().enumerate() {
        if i > 0 {
            out += &format!("{gap}<mo form=\"infix\">{}</mo>", if *subtracted { '−' } else { '+' });
        }
        out += &guarded(term, matches!(term, Expr::Sum(_)) || (i > 0 && is_signed(term)));
    }
    out
}

/// Each run of divisors goes under the factors before it, so `1/2x` shows as a half times x.
fn product(factors: &[(bool, Expr)]) -> String {
    let mut out = String::from("<mrow>");
    for (i, group) in factors.chunk_by(|a, b| !a.0 || b.0).enumerate() {
        let (above, below) = group.split_at(group.iter().take_while(|(divides, _)| !divides).count());
        let part = |part: &[(bool, Expr)]| if let [(_, only)] = part { set(only) } else { row(part, false) };
        out += &if below.is_empty() {
            row(above, i > 0)
        } else {
            let dot = if i > 0 { "<mo>⋅</mo>" } else { "" };
            format!("{dot}<mfrac>{}{}</mfrac>", part(above), part(below))
        };
    }
    out + "</mrow>"
}

fn row(factors: &[(bool, Expr)], follows: bool) -> String {
    let mut out = String::from("<mrow>");
    for (i, (_, factor)) in factors.iter().enumerate() {
        let later = follows || i > 0;
        let bracketed = matches!(factor, Expr::Sum(_)) || (later && is_signed(factor));
        if later && !bracketed && starts_with_digit(factor) {
            out += "<mo form=\"infix\">⋅</mo>";
        } else if later && (is_worded(factor) || (i > 0 && is_worded(&factors[i - 1].1))) {
            out += "<mspace width=\"0.17em\"></mspace>";
        }
        out += &guarded(factor, bracketed);
    }
    out + "</mrow>"
}

fn starts_with_digit(expression: &Expr) -> bool {
    match expression {
        Expr::Power(base, _) => starts_with_digit(base),
        Expr::Product(factors) => starts_with_digit(&factors[0].1),
        _ => matches!(expression, Expr::Number(..)),
    }
}

fn is_worded(expression: &Expr) -> bool {
    match expression {
        Expr::Power(base, _) => is_worded(base),
        Expr::Parameter(name) => name.split('_').next().is_some_and(|base| base.chars().count() > 1),
        Expr::Call(builtin, _) => {
            !matches!(builtin.meaning, Meaning::Abs | Meaning::Root | Meaning::Cbrt | Meaning::Plain(Unary::Sqrt))
        }
        _ => false,
    }
}

fn power(base: &Expr, exponent: &str) -> String {
    // A power of an indexed variable stands over the index.
    if let Expr::Variable(super::read::syntax::Variable { letter, index: Some(index) }) = base {
        return format!("<msubsup><mi>{}</mi><mn>{index}</mn>{exponent}</msubsup>", LETTERS[*letter]);
    }
    let bare = match base {
        Expr::Number(_, digits) => !digits.contains('e'),
        Expr::Call(builtin, _) => !matches!(builtin.meaning, Meaning::Pow | Meaning::Plain(Unary::Square)),
        _ => matches!(base, Expr::Pi | Expr::E | Expr::Variable(_) | Expr::Parameter(_)),
    };
    format!("<msup>{}{exponent}</msup>", guarded(base, !bare))
}

fn call(builtin: &Builtin, arguments: &[Expr]) -> String {
    let listed = |arguments: &[Expr]| arguments.iter().map(set).collect::<Vec<_>>().join("<mo>,</mo>");
    let applied = |name: String, arguments| format!("<mrow>{name}{}</mrow>", fenced('(', &listed(arguments), ')'));
    match (builtin.meaning, arguments) {
        (Meaning::Abs, _) => fenced('|', &listed(arguments), '|'),
        (Meaning::Plain(Unary::Sqrt), _) => format!("<msqrt>{}</msqrt>", listed(arguments)),
        (Meaning::Cbrt, _) => format!("<mroot>{}<mn>3</mn></mroot>", listed(arguments)),
        (Meaning::Root, [radicand, index]) => format!("<mroot>{}{}</mroot>", set(radicand), set(index)),
        (Meaning::Plain(Unary::Square), [base]) => power(base, "<mn>2</mn>"),
        (Meaning::Pow, [base, exponent]) => power(base, &set(exponent)),
        (Meaning::Log, [_]) => applied(name("ln", None), arguments),
        (Meaning::Log, [_, base]) => applied(format!("<msub><mi>log</mi>{}</msub>", set(base)), &arguments[..1]),
        (Meaning::LogBase(base), _) => applied(name("log", Some(&base.to_string())), arguments),
        _ => applied(name(builtin.name(), None), arguments),
    }
}
