//! Finds the objective's line, and takes off what only names things: `f(x, y) =` before it, `c1:` before a constraint.

use super::lines::{Line, is_problem_label, unwrap_conditions};
use crate::formula::read::builtins;
use crate::formula::read::source::{Source, Span};
use crate::formula::read::spelling::{is_usual_product, is_xyz};
use crate::formula::read::syntax::{Name, Operator, Relation};
use crate::formula::read::token::{
    EQUALS, Kind, Token, between_digits, compares, find, inside, kind_at, outermost, span_of, spelled_name,
};
use crate::text::{Error, text};

#[derive(Default)]
pub struct DirectionRule {
    /// The `z` of `z =`.
    pub name: Option<Name>,
    /// The `x, y` of `f(x, y) =`.
    pub parameters: Vec<Token>,
}

/// Leaves exactly one line with a goal for its keyword, and with no heading.
pub fn take_heading(source: &Source, lines: &mut Vec<Line>) -> Result<DirectionRule, Error> {
    let mut goals = lines.iter().enumerate().filter(|(_, line)| line.states_goal());
    let mut goal = goals.next().map(|(i, _)| i);
    if let Some(keyword) = goals.next().and_then(|(_, line)| line.keyword.as_ref()) {
        let mend = text!("Keep one, or add the two together.");
        return Err(source.error(keyword.span, text!("A problem has only one objective or field."), mend));
    }
    let is_title = |line: &Line| {
        let ends_with_colon = line.tokens.last().is_some_and(|last| last.kind == Kind::Colon);
        line.keyword.is_none() && (is_problem_label(&line.tokens) || (ends_with_colon && !compares(&line.tokens)))
    };
    if goal == Some(1) && is_title(&lines[0]) {
        lines.remove(0);
        goal = Some(0);
    }
    let mut heading = DirectionRule::default();
    if let Some(line) = goal.map(|i| &mut lines[i]) {
        if line.kind() != Some(&Kind::Find) {
            heading.strip(&mut line.tokens);
            unwrap_conditions(&mut line.tokens);
        }
        // `min {f : g <= 0}`.
        if let Some(colon) = find(&line.tokens, |kind| *kind == Kind::Colon).filter(|&i| compares(&line.tokens[i..])) {
            line.tokens[colon].kind = Kind::And;
        }
        return Ok(heading);
    }
    for line in lines.iter_mut().filter(|line| line.keyword.is_none()) {
        let (mut heading, mut tokens) = (DirectionRule::default(), line.tokens.clone());
        heading.strip(&mut tokens);
        if let Some(first) = tokens.first().filter(|_| !compares(first_item(&tokens))) {
            source.note(text!("The text says neither “minimize” nor “maximize”, so the formula is minimised."));
            (line.keyword, line.tokens) =
                (Some(Token { kind: Kind::Minimize, span: span_of(&tokens), ..*first }), tokens);
            return Ok(heading);
        }
    }
    let mend = text!("Begin with, for example, “minimize x^2 + y^2”.");
    Err(source.error(Span::default(), text!("There is nothing to minimise."), mend))
}

/// Up to the first comma that is surely no decimal mark.
fn first_item(tokens: &[Token]) -> &[Token] {
    let ends = |&(i, token): &(usize, &Token)| {
        token.kind == Kind::And || (token.kind == Kind::Comma && !between_digits(tokens, i))
    };
    &tokens[..outermost(tokens).find(ends).map_or(tokens.len(), |(i, _)| i)]
}

/// Whether it could be the `x, y` or `x1, …, xn` of a heading.
fn lists_names(tokens: &[Token]) -> bool {
    let clings = |i: usize| i > 0 && !tokens[i].spaced && tokens[i - 1].word().is_some();
    let opens_index = |i: usize| clings(i) && matches!(inside(tokens, i), Some([only]) if only.kind.digits().is_some());
    let is_index =
        |i: usize| (clings(i) && tokens[i].kind.digits().is_some()) || (i.saturating_sub(2)..=i).any(opens_index);
    let is_listed = |i: usize| {
        matches!(tokens[i].kind, Kind::Word(_) | Kind::Subscript(_) | Kind::Comma | Kind::Semicolon | Kind::Ellipsis)
    };
    (0..tokens.len()).all(|i| is_listed(i) || is_index(i))
}

/// How many tokens the words and suffixes take with which `tokens` begins.
fn words_length(tokens: &[Token]) -> usize {
    let mut length = 0;
    while let Some((_, more)) = spelled_name(&tokens[length..]) {
        length += more;
    }
    length
}

