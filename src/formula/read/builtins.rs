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
    Entrywise(Entrywise),
    /// Of the entries of one argument, perhaps along an axis. `max`, `min` and `logsumexp` also take several.
    Reduce(Reduction),
    /// Of a vector and perhaps an order, or of several numbers.
    Norm,
    /// The inner product, or the product of matrices.
    Dot,
    Array(ArrayFunction),
    /// Another way to write something that has a sign of its own. The parser replaces it.
    Synonym(Synonym),
}

/// Functions of numbers, which act on each entry of a vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entrywise {
    Plain(Unary),
    Reciprocal(Unary),
    Abs,
    Ceil,
    Cbrt,
    /// The logarithm of the first argument, to the base of the second or else e.
    Log,
    LogBase(u8),
    ExpBase(u8),
    /// The root of the first argument whose index is the second.
    Root,
    Pow,
    Atan2,
    Hypot,
    /// max(t, 0).
    PositivePart,
    /// max(−t, 0).
    NegativePart,
    SquaredPositivePart,
    /// 1/t for t > 0.
    PositiveReciprocal,
    Huber,
    /// −t ln t.
    Entropy,
    /// a ln(a/b).
    RelativeEntropy,
    /// a ln(a/b) − a + b.
    KullbackLeibler,
    /// ln(1 + eᵗ).
    Softplus,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reduction {
    Sum,
    Product,
    Max,
    Min,
    Mean,
    GeometricMean,
    SumOfSquares,
    LogSumExp,
}

/// Functions that make or rearrange vectors and matrices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArrayFunction {
    /// `ones` and `zeros`.
    Filled(u8),
    Identity,
    Diagonal,
    Trace,
    Inverse,
    Length,
    Differences,
    RunningSums,
    Linspace,
    /// 1ᵀv, which for a matrix is the sums of its columns.
    OnesTimes,
    /// v1, which for a matrix is the sums of its rows.
    TimesOnes,
    /// Numbers as a vector, or vectors as the rows of a matrix.
    Stack,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Synonym {
    /// `np.array(v)` is v.
    Argument,
    Transpose,
    EntrywiseProduct,
    QuadraticForm,
    QuadraticOverLinear,
    /// `norm1` and its like. 0 stands for ∞.
    NormOfOrder(u8),
    Cases,
}

const fn builtin(names: &'static str, meaning: Meaning) -> Builtin {
    Builtin { names, meaning }
}

const fn entrywise(names: &'static str, function: Entrywise) -> Builtin {
    builtin(names, Meaning::Entrywise(function))
}

const fn reduction(names: &'static str, reduction: Reduction) -> Builtin {
    builtin(names, Meaning::Reduce(reduction))
}

const fn array(names: &'static str, function: ArrayFunction) -> Builtin {
    builtin(names, Meaning::Array(function))
}

const fn synonym(names: &'static str, synonym: Synonym) -> Builtin {
    builtin(names, Meaning::Synonym(synonym))
}

pub static SQRT: Builtin = entrywise("sqrt raiz", Entrywise::Plain(Unary::Sqrt));
pub static ABS: Builtin = entrywise("abs fabs absolute módulo", Entrywise::Abs);
pub static LOG: Builtin = entrywise("log", Entrywise::Log);
pub static ROOT: Builtin = entrywise("nthroot", Entrywise::Root);
pub static POSITIVE_PART: Builtin = entrywise("pos relu", Entrywise::PositivePart);
pub static NEGATIVE_PART: Builtin = entrywise("neg", Entrywise::NegativePart);
pub static NORM: Builtin = builtin("norm norma pnorm", Meaning::Norm);
/// A norm in bars with its order below them, which surely is that of a vector.
pub static VECTOR_NORM: Builtin = builtin("‖", Meaning::Norm);
pub static DOT: Builtin = builtin("dot inner vdot matmul", Meaning::Dot);
/// ⟨a, b⟩, which for matrices is the sum of the products of their entries.
pub static INNER: Builtin = builtin("⟨", Meaning::Dot);
pub static SUM: Builtin = reduction("sum soma somatório", Reduction::Sum);
pub static PRODUCT: Builtin = reduction("prod product produto produtório", Reduction::Product);
pub static SUM_OF_SQUARES: Builtin = reduction("sum_squares sum_square sumsqr", Reduction::SumOfSquares);
pub static INVERSE: Builtin = array("inv", ArrayFunction::Inverse);
pub static LENGTH: Builtin = array("length len numel", ArrayFunction::Length);
pub static ONES_TIMES: Builtin = array("1ᵀ", ArrayFunction::OnesTimes);
pub static TIMES_ONES: Builtin = array("1", ArrayFunction::TimesOnes);
pub static STACK: Builtin = array("vstack", ArrayFunction::Stack);
pub static CASES: Builtin = synonym("cases casos piecewise ifelse", Synonym::Cases);

