//! Tokens to the syntax tree of one formula, by recursive descent.

mod brackets;
mod calls;
mod ellipses;
mod families;

pub use ellipses::fold_ellipses;

use crate::formula::read::builtins::{ONES_TIMES, TIMES_ONES};
use crate::formula::read::limits::{MAX_NESTING, too_deep};
use crate::formula::read::source::{Source, Span};
use crate::formula::read::syntax::{BOLD_ONE, Expr, Factor, Family, Form, Name, Operator, Term};
use crate::formula::read::token::{Kind, Token, bracket_depth, closing, find, kind_at, span_of};
use crate::text::{Error, Text, text};

type Parsed = Result<Expr, Error>;

struct Parser<'a> {
    source: &'a Source,
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    /// Whether the next bar closes an absolute value.
    in_bars: bool,
    /// What a plain product is here.
    times: Operator,
    /// The array whose indices are being read, for MATLAB's `end`.
    indexed: Option<Name>,
    /// Where to point when there are no tokens.
    near: Span,
}

pub fn parse(source: &Source, tokens: &[Token], near: Span) -> Parsed {
    Parser::new(source, near).part(tokens)
}

/// Reads a quantifier such as `i = 1, …, n`.
pub fn family(source: &Source, tokens: &[Token], near: Span) -> Result<Family, Error> {
    Parser::new(source, near).family(tokens, None)
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, near: Span) -> Self {
        let is_numpy = source.is_python() && source.dialect.has_matrix_operator.get();
        let times = if is_numpy { Operator::ArrayTimes } else { Operator::Times };
        Self { source, tokens: &[], at: 0, depth: 0, in_bars: false, times, indexed: None, near }
    }

    /// Reads `tokens` as a whole formula, at the present depth.
    fn part(&self, tokens: &[Token]) -> Parsed {
        if find(tokens, |kind| *kind == Kind::If).is_some() {
            return self.cases(tokens);
        }
        let near = if self.tokens.is_empty() { self.near } else { self.since(self.at.saturating_sub(1)) };
        let mut parser = Parser { tokens, at: 0, in_bars: false, indexed: self.indexed.clone(), near, ..*self };
        let expression = parser.sum()?;
        if parser.peek().is_some() { Err(parser.unexpected()) } else { Ok(expression) }
    }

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
            return Err(too_deep(self.source, self.here(), bracket_depth(self.tokens).max(MAX_NESTING + 1)));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn sum(&mut self) -> Parsed {
        let first = self.at;
        let mut terms = vec![Term { subtracted: false, value: self.product(false)? }];
        // Where the last two terms began.
        let mut starts = [None, Some(first)];
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            self.at += 1;
            let start = self.at;
            if self.peek() == Some(&Kind::Ellipsis) {
                self.series(&mut terms, starts)?;
                starts = [None; 2];
            } else {
                terms.push(Term { subtracted: *sign == Kind::Minus, value: self.product(false)? });
                starts = [starts[1], Some(start)];
            }
        }
        Ok(if terms.len() == 1 { terms.remove(0).value } else { Form::Sum(terms).at(self.since(first)) })
    }

    fn factor_follows(&self) -> bool {
        self.peek().is_some_and(|kind| kind.starts_operand() || (*kind == Kind::Bar && !self.in_bars))
    }

    /// As the body of a ∑, it ends before a division by another ∑.
    fn product(&mut self, is_summand: bool) -> Parsed {
        let (beginning, mut first) = (self.at, self.at);
        let mut factors = vec![Factor { operator: self.times, value: self.signed()? }];
        loop {
            let start = self.at;
            match self.peek() {
                Some(Kind::Over) if is_summand && families::begins_iterated(&self.tokens[start + 1..]) => break,
                Some(Kind::Over) => {
                    self.at += 1;
                    factors.push(Factor { operator: Operator::Over, value: self.signed()? });
                    self.note_fraction_after_power(first, start);
                }
                Some(&Kind::Times(sign)) => {
                    self.at += 1;
                    let operator = if sign == Operator::Times { self.times } else { sign };
                    factors.push(Factor { operator, value: self.signed()? });
                    first = start + 1;
                }
                _ if self.factor_follows() => {
                    self.check_juxtaposition()?;
                    factors.push(Factor { operator: self.times, value: self.power()? });
                    self.note_juxtaposition(&factors[factors.len() - 2], first, start);
                    first = start;
                }
                _ => break,
            }
        }
        let mut factors = apply_ones(factors);
        Ok(if factors.len() == 1 { factors.remove(0).value } else { Form::Product(factors).at(self.since(beginning)) })
    }

    /// A number after a factor may be a power that lost its place when it was pasted, or an equation's label.
    fn check_juxtaposition(&self) -> Result<(), Error> {
        let before = &self.tokens[self.at - 1];
        // After `\frac{1}{2}` or `x²` nothing can have been lost.
        let is_closed = |last: char| before.kind == Kind::Close('{') && !last.is_ascii_alphanumeric();
        match &self.tokens[self.at..] {
            [Token { kind: Kind::Number(_), .. }, ..] if matches!(before.kind, Kind::Number(_)) => Err(self.refuse(
                text!("Two numbers stand side by side."),
                text!("Join them, or put an operator between them."),
            )),
            [Token { kind: Kind::Number(digits), span, .. }, ..]
                if !self.source.text(before.span).ends_with(is_closed) =>
            {
                let cause = text!("A number after a factor may be a product or a power.");
                let refusal = self.refuse(cause, text!("Write *{} or ^{}.", digits.as_str(), digits.as_str()));
                let gap = Span { start: before.span.end, end: span.start };
                Err(refusal
                    .with_fix(text!("Read it as a power"), self.source.replaced(gap, "^"))
                    .with_fix(text!("Read it as a product"), self.source.replaced(gap, "*")))
            }
            [Token { kind: Kind::Open('('), spaced: true, .. }, Token { kind: Kind::Number(_), .. }, _] => Err(self
                .refuse(
                    text!("A number in brackets at the end may be a factor or a label."),
                    text!("Write * before it, or remove it."),
                )),
            _ => Ok(()),
        }
    }

    /// Notes the rule that decides `1/2x` and `e^2x`.
    fn note_juxtaposition(&self, before: &Factor, first: usize, start: usize) {
        let (whole, left, right) =
            (self.since(first), self.tokens[first].span.to(self.tokens[start - 1].span), self.since(start));
        let open_exponent = matches!(&before.value.form, Form::Power(base, _) if base.is_spelled("e") || base.is_spelled("E"))
            && !matches!(self.tokens[start - 1].kind, Kind::Close(_))
            && !self.tokens[start].spaced;
        if before.operator == Operator::Over || open_exponent {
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
        let (first, mut negative) = (self.at, false);
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            negative ^= *sign == Kind::Minus;
            self.at += 1;
        }
        let power = self.power()?;
        Ok(if negative { Form::Negative(Box::new(power)).at(self.since(first)) } else { power })
    }

    fn power(&mut self) -> Parsed {
        let first = self.at;
        let base = self.atom()?;
        let base = self.postfixes(base, first)?;
        if !self.take(&Kind::Caret) {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        Ok(Form::Power(Box::new(base), Box::new(exponent)).at(self.since(first)))
    }

    fn exponent(&mut self) -> Parsed {
        // A bracketed exponent is one level, not two.
        let rest = &self.tokens[self.at..];
        let alone = |close: usize| !matches!(kind_at(rest, close + 1), Some(Kind::Caret | Kind::Index(_)));
        if closing(rest).is_some_and(alone) { self.atom() } else { self.nested(Self::signed) }
    }

    fn atom(&mut self) -> Parsed {
        let Some(kind) = self.peek() else {
            return Err(self.refuse(text!("The formula ends too early."), text!("Add a number or a variable.")));
        };
        let (first, span) = (self.at, self.here());
        self.at += 1;
        let form = match kind {
            Kind::Number(digits) => match digits.parse::<f64>().ok() {
                Some(value) if value.is_finite() => Form::Number(value, digits.clone()),
                _ => {
                    return Err(self.source.error(
                        span,
                        text!("This number is too large."),
                        text!("Stay below 1e308."),
                    ));
                }
            },
            Kind::Ones => Form::Number(1.0, BOLD_ONE.into()),
            Kind::Infinity => Form::Infinity,
            Kind::Word(word) => self.grammar_word(word, span)?,
            Kind::Name(name) | Kind::Defined(name) => Form::Name(Name::new(name, span)),
            Kind::OwnFunction(name) => self.apply(Name::new(name, span))?,
            Kind::Function(builtin) => self.call(builtin, None)?,
            Kind::Radical(index) => self.radical(*index)?,
            Kind::Fraction => self.fraction()?,
            Kind::Bar | Kind::Open('|' | '‖') => self.bars()?,
            Kind::Open(_) => self.bracket()?,
            _ => return Err(missing_operand(self.source, kind, span)),
        };
        Ok(form.at(span_of(&self.tokens[first..self.at])))
    }
}

