//! Indices with their ranges, and the sums, products and maxima over them.

use super::{Parsed, Parser};
use crate::formula::read::builtins::{Builtin, Meaning, Reduction};
use crate::formula::read::source::Span;
use crate::formula::read::spelling::is_among;
use crate::formula::read::syntax::{Binder, Expr, Family, Form, Iterated, Name, Range, Relation, Term};
use crate::formula::read::token::{
    CONDITION, EQUALS, Kind, Token, UNDERSCORE, compares, find, inside, kind_at, outermost, span_of, split, unbracketed,
};
use crate::text::{Error, text};

/// More indices than this in one family are surely a mistake.
const MAX_BINDERS: usize = 6;

/// Whether `tokens` begins with a ∑ or its like, with an index below it.
pub fn begins_iterated(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Kind::Function(builtin), .. }, Token { kind: UNDERSCORE, .. }, ..]
        if matches!(builtin.meaning, Meaning::Reduce(_)))
}

fn name(token: &Token) -> Option<Name> {
    if let Kind::Name(name) | Kind::Defined(name) = &token.kind { Some(Name::new(name, token.span)) } else { None }
}

fn only_name(tokens: &[Token]) -> Option<Name> {
    if let [only] = tokens { name(only) } else { None }
}

fn shifted(expression: Expr, by: i64) -> Expr {
    let span = expression.span;
    match expression.number() {
        _ if by == 0 => expression,
        Some(value) if value.fract() == 0.0 && (1.0..1e15).contains(&(value + 1.0 + by as f64)) => {
            Expr::whole_number(value as i64 + by, span)
        }
        _ => {
            let shift = Term { subtracted: by < 0, value: Expr::whole_number(by.abs(), span) };
            match expression.form {
                Form::Sum(mut terms) => {
                    terms.push(shift);
                    Form::Sum(terms).at(span)
                }
                _ => Form::Sum(vec![Term { subtracted: false, value: expression }, shift]).at(span),
            }
        }
    }
}

fn steps(first: Expr, last: Expr, step: Option<Expr>) -> Range {
    Range::Steps { first: Box::new(first), last: Box::new(last), step: step.map(Box::new) }
}

/// Whether `segment` goes on with the list of values that `before` ended.
fn goes_on_with_list(before: &[Token], segment: &[Token]) -> bool {
    !compares(segment)
        && (before.last().is_some_and(|last| last.kind == Kind::Ellipsis)
            || segment
                .first()
                .is_some_and(|first| matches!(first.kind, Kind::Ellipsis | Kind::Number(_) | Kind::Minus)))
}

