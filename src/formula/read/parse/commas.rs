//! Tells a decimal comma from one that separates, and the Portuguese “e” from Euler's number.

use crate::formula::read::builtins::{Entrywise, Meaning};
use crate::formula::read::source::Source;
use crate::formula::read::token::{
    Kind, QUANTIFIER, Token, between_digits, find, inside, kind_at, outermost, spelled_name, split,
};
use crate::text::{Error, text};

/// The items of one line, with decimal commas joined into numbers. In a field, the first bracket holds a list.
pub fn items(source: &Source, tokens: &[Token], is_field: bool) -> Result<Vec<Vec<Token>>, Error> {
    let tokens = join_decimals(source, tokens, is_field)?;
    let items = split(&tokens, |kind| matches!(kind, Kind::Comma | Kind::And));
    Ok(items.into_iter().filter(|item| !item.is_empty()).map(<[Token]>::to_vec).collect())
}

/// Whether a comparison stands on each side of `i`, before the nearest sure separator.
fn could_separate(tokens: &[Token], i: usize) -> bool {
    let separates =
        |j: usize| tokens[j].kind == Kind::And || (tokens[j].kind == Kind::Comma && !between_digits(tokens, j));
    (0..i).rev().take_while(|&j| !separates(j)).any(|j| tokens[j].kind.relates())
        && (i + 1..tokens.len()).take_while(|&j| !separates(j)).any(|j| matches!(tokens[j].kind, Kind::Relation(_)))
}

/// Whether the “e” at `i` has a condition on each side. The one after it may begin with a list, as `x, y >= 0` does.
fn joins_conditions(tokens: &[Token], i: usize) -> bool {
    let separates =
        |j: usize, token: &Token| token.kind == Kind::And || (token.kind == Kind::Comma && !between_digits(tokens, j));
    let before = outermost(&tokens[..i])
        .fold(false, |compares, (j, token)| token.kind.relates() || (compares && !separates(j, token)));
    let mut start = i + 1;
    while let Some((_, length)) =
        spelled_name(&tokens[start..]).filter(|(_, length)| kind_at(tokens, start + length) == Some(&Kind::Comma))
    {
        start += length + 1;
    }
    before
        && outermost(&tokens[start..])
            .take_while(|&(j, token)| !separates(start + j, token))
            .any(|(_, token)| token.kind.relates())
}

pub fn mark_conjunctions(source: &Source, tokens: &mut [Token]) {
    let is_defined = tokens.first().is_some_and(|first| first.word() == Some("e"));
    let spaced_e = outermost(tokens).filter(|(_, token)| !is_defined && token.is_word("e") && token.spaced);
    for i in spaced_e.map(|(i, _)| i).filter(|&i| i > 0).collect::<Vec<_>>() {
        let [before, _, after, ..] = &tokens[i - 1..] else { continue };
        let name_length = |tokens: &[Token]| spelled_name(tokens).map(|(_, length)| length);
        let item = tokens[..i].rsplit(|token| token.kind == Kind::Comma).next().unwrap_or_default();
        let listed = name_length(item) == Some(item.len())
            && name_length(&tokens[i + 1..])
                .and_then(|length| tokens.get(i + 1 + length))
                .is_some_and(|next| next.kind.relates());
        let joins = after.spaced && (after.kind.starts_operand() || matches!(after.kind, Kind::Minus | Kind::Bar));
        let after_comma = before.kind == Kind::Comma && after.kind.starts_operand();
        if joins && (listed || after_comma || (before.kind.ends_operand() && joins_conditions(tokens, i))) {
            tokens[i].kind = Kind::And;
            source.note(text!("The “e” between two conditions is read as “and”."));
        }
    }
}

/// Whether commas between digits separate entries in the brackets that open at `i`.
///
/// They do in an interval, an index, a field and the call of a function of several arguments, unless semicolons do.
fn lists(tokens: &[Token], i: usize, in_list: bool, is_field: bool) -> bool {
    let inside = inside(tokens, i).unwrap_or_default();
    let semicolons = find(inside, |kind| *kind == Kind::Semicolon).is_some();
    let spaced_commas = || outermost(inside).any(|(j, token)| token.kind == Kind::Comma && !between_digits(inside, j));
    let is_decimal =
        || (0..inside.len()).any(|j| between_digits(inside, j) && inside[j - 1].kind.digits() == Some("0"));
    match i.checked_sub(1).map(|before| &tokens[before].kind) {
        _ if tokens[i].kind == Kind::Open(QUANTIFIER) => true,
        Some(Kind::Index(_) | Kind::Word(_)) => true,
        Some(Kind::Function(builtin)) => match builtin.meaning {
            Meaning::Synonym(_) | Meaning::Entrywise(Entrywise::Huber) => !semicolons && !is_decimal(),
            Meaning::Reduce(reduction) if !reduction.takes_several() => !semicolons && !is_decimal(),
            _ => builtin.arity().1 > 1 && !semicolons,
        },
        Some(Kind::OwnFunction(_)) => !semicolons && (inside.len() == 3 || !is_decimal()),
        Some(Kind::In) => !semicolons && !spaced_commas(),
        None => is_field && !semicolons && !spaced_commas(),
        Some(Kind::Open(_)) => in_list && !semicolons && (tokens[i].kind == Kind::Open('[') || is_shape(tokens, i)),
        _ => false,
    }
}

/// Whether the bracket at `i` is the inner one of NumPy's `ones((2,3))`.
fn is_shape(tokens: &[Token], i: usize) -> bool {
    i > 1 && matches!(tokens[i - 2].kind, Kind::Function(builtin) if matches!(builtin.meaning, Meaning::Array(_)))
}

pub fn join_decimals(source: &Source, tokens: &[Token], is_field: bool) -> Result<Vec<Token>, Error> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut brackets: Vec<bool> = Vec::new();
    let mut i = 0;
    while let Some(token) = tokens.get(i) {
        let in_list = brackets.last() == Some(&true);
        match token.kind {
            Kind::Open(_) => brackets.push(lists(tokens, i, in_list, is_field)),
            Kind::Close(_) => drop(brackets.pop()),
            _ => {}
        }
        i += 1;
        let (true, Some(last)) = (!in_list && between_digits(tokens, i - 1), out.last_mut()) else {
            out.push(token.clone());
            continue;
        };
        let (Kind::Number(whole), Kind::Number(decimals)) = (&last.kind, &tokens[i].kind) else { continue };
        let (span, number) = (last.span.to(tokens[i].span), format!("{whole}.{decimals}"));
        let separates = brackets.is_empty() && could_separate(tokens, i - 1);
        let has_point = last.kind.digits().is_none() || decimals.contains('.');
        if separates && has_point {
            out.push(token.clone());
            continue;
        } else if separates {
            let cause = text!("This comma may be a decimal mark, or may separate two constraints.");
            return Err(source.error(span, cause, text!("Write {}, or put a space after the comma.", number)));
        } else if has_point || (decimals == "000" && whole != "0") {
            let cause = text!("This comma may be a decimal mark, or may group thousands.");
            return Err(source.error(span, cause, text!("Write the number with no grouping, as in 1000.5.")));
        }
        source.note(text!("“{}” is read as {}, with a decimal comma.", source.excerpt(span), number.as_str()));
        (last.kind, last.span) = (Kind::Number(number), span);
        i += 1;
    }
    Ok(out)
}
