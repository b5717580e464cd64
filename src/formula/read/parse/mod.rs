//! Tokens to the syntax tree of the whole problem.
//!
//! Which names the text defines must be known first, since they decide how `Ax` and `f(x)` are read. So the tokens
//! are cut into `lines`, those give the `vocabulary`, that cuts the `words`, and only then is each `formula` parsed.

mod commas;
mod comparisons;
mod declarations;
mod definitions;
mod formula;
mod headings;
mod indices;
mod lines;
mod quantifiers;
mod vocabulary;
mod words;

use super::source::{Source, Span};
use super::syntax::{DeclarationKind, Goal, Problem};
use super::token::{Kind, Token, compares, find, span_of, split, unbracketed};
use crate::text::{Error, text};
use lines::Line;
use vocabulary::Vocabulary;

pub fn parse(source: &Source, tokens: Vec<Token>) -> Result<Problem, Error> {
    let mut lines = lines::cut(source, tokens);
    quantifiers::mark(&mut lines);
    let mut lines = definitions::separate(lines);
    let heading = headings::take_heading(source, &mut lines)?;
    headings::strip_labels(source, &mut lines)?;
    let vocabulary = Vocabulary::of(source, &lines, &heading)?;
    let mut statements = Statements {
        source,
        vocabulary: &vocabulary,
        problem: Problem {
            goal: Goal::Minimize,
            formulas: Vec::new(),
            objective_name: heading.name,
            goal_span: Span::default(),
            constraints: Vec::new(),
            definitions: Vec::new(),
            declarations: Vec::new(),
        },
    };
    statements.declare(&heading.parameters, DeclarationKind::DirectionRule)?;
    for line in &lines {
        statements.line(line)?;
    }
    Ok(statements.problem)
}

/// The problem, as its lines are read one by one.
struct Statements<'a> {
    source: &'a Source,
    vocabulary: &'a Vocabulary,
    problem: Problem,
}

impl Statements<'_> {
    fn line(&mut self, line: &Line) -> Result<(), Error> {
        let (kind, span) = (line.kind(), line.keyword.as_ref().map_or(span_of(&line.tokens), |keyword| keyword.span));
        if kind == Some(&Kind::Let) {
            return self.define(&line.tokens, span);
        }
        let mut items = self.declare(&line.below, DeclarationKind::UnderGoal)?;
        if matches!(kind, Some(Kind::Variables | Kind::Find)) {
            items = self.declare(&line.tokens, DeclarationKind::Listed)?;
        } else {
            let tokens = words::cut(self.source, self.vocabulary, &line.tokens);
            let mut own = commas::items(self.source, &tokens, kind == Some(&Kind::Field))?;
            let formulas = match kind {
                Some(Kind::Field) => field_components(&mut own),
                Some(Kind::Minimize | Kind::Maximize) => vec![own.drain(..own.len().min(1)).next().unwrap_or_default()],
                _ => Vec::new(),
            };
            for tokens in formulas {
                self.problem.formulas.push(formula::parse(self.source, &tokens, span)?);
            }
            items.append(&mut own);
        }
        let goal = match kind {
            Some(Kind::Minimize) => Some(Goal::Minimize),
            Some(Kind::Maximize) => Some(Goal::Maximize),
            Some(Kind::Field) => Some(Goal::Field),
            Some(Kind::Find) => Some(Goal::Find),
            _ => None,
        };
        if let Some(goal) = goal {
            (self.problem.goal, self.problem.goal_span) = (goal, span);
        }
        items.extend(line.shared_quantifiers.iter().map(|tokens| words::cut(self.source, self.vocabulary, tokens)));
        self.constrain(items)
    }

    fn no_definition(&self, span: Span) -> Error {
        self.source.error(span, text!("This is no definition."), text!("Write “let a = 1”, or “let a = 1 in [0, 2]”."))
    }
}

/// Takes a field's components off the front of a line's `items`. They may be bracketed, as a row or a column, or bare.
fn field_components(items: &mut Vec<Vec<Token>>) -> Vec<Vec<Token>> {
    let count = items.iter().take_while(|item| !compares(item)).count();
    let listed: Vec<Vec<Token>> = items.drain(..count).collect();
    let separates = |kind: &Kind| matches!(kind, Kind::Comma | Kind::Semicolon);
    match &listed[..] {
        // An empty component is refused where it is parsed.
        [] => vec![Vec::new()],
        [only] => {
            let bracket = if only.last().is_some_and(|last| last.kind == Kind::Transpose) {
                &only[..only.len() - 1]
            } else {
                only
            };
            match unbracketed(bracket).filter(|inside| find(inside, |kind| *kind == Kind::For).is_none()) {
                Some(inside) => split(inside, separates).into_iter().map(<[Token]>::to_vec).collect(),
                None => listed,
            }
        }
        _ => listed,
    }
}
