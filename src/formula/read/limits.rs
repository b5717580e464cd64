//! The limits on a problem's size, and their refusals.

use super::source::{Source, Span};
use crate::text::{Error, Text, text};

/// Plain data are not counted; see [`data_in`].
const MAX_CHARACTERS: usize = 20_000;
/// In all the plain data of a text: the largest matrix, and a smaller one or some vectors.
const MAX_DATA_ENTRIES: usize = MAX_ENTRIES + 10_000;
/// Those entries fit, each with every digit.
const MAX_CHARACTERS_WITH_DATA: usize = 25 * MAX_DATA_ENTRIES;
pub const MAX_NESTING: usize = 200;
pub const MAX_VARIABLES: usize = 100;
pub const MAX_CONSTRAINTS: usize = 500;
/// The terms of one sum, and the entries of one vector or matrix. A matrix of the most constraints and variables fits.
pub const MAX_ENTRIES: usize = MAX_CONSTRAINTS * MAX_VARIABLES;
/// The arithmetic of the problem written out. It allows a few products with the largest matrix, and is read in a
/// small fraction of a second.
pub const MAX_OPERATIONS: usize = 1_000_000;
/// Levels of the syntax tree, with the bodies of the functions that it calls. One bracket can add five levels.
pub const MAX_DEPTH: usize = 5 * MAX_NESTING + 10;

/// The value in a line such as `let A = [[1, 2], [3, 4]]`, which holds nothing but numbers.
fn data_in(line: &str) -> Option<&str> {
    let is_entry = |entry: &str| entry.trim_matches(['[', ']', ' ']).parse().is_ok_and(f64::is_finite);
    let value = line.strip_prefix("let ")?.split_once('=')?.1.trim();
    (value.starts_with('[') && value.split(',').all(is_entry)).then_some(value)
}

pub fn check_length(text: &str) -> Result<(), Error> {
    let length = text.chars().count();
    if length <= MAX_CHARACTERS {
        return Ok(());
    }
    let data: Vec<&str> = text.lines().filter_map(data_in).collect();
    let without_data = length - data.iter().map(|value| value.len()).sum::<usize>();
    let entries = data.iter().map(|value| value.split(',').count()).sum();
    if without_data > MAX_CHARACTERS {
        Err(too_many(text!("characters"), without_data, MAX_CHARACTERS))
    } else if entries > MAX_DATA_ENTRIES {
        Err(too_many(text!("entries"), entries, MAX_DATA_ENTRIES))
    } else if length > MAX_CHARACTERS_WITH_DATA {
        Err(too_many(text!("characters"), length, MAX_CHARACTERS_WITH_DATA))
    } else {
        Ok(())
    }
}

/// The refusal of something past one of the limits.
pub fn too_many(what: Text, count: usize, limit: usize) -> Error {
    Error::new(text!("Too many {}: {}, and the limit is {}.", what, count, limit))
}

/// As [`too_many`], with a place. The count is a float, since it may be beyond any integer.
pub fn too_many_at(source: &Source, span: Span, what: Text, count: f64, limit: usize) -> Error {
    let cause = text!("Too many {}: {}, and the limit is {}.", what, count, limit);
    source.error(span, cause, text!("Make the problem smaller."))
}

pub fn too_deep(source: &Source, span: Span, depth: usize) -> Error {
    let cause = text!("The nesting is too deep: {} levels, and the limit is {}.", depth, MAX_NESTING);
    source.error(span, cause, text!("Remove some brackets."))
}

pub fn too_much_work(source: &Source, span: Span) -> Error {
    let cause = text!("Written out, this problem is too large: the limit is {} operations.", MAX_OPERATIONS);
    source.error(span, cause, text!("Make the problem smaller."))
}
