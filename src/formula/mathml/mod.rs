//! MathML of a problem as it was read, with the brackets that its structure needs. Sums and matrices stay as typed.

mod arrays;
mod calls;

use super::read::builtins::{Meaning, Reduction};
use super::read::spelling::{canonical, stem};
use super::read::syntax::{
    BOLD_ONE, Comparison, Constraint, Declaration, Definition, Expr, Factor, Form, Name, Operator, Symbol, Term,
};
use crate::text::typeset::escape;

/// Where a long formula may break across lines: browsers do not break inside one `<math>`.
const BREAK: &str = "</math><wbr><math displaystyle=\"true\">";
const COMMA: &str = "<mo>,</mo>";
const THIN_SPACE: &str = "<mspace width=\"0.17em\"></mspace>";

fn math(content: &str) -> String {
    format!("<math displaystyle=\"true\">{content}</math>")
}

pub fn formula(expression: &Expr) -> String {
    math(&breakable(expression))
}

/// Whole formulas, in brackets and with commas between.
pub fn tuple(formulas: &[Expr]) -> String {
    let sign = |sign: &str| format!("<math><mo stretchy=\"false\">{sign}</mo></math>");
    format!("{}{}{}", sign("("), formulas.iter().map(formula).collect::<Vec<_>>().join(&(sign(",") + " ")), sign(")"))
}

pub fn variables<'a>(declarations: impl Iterator<Item = &'a Declaration>) -> String {
    let entry = |Declaration { name: own, entry, .. }: &Declaration| match entry {
        Some(entry) => format!("<msub>{}<mn>{entry}</mn></msub>", name(own)),
        None => name(own),
    };
    math(&declarations.map(entry).collect::<Vec<_>>().join(COMMA))
}

pub fn constraint(Constraint { comparison: Comparison { left, relation, right }, family, .. }: &Constraint) -> String {
    let quantifier = match family.binders.is_empty() {
        true => String::new(),
        false => format!("{COMMA}<mspace width=\"0.6em\"></mspace>{BREAK}{}", arrays::quantifier(family)),
    };
    math(&format!("{}{BREAK}{}{}{quantifier}", breakable(left), infix(relation.sign()), breakable(right)))
}

pub fn definition(Definition { name: own, parameters, subscripted, value, .. }: &Definition) -> String {
    let listed: Vec<String> = parameters.iter().map(name).collect();
    let left = match subscripted {
        _ if listed.is_empty() => name(own),
        true => format!("<msub>{}<mrow>{}</mrow></msub>", name(own), listed.concat()),
        false => name(own) + &fenced('(', &listed.join(COMMA), ')'),
    };
    // A matrix stays beside its name.
    let gap = if matches!(value.form, Form::Literal(_)) { "" } else { BREAK };
    math(&format!("{left}{gap}{}{}", infix('='), breakable(value)))
}

fn infix(sign: char) -> String {
    format!("<mo form=\"infix\">{}</mo>", escape(&sign.to_string()))
}

fn comparison(Comparison { left, relation, right }: &Comparison) -> String {
    format!("{}{}{}", set(left), infix(relation.sign()), set(right))
}

fn breakable(expression: &Expr) -> String {
    match &expression.form {
        Form::Sum(terms) => sum(terms, BREAK),
        Form::Call(builtin, arguments)
            if matches!(builtin.meaning, Meaning::Reduce(Reduction::Max | Reduction::Min)) && arguments.len() > 1 =>
        {
            // A short argument stays in one piece, so that lines break at the commas.
            let argument = |argument: &Expr| {
                if matches!(&argument.form, Form::Sum(terms) if terms.len() <= 3) {
                    set(argument)
                } else {
                    breakable(argument)
                }
            };
            let listed = arguments.iter().map(argument).collect::<Vec<_>>().join(&format!("{COMMA}{BREAK}"));
            format!("<mi>{}</mi><mo stretchy=\"false\">{{</mo>{listed}<mo stretchy=\"false\">}}</mo>", builtin.name())
        }
        _ => set(expression),
    }
}