fn missing_operand(source: &Source, found: &Kind, span: Span) -> Error {
    if *found == Kind::Ellipsis {
        return ellipses::unclear(source, span);
    }
    source.error(span, text!("A number or a variable is missing before this."), text!("Add one, or remove a sign."))
}

/// Joins each vector of ones to its neighbour, whose size it takes: `1ᵀx` is the sum of the entries of x.
fn apply_ones(factors: Vec<Factor>) -> Vec<Factor> {
    let is_ones = |value: &Expr| matches!(&value.form, Form::Number(_, digits) if digits == BOLD_ONE);
    let is_row_of_ones = |value: &Expr| match &value.form {
        Form::Negative(inner) => matches!(&inner.form, Form::Transpose(inner) if is_ones(inner)),
        form => matches!(form, Form::Transpose(inner) if is_ones(inner)),
    };
    let mut out: Vec<Factor> = Vec::with_capacity(factors.len());
    for factor in factors {
        let joins = |last: &mut Factor| {
            let divides = [last.operator, factor.operator].contains(&Operator::Over);
            let is_vector = !matches!(last.value.form, Form::Number(..) | Form::Call(..)) && is_ones(&factor.value);
            !divides
                && (is_row_of_ones(&last.value)
                    || is_vector
                    || (is_ones(&last.value) && factor.operator == Operator::Dot))
        };
        let Some(Factor { operator, value: last }) = out.pop_if(joins) else {
            out.push(factor);
            continue;
        };
        let span = last.span.to(factor.value.span);
        let value = match &last.form {
            _ if !is_row_of_ones(&last) && !is_ones(&last) => Form::Call(&TIMES_ONES, vec![last]),
            Form::Negative(_) => Form::Negative(Box::new(Form::Call(&ONES_TIMES, vec![factor.value]).at(span))),
            _ => Form::Call(&ONES_TIMES, vec![factor.value]),
        };
        out.push(Factor { operator, value: value.at(span) });
    }
    out
}
