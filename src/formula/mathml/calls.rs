//! Functions, each in its usual notation.

use super::{BOLD_ONE, THIN_SPACE, fenced, guarded, is_sum, listed, number, power, script_base, set};
use crate::formula::Unary;
use crate::formula::read::builtins::{ArrayFunction, Builtin, Entrywise, Meaning, Reduction};
use crate::formula::read::syntax::{Expr, Form};

pub const TRANSPOSED: &str = "<mi mathvariant=\"normal\">T</mi>";

/// Whether it is set as a word, which needs a little space beside it.
pub fn is_worded(builtin: &Builtin) -> bool {
    use Entrywise::{Abs, Cbrt, NegativePart, Plain, PositivePart, Root};
    !matches!(
        builtin.meaning,
        Meaning::Entrywise(Abs | Root | Cbrt | PositivePart | NegativePart | Plain(Unary::Sqrt))
            | Meaning::Norm
            | Meaning::Dot
    )
}

/// Whether an exponent can stand beside it with no brackets.
pub fn is_one_piece(builtin: &Builtin) -> bool {
    !matches!(
        builtin.meaning,
        Meaning::Entrywise(Entrywise::Pow | Entrywise::ExpBase(_) | Entrywise::Plain(Unary::Square))
            | Meaning::Array(ArrayFunction::OnesTimes | ArrayFunction::TimesOnes | ArrayFunction::Inverse)
            | Meaning::Reduce(Reduction::SumOfSquares)
    )
}

pub fn call(builtin: &Builtin, arguments: &[Expr]) -> String {
    let applied = |name: &str, arguments| format!("<mrow>{name}{}</mrow>", fenced('(', &listed(arguments), ')'));
    let bars = |vector: &Expr| fenced('‖', &set(vector), '‖');
    let part = |sign: char| format!("<msub>{}<mo>{sign}</mo></msub>", fenced('(', &listed(arguments), ')'));
    match (builtin.meaning, arguments) {
        (Meaning::Entrywise(function), _) => match (function, arguments) {
            (Entrywise::Abs, _) => fenced('|', &listed(arguments), '|'),
            (Entrywise::Plain(Unary::Sqrt), _) => format!("<msqrt>{}</msqrt>", listed(arguments)),
            (Entrywise::Cbrt, _) => format!("<mroot>{}<mn>3</mn></mroot>", listed(arguments)),
            (Entrywise::Root, [radicand, index]) => format!("<mroot>{}{}</mroot>", set(radicand), set(index)),
            (Entrywise::Plain(Unary::Square), [base]) => power(base, "<mn>2</mn>"),
            (Entrywise::Pow, [base, exponent]) => power(base, &set(exponent)),
            (Entrywise::Log, [_]) => applied("<mi>ln</mi>", arguments),
            (Entrywise::Log, [_, base]) => applied(&format!("<msub><mi>log</mi>{}</msub>", set(base)), &arguments[..1]),
            (Entrywise::LogBase(base), _) => applied(&format!("<msub><mi>log</mi><mn>{base}</mn></msub>"), arguments),
            (Entrywise::ExpBase(base), [exponent]) => format!("<msup><mn>{base}</mn>{}</msup>", set(exponent)),
            (Entrywise::PositivePart, _) => part('+'),
            (Entrywise::NegativePart, _) => part('−'),
            _ => applied(&format!("<mi>{}</mi>", builtin.name()), arguments),
        },
        (Meaning::Norm, [Expr { form: Form::Literal(rows), .. }]) if rows.len() == 1 => {
            fenced('‖', &fenced('(', &listed(&rows[0]), ')'), '‖')
        }
        (Meaning::Norm, [vector]) => bars(vector),
        (Meaning::Norm, [vector, order]) => format!("<msub>{}{}</msub>", bars(vector), set(order)),
        (Meaning::Reduce(Reduction::SumOfSquares), [vector]) => format!("<msup>{}<mn>2</mn></msup>", bars(vector)),
        (Meaning::Dot, _) => fenced('⟨', &listed(arguments), '⟩'),
        (Meaning::Array(ArrayFunction::Inverse), [matrix]) => power(matrix, "<mrow><mo>−</mo><mn>1</mn></mrow>"),
        (Meaning::Array(ArrayFunction::OnesTimes), [vector]) => {
            format!("<mrow><msup>{}{TRANSPOSED}</msup>{}</mrow>", number(BOLD_ONE), guarded(vector, is_sum(vector)))
        }
        (Meaning::Array(ArrayFunction::TimesOnes), [vector]) => {
            let left = if matches!(vector.form, Form::Transpose(_)) { set(vector) } else { script_base(vector) };
            format!("<mrow>{left}{THIN_SPACE}{}</mrow>", number(BOLD_ONE))
        }
        _ => applied(&format!("<mi>{}</mi>", builtin.name()), arguments),
    }
}
