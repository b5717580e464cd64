//! Constraints: chains, lists of variables and intervals, each taken apart into single comparisons.

use super::parser::parse as formula;
use super::source::{Source, Span};
use super::syntax::{Expr, Relation};
use super::token::{Kind, Token, outermost, span_of, split};
use crate::text::{Error, text};

pub struct Compared {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
    pub typed: String,
}

/// Sides, with one relation between each two.
struct Chain<'a> {
    sides: Vec<&'a [Token]>,
    relations: Vec<Relation>,
    span: Span,
}

fn is_variable(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Kind::Variable(_), .. }])
}

fn has_variable(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| matches!(token.kind, Kind::Variable(_)))
}

fn is_infinite(tokens: &[Token]) -> bool {
    matches!(
        tokens,
        [Token { kind: Kind::Infinity, .. }]
            | [Token { kind: Kind::Plus | Kind::Minus, .. }, Token { kind: Kind::Infinity, .. }]
    )
}

/// Whether the item is `x in R` or `x in R^2`, which constrains nothing.
pub fn says_real(item: &[Token]) -> bool {
    item.windows(2).any(|pair| pair[0].kind == Kind::In && matches!(&pair[1].kind, Kind::Word(word) if word == "R"))
}

/// The two ends of `[a, b]`, which follows the `in` at `sign`.
pub fn interval<'a>(source: &Source, tokens: &'a [Token], sign: Span) -> Result<[&'a [Token]; 2], Error> {
    if let [Token { kind: Kind::Open(_), .. }, inside @ .., Token { kind: Kind::Close(_), .. }] = tokens
        && let [low, high] = split(inside, |kind| matches!(kind, Kind::Comma | Kind::Semicolon))[..]
    {
        return Ok([low, high]);
    }
    Err(source.error(sign, text!("An interval must follow."), text!("Write “in [0, 1]”.")))
}

impl<'a> Chain<'a> {
    fn new(source: &Source, item: &'a [Token]) -> Result<Self, Error> {
        let span = span_of(item);
        if let Some((i, sign)) = outermost(item).find(|(_, token)| token.kind == Kind::In) {
            if item[i + 1..]
                .first()
                .is_some_and(|open| open.kind == Kind::Open('{') || source.text(open.span).contains('{'))
            {
                let cause = text!("A variable cannot be confined to a few values.");
                return Err(source.error(span, cause, text!("Give it an interval, as in “x in [0, 1]”.")));
            }
            let [low, high] = interval(source, &item[i + 1..], sign.span)?;
            return Ok(Self { sides: vec![low, &item[..i], high], relations: vec![Relation::AtMost; 2], span });
        }
        let relation =
            |(_, token): (usize, &Token)| if let Kind::Relation(relation) = token.kind { Some(relation) } else { None };
        let chain =
            Self { sides: split(item, Kind::relates), relations: outermost(item).filter_map(relation).collect(), span };
        if chain.relations.is_empty() {
            formula(source, item, span)?;
            let mend = text!("Write, for example, “{} <= 1”.", source.excerpt(span));
            return Err(source.error(span, text!("This constraint compares nothing."), mend));
        }
        // In `x <= 2 y <= 3` a line end may have been lost.
        let gap = |side: &&[Token]| {
            side.windows(2).any(|pair| pair[0].kind.ends_operand() && pair[1].spaced && pair[1].kind.starts_operand())
        };
        let run_together = has_variable(chain.sides[0]) && chain.sides[1..chain.relations.len()].iter().any(gap);
        if run_together
            || [Relation::AtMost, Relation::AtLeast].iter().all(|relation| chain.relations.contains(relation))
        {
            let cause = text!("This may be one chain of comparisons, or several constraints run together.");
            return Err(source.error(span, cause, text!("Separate constraints with commas, and write * in products.")));
        }
        Ok(chain)
    }

    /// Whether it is a single comparison of a variable, on side `side`, with a constant.
    fn bounds(&self, side: usize) -> bool {
        self.sides.len() == 2 && is_variable(self.sides[side]) && !has_variable(self.sides[1 - side])
    }