/// These need no brackets, and are found inside a longer word, as in `xsiny`.
static ELEMENTARY: &[&Builtin] = &[
    &SQRT,
    &ABS,
    &LOG,
    &ROOT,
    &entrywise("cbrt", Entrywise::Cbrt),
    &entrywise("square", Entrywise::Plain(Unary::Square)),
    &entrywise("pow power", Entrywise::Pow),
    &entrywise("exp", Entrywise::Plain(Unary::Exp)),
    &entrywise("expm1", Entrywise::Plain(Unary::Expm1)),
    &entrywise("ln", Entrywise::Plain(Unary::Ln)),
    &entrywise("log1p", Entrywise::Plain(Unary::Ln1p)),
    &entrywise("log2", Entrywise::LogBase(2)),
    &entrywise("log10", Entrywise::LogBase(10)),
    &entrywise("sin sen seno", Entrywise::Plain(Unary::Sin)),
    &entrywise("cos cosseno", Entrywise::Plain(Unary::Cos)),
    &entrywise("tan tg", Entrywise::Plain(Unary::Tan)),
    &entrywise("sec", Entrywise::Reciprocal(Unary::Cos)),
    &entrywise("csc cosec cossec", Entrywise::Reciprocal(Unary::Sin)),
    &entrywise("cot cotg cotan", Entrywise::Reciprocal(Unary::Tan)),
    &entrywise("arcsin asin arcsen asen", Entrywise::Plain(Unary::Asin)),
    &entrywise("arccos acos", Entrywise::Plain(Unary::Acos)),
    &entrywise("arctan atan arctg atg", Entrywise::Plain(Unary::Atan)),
    &entrywise("atan2 arctan2", Entrywise::Atan2),
    &entrywise("sinh senh", Entrywise::Plain(Unary::Sinh)),
    &entrywise("cosh", Entrywise::Plain(Unary::Cosh)),
    &entrywise("tanh tgh", Entrywise::Plain(Unary::Tanh)),
    &entrywise("sech", Entrywise::Reciprocal(Unary::Cosh)),
    &entrywise("csch cossech", Entrywise::Reciprocal(Unary::Sinh)),
    &entrywise("coth cotgh", Entrywise::Reciprocal(Unary::Tanh)),
    &entrywise("arsinh asinh arcsinh arcsenh", Entrywise::Plain(Unary::Asinh)),
    &entrywise("arcosh acosh arccosh", Entrywise::Plain(Unary::Acosh)),
    &entrywise("artanh atanh arctanh arctgh", Entrywise::Plain(Unary::Atanh)),
    &entrywise("floor piso", Entrywise::Plain(Unary::Floor)),
    &entrywise("ceil teto", Entrywise::Ceil),
    &entrywise("sign sgn sinal", Entrywise::Plain(Unary::Sign)),
    &entrywise("hypot", Entrywise::Hypot),
    &reduction("max maximum fmax amax máx", Reduction::Max),
    &reduction("min minimum fmin amin mín", Reduction::Min),
    &NORM,
];

