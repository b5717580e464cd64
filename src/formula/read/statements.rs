//! Cuts the tokens into the objective, the constraints and the definitions.

use super::builtins::Meaning;
use super::commas;
use super::source::{Source, Span};
use super::syntax::{Relation, Variable};
use super::token::{Kind, Token, closing, outermost, span_of};
use crate::text::{Error, text};

#[derive(Default)]
pub struct Statements {
    pub maximize: bool,
    pub objective: Vec<Token>,
    /// The components of a field, which stands in place of the objective.
    pub field: Vec<Vec<Token>>,
    /// Where the objective is asked for, should it be missing.
    pub objective_span: Span,
    /// The name that a heading such as `z =` gives the objective.
    pub objective_name: Option<Token>,
    /// The variables of a heading such as `f(x, y) =`.
    pub declared: Vec<Variable>,
    /// For each line of constraints, its items between commas.
    pub constraints: Vec<Vec<Vec<Token>>>,
    pub definitions: Vec<Vec<Token>>,
}

/// The tokens up to a line end, a semicolon or a keyword, with the keyword that led in.
struct Line {
    keyword: Option<Token>,
    tokens: Vec<Token>,
}

impl Statements {
    pub fn cut(source: &Source, tokens: Vec<Token>) -> Result<Self, Error> {
        let (mut out, mut has_objective) = (Self::default(), false);
        let tokens = mark_sense(source, tokens)?;
        let has_keyword = tokens.iter().any(|token| token.kind.states_goal());
        for Line { keyword, mut tokens } in lines(tokens) {
            let kind = keyword.as_ref().map(|keyword| &keyword.kind);
            let stated = kind.is_some_and(Kind::states_goal);
            if let (true, true, Some(keyword)) = (stated, has_objective, &keyword) {
                let mend = text!("Keep one, or add the two together.");
                return Err(source.error(keyword.span, text!("A problem has only one objective or field."), mend));
            }
            let may_be_objective = kind.is_none() && !has_objective && !has_keyword;
            if stated || may_be_objective {
                out.strip_heading(&mut tokens);
            }
            unwrap_conditions(&mut tokens);
            let colon = outermost(&tokens).find(|(_, token)| token.kind == Kind::Colon).map(|(i, _)| i);
            if let Some(colon) = colon.filter(|_| stated) {
                tokens[colon].kind = Kind::And;
            }
            // The keyword stays in front for a moment, to tell that the commas in the brackets after it separate.
            let field = keyword.clone().filter(|keyword| keyword.kind == Kind::Field);
            let mut items = commas::items(source, field.iter().cloned().chain(tokens).collect())?;
            if kind == Some(&Kind::Let) {
                if let (true, Some(keyword)) = (items.is_empty(), &keyword) {
                    return Err(source.error(
                        keyword.span,
                        text!("Nothing is defined here."),
                        text!("Write “let a = 1”."),
                    ));
                }
                out.definitions.append(&mut items);
                continue;
            }
            let bare =
                may_be_objective && items.first().is_some_and(|item| !item.iter().any(|token| token.kind.relates()));
            if let Some(field) = field {
                items[0].remove(0);
                (has_objective, out.field, out.objective_span) =
                    (true, super::field::components(&mut items), field.span);
                // An empty component is refused where it is parsed.
                out.field.resize(out.field.len().max(1), Vec::new());
            } else if stated || bare {
                if !stated {
                    source.note(text!("The text says neither “minimize” nor “maximize”, so the formula is minimised."));
                }
                (has_objective, out.maximize) = (true, kind == Some(&Kind::Maximize));
                out.objective = if items.is_empty() { Vec::new() } else { items.remove(0) };
                out.objective_span = keyword.map_or(span_of(&out.objective), |keyword| keyword.span);
            }
            for item in &mut items {
                unwrap_conditions(item);
                strip_label(source, item)?;
            }
            out.constraints.push(items);
        }
        if !has_objective {
            let mend = text!("Begin with, for example, “minimize x^2 + y^2”.");
            return Err(source.error(Span::default(), text!("There is nothing to minimise."), mend));
        }
        Ok(out)
    }

    /// Drops `f(x, y) =`, `z =`, `lambda x:`, `def f(x): return`, `@(x)` and `(x, y) =>`.
    fn strip_heading(&mut self, tokens: &mut Vec<Token>) {
        loop {
            let words = tokens.iter().take_while(|token| matches!(token.kind, Kind::Word(_))).count();
            let listed = |token: &&Token| {
                matches!(token.kind, Kind::Variable(_) | Kind::Comma | Kind::Open('(') | Kind::Close('('))
            };
            let end = words + tokens[words..].iter().take_while(listed).count();
            let is_word =
                |word: &str| matches!(tokens.first(), Some(Token { kind: Kind::Word(first), .. }) if first == word);
            let length = match tokens.get(end).map(|token| &token.kind) {
                _ if is_word("return") => 1,
                _ if is_word("@") => closing(&tokens[1..]).map_or(0, |close| close + 2),
                Some(Kind::Colon) if words > 0 => end + 1,
                Some(Kind::Relation(Relation::Equal)) if words > 0 => end + 1,
                Some(Kind::Relation(Relation::AtLeast)) if end > 2 && tokens[0].kind == Kind::Open('(') => end + 1,
                Some(Kind::Relation(Relation::Equal)) if end > 0 && matches!(tokens[0].kind, Kind::Variable(_)) => {
                    self.objective_name = Some(tokens[0].clone());
                    tokens.remove(0);
                    end
                }
                _ => 0,
            };
            if length == 0 {
                return;
            }
            for token in tokens.drain(..length) {
                if let Kind::Variable(variable) = token.kind {
                    self.declared.push(variable);
                }
            }
        }
    }
}

