//! The order in which definitions can be evaluated.

use crate::formula::read::source::Source;
use crate::formula::read::syntax::{Definition, Form, Name, Symbol};
use crate::text::{Error, text};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Begun,
    Done,
}

fn names_used(definition: &Definition) -> Vec<(usize, &Name)> {
    let mut used = Vec::new();
    for formula in std::iter::once(&definition.value).chain(definition.range.iter().flatten()) {
        formula.walk(&mut |part| {
            if let Form::Name(name) | Form::Apply(name, _) = &part.form
                && let Symbol::Definition(i) = name.symbol
            {
                used.push((i, name));
            }
        });
    }
    used
}

/// Each comes after those that it uses, and otherwise as typed. One that uses itself is refused.
pub fn of_definitions(source: &Source, definitions: &[Definition]) -> Result<Vec<usize>, Error> {
    let (mut visits, mut order) = (vec![Visit::NotYet; definitions.len()], Vec::new());
    for first in 0..definitions.len() {
        if visits[first] == Visit::Done {
            continue;
        }
        visits[first] = Visit::Begun;
        let mut path = vec![(first, names_used(&definitions[first]).into_iter())];
        while let Some((i, used)) = path.last_mut() {
            match used.next() {
                None => {
                    visits[*i] = Visit::Done;
                    order.push(*i);
                    path.pop();
                }
                Some((next, name)) if visits[next] == Visit::Begun => {
                    let cause = text!("{} is defined in terms of itself.", name.spelling.as_str());
                    return Err(source.error(name.span, cause, text!("Give the new value a name of its own.")));
                }
                Some((next, _)) if visits[next] == Visit::NotYet => {
                    visits[next] = Visit::Begun;
                    path.push((next, names_used(&definitions[next]).into_iter()));
                }
                Some(_) => {}
            }
        }
    }
    Ok(order)
}