impl Parser<'_> {
    fn unclear_range(&self, span: Span) -> Error {
        self.source.error(span, text!("This is no range of an index."), text!("Write, for example, “i = 1, ..., 4”."))
    }

    /// Reads `i = 1, …, n`, `i, j in 1:3`, `1 <= i < j <= n` or `i in range(n) if i != j`. The `upper` end is that above a ∑.
    pub(super) fn family(&self, tokens: &[Token], upper: Option<&Expr>) -> Result<Family, Error> {
        let separates = |kind: &Kind| matches!(kind, Kind::Comma | Kind::And | Kind::For | Kind::If | Kind::Semicolon);
        let segments = split(tokens, separates);
        let (mut family, mut waiting) = (Family::default(), Vec::new());
        // Where the present segment begins.
        let (mut i, mut start) = (0, 0);
        while let Some(&segment) = segments.get(i) {
            let mut end = start + segment.len();
            i += 1;
            let is_new = |name: &Name| family.binders.iter().all(|binder| binder.name.spelling != name.spelling);
            let index = segment.first().and_then(name).filter(is_new);
            if let Some(index) = index.filter(|_| matches!(kind_at(segment, 1), Some(&EQUALS | Kind::In))) {
                while segments.get(i).is_some_and(|next| goes_on_with_list(segments[i - 1], next)) {
                    (end, i) = (end + 1 + segments[i].len(), i + 1);
                }
                let range = self.range(&tokens[start + 2..end], upper, span_of(segment))?;
                waiting.push(index);
                family.binders.extend(waiting.drain(..).map(|name| Binder::new(name, range.clone())));
            } else if compares(segment) || kind_at(segment, 0) == Some(&Kind::Open(CONDITION)) {
                family.binders.extend(waiting.drain(..).map(|name| Binder::new(name, Range::Implied)));
                self.bind_by_comparison(segment, &mut family)?;
            } else {
                let names: Option<Vec<Name>> = segment.iter().map(name).collect();
                waiting.extend(names.ok_or_else(|| self.unclear_range(span_of(segment)))?);
            }
            start = end + 1;
        }
        let range = upper.map_or(Range::Implied, |last| steps(Expr::whole_number(1, last.span), last.clone(), None));
        family.binders.extend(waiting.into_iter().map(|name| Binder::new(name, range.clone())));
        if !(1..=MAX_BINDERS).contains(&family.binders.len()) {
            return Err(self.unclear_range(if tokens.is_empty() { self.near } else { span_of(tokens) }));
        }
        Ok(family)
    }

    /// `1 <= i <= n` gives i its range, `j != i` introduces j, and `i < j` introduces both.
    fn bind_by_comparison(&self, segment: &[Token], family: &mut Family) -> Result<(), Error> {
        let mut conditions = self.conditions(segment)?;
        let sides = split(segment, Kind::relates);
        let is_rising =
            conditions.iter().all(|condition| matches!(condition.relation, Relation::AtMost | Relation::Less));
        let is_new = |name: &Name| family.binders.iter().all(|binder| binder.name.spelling != name.spelling);
        let middle: Option<Vec<Name>> =
            sides.get(1..sides.len() - 1).unwrap_or_default().iter().map(|side| only_name(side)).collect();
        if let Some(middle) = middle.filter(|middle| is_rising && !middle.is_empty() && middle.iter().all(is_new)) {
            let (low, high) = (conditions.remove(0), conditions.remove(conditions.len() - 1));
            let first = shifted(low.left, i64::from(low.relation == Relation::Less));
            let last = shifted(high.right, -i64::from(high.relation == Relation::Less));
            family
                .binders
                .extend(middle.into_iter().map(|name| Binder::new(name, steps(first.clone(), last.clone(), None))));
        } else if let [left, right] = sides[..]
            && let Some(left) = only_name(left).filter(is_new)
        {
            let is_next = |right: &Name| matches!((&*left.spelling, &*right.spelling), ("i", "j") | ("j", "k"));
            let right = only_name(right).filter(|right| is_new(right) && is_next(right));
            family.binders.extend([left].into_iter().chain(right).map(|name| Binder::new(name, Range::Implied)));
        }
        family.conditions.extend(conditions);
        Ok(())
    }

    fn range(&self, tokens: &[Token], upper: Option<&Expr>, place: Span) -> Result<Range, Error> {
        let parts = |parts: Vec<&[Token]>| -> Result<Vec<Expr>, Error> {
            parts.into_iter().filter(|part| !part.is_empty()).map(|part| self.part(part)).collect()
        };
        if let [word, arguments @ ..] = tokens
            && word.is_word("range arange")
            && let Some(arguments) = unbracketed(arguments)
        {
            return match &parts(split(arguments, |kind| *kind == Kind::Comma))?[..] {
                [end] => Ok(steps(Expr::whole_number(0, place), shifted(end.clone(), -1), None)),
                [first, end] => Ok(steps(first.clone(), shifted(end.clone(), -1), None)),
                [first, end, step] if step.number().is_some() => {
                    Ok(steps(first.clone(), shifted(end.clone(), -1), Some(step.clone())))
                }
                _ => Err(self.unclear_range(place)),
            };
        }
        let listed = unbracketed(tokens).unwrap_or(tokens);
        let is_dots = |kind: &Kind| matches!(kind, Kind::Ellipsis | Kind::Colon | Kind::Word(_));
        let mut values = parts(split(listed, |kind| *kind == Kind::Comma || is_dots(kind)))?;
        let (Some(last), dots) = (values.pop(), find(listed, is_dots).map(|i| &listed[i].kind)) else {
            return Err(self.unclear_range(place));
        };
        Ok(match (dots, &values[..], upper) {
            (None, [], Some(upper)) => steps(last, upper.clone(), None),
            // `[n]` is 1, …, n.
            (None, [], None) if listed.len() < tokens.len() && tokens[0].kind == Kind::Open('[') => {
                steps(Expr::whole_number(1, place), last, None)
            }
            (None, [], None) => Range::Over(Box::new(last)),
            (None, ..) => Range::Over(Box::new(Form::Literal(vec![[values, vec![last]].concat()]).at(place))),
            (Some(_), [first], _) => steps(first.clone(), last, None),
            (Some(Kind::Colon), [first, step], _) => steps(first.clone(), last, Some(step.clone())),
            (Some(Kind::Ellipsis), [first, second, ..], _) => {
                let step = second.number().zip(first.number()).map(|(second, first)| second - first);
                let step = step.filter(|step| step.fract() == 0.0).ok_or_else(|| self.unclear_range(place))?;
                steps(first.clone(), last, (step != 1.0).then(|| Expr::whole_number(step as i64, second.span)))
            }
            _ => return Err(self.unclear_range(place)),
        })
    }

    /// Reads from the underscore of `sum_{i=1}^n x_i`.
    pub(super) fn iterated(&mut self, reduction: Reduction) -> Result<Form, Error> {
        let below = inside(self.tokens, self.at + 1).ok_or_else(|| self.unclear_range(self.here()))?;
        self.at += below.len() + 3;
        let upper = if self.take(&Kind::Caret) { Some(self.atom()?) } else { None };
        let family = self.family(below, upper.as_ref())?;
        let body = self.summand(&family)?;
        Ok(Form::Iterated(Box::new(Iterated { reduction: Some(reduction), family, body, ends: None })))
    }

    /// Whether the `sum` at `name` is the sign ∑ and no call: in `∑ (x_i - 1)^2`, the square is inside it.
    pub(super) fn is_sign(&self, name: usize) -> bool {
        let is_spelled_out = self.source.chars[self.tokens[name].span.start].is_ascii_alphabetic();
        let is_list = |kind: &Kind| matches!(kind, Kind::Comma | Kind::For) || kind.relates();
        match inside(self.tokens, self.at) {
            Some(content) => (!is_spelled_out || self.tokens[self.at].spaced) && find(content, is_list).is_none(),
            None => self.peek().is_some_and(|next| next.starts_operand() || *next == Kind::Bar),
        }
    }

    /// Reads what follows a ∑ with nothing below it. If that has one index, the sum runs over it.
    pub(super) fn bare_iterated(&mut self, builtin: &'static Builtin, reduction: Reduction) -> Result<Form, Error> {
        let (first, body) = (self.at, self.product(true)?);
        let is_index = |token: &&Token| matches!(&token.kind, Kind::Defined(name) if is_among(name, "i j k"));
        let read = &self.tokens[first..self.at];
        let subscripts =
            (0..read.len()).filter(|&i| matches!(read[i].kind, Kind::Index(_))).filter_map(|i| inside(read, i + 1));
        let mut indices: Vec<Name> = subscripts.flatten().filter(is_index).filter_map(name).collect();
        indices.dedup_by(|a, b| a.spelling == b.spelling);
        let [index] = &indices[..] else { return Ok(Form::Call(builtin, vec![body])) };
        let family = Family { binders: vec![Binder::new(index.clone(), Range::Implied)], conditions: Vec::new() };
        Ok(Form::Iterated(Box::new(Iterated { reduction: Some(reduction), family, body, ends: None })))
    }

    /// A product, and with it the terms that follow for as long as they use the index.
    fn summand(&mut self, family: &Family) -> Parsed {
        let first = self.at;
        let mut terms = vec![Term { subtracted: false, value: self.product(true)? }];
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek()
            && self.next_term_uses(family)
        {
            self.at += 1;
            terms.push(Term { subtracted: *sign == Kind::Minus, value: self.product(true)? });
        }
        if terms.len() == 1 {
            return Ok(terms.remove(0).value);
        }
        let span = self.since(first);
        self.source.note(text!(
            "All of “{}” is read as inside the sum, since each term has its index.",
            self.source.excerpt(span)
        ));
        Ok(Form::Sum(terms).at(span))
    }

    fn next_term_uses(&self, family: &Family) -> bool {
        let rest = &self.tokens[self.at + 1..];
        let ends = |&(i, token): &(usize, &Token)| match token.kind {
            Kind::Plus | Kind::Minus => i > 0 && rest[i - 1].kind.ends_operand(),
            Kind::Bar => self.in_bars,
            _ => false,
        };
        let term = &rest[..outermost(rest).find(ends).map_or(rest.len(), |(i, _)| i)];
        let is_index = |token: &Token| {
            name(token).is_some_and(|name| family.binders.iter().any(|binder| binder.name.spelling == name.spelling))
        };
        let has_own_sum = (0..term.len()).any(|i| begins_iterated(&term[i..]) || term[i].kind.relates());
        term.iter().any(is_index) && !has_own_sum
    }

    /// `body for i in …`, as Python has it.
    pub(super) fn comprehension(&self, reduction: Option<Reduction>, content: &[Token]) -> Result<Form, Error> {
        let (body, family) = content.split_at(find(content, |kind| *kind == Kind::For).unwrap_or(0));
        let iterated = Iterated { reduction, family: self.family(family, None)?, body: self.part(body)?, ends: None };
        Ok(Form::Iterated(Box::new(iterated)))
    }

    /// `sum(x_i for i in …)`, `sum(x_i, i = 1..n)`, `sum(i = 1..n, x_i)` or `sum(i = 1..n) x_i`, if it is one of these.
    pub(super) fn iterated_call(&mut self, reduction: Reduction, content: &[Token]) -> Result<Option<Form>, Error> {
        let listed = unbracketed(content).filter(|_| content[0].kind == Kind::Open('[')).unwrap_or(content);
        if find(listed, |kind| *kind == Kind::For).is_some() {
            return self.comprehension(Some(reduction), listed).map(Some);
        }
        let segments = split(content, |kind| *kind == Kind::Comma);
        let binds = |segment: &&[Token]| {
            segment.first().and_then(name).is_some() && matches!(kind_at(segment, 1), Some(&EQUALS | Kind::In))
        };
        let (family, body) = match (segments.iter().position(binds), &segments[..]) {
            (None, _) => return Ok(None),
            (Some(0), [.., before, last])
                if !binds(last)
                    && before.last().is_some_and(|end| end.kind != Kind::Ellipsis)
                    && !last.iter().all(|token| token.kind.digits().is_some()) =>
            {
                (self.family(&content[..content.len() - last.len() - 1], None)?, self.part(last)?)
            }
            (Some(0), _) => {
                let family = self.family(content, None)?;
                let body = self.summand(&family)?;
                (family, body)
            }
            (Some(_), _) => (self.family(&content[segments[0].len() + 1..], None)?, self.part(segments[0])?),
        };
        Ok(Some(Form::Iterated(Box::new(Iterated { reduction: Some(reduction), family, body, ends: None }))))
    }
}
