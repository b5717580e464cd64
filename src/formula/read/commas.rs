//! Tells a decimal comma from one that separates, and the Portuguese “e” from Euler's number.

use super::source::Source;
use super::token::{Kind, Token, closing, outermost, split};
use crate::text::{Error, text};

/// The items of one line, with decimal commas joined into numbers.
pub fn items(source: &Source, mut tokens: Vec<Token>) -> Result<Vec<Vec<Token>>, Error> {
    mark_conjunctions(source, &mut tokens);
    let tokens = join_decimals(source, &tokens)?;
    let items = split(&tokens, |kind| matches!(kind, Kind::Comma | Kind::And));
    Ok(items.into_iter().filter(|item| !item.is_empty()).map(<[Token]>::to_vec).collect())
}

/// Whether the token at `i` is a comma with digits close on both sides.
fn between_digits(tokens: &[Token], i: usize) -> bool {
    let number = |token: &Token| matches!(token.kind, Kind::Number(_));
    i > 0
        && matches!(&tokens[i - 1..], [before, Token { kind: Kind::Comma, spaced: false, .. }, after, ..]
            if number(before) && number(after) && !after.spaced)
}

/// Whether a comparison stands on each side of `i`, before the nearest sure separator.
fn could_separate(tokens: &[Token], i: usize) -> bool {
    let separates =
        |j: usize| tokens[j].kind == Kind::And || (tokens[j].kind == Kind::Comma && !between_digits(tokens, j));
    (0..i).rev().take_while(|&j| !separates(j)).any(|j| tokens[j].kind.relates())
        && (i + 1..tokens.len()).take_while(|&j| !separates(j)).any(|j| matches!(tokens[j].kind, Kind::Relation(_)))
}

fn mark_conjunctions(source: &Source, tokens: &mut [Token]) {
    let spaced_e = outermost(tokens).filter(|(i, token)| *i > 0 && token.kind == Kind::E && token.spaced);
    for i in spaced_e.map(|(i, _)| i).collect::<Vec<_>>() {
        let [before, _, after, rest @ ..] = &tokens[i - 1..] else { continue };
        let variable = |token: &Token| matches!(token.kind, Kind::Variable(_));
        let listed = variable(before)
            && variable(after)
            && (i == 1 || tokens[i - 2].kind == Kind::Comma)
            && rest.first().is_some_and(|token| token.kind.relates());
        let joins = after.spaced && (after.kind.starts_operand() || matches!(after.kind, Kind::Minus | Kind::Bar));
        let after_comma = before.kind == Kind::Comma && after.kind.starts_operand();
        if joins && (listed || after_comma || (before.kind.ends_operand() && could_separate(tokens, i))) {
            tokens[i].kind = Kind::And;
            source.note(text!("The “e” between two conditions is read as “and”."));
        }
    }
}

/// Whether commas between digits separate entries in the brackets that open at `i`.
///
/// They do in an interval, in a field and in the call of a function of several arguments, unless semicolons do.
fn lists(tokens: &[Token], i: usize, in_list: bool) -> bool {
    let inside = closing(&tokens[i..]).map_or(&[][..], |close| &tokens[i + 1..i + close]);
    let semicolons = outermost(inside).any(|(_, token)| token.kind == Kind::Semicolon);
    let spaced_commas = || outermost(inside).any(|(j, token)| token.kind == Kind::Comma && !between_digits(inside, j));
    match i.checked_sub(1).map(|before| &tokens[before].kind) {
        Some(Kind::Function(builtin)) => builtin.arity().1 > 1 && !semicolons,
        Some(Kind::In | Kind::Field) => !semicolons && !spaced_commas(),
        Some(Kind::Open(_)) => in_list && tokens[i].kind == Kind::Open('[') && !semicolons,
        _ => false,
    }
}

fn join_decimals(source: &Source, tokens: &[Token]) -> Result<Vec<Token>, Error> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut brackets: Vec<bool> = Vec::new();
    let mut i = 0;
    while let Some(token) = tokens.get(i) {
        let in_list = brackets.last() == Some(&true);
        match token.kind {
            Kind::Open(_) if brackets.len() > super::MAX_NESTING => brackets.push(false),
            Kind::Open(_) => brackets.push(lists(tokens, i, in_list)),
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
