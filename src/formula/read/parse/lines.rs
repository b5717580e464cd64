//! Cuts the tokens into lines, each with the keyword that leads it.

use super::commas::mark_conjunctions;
use crate::formula::read::source::Source;
use crate::formula::read::spelling::{is_among, is_usual_product};
use crate::formula::read::token::{
    CONDITION, EQUALS, Kind, Token, UNDERSCORE, compares, find, inside, kind_at, spelled_name, unbracketed,
};

/// The tokens up to a line end, a semicolon or a keyword.
#[derive(Clone, Default)]
pub struct Line {
    pub keyword: Option<Token>,
    /// What stands under `min` or `max`.
    pub below: Vec<Token>,
    pub tokens: Vec<Token>,
    /// Whether its tokens stand on the same line of the text as its keyword.
    pub beside_keyword: bool,
    /// Those that stand on lines of their own, and may apply to this one.
    pub shared_quantifiers: Vec<Vec<Token>>,
}

impl Line {
    pub fn kind(&self) -> Option<&Kind> {
        self.keyword.as_ref().map(|keyword| &keyword.kind)
    }

    pub fn states_goal(&self) -> bool {
        self.kind().is_some_and(Kind::states_goal)
    }
}

pub fn cut(source: &Source, mut tokens: Vec<Token>) -> Vec<Line> {
    if !tokens.iter().any(|token| token.kind.states_goal()) {
        tokens = mark_goal(&tokens);
    }
    let mut lines = join(tokens);
    for line in &mut lines {
        if line.states_goal() {
            take_below(line);
        }
        unwrap_conditions(&mut line.tokens);
        mark_conjunctions(source, &mut line.tokens);
    }
    lines
}

/// Drops brackets round the whole of `tokens` if they hold conditions, as in `{x >= 0, y >= 0}` and `min {f : g <= 0}`.
pub fn unwrap_conditions(tokens: &mut Vec<Token>) {
    if unbracketed(tokens).is_some_and(compares) && matches!(tokens[0].kind, Kind::Open('(' | '[' | '{')) {
        tokens.pop();
        tokens.remove(0);
    }
}

/// Turns the `min` or `max` that states the objective into a keyword.
fn mark_goal(tokens: &[Token]) -> Vec<Token> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len() + 1);
    for (i, token) in tokens.iter().enumerate() {
        let last = out.iter().rev().find(|token| token.kind != Kind::LineEnd);
        let begins_line = i == 0
            || matches!(tokens[i - 1].kind, Kind::LineEnd | Kind::Semicolon | Kind::Colon)
            || (i == 3 && is_problem_label(&tokens[..3]));
        let goes_on = last.is_some_and(|last| last.kind.states_goal() || leaves_formula_open(&last.kind));
        let after_label = last.is_some_and(|last| last.kind == Kind::Colon);
        let goal = token.word().filter(|_| begins_line && (after_label || !goes_on)).and_then(goal_word);
        // A second `max` that begins a line may begin a constraint.
        let begins_constraint = || out.iter().any(|token| token.kind.states_goal()) && line_compares(&tokens[i..]);
        match goal {
            Some((kind, rest)) if !is_call_or_name(&tokens[i..]) && !begins_constraint() => {
                out.push(Token { kind, ..token.clone() });
                out.extend((!rest.is_empty()).then(|| token.beside(Kind::Word(rest.into()))));
            }
            _ => out.push(token.clone()),
        }
    }
    out
}

/// The goal that `word` states, and any variables that are glued to it, as in `minx`.
fn goal_word(word: &str) -> Option<(Kind, &str)> {
    let (head, rest) = word.split_at(word.char_indices().nth(3).map_or(word.len(), |(i, _)| i));
    let rest = if rest.eq_ignore_ascii_case("imum") { "" } else { rest };
    let goals = [("min mín", Kind::Minimize), ("max máx", Kind::Maximize)];
    let (_, kind) = goals.into_iter().find(|(words, _)| is_among(head, words))?;
    is_usual_product(rest).then_some((kind, rest))
}

/// Whether the `max` with which `tokens` begins is that of `max(a, b)` or of `max_weight = 3`.
fn is_call_or_name(tokens: &[Token]) -> bool {
    let separates = |kind: &Kind| matches!(kind, Kind::Comma | Kind::Semicolon);
    inside(tokens, 1).is_some_and(|arguments| find(arguments, separates).is_some() && !compares(arguments))
        || spelled_name(tokens).is_some_and(|(_, length)| length > 1 && kind_at(tokens, length) == Some(&EQUALS))
}

