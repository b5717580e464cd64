//! The syntax tree: a problem as it was typed, with the place of each part, before anything is expanded.

use super::builtins::{Builtin, Reduction};
use super::source::Span;

/// The digits of the number that stands for a vector of ones.
pub const BOLD_ONE: &str = "𝟏";

pub struct Problem {
    pub goal: Goal,
    /// The objective, or the components of a field. For `find` it is empty.
    pub formulas: Vec<Expr>,
    /// The `z` of the heading `z =`.
    pub objective_name: Option<Name>,
    pub goal_span: Span,
    pub constraints: Vec<Constraint>,
    pub definitions: Vec<Definition>,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Minimize,
    Maximize,
    Field,
    /// Any feasible point.
    Find,
}

/// One comparison, which holds for every value of the indices of its family.
pub struct Constraint {
    pub comparison: Comparison,
    pub family: Family,
    /// Whether its sign is ⪯ or ⪰, which between matrices does not compare entries.
    pub curly: bool,
}

#[derive(Clone, Debug)]
pub struct Comparison {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
}

/// A constraint has only the first three.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
    Less,
    Greater,
    NotEqual,
}

pub struct Definition {
    pub name: Name,
    /// Those of a function. A constant or an abbreviation has none.
    pub parameters: Vec<Name>,
    /// Whether the parameters are written as a subscript, as in `c_i = i^2`.
    pub subscripted: bool,
    pub value: Expr,
    /// The ends of a slider.
    pub range: Option<[Expr; 2]>,
    /// Whether the value is written with no names but π and e, as a slider's is.
    pub is_literal: bool,
    /// Whether the reader made it, to gather `a_1`, `a_2`, … under the name `a`.
    pub implied: bool,
}

