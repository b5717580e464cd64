//! The functions that a formula may call, under all their usual names.

use crate::formula::Unary;

#[derive(Debug, PartialEq)]
pub struct Builtin {
    /// The first name is the one that is typeset.
    names: &'static str,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Plain(Unary),
    Reciprocal(Unary),
    Abs,
    Ceil,
    Cbrt,
    /// The logarithm of the first argument, to the base of the second or else e.
    Log,
    LogBase(u8),
    /// The root of the first argument whose index is the second.
    Root,
    Pow,
    Atan2,
    Max,
    Min,
    Norm,
}

const fn builtin(names: &'static str, meaning: Meaning) -> Builtin {
    Builtin { names, meaning }
}

pub static SQRT: Builtin = builtin("sqrt raiz", Meaning::Plain(Unary::Sqrt));
pub static ABS: Builtin = builtin("abs fabs absolute módulo", Meaning::Abs);
pub static LOG: Builtin = builtin("log", Meaning::Log);
pub static ROOT: Builtin = builtin("nthroot", Meaning::Root);

static ALL: &[&Builtin] = &[
    &SQRT,
    &ABS,
    &LOG,
    &ROOT,
    &builtin("cbrt", Meaning::Cbrt),
    &builtin("square", Meaning::Plain(Unary::Square)),
    &builtin("pow power", Meaning::Pow),
    &builtin("exp", Meaning::Plain(Unary::Exp)),
    &builtin("expm1", Meaning::Plain(Unary::Expm1)),
    &builtin("ln", Meaning::Plain(Unary::Ln)),
    &builtin("log1p", Meaning::Plain(Unary::Ln1p)),
    &builtin("log2", Meaning::LogBase(2)),
    &builtin("log10", Meaning::LogBase(10)),
    &builtin("sin sen seno", Meaning::Plain(Unary::Sin)),
    &builtin("cos cosseno", Meaning::Plain(Unary::Cos)),
    &builtin("tan tg", Meaning::Plain(Unary::Tan)),
    &builtin("sec", Meaning::Reciprocal(Unary::Cos)),
    &builtin("csc cosec cossec", Meaning::Reciprocal(Unary::Sin)),
    &builtin("cot cotg cotan", Meaning::Reciprocal(Unary::Tan)),
    &builtin("arcsin asin arcsen asen", Meaning::Plain(Unary::Asin)),
    &builtin("arccos acos", Meaning::Plain(Unary::Acos)),
    &builtin("arctan atan arctg atg", Meaning::Plain(Unary::Atan)),
    &builtin("atan2 arctan2", Meaning::Atan2),
    &builtin("sinh senh", Meaning::Plain(Unary::Sinh)),
    &builtin("cosh", Meaning::Plain(Unary::Cosh)),
    &builtin("tanh tgh", Meaning::Plain(Unary::Tanh)),
    &builtin("sech", Meaning::Reciprocal(Unary::Cosh)),
    &builtin("csch cossech", Meaning::Reciprocal(Unary::Sinh)),
    &builtin("coth cotgh", Meaning::Reciprocal(Unary::Tanh)),
    &builtin("arsinh asinh arcsinh arcsenh", Meaning::Plain(Unary::Asinh)),
    &builtin("arcosh acosh arccosh", Meaning::Plain(Unary::Acosh)),
    &builtin("artanh atanh arctanh arctgh", Meaning::Plain(Unary::Atanh)),
    &builtin("floor piso", Meaning::Plain(Unary::Floor)),
    &builtin("ceil teto", Meaning::Ceil),
    &builtin("sign sgn sinal", Meaning::Plain(Unary::Sign)),
    &builtin("max maximum fmax máx", Meaning::Max),
    &builtin("min minimum fmin mín", Meaning::Min),
    &builtin("norm hypot norma", Meaning::Norm),
];

pub fn find(name: &str) -> Option<&'static Builtin> {
    ALL.iter().copied().find(|builtin| builtin.names.split(' ').any(|known| known == name))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|builtin| builtin.names.split(' '))
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    /// The fewest and the most arguments.
    pub fn arity(&self) -> (usize, usize) {
        match self.meaning {
            Meaning::Root | Meaning::Pow | Meaning::Atan2 => (2, 2),
            Meaning::Log => (1, 2),
            Meaning::Max | Meaning::Min => (2, usize::MAX),
            Meaning::Norm => (1, usize::MAX),
            _ => (1, 1),
        }
    }
}