/// Exactly one MathML element.
fn set(expression: &Expr) -> String {
    match &expression.form {
        Form::Number(_, digits) => number(digits),
        Form::Infinity => "<mi mathvariant=\"normal\">∞</mi>".into(),
        Form::Name(own) => name(own),
        Form::Index(index) => format!("<msub>{}{}</msub>", script_base(&index.base), arrays::subscripts(index)),
        Form::Negative(inner) => {
            format!("<mrow><mo>−</mo>{}</mrow>", guarded(inner, is_sum(inner) || is_signed(inner)))
        }
        Form::Sum(terms) => format!("<mrow>{}</mrow>", sum(terms, "")),
        Form::Product(factors) => product(factors),
        Form::Power(base, exponent) => power(base, &set(exponent)),
        Form::Transpose(base) => power(base, calls::TRANSPOSED),
        Form::Call(builtin, arguments) => calls::call(builtin, arguments),
        Form::Apply(own, arguments) => format!("<mrow>{}{}</mrow>", name(own), fenced('(', &listed(arguments), ')')),
        Form::Literal(rows) => arrays::literal(rows),
        Form::Iterated(iterated) => arrays::iterated(iterated),
        Form::Cases(cases) => arrays::cases(cases),
    }
}

fn listed(formulas: &[Expr]) -> String {
    formulas.iter().map(set).collect::<Vec<_>>().join(COMMA)
}

fn number(digits: &str) -> String {
    match digits.split_once('e') {
        _ if digits == BOLD_ONE => "<mn style=\"font-weight: bold\">1</mn>".into(),
        Some((mantissa, exponent)) => {
            let power = format!("<msup><mn>10</mn><mn>{}</mn></msup>", exponent.replace('-', "−"));
            if mantissa == "1" { power } else { format!("<mrow><mn>{mantissa}</mn><mo>×</mo>{power}</mrow>") }
        }
        None => format!("<mn>{digits}</mn>"),
    }
}

fn name(name: &Name) -> String {
    let spelling = match name.symbol {
        Symbol::Pi => "π".into(),
        Symbol::E => "e".into(),
        _ => canonical(&name.spelling),
    };
    let identifier = |text: &str| {
        // Capital Greek letters stand upright, as in TeX.
        let upright = if text.starts_with(|c| ('Α'..='Ω').contains(&c)) { " mathvariant=\"normal\"" } else { "" };
        let tag = if text.starts_with(|c: char| c.is_ascii_digit()) { "mn" } else { "mi" };
        format!("<{tag}{upright}>{}</{tag}>", escape(text))
    };
    match spelling.split_once('_') {
        // `max_weight` is one word, and `p_x` is a letter with a label.
        Some((base, below)) if base.chars().count() == 1 || below.len() <= 2 => {
            format!("<msub>{}{}</msub>", identifier(base), identifier(below))
        }
        _ => identifier(&spelling),
    }
}

fn fenced(open: char, inside: &str, close: char) -> String {
    // Brackets grow only round something tall; round a mere power they would look swollen.
    let stretchy = ["<mfrac", "<mtable", "largeop"].iter().any(|tall| inside.contains(tall));
    format!(
        "<mrow><mo stretchy=\"{stretchy}\" form=\"prefix\">{open}</mo>{inside}<mo stretchy=\"{stretchy}\" form=\"postfix\">{close}</mo></mrow>"
    )
}

fn guarded(expression: &Expr, bracketed: bool) -> String {
    if bracketed { fenced('(', &set(expression), ')') } else { set(expression) }
}

/// Whether it is set with plus or minus signs between terms.
fn is_sum(expression: &Expr) -> bool {
    match &expression.form {
        Form::Iterated(iterated) => iterated.ends.is_some(),
        form => matches!(form, Form::Sum(_)),
    }
}

