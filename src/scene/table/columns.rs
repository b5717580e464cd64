//! The columns of a table: which of them hold measurements, and their numbers.

use super::cells::Row;
use super::layout::{Layout, counts_rows};
use super::numbers::{Decimal, is_missing, looks_numeric, parse};
use super::question::{Answer, Hints, Question};
use super::units::has_month;
use crate::text::{Error, Text, excerpt, text};

pub(crate) struct Column {
    /// Its place in the table, from 1.
    pub number: usize,
    pub name: Option<String>,
    pub values: Vec<f64>,
}

impl Column {
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("x{}", self.number))
    }

    pub(super) fn cell<'a>(&self, row: &'a Row) -> &'a str {
        row.cell(self.number - 1)
    }

    pub(super) fn in_words(&self) -> Text {
        match &self.name {
            Some(name) => text!("column {} (“{}”)", self.number, excerpt(name)),
            None => text!("column {}", self.number),
        }
    }
}

/// The position of the column that `wanted` names or numbers.
pub fn find(columns: &[Column], wanted: &str) -> Result<usize, Error> {
    let wanted = wanted.trim();
    let by = |test: &dyn Fn(&Column) -> bool| columns.iter().position(test);
    let found = by(&|column| column.label() == wanted)
        .or_else(|| by(&|column| column.label().to_lowercase() == wanted.to_lowercase()));
    found.or_else(|| by(&|column| wanted.trim_start_matches('#').parse() == Ok(column.number))).ok_or_else(|| {
        let names: Vec<String> = columns.iter().take(20).map(|column| excerpt(&column.label())).collect();
        Error::new(text!("There is no column of numbers called “{}”.", excerpt(wanted)))
            .with_mend(text!("The columns are {}.", names.join(", ")))
    })
}

/// The columns of a table, still without their values.
pub struct Selection {
    /// Those that hold numbers and are not left out.
    pub columns: Vec<Column>,
    /// Those that hold text or count the rows, unless the user left them out.
    pub others: Vec<Column>,
}

impl Selection {
    pub fn of(layout: &Layout, hints: &Hints) -> Result<Self, Error> {
        let Layout { header, body, width, unnamed, .. } = *layout;
        let name = |j: usize| {
            let words: Vec<&str> = header?.cell(j.checked_sub(unnamed)?).split_whitespace().collect();
            (!words.is_empty()).then(|| words.join(" "))
        };
        let mut all: Vec<Column> =
            (0..width).map(|j| Column { number: j + 1, name: name(j), values: Vec::new() }).collect();
        let ignored = hints.ignore.iter().map(|wanted| Ok(all[find(&all, wanted)?].number));
        let ignored = ignored.collect::<Result<Vec<usize>, Error>>()?;
        all.retain(|column| !ignored.contains(&column.number));

        let is_index = |column: &Column| {
            column.number == 1 && width > 1 && header.is_some() && column.name.is_none() && counts_rows(body, hints)
        };
        let (columns, mut others): (Vec<Column>, Vec<Column>) =
            all.into_iter().partition(|column| layout.numeric[column.number - 1] && !is_index(column));
        others.retain(|column| column.name.is_some() || body.iter().any(|row| !column.cell(row).is_empty()));
        if columns.is_empty() {
            return Err(text!("The table holds no numbers.").into());
        }
        Ok(Self { columns, others })
    }

    /// The last column is the usual response. If it seems to hold numbers that cannot be read, such as `ca. 250`,
    /// passing it over would have another column predicted.
    pub fn check_last(&self, body: &[Row]) -> Result<(), Question> {
        let last_numeric = self.columns[self.columns.len() - 1].number;
        let Some(last) = self.others.last().filter(|last| last.number > last_numeric) else { return Ok(()) };
        let is_spoilt_number = |cell: &str| {
            let is_code = cell.starts_with(char::is_alphabetic) && !cell.contains([' ', '.']);
            let is_date = has_month(cell)
                || cell.contains(':')
                || (!cell.contains(' ') && cell.matches(['-', '/', '.']).count() >= 2);
            cell.contains(|c: char| c.is_ascii_digit()) && cell.split(' ').count() <= 3 && !is_code && !is_date
        };
        let spoilt = || body.iter().filter(|row| is_spoilt_number(last.cell(row)));
        match spoilt().next() {
            Some(row) if 2 * spoilt().count() > body.len() => {
                Err(Question::new(fault(row, last), [Answer::ignore_column(last.number)]))
            }
            _ => Ok(()),
        }
    }
}

/// Reads the number in each cell. A faulty cell gives NaN.
pub fn read_values(columns: &mut [Column], body: &[Row], decimal: Decimal) {
    for column in columns {
        column.values = body.iter().map(|row| parse(column.cell(row), decimal).unwrap_or(f64::NAN)).collect();
    }
}

fn fault(row: &Row, column: &Column) -> Text {
    let (cell, place) = (excerpt(column.cell(row)), column.in_words());
    if cell.is_empty() {
        text!("Row {}, {}, is empty.", row.line, place)
    } else if looks_numeric(&cell) {
        text!("Row {}, {}, holds “{}”, whose decimal mark differs from the others.", row.line, place, cell)
    } else {
        text!("Row {}, {}, holds “{}”, which is not a number.", row.line, place, cell)
    }
}

/// Names the first faulty cell of the `incomplete` rows, which are positions in `body`, and offers ways round it.
pub fn ask_about_gaps(columns: &[Column], body: &[Row], incomplete: &[usize], has_complete_rows: bool) -> Question {
    let (at, row) = (incomplete[0], &body[incomplete[0]]);
    let column = columns.iter().find(|column| column.values[at].is_nan()).unwrap_or(&columns[0]);
    let answers = [
        Some(Answer::ignore_rows(&[row.line])),
        (incomplete.len() > 1 && has_complete_rows).then(|| Answer::skip_incomplete(incomplete.len())),
        (columns.len() > 1).then(|| Answer::ignore_column(column.number)),
    ];
    let mend = match is_missing(column.cell(row)) {
        true => text!("Put a number there, or leave the row or the column out."),
        false => text!("Correct it, or leave the row or the column out."),
    };
    Question::new(Error::new(fault(row, column)).with_mend(mend), Vec::from_iter(answers.into_iter().flatten()))
}