/// These are whole words, and a text may use their names for something else.
static FURTHER: &[&Builtin] = &[
    &POSITIVE_PART,
    &NEGATIVE_PART,
    &entrywise("exp2", Entrywise::ExpBase(2)),
    &entrywise("exp10", Entrywise::ExpBase(10)),
    &entrywise("square_pos", Entrywise::SquaredPositivePart),
    &entrywise("inv_pos", Entrywise::PositiveReciprocal),
    &entrywise("huber", Entrywise::Huber),
    &entrywise("entr", Entrywise::Entropy),
    &entrywise("rel_entr", Entrywise::RelativeEntropy),
    &entrywise("kl_div", Entrywise::KullbackLeibler),
    &entrywise("softplus logistic", Entrywise::Softplus),
    &SUM,
    &PRODUCT,
    &SUM_OF_SQUARES,
    &reduction("mean média", Reduction::Mean),
    &reduction("geo_mean geomean", Reduction::GeometricMean),
    &reduction("logsumexp log_sum_exp logaddexp lse", Reduction::LogSumExp),
    &DOT,
    &array("ones", ArrayFunction::Filled(1)),
    &array("zeros", ArrayFunction::Filled(0)),
    &array("eye identity", ArrayFunction::Identity),
    &array("diag", ArrayFunction::Diagonal),
    &array("trace tr traço", ArrayFunction::Trace),
    &INVERSE,
    &LENGTH,
    &array("diff", ArrayFunction::Differences),
    &array("cumsum", ArrayFunction::RunningSums),
    &array("linspace", ArrayFunction::Linspace),
    &synonym("array asarray matrix", Synonym::Argument),
    &synonym("transpose transposta", Synonym::Transpose),
    &synonym("multiply", Synonym::EntrywiseProduct),
    &synonym("quad_form", Synonym::QuadraticForm),
    &synonym("quad_over_lin", Synonym::QuadraticOverLinear),
    &synonym("norm1", Synonym::NormOfOrder(1)),
    &synonym("norm2", Synonym::NormOfOrder(2)),
    &synonym("norm_inf norminf", Synonym::NormOfOrder(0)),
    &CASES,
];

fn among(list: &[&'static Builtin], name: &str) -> Option<&'static Builtin> {
    // No function has a name of one letter, and most words are one letter.
    list.iter()
        .copied()
        .filter(|_| name.len() > 1)
        .find(|builtin| builtin.names.contains(name) && builtin.names().any(|known| known == name))
}

pub fn elementary(name: &str) -> Option<&'static Builtin> {
    among(ELEMENTARY, name)
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    elementary(name).or_else(|| among(FURTHER, name))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    ELEMENTARY.iter().chain(FURTHER).flat_map(|builtin| builtin.names())
}

impl Reduction {
    /// Whether several arguments are combined entry by entry, as in `max(x, 0)`. If not, a second one is an axis.
    pub fn takes_several(self) -> bool {
        matches!(self, Self::Max | Self::Min | Self::LogSumExp)
    }

    /// Whether it may have an index below it, as ∑ has.
    pub fn takes_index(self) -> bool {
        matches!(self, Self::Sum | Self::Product | Self::Max | Self::Min)
    }
}

impl Builtin {
    fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ')
    }

    pub fn name(&self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    /// The fewest and the most arguments.
    pub fn arity(&self) -> (usize, usize) {
        use {ArrayFunction as A, Entrywise as E, Synonym as S};
        match self.meaning {
            Meaning::Entrywise(E::Root | E::Pow | E::Atan2 | E::RelativeEntropy | E::KullbackLeibler)
            | Meaning::Synonym(S::EntrywiseProduct | S::QuadraticForm | S::QuadraticOverLinear)
            | Meaning::Dot => (2, 2),
            Meaning::Array(A::Linspace) => (3, 3),
            Meaning::Reduce(reduction) if reduction.takes_several() => (1, usize::MAX),
            Meaning::Entrywise(E::Hypot) | Meaning::Norm | Meaning::Synonym(S::Cases) => (1, usize::MAX),
            Meaning::Entrywise(E::Log | E::Huber) | Meaning::Reduce(_) | Meaning::Array(A::Filled(_)) => (1, 2),
            _ => (1, 1),
        }
    }
}
