//! What the user may say about a table, and the questions that are asked where it has two readings.

use super::Decimal;
use crate::text::{Error, Text, text};

/// Which row holds the names of the columns.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Header {
    /// There is no such row.
    No,
    /// There is one, even if it looks like data.
    Yes,
    Row(usize),
}

impl Header {
    /// `yes`, `no`, or the number of a row.
    pub fn read(typed: &str) -> Result<Self, Error> {
        match typed {
            "yes" => Ok(Self::Yes),
            "no" => Ok(Self::No),
            _ => {
                typed.parse().map(Self::Row).map_err(|_| text!("The header is yes, no or the number of a row.").into())
            }
        }
    }
}

/// What the user has said about a table. Rows go by their numbers in the file, from 1.
#[derive(Clone, Default)]
pub(crate) struct Hints {
    pub header: Option<Header>,
    pub decimal: Option<Decimal>,
    /// Columns to leave out, by name or by number from 1.
    pub ignore: Vec<String>,
    pub ignore_rows: Vec<usize>,
    /// Rows that are data, although they look like totals or headings.
    pub keep_rows: Vec<usize>,
    /// Whether to leave out every row that has an empty or faulty cell.
    pub skip_incomplete: bool,
}

/// One way to settle a [`Question`]: a flag of the command line, which is also a choice of the dialog.
pub(crate) struct Answer {
    pub label: Text,
    pub flag: &'static str,
    /// Empty for a flag that takes no value.
    pub value: String,
}

fn listed(rows: &[usize], separator: &str) -> String {
    rows.iter().map(usize::to_string).collect::<Vec<_>>().join(separator)
}

/// Row numbers for a sentence. A long list is cut short.
pub(super) fn in_words(rows: &[usize]) -> String {
    const MAX_LISTED: usize = 12;
    listed(&rows[..rows.len().min(MAX_LISTED)], ", ") + if rows.len() > MAX_LISTED { ", …" } else { "" }
}

impl Answer {
    pub(super) fn header(header: Header, label: Text) -> Self {
        let value = match header {
            Header::No => "no".into(),
            Header::Yes => "yes".into(),
            Header::Row(row) => row.to_string(),
        };
        Self { label, flag: "header", value }
    }

    pub(super) fn decimal(decimal: Decimal, label: Text) -> Self {
        Self { label, flag: "decimal", value: if decimal == Decimal::Point { "point" } else { "comma" }.into() }
    }

    pub(super) fn ignore_column(number: usize) -> Self {
        Self { label: text!("Leave out column {}", number), flag: "ignore", value: number.to_string() }
    }

    pub(super) fn ignore_rows(rows: &[usize]) -> Self {
        let label = match rows {
            [row] => text!("Leave out row {}", *row),
            _ => text!("Leave out rows {}", in_words(rows)),
        };
        Self { label, flag: "ignore-row", value: listed(rows, ",") }
    }

    pub(super) fn keep_rows(rows: &[usize]) -> Self {
        Self { label: text!("Keep as data"), flag: "keep-row", value: listed(rows, ",") }
    }

    pub(super) fn skip_incomplete(count: usize) -> Self {
        let label = text!("Leave out all {} rows that lack a number", count);
        Self { label, flag: "skip-incomplete", value: String::new() }
    }
}

/// Why a table is refused, with the answers that would let the reading go on. There may be none.
pub(crate) struct Question {
    pub error: Error,
    pub answers: Vec<Answer>,
}

impl Question {
    pub fn new(cause: impl Into<Error>, answers: impl Into<Vec<Answer>>) -> Self {
        Self { error: cause.into(), answers: answers.into() }
    }
}

impl From<Error> for Question {
    fn from(error: Error) -> Self {
        Self::new(error, [])
    }
}

impl From<Text> for Question {
    fn from(cause: Text) -> Self {
        Self::new(cause, [])
    }
}
