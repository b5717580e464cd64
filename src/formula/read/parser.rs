//! Tokens to the syntax tree of one formula, by recursive descent.

mod calls;

use super::source::{Source, Span};
use super::syntax::Expr;
use super::token::{Kind, Token};
use super::{MAX_NESTING, builtins, names};
use crate::text::{Error, Text, text};

type Parsed = Result<Expr, Error>;

struct Parser<'a> {
    source: &'a Source,
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    /// Whether the next bar closes an absolute value.
    in_bars: bool,
    /// Where to point when there are no tokens.
    near: Span,
}

pub fn parse(source: &Source, tokens: &[Token], near: Span) -> Parsed {
    let mut parser = Parser { source, tokens, at: 0, depth: 0, in_bars: false, near };
    let expression = parser.sum()?;
    if parser.peek().is_some() { Err(parser.unexpected()) } else { Ok(expression) }
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Kind> {
        self.tokens.get(self.at).map(|token| &token.kind)
    }

    fn take(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == Some(kind);
        self.at += usize::from(found);
        found
    }

    /// The next token, or the end of the last.
    fn here(&self) -> Span {
        self.tokens
            .get(self.at)
            .map_or(self.tokens.last().map_or(self.near, |last| last.span).after(), |token| token.span)
    }

    /// From the token at `first` to the last one taken.
    fn since(&self, first: usize) -> Span {
        self.tokens[first].span.to(self.tokens[self.at.max(first + 1) - 1].span)
    }

    fn refuse(&self, cause: Text, mend: Text) -> Error {
        self.source.error(self.here(), cause, mend)
    }

    fn unexpected(&self) -> Error {
        match self.peek() {
            Some(Kind::Close(_) | Kind::Bar) => self
                .refuse(text!("This closes a bracket that was not opened."), text!("Remove it, or add its partner.")),
            Some(Kind::Relation(_) | Kind::In) => {
                self.refuse(text!("A comparison cannot stand inside a formula."), text!("Put it after “subject to”."))
            }
            Some(Kind::Comma | Kind::Semicolon) => {
                self.refuse(text!("A list cannot stand here."), text!("For the largest of several, write max(a, b)."))
            }
            _ => self.refuse(text!("This does not belong here."), text!("Remove it, or put an operator before it.")),
        }
    }

    /// Runs `inner` one level deeper.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.depth == MAX_NESTING {
            let step = |depth: &mut i32, token: &Token| {
                *depth +=
                    i32::from(matches!(token.kind, Kind::Open(_))) - i32::from(matches!(token.kind, Kind::Close(_)));
                Some(*depth)
            };
            let depth = (self.tokens.iter().scan(0, step).max().unwrap_or(0).max(0) as usize).max(MAX_NESTING + 1);
            let cause = text!("The nesting is too deep: {} levels, and the limit is {}.", depth, MAX_NESTING);
            return Err(self.refuse(cause, text!("Remove some brackets.")));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn sum(&mut self) -> Parsed {
        let mut terms = vec![(false, self.product()?)];
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            self.at += 1;
            terms.push((*sign == Kind::Minus, self.product()?));
        }
        Ok(if terms.len() == 1 { terms.remove(0).1 } else { Expr::Sum(terms) })
    }

    fn factor_follows(&self) -> bool {
        self.peek().is_some_and(|kind| kind.starts_operand() || (*kind == Kind::Bar && !self.in_bars))
    }

    fn product(&mut self) -> Parsed {
        let mut first = self.at;
        let mut factors = vec![(false, self.signed()?)];
        loop {
            let start = self.at;
            if let Some(sign @ (Kind::Times | Kind::Over)) = self.peek() {
                self.at += 1;
                factors.push((*sign == Kind::Over, self.signed()?));
                if *sign == Kind::Over {
                    self.note_fraction_after_power(first, start);
                }
                first = if *sign == Kind::Over { first } else { start + 1 };
            } else if self.factor_follows() {
                self.check_juxtaposition()?;
                factors.push((false, self.power()?));
                self.note_juxtaposition(&factors[factors.len() - 2], first, start);
                first = start;
            } else {
                return Ok(if factors.len() == 1 { factors.remove(0).1 } else { Expr::Product(factors) });
            }
        }
    }

    /// A number after a factor may be a power that lost its place when it was pasted, or an equation's label.
    fn check_juxtaposition(&self) -> Result<(), Error> {
        let before = &self.tokens[self.at - 1];
        match &self.tokens[self.at..] {
            [Token { kind: Kind::Number(_), .. }, ..] if matches!(before.kind, Kind::Number(_)) => Err(self.refuse(
                text!("Two numbers stand side by side."),
                text!("Join them, or put an operator between them."),
            )),
            [Token { kind: Kind::Number(digits), .. }, ..] if before.kind != Kind::Close('{') => Err(self.refuse(
                text!("A number after a factor may be a product or a power."),
                text!("Write *{} or ^{}.", digits.as_str(), digits.as_str()),
            )),
            [Token { kind: Kind::Open('('), spaced: true, .. }, Token { kind: Kind::Number(_), .. }, _] => Err(self
                .refuse(
                    text!("A number in brackets at the end may be a factor or a label."),
                    text!("Write * before it, or remove it."),
                )),
            _ => Ok(()),
        }
    }

    /// Notes the rule that decides `1/2x` and `e^2x`.
    fn note_juxtaposition(&self, (divides, before): &(bool, Expr), first: usize, start: usize) {
        let (whole, left, right) =
            (self.since(first), self.tokens[first].span.to(self.tokens[start - 1].span), self.since(start));
        let open_exponent = matches!(before, Expr::Power(base, _) if matches!(**base, Expr::E))
            && !matches!(self.tokens[start - 1].kind, Kind::Close(_))
            && !self.tokens[start].spaced;
        if *divides || open_exponent {
            let [whole, left, right] = [whole, left, right].map(|span| self.source.excerpt(span));
            self.source.note(text!("“{}” is read as ({})·{}.", whole, left, right));
        }
    }

    /// `x^1/2` is a half of x by the rules, but is often meant as a root. `slash` is the position of its `/`.
    fn note_fraction_after_power(&self, first: usize, slash: usize) {
        let is_one = self.tokens[slash - 1].kind.digits() == Some("1");
        let is_exponent = self.tokens[first..slash - 1]
            .iter()
            .rev()
            .find(|token| token.kind != Kind::Minus)
            .is_some_and(|token| token.kind == Kind::Caret);
        if is_one && is_exponent && self.tokens[slash + 1].kind.digits().is_some() {
            self.source.note(text!(
                "In “{}” only the 1 is the exponent; a root needs brackets, as in x^(1/2).",
                self.source.excerpt(self.since(first))
            ));
        }
    }

    fn signed(&mut self) -> Parsed {
        let mut negative = false;
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            negative ^= *sign == Kind::Minus;
            self.at += 1;
        }
        let power = self.power()?;
        Ok(if negative { Expr::Negative(Box::new(power)) } else { power })
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        Ok(if self.take(&Kind::Caret) { Expr::Power(Box::new(base), Box::new(self.exponent()?)) } else { base })
    }

    fn exponent(&mut self) -> Parsed {
        // A bracketed exponent is one level, not two.
        let rest = &self.tokens[self.at..];
        let alone = |close: usize| rest.get(close + 1).is_none_or(|next| next.kind != Kind::Caret);
        if super::token::closing(rest).is_some_and(alone) { self.atom() } else { self.nested(Self::signed) }
    }

    fn atom(&mut self) -> Parsed {
        let Some(kind) = self.peek() else {
            return Err(self.refuse(text!("The formula ends too early."), text!("Add a number or a variable.")));
        };
        let span = self.here();
        self.at += 1;
        match kind {
            Kind::Number(digits) => match crate::text::number::read(digits) {
                Some(value) if value.is_finite() => Ok(Expr::Number(value, digits.clone())),
                _ => Err(self.source.error(span, text!("This number is too large."), text!("Stay below 1e308."))),
            },
            Kind::Pi => Ok(Expr::Pi),
            Kind::E => Ok(Expr::E),
            Kind::Variable(variable) => Ok(Expr::Variable(*variable)),
            Kind::Parameter(name) => Ok(Expr::Parameter(name.clone())),
            Kind::Function(builtin) => self.call(builtin),
            Kind::Radical(index) => self.radical(*index),
            Kind::Fraction => self.fraction(),
            Kind::Bar | Kind::Open('|') => Ok(Expr::Call(&builtins::ABS, vec![self.enclosed(Self::sum)?])),
            Kind::Open(_) => self.enclosed(Self::sum),
            Kind::Word(word) => Err(names::unknown(self.source, word, span, self.peek() == Some(&Kind::Open('(')))),
            Kind::Infinity => {
                Err(self.source.error(span, text!("A formula must be finite."), text!("Leave this bound out.")))
            }
            _ => {
                let cause = text!("A number or a variable is missing before this.");
                Err(self.source.error(span, cause, text!("Add one, or remove a sign.")))
            }
        }
    }

    /// Reads `inner` and the partner of the bracket or bar just taken.
    fn enclosed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let open = &self.tokens[self.at - 1];
        let (close, partner) = match open.kind {
            Kind::Open(bracket @ '(') => (Kind::Close(bracket), ")"),
            Kind::Open(bracket @ '[') => (Kind::Close(bracket), "]"),
            Kind::Open(bracket @ '{') => (Kind::Close(bracket), "}"),
            Kind::Open(bracket) => (Kind::Close(bracket), "|"),
            _ => (Kind::Bar, "|"),
        };
        let outer = std::mem::replace(&mut self.in_bars, close == Kind::Bar);
        let inside = self.nested(inner)?;
        self.in_bars = outer;
        match self.peek() {
            _ if self.take(&close) => Ok(inside),
            None | Some(Kind::Close(_) | Kind::Relation(_)) => {
                Err(self.source.error(open.span, text!("This bracket is never closed."), text!("Add a “{}”.", partner)))
            }
            _ => Err(self.unexpected()),
        }
    }
}