/// Whether it is set with a minus sign in front.
fn is_signed(expression: &Expr) -> bool {
    match &expression.form {
        Form::Negative(_) => true,
        Form::Product(factors) => is_signed(&factors[0].value) && !factors.iter().any(divides),
        _ => false,
    }
}

fn divides(factor: &Factor) -> bool {
    factor.operator == Operator::Over
}

fn sum(terms: &[Term], gap: &str) -> String {
    let mut out = String::new();
    for (i, Term { subtracted, value }) in terms.iter().enumerate() {
        if i > 0 {
            out += &format!("{gap}{}", infix(if *subtracted { '−' } else { '+' }));
        }
        let is_nested = matches!(value.form, Form::Sum(_)) || (*subtracted && is_sum(value));
        out += &guarded(value, is_nested || (i > 0 && is_signed(value)));
    }
    out
}

/// Each run of divisors goes under the factors before it, so `1/2x` shows as a half times x.
fn product(factors: &[Factor]) -> String {
    let mut out = String::from("<mrow>");
    for (i, group) in factors.chunk_by(|a, b| !divides(a) || divides(b)).enumerate() {
        let (above, below) = group.split_at(group.iter().take_while(|factor| !divides(factor)).count());
        let part = |part: &[Factor]| if let [only] = part { set(&only.value) } else { row(part, false) };
        out += &if below.is_empty() {
            row(above, i > 0)
        } else {
            let dot = if i > 0 { "<mo>⋅</mo>" } else { "" };
            format!("{dot}<mfrac>{}{}</mfrac>", part(above), part(below))
        };
    }
    out + "</mrow>"
}

fn row(factors: &[Factor], follows: bool) -> String {
    let mut out = String::from("<mrow>");
    for (i, Factor { operator, value }) in factors.iter().enumerate() {
        let later = follows || i > 0;
        // A ∑ would seem to take in the factors after it.
        let is_open = matches!(value.form, Form::Iterated(_)) && i + 1 < factors.len();
        let bracketed = is_sum(value) || is_open || (later && is_signed(value));
        if i > 0 && *operator == Operator::Entrywise {
            out += &infix('⊙');
        } else if later && (*operator == Operator::Dot || (!bracketed && starts_with_digit(value))) {
            out += &infix('⋅');
        } else if later && (is_worded(value) || (i > 0 && is_worded(&factors[i - 1].value))) {
            out += THIN_SPACE;
        }
        out += &guarded(value, bracketed);
    }
    out + "</mrow>"
}

fn starts_with_digit(expression: &Expr) -> bool {
    match &expression.form {
        Form::Power(base, _) => starts_with_digit(base),
        Form::Product(factors) => starts_with_digit(&factors[0].value),
        form => matches!(form, Form::Number(..)),
    }
}

fn is_worded(expression: &Expr) -> bool {
    match &expression.form {
        Form::Power(base, _) | Form::Transpose(base) => is_worded(base),
        Form::Index(index) => is_worded(&index.base),
        Form::Name(own) | Form::Apply(own, _) => stem(&canonical(&own.spelling)).chars().count() > 1,
        Form::Call(builtin, _) => calls::is_worded(builtin),
        _ => false,
    }
}

/// What a script stands beside, in brackets unless it is one piece.
fn script_base(base: &Expr) -> String {
    let bare = match &base.form {
        Form::Number(_, digits) => !digits.contains('e'),
        Form::Call(builtin, _) => calls::is_one_piece(builtin),
        form => matches!(form, Form::Name(_) | Form::Index(_) | Form::Apply(..) | Form::Literal(_)),
    };
    guarded(base, !bare)
}

fn power(base: &Expr, exponent: &str) -> String {
    // An exponent stands over the subscript.
    let base = script_base(base);
    match base.strip_prefix("<msub>").and_then(|inner| inner.strip_suffix("</msub>")) {
        Some(inner) => format!("<msubsup>{inner}{exponent}</msubsup>"),
        None => format!("<msup>{base}{exponent}</msup>"),
    }
}
