//! Which row names the columns.

use super::cells::Row;
use super::numbers::{Decimal, looks_numeric, parse};
use super::question::{Answer, Header, Question};
use super::units::{is_bracketed_row, is_units_row};
use crate::text::{excerpt, text};

/// A first row of numbers is compared with this many of the rows below it.
const SAMPLE_SIZE: usize = 200;

/// The row of names among those `above` the data. It `is_full` if it has about a cell for each of the `columns`.
pub fn among<'a>(
    above: &'a [Row],
    columns: &[usize],
    is_full: impl Fn(&Row) -> bool,
) -> Result<Option<&'a Row>, Question> {
    let mut candidates = above.iter().rev().filter(|row| !is_bracketed_row(row));
    let Some(lower) = candidates.next() else { return Ok(None) };
    let upper = candidates.next().filter(|upper| is_full(upper) && upper.line + 1 == lower.line);
    let names_each_column = |row: &Row| {
        let names: std::collections::BTreeSet<&str> = columns.iter().map(|&j| row.cell(j)).collect();
        names.len() == columns.len() && !names.contains("")
    };
    match upper {
        Some(upper) if is_units_row(lower) && (columns.len() == 1 || names_each_column(upper)) => Ok(Some(upper)),
        // The upper row is a title, or heads groups of columns.
        Some(upper) if columns.len() > 1 && upper.width() >= lower.width() && names_each_column(upper) => {
            if !names_each_column(lower) {
                return Ok(Some(upper));
            }
            let answer = |row: &Row| {
                let names = excerpt(&row.filled().collect::<Vec<_>>().join(", "));
                Answer::header(Header::Row(row.line), text!("Row {}: {}", row.line, names))
            };
            let cause = text!("Either row {} or row {} may hold the names of the columns.", upper.line, lower.line);
            Err(Question::new(cause, [upper, lower].map(answer)))
        }
        _ => Ok(Some(lower).filter(|row| is_full(row))),
    }
}

/// How much a first row of numbers looks like names.
#[derive(PartialEq)]
pub enum Likeness {
    Data,
    Doubtful,
    Names,
}

fn is_evenly_spaced(values: &[f64]) -> bool {
    values.len() >= 3
        && values[0] != values[1]
        && values.windows(2).all(|pair| pair[1] - pair[0] == values[1] - values[0])
}

/// Columns are often named by years, and sometimes by other evenly spaced numbers, such as 0, 1, 2 or wavelengths.
pub fn likeness(first: &Row, below: &[Row], columns: &[usize]) -> Likeness {
    let number = |cell: &str| parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma));
    let columns: Vec<usize> = columns.iter().copied().filter(|&j| looks_numeric(first.cell(j))).collect();
    let numbers = |row: &Row| -> Vec<f64> { columns.iter().filter_map(|&j| number(row.cell(j))).collect() };
    let (names, below) = (numbers(first), &below[..below.len().min(SAMPLE_SIZE)]);
    let is_whole = |&j: &usize| first.cell(j).bytes().all(|byte| byte.is_ascii_digit());
    if below.is_empty() || names.is_empty() || !columns.iter().all(is_whole) || is_evenly_spaced(&numbers(&below[0])) {
        return Likeness::Data;
    }
    if names.iter().all(|year| (1800.0..=2200.0).contains(year)) {
        let values: Vec<f64> = below.iter().flat_map(numbers).collect();
        let are_alike = 2 * values.iter().filter(|v| (1000.0..3000.0).contains(*v)).count() >= values.len();
        match (is_evenly_spaced(&names), are_alike) {
            (true, false) => return Likeness::Names,
            (false, true) if names.len() == 1 || !names.is_sorted() => {}
            _ => return Likeness::Doubtful,
        }
    }
    // A number is out of place beyond the range of its column, or as the only whole number in it.
    let is_out_of_place = |&(&j, &name): &(&usize, &f64)| {
        let values = || below.iter().filter_map(|row| number(row.cell(j)));
        values().all(|v| v > name) || values().all(|v| v < name) || values().all(|v| v.fract() != 0.0)
    };
    let is_unlike = 2 * columns.iter().zip(&names).filter(is_out_of_place).count() > names.len();
    if is_evenly_spaced(&names) && below.len() >= 4 && is_unlike { Likeness::Doubtful } else { Likeness::Data }
}

/// The answers to whether a first row is the header.
pub fn answers() -> [Answer; 2] {
    [Answer::header(Header::Yes, text!("It holds names")), Answer::header(Header::No, text!("It holds data"))]
}
