//! Which variables a problem has, and in what order.

use super::source::Source;
use super::statements::Statements;
use super::syntax::{LETTERS, Variable};
use super::token::{Kind, Token};
use super::{MAX_VARIABLES, too_many};
use crate::text::{Error, text};

pub fn collect(source: &Source, statements: &Statements) -> Result<Vec<Variable>, Error> {
    // `x in R^2` says nothing about a variable x.
    let constraints = statements.constraints.iter().flatten().filter(|item| !super::comparisons::says_real(item));
    let tokens = statements
        .objective
        .iter()
        .chain(statements.field.iter().chain(constraints).chain(&statements.definitions).flatten());
    let mut used: Vec<(Variable, &Token)> = Vec::new();
    for token in tokens {
        if let Kind::Variable(variable) = token.kind
            && let Err(place) = used.binary_search_by_key(&variable, |(known, _)| *known)
        {
            used.insert(place, (variable, token));
        }
    }
    if let Some(Token { kind: Kind::Variable(name), span, .. }) = &statements.objective_name
        && (used.is_empty() || used.iter().any(|(variable, _)| variable == name))
    {
        let cause = text!("An objective is a formula, and this makes it an equation.");
        return Err(source.error(*span, cause, text!("Drop the “=”, or put the equation after “subject to”.")));
    }
    for family in used.chunk_by(|a, b| a.0.letter == b.0.letter) {
        let (first, token) = family[0];
        let (letter, typed) = (LETTERS[first.letter].to_string(), source.excerpt(token.span));
        match (first.index, family.get(1)) {
            (None, Some((_, indexed))) => {
                let cause = text!("{} stands both alone and with an index.", letter);
                let mend = text!("Write ^ for a power and * for a product, or give every one an index.");
                return Err(source.error(indexed.span, cause, mend));
            }
            (Some(2..), _) if typed == first.to_string() => {
                source.note(text!("“{}” is read as a variable of its own; a power needs ^.", typed));
            }
            _ => {}
        }
    }
    let mut variables: Vec<Variable> = used.iter().map(|(variable, _)| *variable).collect();
    for &declared in &statements.declared {
        // In `f(x) = x1 + x2`, x names the whole vector.
        let same_style =
            |known: &Variable| known.letter != declared.letter || known.index.is_some() == declared.index.is_some();
        if let (true, Err(place)) = (variables.iter().all(same_style), variables.binary_search(&declared)) {
            variables.insert(place, declared);
        }
    }
    if variables.len() > MAX_VARIABLES {
        return Err(too_many(text!("variables"), variables.len(), MAX_VARIABLES));
    }
    if !statements.field.is_empty() {
        return super::field::variables(source, variables, statements.field.len(), statements.objective_span);
    }
    if variables.is_empty() {
        variables.extend([0, 1].map(|letter| Variable { letter, index: None }));
    }
    Ok(variables)
}
