use super::builtins::Builtin;
use super::source::Span;
use super::syntax::{Relation, Variable};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// The digits as typed, with a point for the decimal mark.
    Number(String),
    /// Letters, until `names` finds what they mean. One that is left has no meaning.
    Word(String),
    Subscript(String),
    Variable(Variable),
    Parameter(String),
    Pi,
    E,
    Infinity,
    Function(&'static Builtin),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    /// LaTeX's `\frac`.
    Fraction,
    /// `√`, `∛` or `\sqrt`, with its index.
    Radical(u8),
    /// A bracket, by its opening character; `|` when the text says which bar this is.
    Open(char),
    Close(char),
    Bar,
    Comma,
    Semicolon,
    Colon,
    LineEnd,
    Relation(Relation),
    Minimize,
    Maximize,
    Field,
    SubjectTo,
    Let,
    In,
    And,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether space stands before it.
    pub spaced: bool,
}

impl Kind {
    pub fn is_name(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Variable(_) | Self::Parameter(_) | Self::Pi | Self::E | Self::Infinity)
    }

    pub fn starts_operand(&self) -> bool {
        self.is_name()
            || matches!(self, Self::Number(_) | Self::Function(_) | Self::Fraction | Self::Radical(_) | Self::Open(_))
    }

    pub fn ends_operand(&self) -> bool {
        self.is_name() || matches!(self, Self::Number(_) | Self::Close(_) | Self::Bar)
    }

    /// Whether it is a keyword that states what the problem asks for.
    pub fn states_goal(&self) -> bool {
        matches!(self, Self::Minimize | Self::Maximize | Self::Field)
    }

    /// A comparison sign, or `in`.
    pub fn relates(&self) -> bool {
        matches!(self, Self::Relation(_) | Self::In)
    }

    /// The digits of a whole number.
    pub fn digits(&self) -> Option<&str> {
        match self {
            Self::Number(digits) | Self::Subscript(digits) if digits.bytes().all(|b| b.is_ascii_digit()) => {
                Some(digits)
            }
            _ => None,
        }
    }
}

pub fn span_of(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map_or_else(Span::default, |(first, last)| first.span.to(last.span))
}

/// The tokens outside all brackets, with their positions.
pub fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, &Token)> {
    let mut depth = 0usize;
    tokens.iter().enumerate().filter(move |(_, token)| {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => return depth == 0,
        }
        false
    })
}

/// The position of the bracket that closes the one with which `tokens` begins.
pub fn closing(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(matches!(token.kind, Kind::Open(_))) - i32::from(matches!(token.kind, Kind::Close(_)));
        depth <= 0
    });
    end.filter(|&end| end > 0)
}

/// `tokens`, cut at each outermost one that `separates`.
pub fn split(tokens: &[Token], separates: impl Fn(&Kind) -> bool) -> Vec<&[Token]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (i, _) in outermost(tokens).filter(|(_, token)| separates(&token.kind)) {
        parts.push(&tokens[start..i]);
        start = i + 1;
    }
    parts.push(&tokens[start..]);
    parts
}
