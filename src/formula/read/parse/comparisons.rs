//! Constraints: chains, lists of variables and intervals, each taken apart into single comparisons.

use super::declarations::{DISCRETE, UNRESTRICTED};
use super::lines::unwrap_conditions;
use super::quantifiers::is_quantifier;
use super::vocabulary::Role;
use super::{Statements, formula};
use crate::formula::read::source::{Source, Span};
use crate::formula::read::spelling::is_among;
use crate::formula::read::syntax::{Comparison, Constraint, Family, Relation};
use crate::formula::read::token::{
    Kind, Token, closing, compares, find, kind_at, outermost, span_of, split, unbracketed,
};
use crate::text::{Error, text};

/// Sides, with one relation between each two.
struct Chain<'a> {
    sides: Vec<&'a [Token]>,
    relations: Vec<Relation>,
    span: Span,
    /// The n of `in [0, 1]^n`.
    dimensions: &'a [Token],
}

/// Whether it is one name, perhaps with indices.
fn is_variable(tokens: &[Token]) -> bool {
    match tokens {
        [Token { kind: Kind::Name(_), .. }] => true,
        [Token { kind: Kind::Name(_), .. }, Token { kind: Kind::Index(_), .. }, indices @ ..] => {
            unbracketed(indices).is_some()
        }
        _ => false,
    }
}

fn has_variable(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| matches!(token.kind, Kind::Name(_)))
}

fn is_infinite(tokens: &[Token]) -> bool {
    matches!(
        tokens,
        [Token { kind: Kind::Infinity, .. }]
            | [Token { kind: Kind::Plus | Kind::Minus, .. }, Token { kind: Kind::Infinity, .. }]
    )
}

/// The word that ends an item such as `x free`.
fn attribute(item: &[Token]) -> Option<&str> {
    match item {
        [variable @ .., Token { kind: Kind::Name(word), spaced: true, .. }] if is_variable(variable) => Some(word),
        _ => None,
    }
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

impl Chain<'_> {
    /// Whether it is a single comparison of a variable, on side `side`, with a constant.
    fn bounds(&self, side: usize) -> bool {
        self.sides.len() == 2 && is_variable(self.sides[side]) && !has_variable(self.sides[1 - side])
    }
}