/// Drops brackets round the whole of `tokens` if they hold conditions, as in `{x >= 0, y >= 0}` and `min {f : g <= 0}`.
fn unwrap_conditions(tokens: &mut Vec<Token>) {
    if closing(tokens).is_some_and(|close| close + 1 == tokens.len())
        && outermost(&tokens[1..]).any(|(_, token)| token.kind.relates())
    {
        tokens.pop();
        tokens.remove(0);
    }
}

/// Drops `g1:` or `g(x, y) =` from the front of a constraint. A label that could be a factor is refused.
fn strip_label(source: &Source, tokens: &mut Vec<Token>) -> Result<(), Error> {
    if let [Token { kind: Kind::Open('('), .. }, number, Token { kind: Kind::Close(_), .. }, next, ..] = &tokens[..]
        && number.kind.digits().is_some()
        && next.spaced
        && !matches!(next.kind, Kind::Times | Kind::Over | Kind::Caret | Kind::Plus | Kind::Relation(_))
    {
        let cause = text!("A number in brackets at the front may be a factor or a label.");
        return Err(source.error(span_of(&tokens[..3]), cause, text!("Write * after it, or remove it.")));
    }
    if !matches!(tokens.first(), Some(Token { kind: Kind::Word(_), .. })) {
        return Ok(());
    }
    let end = closing(&tokens[1..]).map_or(1, |close| close + 2);
    let labelled = match tokens.get(end).map(|token| &token.kind) {
        Some(Kind::Colon) => true,
        Some(Kind::Relation(Relation::Equal)) => tokens[end + 1..].iter().any(|token| token.kind.relates()),
        _ => false,
    };
    if labelled {
        tokens.drain(..=end);
    }
    Ok(())
}

/// Whether what stands under `min` only lists the variables, as `x, y` or `x \in \mathbb{R}^2` do.
pub fn only_names_variables(below: &str) -> bool {
    let (names, space) = below.split_once("\\in").or_else(|| below.split_once('∈')).unwrap_or((below, "R"));
    let space = space.trim_start_matches("\\mathbb").trim_start_matches('\\');
    names.chars().all(|c| c.is_alphanumeric() || ",_()".contains(c))
        && space.strip_prefix('R').is_some_and(|power| power.chars().all(|c| c.is_alphanumeric() || c == '^'))
}

/// Turns the `min` or `max` that states the objective into a keyword, and drops what is written under it.
fn mark_sense(source: &Source, mut tokens: Vec<Token>) -> Result<Vec<Token>, Error> {
    let stated = |token: &Token| token.kind.states_goal();
    if !tokens.iter().any(stated) {
        let begins_line =
            |i: usize| i == 0 || matches!(tokens[i - 1].kind, Kind::LineEnd | Kind::Semicolon | Kind::Colon);
        let sense = (0..tokens.len()).filter(|&i| begins_line(i)).filter_map(|i| {
            let Kind::Function(builtin) = tokens[i].kind else { return None };
            let arguments = closing(&tokens[i + 1..]).map_or(&[][..], |close| &tokens[i + 2..i + 1 + close]);
            let called = outermost(arguments).any(|(_, token)| matches!(token.kind, Kind::Comma | Kind::Semicolon));
            match builtin.meaning {
                Meaning::Min if !called => Some((i, Kind::Minimize)),
                Meaning::Max if !called => Some((i, Kind::Maximize)),
                _ => None,
            }
        });
        for (i, kind) in sense.collect::<Vec<_>>() {
            tokens[i].kind = kind;
        }
    }
    let next = tokens.iter().position(stated).map_or(tokens.len(), |i| i + 1);
    if let Some(Token { kind: Kind::Subscript(below), span, .. }) = tokens.get(next) {
        if !only_names_variables(below) {
            return Err(source.error(
                *span,
                text!("Conditions cannot stand here."),
                text!("Put them after “subject to”."),
            ));
        }
        tokens.remove(next);
    }
    Ok(tokens)
}

fn lines(tokens: Vec<Token>) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let mut line = Line { keyword: None, tokens: Vec::new() };
    let (mut depth, mut may_continue) = (0usize, false);
    let mut finish = |line: &mut Line, keyword: Option<Token>, may_continue: bool| {
        let mut line = std::mem::replace(line, Line { keyword, tokens: Vec::new() });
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
            Kind::Minimize | Kind::Maximize | Kind::Field | Kind::SubjectTo | Kind::Let => {
                finish(&mut line, Some(token), may_continue);
                depth = 0;
            }
            Kind::LineEnd if depth > 0 || line.tokens.is_empty() => {}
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

/// Whether `next` goes on with the formula that `line` began.
fn continues(line: &Line, next: &[Token]) -> bool {
    let compares =
        |tokens: &[Token]| tokens.iter().rev().take_while(|token| token.kind != Kind::Comma).any(|t| t.kind.relates());
    let objective = line.keyword.as_ref().is_some_and(|keyword| keyword.kind.states_goal());
    let hanging = line.tokens.last().is_some_and(|last| {
        matches!(last.kind, Kind::Plus | Kind::Minus | Kind::Times | Kind::Over | Kind::Caret | Kind::Colon)
            || last.kind.relates()
    });
    hanging
        || match next[0].kind {
            Kind::Times | Kind::Over | Kind::Caret | Kind::Relation(_) => true,
            // A sign may also begin a constraint of its own.
            Kind::Plus | Kind::Minus => {
                !next.iter().any(|t| t.kind.relates()) || !(objective || compares(&line.tokens))
            }
            _ => false,
        }
}