fn line_compares(tokens: &[Token]) -> bool {
    let ends = |kind: &Kind| matches!(kind, Kind::LineEnd | Kind::Semicolon) || kind.begins_part();
    find(tokens, |kind| ends(kind) || kind.relates())
        .is_some_and(|i| tokens[i].kind.relates() && tokens[i].kind != EQUALS)
}

/// `(P)`, which books put before a problem.
pub fn is_problem_label(tokens: &[Token]) -> bool {
    matches!(unbracketed(tokens), Some([label]) if label.is_word("p d lp qp nlp pl"))
}

fn take_below(line: &mut Line) {
    match kind_at(&line.tokens, 0) {
        Some(Kind::Subscript(below)) => {
            line.below.push(line.tokens[0].beside(Kind::Word(below.clone())));
            line.tokens.remove(0);
            // The 1 of `min_x1`.
            if line.tokens.first().is_some_and(|next| !next.spaced && matches!(next.kind, Kind::Subscript(_))) {
                line.below.push(line.tokens.remove(0));
            }
        }
        Some(&UNDERSCORE) => {
            line.below = inside(&line.tokens, 1).unwrap_or_default().to_vec();
            line.tokens.drain(..line.tokens.len().min(line.below.len() + 3));
        }
        _ => return,
    }
    if kind_at(&line.tokens, 0) == Some(&Kind::Colon) {
        line.tokens.remove(0);
    }
}

fn join(tokens: Vec<Token>) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let mut line = Line::default();
    let (mut depth, mut may_continue) = (0usize, false);
    let mut finish = |line: &mut Line, keyword: Option<Token>, may_continue: bool| {
        let beside_keyword = keyword.is_some();
        let mut line = std::mem::replace(line, Line { keyword, beside_keyword, ..Line::default() });
        match lines.last_mut() {
            _ if line.keyword.is_none() && line.tokens.is_empty() => {}
            Some(last) if may_continue && line.keyword.is_none() && continues(last, &line.tokens) => {
                line.tokens[0].spaced = true;
                last.tokens.append(&mut line.tokens);
            }
            _ => lines.push(line),
        }
    };
    for token in tokens {
        match token.kind {
            _ if token.kind.begins_part() => {
                finish(&mut line, Some(token), may_continue);
                depth = 0;
            }
            Kind::LineEnd if line.tokens.is_empty() => line.beside_keyword = false,
            Kind::LineEnd if depth > 0 => {
                // The pieces of a function may stand one to a line.
                let ends_piece = line.tokens.last().is_some_and(|last| last.kind == Kind::Close(CONDITION));
                line.tokens.extend(ends_piece.then(|| token.beside(Kind::Comma)));
            }
            Kind::Colon if line.tokens.is_empty() => {}
            Kind::LineEnd | Kind::Semicolon if depth == 0 => {
                finish(&mut line, None, may_continue);
                may_continue = token.kind == Kind::LineEnd;
            }
            _ => {
                depth += usize::from(matches!(token.kind, Kind::Open(_)));
                depth -= usize::from(matches!(token.kind, Kind::Close(_)) && depth > 0);
                line.tokens.push(token);
            }
        }
    }
    finish(&mut line, None, may_continue);
    lines
}

fn leaves_formula_open(last: &Kind) -> bool {
    matches!(last, Kind::Plus | Kind::Minus | Kind::Times(_) | Kind::Over | Kind::Caret | Kind::Colon) || last.relates()
}

/// Whether `next` goes on with the formula that `line` began.
fn continues(line: &Line, next: &[Token]) -> bool {
    let last_item = line.tokens.rsplit(|token| token.kind == Kind::Comma).next().unwrap_or_default();
    let has_only_below = line.states_goal()
        && match &line.tokens[..] {
            [Token { kind: Kind::Subscript(_), .. }] => true,
            [Token { kind: UNDERSCORE, .. }, below @ ..] => unbracketed(below).is_some(),
            _ => false,
        };
    has_only_below
        || line.tokens.last().is_some_and(|last| leaves_formula_open(&last.kind))
        || match next[0].kind {
            Kind::Times(_) | Kind::Over | Kind::Caret | Kind::Relation(_) | Kind::If | Kind::Then | Kind::Else => true,
            // A sign may also begin a constraint of its own.
            Kind::Plus | Kind::Minus => {
                !compares(next) || !(line.states_goal() || last_item.iter().any(|token| token.kind.relates()))
            }
            _ => false,
        }
}
