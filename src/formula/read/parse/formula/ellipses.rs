//! `x1 + … + xn` and `x1, …, xn >= 0`, where the general term is found by comparing the first with the last.

use super::Parser;
use crate::formula::read::builtins::Reduction;
use crate::formula::read::source::{Source, Span};
use crate::formula::read::syntax::{Form, Iterated, Term};
use crate::formula::read::token::{EQUALS, Kind, QUANTIFIER, Token};
use crate::text::{Error, text};

pub fn unclear(source: &Source, span: Span) -> Error {
    source.error(
        span,
        text!("It is not clear what these dots leave out."),
        text!("Write a sum, as in sum_{i=1}^4 x_i."),
    )
}

/// The general term between two, with its index and range as the tokens of a quantifier.
struct Pattern {
    general: Vec<Token>,
    quantifier: Vec<Token>,
    first: i64,
}

impl Pattern {
    /// The two must differ only in one whole number, which in `last` may be a name.
    fn between(first: &[Token], last: &[Token]) -> Option<Self> {
        let differs = |(a, b): &(&Token, &Token)| {
            a.kind != b.kind && !matches!((&a.kind, &b.kind), (Kind::Index(_), Kind::Index(_)))
        };
        let (from, to) = first.iter().zip(last).find(differs).filter(|_| first.len() == last.len())?;
        if first.iter().zip(last).filter(differs).any(|(a, b)| a.kind != from.kind || !same_value(b, to)) {
            return None;
        }
        let is_free = |letter: &&str| first.iter().all(|token| token.kind != Kind::Defined((*letter).into()));
        let index = Kind::Defined(["i", "j", "k"].into_iter().find(is_free)?.into());
        let general = first
            .iter()
            .zip(last)
            .map(|pair| if differs(&pair) { Token { kind: index.clone(), ..*pair.0 } } else { pair.0.clone() });
        let general = general.collect();
        let quantifier =
            vec![from.beside(index), from.beside(EQUALS), from.clone(), from.beside(Kind::Ellipsis), to.clone()];
        Some(Self { general, quantifier, first: from.kind.digits()?.parse().ok()? })
    }
}

fn same_value(a: &Token, b: &Token) -> bool {
    match (&a.kind, &b.kind) {
        (Kind::Name(a) | Kind::Defined(a), Kind::Name(b) | Kind::Defined(b)) => a == b,
        (a, b) => a == b,
    }
}

/// Whether the term `before` the first of a pattern shows that its index does not go up by 1.
fn skips(before: &[Token], first: &[Token], pattern: &Pattern) -> bool {
    Pattern::between(before, first).is_some_and(|earlier| earlier.first != pattern.first - 1)
}

impl Parser<'_> {
    /// Reads from the dots of a sum, and puts the whole series in place of the last of `terms`.
    /// The `starts` are where the last two of those began.
    pub(super) fn series(&mut self, terms: &mut Vec<Term>, starts: [Option<usize>; 2]) -> Result<(), Error> {
        let (dots, sign) = (self.at, &self.tokens[self.at - 1].kind);
        let refusal = unclear(self.source, self.here());
        self.at += 1;
        let (true, Some(start), Some(first)) = (self.take(sign), starts[1], terms.pop()) else { return Err(refusal) };
        let last = self.product(false)?;
        let typed = &self.tokens[start..dots - 1];
        let before = starts[0].map_or(&[][..], |before| &self.tokens[before..start - 1]);
        let pattern = Pattern::between(typed, &self.tokens[dots + 2..self.at]);
        let alternates = first.subtracted != (*sign == Kind::Minus)
            || (!before.is_empty()
                && Pattern::between(before, typed).is_some()
                && terms.last().is_some_and(|term| term.subtracted != first.subtracted)
                && terms.len() > 1);
        let Some(pattern) = pattern.filter(|pattern| !alternates && !skips(before, typed, pattern)) else {
            return Err(refusal);
        };
        let (family, body) = (self.family(&pattern.quantifier, None)?, self.part(&pattern.general)?);
        let span = first.value.span.to(last.span);
        let series = Iterated { reduction: Some(Reduction::Sum), family, body, ends: Some([first.value, last]) };
        terms.push(Term { subtracted: first.subtracted, value: Form::Iterated(Box::new(series)).at(span) });
        Ok(())
    }
}

/// Rewrites the items `x1`, `…`, `xn >= 0` as `xi >= 0` and a quantifier.
pub fn fold_ellipses(items: Vec<Vec<Token>>) -> Vec<Vec<Token>> {
    let mut out: Vec<Vec<Token>> = Vec::with_capacity(items.len());
    for item in items {
        let pattern = match &out[..] {
            [earlier @ .., first, dots] if matches!(dots[..], [Token { kind: Kind::Ellipsis, .. }]) => {
                let pattern = item.get(..first.len()).and_then(|last| Pattern::between(first, last));
                pattern.filter(|pattern| earlier.last().is_none_or(|before| !skips(before, first, pattern)))
            }
            _ => None,
        };
        let Some(Pattern { general, quantifier, .. }) = pattern else {
            out.push(item);
            continue;
        };
        out.truncate(out.len() - 2);
        out.push([&general, &item[general.len()..]].concat());
        let [open, close] = [Kind::Open(QUANTIFIER), Kind::Close(QUANTIFIER)].map(|kind| vec![item[0].beside(kind)]);
        out.push([open, quantifier, close].concat());
    }
    out
}