impl DirectionRule {
    /// Drops `f(x, y) =`, `total cost =`, `lambda x:`, `def f(x): return`, `@(x)` and `(x, y) =>`.
    fn strip(&mut self, tokens: &mut Vec<Token>) {
        while let Some(length) = self.length(tokens) {
            tokens.drain(..length);
        }
    }

    fn length(&mut self, tokens: &[Token]) -> Option<usize> {
        let first = tokens.first()?;
        if first.is_word("return") {
            return Some(1);
        }
        if first.is_word("lambda")
            && let Some(colon) =
                find(tokens, |kind| *kind == Kind::Colon).filter(|&i| i > 1 && lists_names(&tokens[1..i]))
            && !compares(first_item(&tokens[colon..]))
        {
            self.parameters = tokens[1..colon].to_vec();
            return Some(colon + 1);
        }
        let is_handle = first.kind == Kind::Times(Operator::MatrixTimes);
        let words = if is_handle { 1 } else { words_length(tokens) };
        let parameters = inside(tokens, words).filter(|parameters| lists_names(parameters));
        let end = words + parameters.map_or(0, |parameters| parameters.len() + 2);
        let length = match kind_at(tokens, end) {
            _ if is_handle => parameters.map(|_| end)?,
            Some(&EQUALS) if words > 0 => {
                let (spelling, _) = spelled_name(tokens)?;
                self.name = Some(Name::new(spelling, span_of(&tokens[..words])));
                end + 1
            }
            Some(Kind::Colon)
                if words > 0 && !first.word().is_some_and(is_xyz) && !compares(first_item(&tokens[end..])) =>
            {
                end + 1
            }
            Some(Kind::Relation(Relation::AtLeast)) if words == 0 && parameters.is_some() => end + 1,
            _ => return None,
        };
        if let Some(parameters) = parameters {
            self.parameters = parameters.to_vec();
        }
        Some(length)
    }
}

/// Drops `g1:` or `g(x, y) =` from the front of each constraint. A label that could be a factor is refused.
pub fn strip_labels(source: &Source, lines: &mut [Line]) -> Result<(), Error> {
    let words: Vec<String> =
        lines.iter().flat_map(|line| &line.tokens).filter_map(Token::word).map(str::to_lowercase).collect();
    let is_only_label = |word: &str| words.iter().filter(|other| **other == word.to_lowercase()).count() == 1;
    for line in lines.iter_mut().filter(|line| !matches!(line.kind(), Some(Kind::Let | Kind::Variables))) {
        let mut start = if line.states_goal() { first_item(&line.tokens).len() + 1 } else { 0 };
        while let Some(rest) = line.tokens.get(start..) {
            let mut item = first_item(rest).to_vec();
            let end = start + item.len();
            unwrap_conditions(&mut item);
            refuse_number_label(source, &item)?;
            item.drain(..label_length(&item, is_only_label));
            let next = start + first_item(&item).len() + 1;
            line.tokens.splice(start..end, item);
            start = next;
        }
    }
    Ok(())
}

fn label_length(item: &[Token], is_only_label: impl Fn(&str) -> bool) -> usize {
    let (Some(word), words) = (item.first().and_then(Token::word), words_length(item)) else { return 0 };
    let parameters = inside(item, words).filter(|parameters| lists_names(parameters));
    let end = words + parameters.map_or(0, |parameters| parameters.len() + 2);
    let is_one_name = spelled_name(item).is_some_and(|(_, length)| length == words);
    let is_label = match kind_at(item, end) {
        Some(Kind::Colon) => true,
        Some(&EQUALS) if is_one_name && !is_usual_product(word) && builtins::find(&word.to_lowercase()).is_none() => {
            let is_family = word.len() == 1 && "cgh".contains(word) && words > 1;
            // In `Ax = b <= c` the word is a product.
            let is_product = word.len() == 2 && word.contains(['x', 'y', 'z']);
            compares(&item[end + 1..]) && !is_product && (parameters.is_some() || is_family || is_only_label(word))
        }
        _ => false,
    };
    if is_label { end + 1 } else { 0 }
}

fn refuse_number_label(source: &Source, item: &[Token]) -> Result<(), Error> {
    if let [Token { kind: Kind::Open('('), .. }, number, Token { kind: Kind::Close(_), .. }, next, ..] = item
        && number.kind.digits().is_some()
        && next.spaced
        && !matches!(next.kind, Kind::Times(_) | Kind::Over | Kind::Caret | Kind::Plus | Kind::Relation(_))
    {
        let cause = text!("A number in brackets at the front may be a factor or a label.");
        return Err(source.error(span_of(&item[..3]), cause, text!("Write * after it, or remove it.")));
    }
    Ok(())
}
