//! The coordinates of a point: each entry of each variable, with its name and its place.

use super::check::Sizes;
use super::limits::{MAX_VARIABLES, too_many};
use super::resolve::{Listed, Symbols, Variable};
use super::shape::Shape;
use super::source::{Source, Span};
use super::spelling::{USUAL_LETTERS, usual_position};
use super::syntax::Symbol;
use crate::text::{Error, text};

#[derive(Default)]
pub struct Coordinates {
    pub names: Vec<String>,
    /// For each variable, its entries row by row.
    entries: Vec<Vec<Entry>>,
}

pub struct Entry {
    /// Empty for a variable that is one number.
    pub index: Vec<i64>,
    name: String,
    pub position: usize,
}

/// A variable as it was typed, with the places of its entries in a point.
#[derive(Clone)]
pub struct VariableGroup {
    pub name: String,
    pub positions: Vec<usize>,
}

/// The indices of a variable's entries, row by row.
fn indices(sizes: &Sizes, variable: usize) -> Result<Vec<Vec<i64>>, Error> {
    if let Some(entries) = &sizes.entries[variable] {
        return Ok(entries.iter().cloned().collect());
    }
    let (shape, origin) =
        (sizes.variables[variable].unwrap_or(Shape::Scalar), sizes.origin(Symbol::Variable(variable)));
    if shape.len() > MAX_VARIABLES {
        return Err(too_many(text!("variables"), shape.len(), MAX_VARIABLES));
    }
    let index = |i: usize| match shape {
        Shape::Scalar => Vec::new(),
        Shape::Vector(..) => vec![origin + i as i64],
        Shape::Matrix(_, columns) => vec![origin + (i / columns) as i64, origin + (i % columns) as i64],
    };
    Ok((0..shape.len()).map(index).collect())
}

impl Coordinates {
    pub fn new(source: &Source, symbols: &Symbols, sizes: &Sizes) -> Result<Self, Error> {
        let mut coordinates = Self::default();
        for (i, variable) in symbols.variables.iter().enumerate() {
            let indices = indices(sizes, i)?;
            // `x12` is row 1 and column 2 only while both have one digit.
            let separator =
                if indices.iter().any(|index| index.len() > 1 && index.iter().any(|&i| i > 9)) { "_" } else { "" };
            let entry = |index: Vec<i64>| {
                let digits = index.iter().map(i64::to_string).collect::<Vec<_>>().join(separator);
                Entry { name: format!("{}{digits}", variable.spelling), index, position: usize::MAX }
            };
            let entries: Vec<Entry> = indices.into_iter().map(entry).collect();
            if let Some(first) = entries.first().filter(|first| matches!(first.index[..], [index] if index > 1)) {
                let glued =
                    source.text(Span { end: variable.span.start + first.name.chars().count(), ..variable.span });
                if glued == first.name {
                    source.note(text!("“{}” is read as a variable of its own; a power needs ^.", glued));
                }
            }
            coordinates.entries.push(entries);
        }
        for &Listed { variable, entry } in &symbols.order {
            let is_next =
                |own: &&mut Entry| own.position == usize::MAX && entry.is_none_or(|entry| own.index == [entry]);
            for own in coordinates.entries[variable].iter_mut().filter(is_next) {
                own.position = coordinates.names.len();
                coordinates.names.push(own.name.clone());
            }
        }
        if coordinates.names.len() > MAX_VARIABLES {
            return Err(too_many(text!("variables"), coordinates.names.len(), MAX_VARIABLES));
        }
        Ok(coordinates)
    }

    /// In the order of their first entries.
    pub fn groups(&self, symbols: &Symbols) -> Vec<VariableGroup> {
        let group = |(variable, entries): (&Variable, &Vec<Entry>)| VariableGroup {
            name: if let [only] = &entries[..] { only.name.clone() } else { variable.spelling.clone() },
            positions: entries.iter().map(|entry| entry.position).collect(),
        };
        let mut groups: Vec<VariableGroup> = symbols.variables.iter().zip(&self.entries).map(group).collect();
        groups.retain(|group| !group.positions.is_empty());
        groups.sort_by_cached_key(|group| group.positions[0]);
        groups
    }

    pub fn of(&self, variable: usize) -> &[Entry] {
        self.entries.get(variable).map_or(&[], Vec::as_slice)
    }

    /// Makes them one for each of a field's `count` components. Those that the text never mentions, such as y in
    /// `field (x, 1)`, are filled in if the others leave no doubt about them.
    pub fn fit_field(&mut self, source: &Source, count: usize, span: Span) -> Result<(), Error> {
        if count > MAX_VARIABLES {
            return Err(too_many(text!("variables"), count, MAX_VARIABLES));
        } else if self.names.len() == count {
            return Ok(());
        }
        let usual: Vec<String> = match self.entries.iter().flatten().find(|entry| entry.position == 0) {
            Some(Entry { index, name, .. }) if index.len() == 1 && name.get(..1).and_then(usual_position).is_some() => {
                (index[0].min(1)..).take(count).map(|index| format!("{}{index}", &name[..1])).collect()
            }
            _ => USUAL_LETTERS.iter().take(count).map(char::to_string).collect(),
        };
        let used = self.names.join(", ");
        let refusal = || {
            let cause =
                text!("A field needs one component for each variable. This one has {}, for {}.", count, used.as_str());
            source.error(span, cause, text!("Write “field (y, -x)”, with a space after each comma."))
        };
        for entry in self.entries.iter_mut().flatten() {
            entry.position = usual.iter().position(|name| *name == entry.name).ok_or_else(refusal)?;
        }
        self.names = usual;
        if self.names.len() == count { Ok(()) } else { Err(refusal()) }
    }
}