pub struct Declaration {
    pub name: Name,
    /// The 2 of `variables x2`.
    pub entry: Option<i64>,
    /// The n of `in R^n`, or both sizes of a matrix. It is empty for `in R`.
    pub dimensions: Option<Vec<Expr>>,
    pub kind: DeclarationKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DeclarationKind {
    /// After `variables`, `over` or `find`.
    Listed,
    /// Under `min` or `max`.
    UnderGoal,
    /// In a heading such as `f(x, y) =`.
    DirectionRule,
    /// In a constraint such as `x in R^3`.
    Membership,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub spelling: String,
    pub span: Span,
    /// What it stands for, once names are resolved.
    pub symbol: Symbol,
}

/// Each number is a position in the symbol table's list of that kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Unresolved,
    Pi,
    E,
    Variable(usize),
    Definition(usize),
    /// An index of a sum or family, or a parameter of a function.
    Local(usize),
    /// A size that has no definition, such as the n of `i = 1, …, n`. The data gives its value.
    Size(usize),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

/// Sums and products are flat, so that a long one is no deeper than a short one.
#[derive(Clone, Debug)]
pub enum Form {
    /// With its digits as typed.
    Number(f64, String),
    Infinity,
    Name(Name),
    Index(Box<Index>),
    Negative(Box<Expr>),
    Sum(Vec<Term>),
    Product(Vec<Factor>),
    Power(Box<Expr>, Box<Expr>),
    Transpose(Box<Expr>),
    Call(&'static Builtin, Vec<Expr>),
    /// The call of a function that the text defines.
    Apply(Name, Vec<Expr>),
    /// A vector or matrix, row by row.
    Literal(Vec<Vec<Expr>>),
    Iterated(Box<Iterated>),
    Cases(Vec<Case>),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub subtracted: bool,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct Factor {
    /// What joins it to the factors before it.
    pub operator: Operator,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    /// `*`, or no sign at all.
    Times,
    /// The same, where two vectors are multiplied entry by entry: inside `sum(…)`, and in NumPy.
    ArrayTimes,
    /// `·`, which between vectors is their inner product.
    Dot,
    /// `@`.
    MatrixTimes,
    /// `.*`.
    Entrywise,
    Over,
}

#[derive(Clone, Debug)]
pub struct Index {
    pub base: Expr,
    pub subscripts: Vec<Subscript>,
    pub style: IndexStyle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum IndexStyle {
    /// `x_1`.
    Subscript,
    /// `x1`.
    Glued,
    /// `x(1)`.
    Round,
    /// `x[1]`.
    Square,
}

#[derive(Clone, Debug)]
pub enum Subscript {
    At(Expr),
    /// `a:b`, where either end may be left out.
    Slice(Option<Expr>, Option<Expr>),
}

/// A sum, product, maximum or minimum over a family, or with no reduction the list of its members.
#[derive(Clone, Debug)]
pub struct Iterated {
    pub reduction: Option<Reduction>,
    pub family: Family,
    pub body: Expr,
    /// The first and last terms, if it was typed as `x_1 + … + x_n`. They are only typeset.
    pub ends: Option<[Expr; 2]>,
}

/// Indices with their ranges, and conditions on them such as `i < j`.
#[derive(Clone, Debug, Default)]
pub struct Family {
    pub binders: Vec<Binder>,
    pub conditions: Vec<Comparison>,
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Name,
    pub range: Range,
    /// The arrays that it indexes, once names are resolved.
    pub uses: Vec<IndexUse>,
}

#[derive(Clone, Debug)]
pub enum Range {
    /// Every value for which the arrays that it indexes have an entry.
    Implied,
    /// Both ends are included. The step is 1 unless it is given.
    Steps { first: Box<Expr>, last: Box<Expr>, step: Option<Box<Expr>> },
    /// The entries of a vector, or the rows of a matrix.
    Over(Box<Expr>),
}

/// An occurrence such as `x_{i+1}` of an index i.
#[derive(Clone, Debug)]
pub struct IndexUse {
    pub array: Name,
    pub axis: usize,
    pub offset: i64,
    pub style: IndexStyle,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub value: Expr,
    /// All must hold. The last case may have none.
    pub conditions: Vec<Comparison>,
}

impl Name {
    pub fn new(spelling: impl Into<String>, span: Span) -> Self {
        Self { spelling: spelling.into(), span, symbol: Symbol::Unresolved }
    }
}

impl Binder {
    pub fn new(name: Name, range: Range) -> Self {
        Self { name, range, uses: Vec::new() }
    }
}

impl Relation {
    pub fn sign(self) -> char {
        match self {
            Self::AtMost => '≤',
            Self::AtLeast => '≥',
            Self::Equal => '=',
            Self::Less => '<',
            Self::Greater => '>',
            Self::NotEqual => '≠',
        }
    }

    pub fn holds(self, left: f64, right: f64) -> bool {
        match self {
            Self::AtMost => left <= right,
            Self::AtLeast => left >= right,
            Self::Equal => left == right,
            Self::Less => left < right,
            Self::Greater => left > right,
            Self::NotEqual => left != right,
        }
    }
}

impl Comparison {
    pub fn span(&self) -> Span {
        self.left.span.to(self.right.span)
    }
}

impl Range {
    pub fn formulas(&self) -> Vec<&Expr> {
        match self {
            Self::Implied => Vec::new(),
            Self::Steps { first, last, step } => [&**first, last].into_iter().chain(step.as_deref()).collect(),
            Self::Over(list) => vec![list],
        }
    }
}

impl Family {
    pub fn formulas(&self) -> impl Iterator<Item = &Expr> {
        let sides = self.conditions.iter().flat_map(|condition| [&condition.left, &condition.right]);
        self.binders.iter().flat_map(|binder| binder.range.formulas()).chain(sides)
    }
}

impl Subscript {
    pub fn formulas(&self) -> Vec<&Expr> {
        match self {
            Self::At(index) => vec![index],
            Self::Slice(from, to) => from.iter().chain(to).collect(),
        }
    }
}

impl Case {
    pub fn formulas(&self) -> impl Iterator<Item = &Expr> {
        let sides = self.conditions.iter().flat_map(|condition| [&condition.left, &condition.right]);
        std::iter::once(&self.value).chain(sides)
    }
}

impl Form {
    pub fn at(self, span: Span) -> Expr {
        Expr { form: self, span }
    }
}

impl Expr {
    pub fn whole_number(value: i64, span: Span) -> Self {
        Form::Number(value as f64, value.to_string()).at(span)
    }

    pub fn named(name: Name) -> Self {
        let span = name.span;
        Form::Name(name).at(span)
    }

    pub fn name(&self) -> Option<&Name> {
        if let Form::Name(name) = &self.form { Some(name) } else { None }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        self.name().map(|name| name.symbol)
    }

    pub fn is_spelled(&self, spelling: &str) -> bool {
        self.name().is_some_and(|name| name.spelling == spelling)
    }

    pub fn number(&self) -> Option<f64> {
        if let Form::Number(value, _) = self.form { Some(value) } else { None }
    }

    /// As a name plus a whole number, such as `n - 1`.
    pub fn shifted_name(&self) -> Option<(&Name, i64)> {
        let Form::Sum(terms) = &self.form else { return Some((self.name()?, 0)) };
        let (name, mut offset) = terms[0].value.shifted_name()?;
        for term in &terms[1..] {
            let shift = term.value.number().filter(|shift| shift.fract() == 0.0 && shift.abs() < 1e9)? as i64;
            offset += if term.subtracted { -shift } else { shift };
        }
        Some((name, offset))
    }

    /// The formulas directly inside this one.
    pub fn children(&self) -> Vec<&Expr> {
        match &self.form {
            Form::Number(..) | Form::Infinity | Form::Name(_) => Vec::new(),
            Form::Index(index) => {
                std::iter::once(&index.base).chain(index.subscripts.iter().flat_map(Subscript::formulas)).collect()
            }
            Form::Negative(inner) | Form::Transpose(inner) => vec![inner],
            Form::Sum(terms) => terms.iter().map(|term| &term.value).collect(),
            Form::Product(factors) => factors.iter().map(|factor| &factor.value).collect(),
            Form::Power(base, exponent) => vec![base, exponent],
            Form::Call(_, arguments) | Form::Apply(_, arguments) => arguments.iter().collect(),
            Form::Literal(rows) => rows.iter().flatten().collect(),
            Form::Iterated(iterated) => iterated.family.formulas().chain([&iterated.body]).collect(),
            Form::Cases(cases) => cases.iter().flat_map(Case::formulas).collect(),
        }
    }

    /// Calls `visit` on this formula and on every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }
}

impl Problem {
    /// Every formula of the goal, the constraints and the definitions.
    pub fn all_formulas(&self) -> impl Iterator<Item = &Expr> {
        let constraints = self.constraints.iter().flat_map(|Constraint { comparison, family, .. }| {
            [&comparison.left, &comparison.right].into_iter().chain(family.formulas())
        });
        self.formulas.iter().chain(constraints).chain(self.definitions.iter().map(|definition| &definition.value))
    }
}
