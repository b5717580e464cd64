//! Brackets and bars, and what may follow a factor: indices, transpositions, `_+` and method calls.

use super::{Parsed, Parser};
use crate::formula::read::builtins::{ABS, INNER, LENGTH, NEGATIVE_PART, NORM, POSITIVE_PART, VECTOR_NORM};
use crate::formula::read::source::Span;
use crate::formula::read::syntax::{Case, Comparison, Expr, Form, Index, IndexStyle, Name, Subscript};
use crate::formula::read::token::{
    CONDITION, Kind, Token, UNDERSCORE, closing, compares, find, kind_at, outermost, span_of, split, unbracketed,
};
use crate::text::{Error, text};

/// A vector has one index, and a matrix two.
const MAX_INDICES: usize = 2;

impl<'a> Parser<'a> {
    fn never_closed(&self, open: &Token) -> Error {
        let partner = match open.kind {
            Kind::Open('(') => ")",
            Kind::Open('[') => "]",
            Kind::Open('{') => "}",
            Kind::Open('⟨') => "⟩",
            _ => "|",
        };
        self.source.error(open.span, text!("This bracket is never closed."), text!("Add a “{}”.", partner))
    }

    /// Takes what stands inside the bracket just taken, and its partner.
    pub(super) fn content(&mut self) -> Result<&'a [Token], Error> {
        let rest = &self.tokens[self.at - 1..];
        let is_partner =
            |&close: &usize| matches!((&rest[0].kind, &rest[close].kind), (Kind::Open(a), Kind::Close(b)) if a == b);
        let close = closing(rest).filter(is_partner).ok_or_else(|| self.never_closed(&rest[0]))?;
        self.at += close;
        Ok(&rest[1..close])
    }

    /// A group, a vector or matrix, an inner product, or a function given by cases.
    pub(super) fn bracket(&mut self) -> Result<Form, Error> {
        let is_angle = self.tokens[self.at - 1].kind == Kind::Open('⟨');
        let content = self.content()?;
        self.nested(|parser| {
            if find(content, |kind| *kind == Kind::For).is_some() {
                return parser.comprehension(None, content);
            }
            if compares(content) && find(content, |kind| *kind == Kind::Comma).is_some() {
                return Ok(parser.cases(content)?.form);
            }
            let last_is_else =
                content.last().is_some_and(|last| matches!(last.kind, Kind::Else | Kind::Close(CONDITION)));
            if last_is_else
                || find(content, |kind| matches!(kind, Kind::Comma | Kind::Semicolon)).is_none() && !is_angle
            {
                return Ok(parser.part(content)?.form);
            }
            let mut rows = parser.rows(content)?;
            match &rows[..] {
                [pair] if is_angle && pair.len() == 2 => Ok(parser.meaning(&INNER, rows.remove(0), span_of(content))),
                _ if is_angle => {
                    let cause = text!("An inner product has two vectors.");
                    Err(parser.source.error(span_of(content), cause, text!("Write ⟨c, x⟩, or c'x.")))
                }
                _ => Ok(Form::Literal(rows)),
            }
        })
    }

    fn rows(&self, content: &[Token]) -> Result<Vec<Vec<Expr>>, Error> {
        let mut rows = Vec::new();
        for row in split(content, |kind| *kind == Kind::Semicolon) {
            let mut entries = split(row, |kind| *kind == Kind::Comma);
            // Python allows a comma after the last entry.
            if entries.len() > 1 {
                entries.pop_if(|last| last.is_empty());
            }
            rows.push(entries.into_iter().map(|entry| self.part(entry)).collect::<Result<_, _>>()?);
        }
        Ok(rows)
    }

    /// An absolute value, or with double bars a norm.
    pub(super) fn bars(&mut self) -> Result<Form, Error> {
        let first = self.at - 1;
        let open = &self.tokens[first];
        let inside = if open.kind == Kind::Bar {
            let outer = std::mem::replace(&mut self.in_bars, true);
            let inside = self.nested(Self::sum)?;
            self.in_bars = outer;
            match self.peek() {
                Some(Kind::Bar) => self.at += 1,
                None | Some(Kind::Close(_) | Kind::Relation(_)) => return Err(self.never_closed(open)),
                _ => return Err(self.unexpected()),
            }
            inside
        } else {
            let content = self.content()?;
            self.nested(|parser| parser.part(content))?
        };
        let is_doubled = |i: usize| {
            self.tokens[i].kind == Kind::Bar && self.tokens[i + 1].kind == Kind::Bar && !self.tokens[i + 1].spaced
        };
        let (builtin, arguments) = match inside.form {
            Form::Call(inner, arguments) if inner == &ABS && is_doubled(first) && is_doubled(self.at - 2) => {
                (&NORM, arguments)
            }
            _ => (if open.kind == Kind::Open('‖') { &NORM } else { &ABS }, vec![inside]),
        };
        self.norm_order(Form::Call(builtin, arguments), first)
    }

    /// Takes the order below a norm's bars. A PDF gives ‖x‖₂² as `‖x‖22`.
    fn norm_order(&mut self, bars: Form, first: usize) -> Result<Form, Error> {
        let Form::Call(builtin, mut arguments) = bars else { return Ok(bars) };
        let (next, span) = (self.tokens.get(self.at), self.here());
        let pasted = next.filter(|next| builtin == &NORM && !next.spaced).map(|next| (&next.kind, next.kind.digits()));
        let is_signed = matches!(kind_at(self.tokens, self.at + 2), Some(Kind::Plus | Kind::Minus));
        let order = match pasted {
            _ if self.peek() == Some(&UNDERSCORE) && !is_signed => {
                self.at += 1;
                let order = self.atom()?;
                if order.is_spelled("F") { Form::Number(2.0, "F".into()).at(order.span) } else { order }
            }
            Some((Kind::Infinity, _) | (_, Some("1"))) => self.atom()?,
            Some((_, Some(digits @ ("2" | "22")))) => {
                let is_split = kind_at(self.tokens, self.at + 1).and_then(Kind::digits) == Some("2");
                if digits == "2" && !is_split && kind_at(self.tokens, self.at + 1) != Some(&Kind::Caret) {
                    let cause = text!("A 2 after a norm may be its order or a square.");
                    return Err(self
                        .refuse(cause, text!("Write _2 or ^2."))
                        .with_fix(text!("Read it as the order"), self.source.replaced(span, "_2"))
                        .with_fix(text!("Read it as a power"), self.source.replaced(span, "^2")));
                }
                self.at += 1 + usize::from(is_split);
                arguments.push(Expr::whole_number(2, span));
                let norm = Form::Call(&VECTOR_NORM, arguments);
                if digits == "2" && !is_split {
                    return Ok(norm);
                }
                return Ok(Form::Power(Box::new(norm.at(self.since(first))), Box::new(Expr::whole_number(2, span))));
            }
            _ => return Ok(Form::Call(builtin, arguments)),
        };
        arguments.push(order);
        Ok(Form::Call(&VECTOR_NORM, arguments))
    }

    /// Each counts as a level of nesting, since it deepens the tree.
    pub(super) fn postfixes(&mut self, base: Expr, first: usize) -> Parsed {
        let form = match self.peek() {
            Some(Kind::Transpose) => {
                self.at += 1;
                Form::Transpose(Box::new(base))
            }
            Some(Kind::Method) => {
                self.at += 2;
                let Some(Kind::Function(builtin)) = kind_at(self.tokens, self.at - 1) else {
                    self.at -= 2;
                    return Err(self.unexpected());
                };
                self.call(builtin, Some(base))?
            }
            Some(Kind::Caret) if self.take_raised_plus() => Form::Call(&POSITIVE_PART, vec![base]),
            Some(&Kind::Index(style)) if matches!(kind_at(self.tokens, self.at + 1), Some(Kind::Open(_))) => {
                self.at += 2;
                let content = self.content()?;
                self.nested(|parser| parser.index(base, content, style))?
            }
            _ => return Ok(base),
        };
        let expression = form.at(self.since(first));
        let goes_on = matches!(self.peek(), Some(Kind::Transpose | Kind::Method | Kind::Index(_)));
        if goes_on { self.nested(|parser| parser.postfixes(expression, first)) } else { Ok(expression) }
    }

    /// Takes the `^+` of a positive part, and not that of `x^+2`.
    fn take_raised_plus(&mut self) -> bool {
        let length = match &self.tokens[self.at + 1..] {
            [
                Token { kind: Kind::Open('{'), .. },
                Token { kind: Kind::Plus, .. },
                Token { kind: Kind::Close(_), .. },
                ..,
            ] => 4,
            [Token { kind: Kind::Plus, .. }, rest @ ..]
                if rest.first().is_none_or(|next| !next.kind.starts_operand()) =>
            {
                2
            }
            _ => 0,
        };
        self.at += length;
        length > 0
    }

    fn index(&mut self, base: Expr, content: &[Token], style: IndexStyle) -> Result<Form, Error> {
        let is_letter = |token: &Token| matches!(token.kind, Kind::Name(_) | Kind::Defined(_));
        let items = match content {
            [Token { kind: Kind::Plus, .. }] => return Ok(Form::Call(&POSITIVE_PART, vec![base])),
            [Token { kind: Kind::Minus, .. }] => return Ok(Form::Call(&NEGATIVE_PART, vec![base])),
            // `ij` and `1j` are two indices. Whether `2j` is, only the array can tell.
            [row, column] if is_letter(row) || (row.kind.digits() == Some("1") && is_letter(column)) => {
                match column.kind {
                    Kind::Colon => vec![content],
                    _ => content.chunks(1).collect(),
                }
            }
            // The j of `x_{i1}` and `x_{ij}` may have been glued on.
            [row, Token { kind: Kind::Index(IndexStyle::Glued), .. }, _, column, _] => {
                vec![std::slice::from_ref(row), std::slice::from_ref(column)]
            }
            _ => split(content, |kind| *kind == Kind::Comma),
        };
        let outer = std::mem::replace(&mut self.indexed, base.name().cloned());
        let subscripts = items.into_iter().map(|item| self.subscript(item)).collect::<Result<Vec<_>, _>>()?;
        self.indexed = outer;
        let index = match base.form {
            // Python's `A[i][j]`.
            Form::Index(mut row) if style == IndexStyle::Square && matches!(row.subscripts[..], [Subscript::At(_)]) => {
                row.subscripts.extend(subscripts);
                row
            }
            _ => Box::new(Index { base, subscripts, style }),
        };
        if index.subscripts.len() > MAX_INDICES {
            let cause = text!("A name can have one index, or two.");
            return Err(self.source.error(span_of(content), cause, text!("Use several matrices.")));
        }
        Ok(Form::Index(index))
    }

    fn subscript(&self, tokens: &[Token]) -> Result<Subscript, Error> {
        let end = |tokens: &[Token]| (!tokens.is_empty()).then(|| self.part(tokens)).transpose();
        match split(tokens, |kind| *kind == Kind::Colon)[..] {
            [from, to] => Ok(Subscript::Slice(end(from)?, end(to)?)),
            _ => Ok(Subscript::At(self.part(tokens)?)),
        }
    }

    /// A word such as `to`, outside its place. Only MATLAB's `end` has a meaning there.
    pub(super) fn grammar_word(&self, word: &str, span: Span) -> Result<Form, Error> {
        Ok(match &self.indexed {
            Some(array) if word == "end" => Form::Call(&LENGTH, vec![Expr::named(array.clone())]),
            _ => Form::Name(Name::new(word, span)),
        })
    }

    /// A chain of comparisons, or several joined by `and`.
    pub(super) fn conditions(&self, tokens: &[Token]) -> Result<Vec<Comparison>, Error> {
        let mut conditions = Vec::new();
        for chain in split(unbracketed(tokens).unwrap_or(tokens), |kind| *kind == Kind::And) {
            let chain = unbracketed(chain).unwrap_or(chain);
            let sides = split(chain, |kind| matches!(kind, Kind::Relation(_)));
            if sides.len() < 2 {
                let cause = text!("A condition must compare two values.");
                return Err(self.source.error(
                    span_of(tokens),
                    cause,
                    text!("Write, for example, “x^2 if x <= 0 else x”."),
                ));
            }
            let relation = |(_, token): (usize, &Token)| {
                if let Kind::Relation(relation) = token.kind { Some(relation) } else { None }
            };
            for (pair, relation) in sides.windows(2).zip(outermost(chain).filter_map(relation)) {
                conditions.push(Comparison { left: self.part(pair[0])?, relation, right: self.part(pair[1])? });
            }
        }
        Ok(conditions)
    }

    /// Values and conditions by turns, whichever comes first: `a if c else b`, `if c then a else b`, `c, a, b`.
    pub(super) fn cases(&self, tokens: &[Token]) -> Parsed {
        let separates = |kind: &Kind| {
            matches!(kind, Kind::Comma | Kind::Semicolon | Kind::Colon | Kind::If | Kind::For | Kind::Then | Kind::Else)
        };
        let parts: Vec<&[Token]> = split(tokens, separates).into_iter().filter(|part| !part.is_empty()).collect();
        let is_condition = |part: &[Token]| {
            part[0].kind == Kind::Open(CONDITION) || compares(part) || unbracketed(part).is_some_and(compares)
        };
        let unpaired = || {
            let cause = text!("Each case needs a value and a condition. Only the last may have no condition.");
            self.source.error(span_of(tokens), cause, text!("Write, for example, “x^2 if x <= 0 else x”."))
        };
        let mut cases = Vec::new();
        for pair in parts.chunks(2) {
            let (value, condition) = match *pair {
                [value] if !is_condition(value) && !cases.is_empty() => (value, None),
                [first, second] if is_condition(first) != is_condition(second) => {
                    if is_condition(first) {
                        (second, Some(first))
                    } else {
                        (first, Some(second))
                    }
                }
                _ => return Err(unpaired()),
            };
            let conditions = condition.map(|condition| self.conditions(condition)).transpose()?.unwrap_or_default();
            cases.push(Case { value: self.part(value)?, conditions });
        }
        if cases.len() < 2 {
            return Err(unpaired());
        }
        Ok(Form::Cases(cases).at(span_of(tokens)))
    }
}
