//! The syntax tree: a formula as it was read, before anything is simplified.

pub use super::builtins::{Builtin, Meaning};
use std::fmt;

pub const LETTERS: [char; 7] = ['x', 'y', 'z', 'u', 'v', 'w', 't'];

/// Ordered as the variables of a problem are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    /// A position in [`LETTERS`].
    pub letter: usize,
    pub index: Option<u32>,
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", LETTERS[self.letter])?;
        self.index.map_or(Ok(()), |index| write!(f, "{index}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

/// Sums and products are flat, so that a long one is no deeper than a short one.
#[derive(Clone, Debug)]
pub enum Expr {
    Number(f64, String),
    Pi,
    E,
    Variable(Variable),
    Parameter(String),
    Negative(Box<Expr>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Expr)>),
    /// Factors, each with whether it divides.
    Product(Vec<(bool, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Call(&'static Builtin, Vec<Expr>),
}
