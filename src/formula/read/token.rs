//! Tokens, and ways to find one's place among them.

use super::builtins::Builtin;
use super::source::Span;
use super::spelling::is_among;
use super::syntax::{IndexStyle, Operator, Relation};

/// The bracket that the reader itself puts round the condition after `if`.
pub const CONDITION: char = '?';
/// The bracket that it puts round the `i = 1, …, n` of a constraint.
pub const QUANTIFIER: char = '∀';

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// The digits as typed, with a point for the decimal mark.
    Number(String),
    /// A bold 1: the vector of ones.
    Ones,
    Infinity,
    /// The set of real numbers, after `in`.
    Reals,
    /// Letters, until `words` cuts them into the next four kinds.
    Word(String),
    /// A name to which the text gives no value.
    Name(String),
    /// A name that has a value: a definition, an index, π or e.
    Defined(String),
    /// A function that the text defines.
    OwnFunction(String),
    Function(&'static Builtin),
    /// A subscript of digits or letters alone, until `words` finds whether it is an index or part of a name.
    Subscript(String),
    /// Stands before a bracket that holds indices.
    Index(IndexStyle),
    /// The point of `x.sum()`.
    Method,
    Plus,
    Minus,
    Times(Operator),
    Over,
    Caret,
    Transpose,
    /// LaTeX's `\frac`.
    Fraction,
    /// LaTeX's `\underset`.
    Underset,
    /// `√`, `∛` or `\sqrt`, with its index.
    Radical(u8),
    /// A bracket, by its opening character; `|` or `‖` when the text says which bar this is.
    Open(char),
    Close(char),
    Bar,
    Comma,
    Semicolon,
    Colon,
    Ampersand,
    Ellipsis,
    LineEnd,
    Relation(Relation),
    Minimize,
    Maximize,
    Field,
    Find,
    SubjectTo,
    Where,
    Let,
    Variables,
    For,
    If,
    Then,
    Else,
    In,
    And,
}

pub const EQUALS: Kind = Kind::Relation(Relation::Equal);
pub const UNDERSCORE: Kind = Kind::Index(IndexStyle::Subscript);

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether space stands before it.
    pub spaced: bool,
}

impl Token {
    /// A token of another kind at the same place, with no space before it.
    pub fn beside(&self, kind: Kind) -> Token {
        Token { kind, span: self.span, spaced: false }
    }

    pub fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    /// Whether it is one of the words in `list`, in any case.
    pub fn is_word(&self, list: &str) -> bool {
        self.word().is_some_and(|word| is_among(word, list))
    }
}

impl Kind {
    pub fn is_name(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Name(_) | Self::Defined(_) | Self::Infinity)
    }

    pub fn starts_operand(&self) -> bool {
        self.is_name()
            || matches!(self, Self::Number(_) | Self::Ones | Self::Function(_) | Self::OwnFunction(_))
            || matches!(self, Self::Fraction | Self::Radical(_) | Self::Open(_))
    }

    pub fn ends_operand(&self) -> bool {
        self.is_name()
            || matches!(self, Self::Number(_) | Self::Ones | Self::Reals | Self::Subscript(_))
            || matches!(self, Self::Close(_) | Self::Bar | Self::Transpose)
    }

    /// Whether it is a keyword that states what the problem asks for.
    pub fn states_goal(&self) -> bool {
        matches!(self, Self::Minimize | Self::Maximize | Self::Field | Self::Find)
    }

    /// Whether it is a keyword that begins a part of the problem.
    pub fn begins_part(&self) -> bool {
        self.states_goal() || matches!(self, Self::SubjectTo | Self::Where | Self::Let | Self::Variables)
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

pub fn kind_at(tokens: &[Token], i: usize) -> Option<&Kind> {
    tokens.get(i).map(|token| &token.kind)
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

/// The position of the first outermost token that is `wanted`.
pub fn find(tokens: &[Token], wanted: impl Fn(&Kind) -> bool) -> Option<usize> {
    outermost(tokens).find(|(_, token)| wanted(&token.kind)).map(|(i, _)| i)
}

/// Whether a comparison stands outside all brackets.
pub fn compares(tokens: &[Token]) -> bool {
    find(tokens, Kind::relates).is_some()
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

/// What stands inside the bracket that opens at `i`.
pub fn inside(tokens: &[Token], i: usize) -> Option<&[Token]> {
    closing(tokens.get(i..)?).map(|close| &tokens[i + 1..i + close])
}

/// What stands inside a bracket that encloses all of `tokens`.
pub fn unbracketed(tokens: &[Token]) -> Option<&[Token]> {
    inside(tokens, 0).filter(|inside| inside.len() + 2 == tokens.len())
}

/// The greatest number of brackets that are open at once.
pub fn bracket_depth(tokens: &[Token]) -> usize {
    let step = |depth: &mut usize, token: &Token| {
        *depth += usize::from(matches!(token.kind, Kind::Open(_)));
        *depth = depth.saturating_sub(usize::from(matches!(token.kind, Kind::Close(_))));
        Some(*depth)
    };
    tokens.iter().scan(0, step).max().unwrap_or(0)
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

/// Whether the token at `i` is a comma with digits close on both sides, which may be a decimal mark.
pub fn between_digits(tokens: &[Token], i: usize) -> bool {
    let number = |token: &Token| matches!(token.kind, Kind::Number(_));
    i > 0
        && matches!(&tokens[i - 1..], [before, Token { kind: Kind::Comma, spaced: false, .. }, after, ..]
            if number(before) && number(after) && !after.spaced)
}

/// Digits or a subscript that follow a word closely.
pub fn suffix(rest: &[Token]) -> Option<&str> {
    match rest.first()? {
        Token { kind: Kind::Subscript(below), .. } => Some(below),
        Token { kind, spaced: false, .. } => kind.digits(),
        _ => None,
    }
}

/// The word with which `tokens` begins, with its suffixes as in `b_1`, and how many tokens that takes.
pub fn spelled_name(tokens: &[Token]) -> Option<(String, usize)> {
    let (mut name, mut length) = (tokens.first()?.word()?.to_owned(), 1);
    while let Some(suffix) = suffix(&tokens[length..]) {
        name = format!("{name}_{suffix}");
        length += 1;
    }
    Some((name, length))
}
