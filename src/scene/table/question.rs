//! What the user may say about a table, and the questions that are asked where it has two readings.

use super::Decimal;
use crate::text::{Error, Text, text};
use std::fmt;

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

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::No => f.write_str("no"),
            Self::Yes => f.write_str("yes"),
            Self::Row(row) => write!(f, "{row}"),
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

/// One more thing said about a table.
pub(crate) enum Hint {
    Header(Header),
    Decimal(Decimal),
    IgnoreColumn(usize),
    IgnoreRows(Vec<usize>),
    KeepRows(Vec<usize>),
    SkipIncomplete,
}

/// One way to settle a [`Question`]. The dialog shows it as a button, and the command line as a flag.
pub(crate) struct Answer {
    pub label: Text,
    pub hint: Hint,
}

/// Row numbers for a sentence. A long list is cut short.
pub(super) fn in_words(rows: &[usize]) -> String {
    const MAX_LISTED: usize = 12;
    let listed: Vec<String> = rows.iter().take(MAX_LISTED).map(usize::to_string).collect();
    listed.join(", ") + if rows.len() > MAX_LISTED { ", …" } else { "" }
}

impl Answer {
    pub(super) fn header(header: Header, label: Text) -> Self {
        Self { label, hint: Hint::Header(header) }
    }

    pub(super) fn decimal(decimal: Decimal, label: Text) -> Self {
        Self { label, hint: Hint::Decimal(decimal) }
    }

    pub(super) fn ignore_column(number: usize) -> Self {
        Self { label: text!("Leave out column {}", number), hint: Hint::IgnoreColumn(number) }
    }

    pub(super) fn ignore_rows(rows: &[usize]) -> Self {
        let label = match rows {
            [row] => text!("Leave out row {}", *row),
            _ => text!("Leave out rows {}", in_words(rows)),
        };
        Self { label, hint: Hint::IgnoreRows(rows.into()) }
    }

    pub(super) fn keep_rows(rows: &[usize]) -> Self {
        Self { label: text!("Keep as data"), hint: Hint::KeepRows(rows.into()) }
    }

    pub(super) fn skip_incomplete(count: usize) -> Self {
        let label = text!("Leave out the {} rows that lack a number", count);
        Self { label, hint: Hint::SkipIncomplete }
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