impl Statements<'_> {
    /// Reads the items of one line.
    pub(super) fn constrain(&mut self, mut items: Vec<Vec<Token>>) -> Result<(), Error> {
        items.iter_mut().for_each(unwrap_conditions);
        let items = formula::fold_ellipses(items);
        let mut families = Vec::new();
        for (position, item) in items.iter().enumerate().filter(|(_, item)| is_quantifier(item)) {
            families.push((position, formula::family(self.source, &item[1..item.len() - 1], span_of(item))?));
        }
        let mut position = 0;
        while position < items.len() {
            let length = items[position..].iter().take_while(|item| !is_quantifier(item)).count();
            let first = self.problem.constraints.len();
            let mut rest = &items[position..position + length];
            while !rest.is_empty() {
                self.list(&mut rest)?;
            }
            // Each is offered the quantifiers that follow it, and then those before it. It keeps the ones it uses.
            let (before, after) = families.split_at(families.partition_point(|(other, _)| *other < position));
            let mut offered = Family::default();
            for (_, family) in after.iter().chain(before.iter().rev()) {
                for binder in &family.binders {
                    if offered.binders.iter().all(|known| known.name.spelling != binder.name.spelling) {
                        offered.binders.push(binder.clone());
                    }
                }
            }
            let next = after.iter().enumerate().take_while(|(i, (other, _))| *other == position + length + i);
            let own = next.map(|(_, family)| family).chain(before.last().filter(|_| after.is_empty()));
            offered.conditions = own.flat_map(|(_, family)| family.conditions.clone()).collect();
            self.problem.constraints[first..].iter_mut().for_each(|constraint| constraint.family = offered.clone());
            position += length + 1;
        }
        Ok(())
    }

    /// Reads one comparison from the front of `rest`, with the bare variables that share it: `x, y >= 0`.
    fn list(&mut self, rest: &mut &[Vec<Token>]) -> Result<(), Error> {
        let listed = rest.iter().take_while(|item| is_variable(item)).count().min(rest.len() - 1);
        let (before, item) = (&rest[..listed], &rest[listed]);
        *rest = &rest[listed + 1..];
        let membership = find(item, |kind| *kind == Kind::In);
        if let Some(i) = membership.filter(|&i| kind_at(item, i + 1) == Some(&Kind::Reals)) {
            for subject in before.iter().map(Vec::as_slice).chain([&item[..i]]) {
                self.belong(subject, &item[i + 2..], span_of(item))?;
            }
            return Ok(());
        }
        match attribute(item) {
            Some(word) if is_among(word, UNRESTRICTED) => return Ok(()),
            Some(word) if is_among(word, DISCRETE) => return Err(self.not_continuous(span_of(item))),
            _ => {}
        }
        let mut chain = self.chain(item)?;
        let mut slot = usize::from(membership.is_some());
        if let (Some(first), false) = (before.first(), is_variable(chain.sides[slot])) {
            return self.chain(first).map(drop);
        }
        let mut subjects: Vec<&[Token]> = before.iter().map(Vec::as_slice).chain([chain.sides[slot]]).collect();
        if listed == 0 && chain.bounds(1) {
            subjects = self.extend_list(&mut chain, rest)?;
            slot = 1;
        }
        for subject in subjects {
            if !chain.dimensions.is_empty() {
                let dimensions =
                    self.dimensions(unbracketed(chain.dimensions).unwrap_or(chain.dimensions), chain.span)?;
                self.give_dimensions(&formula::parse(self.source, subject, chain.span)?, dimensions);
            }
            chain.sides[slot] = subject;
            self.push_chain(&chain)?;
        }
        Ok(())
    }

    fn chain<'a>(&self, item: &'a [Token]) -> Result<Chain<'a>, Error> {
        let (source, span) = (self.source, span_of(item));
        if let Some(i) = find(item, |kind| *kind == Kind::In) {
            let set = &item[i + 1..];
            let is_discrete = |first: &Token| {
                source.text(first.span).contains('{')
                    || matches!(&first.kind, Kind::Name(set) if set == "Z" || set == "N")
            };
            if set.first().is_some_and(is_discrete) {
                return Err(self.not_continuous(span));
            }
            let power = closing(set).map(|close| close + 1).filter(|&end| kind_at(set, end) == Some(&Kind::Caret));
            let [low, high] = interval(source, &set[..power.unwrap_or(set.len())], item[i].span)?;
            let dimensions = power.map_or(&[][..], |caret| &set[caret + 1..]);
            return Ok(Chain {
                sides: vec![low, &item[..i], high],
                relations: vec![Relation::AtMost; 2],
                span,
                dimensions,
            });
        }
        if !compares(item) {
            formula::parse(source, item, span)?;
            let mend = text!("Write, for example, “{} <= 1”.", source.excerpt(span));
            return Err(source.error(span, text!("This constraint compares nothing."), mend));
        }
        let signs = outermost(item).filter(|(_, token)| token.kind.relates());
        let relations = signs.map(|(_, sign)| self.relation(sign)).collect::<Result<Vec<Relation>, Error>>()?;
        let sides = split(item, Kind::relates);
        let run_together = has_variable(sides[0]) && sides[1..relations.len()].iter().any(|side| self.has_gap(side));
        if run_together || [Relation::AtMost, Relation::AtLeast].iter().all(|relation| relations.contains(relation)) {
            let cause = text!("This may be one chain of comparisons, or several constraints run together.");
            return Err(source.error(span, cause, text!("Separate constraints with commas, and write * in products.")));
        }
        Ok(Chain { sides, relations, span, dimensions: &[] })
    }

    fn relation(&self, sign: &Token) -> Result<Relation, Error> {
        match sign.kind {
            Kind::Relation(strict @ (Relation::Less | Relation::Greater)) => {
                self.source
                    .note(text!("A strict inequality is read as ≤ or ≥, since a minimum may lie on the boundary."));
                Ok(if strict == Relation::Less { Relation::AtMost } else { Relation::AtLeast })
            }
            Kind::Relation(relation) if relation != Relation::NotEqual => Ok(relation),
            _ => Err(self.source.error(
                sign.span,
                text!("A constraint cannot say “not equal”."),
                text!("Use <=, >= or =."),
            )),
        }
    }

    /// Whether a line end may have been lost in `side`, as in the middle of `x <= 2 y <= 3`.
    fn has_gap(&self, side: &[Token]) -> bool {
        let may_end_line = |kind: &Kind| match kind {
            Kind::Defined(name) => self.vocabulary.role(name) != Some(Role::Array),
            kind => matches!(kind, Kind::Number(_) | Kind::Name(_) | Kind::Close('(') | Kind::Bar),
        };
        let is_sum = |token: &Token| matches!(token.kind, Kind::Function(builtin) if builtin.name() == "sum");
        !side.iter().any(is_sum)
            && side
                .windows(2)
                .any(|pair| may_end_line(&pair[0].kind) && pair[1].spaced && pair[1].kind.starts_operand())
    }

    fn push_chain(&mut self, chain: &Chain) -> Result<(), Error> {
        let text = self.source.text(chain.span);
        let curly = ["\\succ", "\\prec", "⪰", "⪯", "≽", "≼"].iter().any(|sign| text.contains(sign));
        for (pair, &relation) in chain.sides.windows(2).zip(&chain.relations) {
            let (smaller, larger) = if relation == Relation::AtLeast { (pair[1], pair[0]) } else { (pair[0], pair[1]) };
            let negative = |side: &[Token]| side[0].kind == Kind::Minus;
            let vacuous = (is_infinite(smaller) && negative(smaller)) || (is_infinite(larger) && !negative(larger));
            if vacuous && relation != Relation::Equal {
                continue;
            }
            let start = Span { end: chain.span.start, ..chain.span };
            let left = formula::parse(self.source, pair[0], start)?;
            let comparison = Comparison { left, relation, right: formula::parse(self.source, pair[1], chain.span)? };
            self.problem.constraints.push(Constraint { comparison, family: Family::default(), curly });
        }
        Ok(())
    }

    /// Takes the rest of `0 <= x, y` or `0 <= x, y, z <= 1`, and returns the variables.
    fn extend_list<'a>(&self, chain: &mut Chain<'a>, rest: &mut &'a [Vec<Token>]) -> Result<Vec<&'a [Token]>, Error> {
        let listed = rest.iter().take_while(|item| is_variable(item)).count();
        let mut subjects: Vec<&[Token]> =
            [chain.sides[1]].into_iter().chain(rest[..listed].iter().map(Vec::as_slice)).collect();
        *rest = &rest[listed..];
        let closes =
            |end: &Chain| end.bounds(0) && end.relations == chain.relations && end.relations[0] != Relation::Equal;
        let kinds = |tokens: &'a [Token]| tokens.iter().map(|token| &token.kind);
        if let Some(end) = rest.first().and_then(|item| self.chain(item).ok()).filter(closes)
            && !kinds(end.sides[0]).eq(kinds(chain.sides[1]))
        {
            if listed == 0 {
                let cause = text!("This may bound both variables on both sides, or each on one side.");
                let mend = text!("Write “x, y in [0, 1]” for the first, or use a semicolon for the second.");
                return Err(self.source.error(chain.span.to(end.span), cause, mend));
            }
            subjects.push(end.sides[0]);
            chain.sides.push(end.sides[1]);
            chain.relations.push(end.relations[0]);
            *rest = &rest[1..];
        }
        Ok(subjects)
    }
}