    fn push_onto(&self, source: &Source, out: &mut Vec<Compared>) -> Result<(), Error> {
        for (pair, &relation) in self.sides.windows(2).zip(&self.relations) {
            let (smaller, larger) = if relation == Relation::AtLeast { (pair[1], pair[0]) } else { (pair[0], pair[1]) };
            let negative = |side: &[Token]| side[0].kind == Kind::Minus;
            let vacuous = (is_infinite(smaller) && negative(smaller)) || (is_infinite(larger) && !negative(larger));
            if vacuous && relation != Relation::Equal {
                continue;
            }
            let start = Span { end: self.span.start, ..self.span };
            let (left, right) = (formula(source, pair[0], start)?, formula(source, pair[1], self.span)?);
            let sign = match relation {
                Relation::AtMost => "≤",
                Relation::AtLeast => "≥",
                Relation::Equal => "=",
            };
            let typed = format!("{} {sign} {}", source.excerpt(span_of(pair[0])), source.excerpt(span_of(pair[1])));
            out.push(Compared { left, relation, right, typed });
        }
        Ok(())
    }
}

/// Reads the items of one line.
pub fn parse(source: &Source, items: &[Vec<Token>], out: &mut Vec<Compared>) -> Result<(), Error> {
    let mut rest = items;
    while !rest.is_empty() {
        // Bare variables share the comparison that ends their list: `x, y >= 0`.
        let listed = rest.iter().take_while(|item| is_variable(item)).count().min(rest.len() - 1);
        let (before, item, after) = (&rest[..listed], &rest[listed], &rest[listed + 1..]);
        rest = after;
        if says_real(item) {
            if item.iter().any(|token| matches!(token.kind, Kind::Subscript(_) | Kind::Plus)) {
                let cause = text!("This set is not known.");
                return Err(source.error(span_of(item), cause, text!("Write the bounds out, as in “x, y >= 0”.")));
            }
            continue;
        }
        let mut chain = Chain::new(source, item)?;
        let slot = usize::from(item.iter().any(|token| token.kind == Kind::In));
        if let (Some(first), false) = (before.first(), is_variable(chain.sides[slot])) {
            return Chain::new(source, first).map(drop);
        }
        let mut subjects: Vec<&[Token]> = before.iter().map(Vec::as_slice).chain([chain.sides[slot]]).collect();
        let slot = if listed == 0 && chain.bounds(1) {
            extend_list(source, &mut chain, &mut subjects, &mut rest)?
        } else {
            slot
        };
        for subject in subjects {
            chain.sides[slot] = subject;
            chain.push_onto(source, out)?;
        }
    }
    Ok(())
}

/// Takes the rest of `0 <= x, y` or `0 <= x, y, z <= 1`, and returns the side on which the variables stand.
fn extend_list<'a>(
    source: &Source,
    chain: &mut Chain<'a>,
    subjects: &mut Vec<&'a [Token]>,
    rest: &mut &'a [Vec<Token>],
) -> Result<usize, Error> {
    let listed = rest.iter().take_while(|item| is_variable(item)).count();
    *subjects = [chain.sides[1]].into_iter().chain(rest[..listed].iter().map(Vec::as_slice)).collect();
    *rest = &rest[listed..];
    let closes = |end: &Chain| end.bounds(0) && end.relations == chain.relations && end.relations[0] != Relation::Equal;
    if let Some(end) = rest.first().and_then(|item| Chain::new(source, item).ok()).filter(closes)
        && end.sides[0][0].kind != chain.sides[1][0].kind
    {
        if listed == 0 {
            let cause = text!("This may bound both variables on both sides, or each on one side.");
            let mend = text!("Write “x, y in [0, 1]” for the first, or use a semicolon for the second.");
            return Err(source.error(chain.span.to(end.span), cause, mend));
        }
        subjects.push(end.sides[0]);
        chain.sides.push(end.sides[1]);
        chain.relations.push(end.relations[0]);
        *rest = &rest[1..];
    }
    Ok(1)
}
