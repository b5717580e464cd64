//! Which rows are the title, the names, the data and the footer.

use super::cells::Row;
use super::header::{self, Likeness};
use super::numbers::{is_missing, looks_numeric};
use super::question::{Answer, Header, Hints, Question};
use super::summaries::has_summary_label;
use super::units::is_units_row;
use crate::text::{Error, text};

pub struct Layout<'a> {
    pub header: Option<&'a Row>,
    pub body: &'a [Row],
    pub width: usize,
    /// 1 if the header has no cell for a first column of row names, as R writes it.
    pub unnamed: usize,
    /// For each column, whether it holds numbers.
    pub numeric: Vec<bool>,
    /// The numbers of the rows above and below the body, but for the header.
    pub skipped: Vec<usize>,
}

/// A line such as `Source: a survey`.
fn is_prose(row: &Row) -> bool {
    !looks_numeric(row.cell(0)) && row.cell(0).ends_with(':') || !has_number(row) && row.cell(0).contains(": ")
}

fn has_number(row: &Row) -> bool {
    row.filled().any(looks_numeric)
}

/// Whether the first column numbers the rows, from 0 or from 1. Rows that the user left out make gaps in the count.
pub fn counts_rows(body: &[Row], hints: &Hints) -> bool {
    let numbers: Option<Vec<usize>> = body.iter().map(|row| row.cell(0).parse().ok()).collect();
    numbers.is_some_and(|numbers| {
        numbers.is_sorted_by(|a, b| a < b) && numbers[numbers.len() - 1] <= body.len() + hints.ignore_rows.len()
    })
}

/// What most rows of data are like.
struct Shape {
    width: usize,
    /// The positions of the columns of numbers.
    columns: Vec<usize>,
}

impl Shape {
    /// Words that fill less than a row.
    fn is_remark(&self, row: &Row) -> bool {
        self.width > 1
            && !has_number(row)
            && row.filled().all(|cell| !is_missing(cell))
            && row.filled().count() < self.width
    }

    fn count_numbers(&self, row: &Row) -> usize {
        self.columns.iter().filter(|&&j| looks_numeric(row.cell(j))).count()
    }

    /// Whether there is a word where the data have a number.
    fn has_words(&self, row: &Row) -> bool {
        self.columns.iter().any(|&j| !looks_numeric(row.cell(j)) && !is_missing(row.cell(j)))
    }

    fn is_heading(&self, row: &Row) -> bool {
        // pandas numbers the columns that have no names, after an empty corner.
        let is_counted =
            row.cell(0).is_empty() && self.width > 1 && (1..self.width).all(|j| row.cell(j) == (j - 1).to_string());
        (self.has_words(row) && self.count_numbers(row) == 0) || is_counted || is_units_row(row)
    }

    /// Whether a row has enough cells to name the columns.
    fn is_full(&self, row: &Row) -> bool {
        let needed = self.columns.len().max(2 + usize::from(self.width > 1)).min(self.width + 1);
        row.width() + 1 >= self.width && row.filled().count() + 1 >= needed && !is_prose(row)
    }

    /// The data begin after the last heading that stands above the first whole row of numbers.
    fn start_of_data(&self, rows: &[Row], hints: &Hints) -> usize {
        let is_whole = |row: &Row| self.count_numbers(row) == self.columns.len() && !is_prose(row);
        let whole = rows.iter().position(|row| is_whole(row) || hints.keep_rows.contains(&row.line));
        let start = rows[..whole.unwrap_or(rows.len() - 1)]
            .iter()
            .rposition(|row| self.is_heading(row) || is_prose(row) || self.is_remark(row))
            .map_or(0, |last| last + 1);
        // In a single column, “about 3” straight under a name is a faulty value, and no second heading.
        let is_faulty_value = matches!((&rows[..start], self.width, hints.header), ([.., above, row], 1, None)
            if above.line + 1 == row.line
                && row.cell(0).split(' ').any(|word| word.starts_with(char::is_numeric) || looks_numeric(word)));
        start - usize::from(is_faulty_value)
    }

    /// The header, and the position of the first row of data. `rows` end with the data.
    fn header<'a>(&self, rows: &'a [Row], hints: &Hints) -> Result<(Option<&'a Row>, usize), Question> {
        let start = self.start_of_data(rows, hints);
        let position = |line: usize| rows.iter().position(|row| row.line == line);
        if let Some(Header::Row(line)) = hints.header {
            let at = position(line).ok_or_else(|| text!("Row {} is empty or is no part of the table.", line))?;
            return Ok((Some(&rows[at]), start.max(at + 1)));
        }
        let names = header::among(&rows[..start], &self.columns, |row| self.is_full(row))?;
        let Some((first, below)) = rows[start..].split_first() else { return Ok((names, start)) };
        let likeness = match hints.keep_rows.contains(&first.line) {
            true => Likeness::Data,
            false => header::likeness(first, below, &self.columns),
        };
        match (hints.header, names) {
            (Some(Header::No), Some(names)) => Ok((None, position(names.line).unwrap_or(0))),
            (Some(Header::No), None) => Ok((None, start)),
            // Under a row of names, only a run of years is a likely second heading.
            (_, Some(_)) if likeness == Likeness::Names => Err(Question::new(
                text!("Row {} may be data, or a second row of headings.", first.line),
                [
                    Answer::header(Header::Row(first.line), text!("It holds names")),
                    Answer::ignore_rows(&[first.line]),
                    Answer::keep_rows(&[first.line]),
                ],
            )),
            (_, Some(_)) => Ok((names, start)),
            (None, None) if self.has_words(first) => Err(Question::new(
                text!(
                    "Row {} has both names and numbers, so it may be a header or data with a faulty cell.",
                    first.line
                ),
                header::answers(),
            )),
            (None, None) if likeness == Likeness::Doubtful => Err(Question::new(
                text!("The numbers in row {} may be a header, such as years, or may be data.", first.line),
                header::answers(),
            )),
            (None, None) if likeness == Likeness::Data => Ok((None, start)),
            (_, None) => Ok((Some(first), start + 1)),
        }
    }
}

impl<'a> Layout<'a> {
    pub fn of(rows: &'a [Row], hints: &Hints) -> Result<Self, Question> {
        let mut widths: Vec<usize> =
            rows.iter().rev().filter(|row| has_number(row)).take(201).map(Row::width).collect();
        widths.sort_unstable();
        let usual = *widths.get(widths.len() / 2).ok_or_else(|| text!("The table holds no numbers."))?;
        let mut shape = Shape { width: usual, columns: Vec::new() };

        // Below the data there may be totals and remarks.
        let is_footer = |row: &Row| {
            (shape.is_remark(row) || is_prose(row) || has_summary_label(row)) && !hints.keep_rows.contains(&row.line)
        };
        let end = rows.iter().rposition(|row| !is_footer(row)).map_or(rows.len(), |last| last + 1);
        let is_numeric = |&j: &usize| rows[end / 2..end].iter().rev().take(50).any(|row| looks_numeric(row.cell(j)));
        shape.columns = (0..usual).filter(is_numeric).collect();
        let (header, start) = shape.header(&rows[..end], hints)?;
        let body = rows
            .get(start..end)
            .filter(|body| !body.is_empty())
            .ok_or_else(|| text!("The table has no rows of data."))?;

        let has_row_names = !looks_numeric(body[0].cell(0)) || counts_rows(body, hints);
        let unnamed = usize::from(
            header.is_some_and(|names| names.width() + 1 == usual && !names.cell(0).is_empty()) && has_row_names,
        );
        let width = header.map_or(usual, |names| names.width() + unnamed);
        if let Some(row) = body.iter().find(|row| row.width() > width) {
            let cause = Error::new(text!("Row {} has {} cells, where {} were expected.", row.line, row.width(), width))
                .with_mend(text!("A separator may stand inside a cell; put such cells in quotes."));
            return Err(Question::new(cause, [Answer::ignore_rows(&[row.line])]));
        }
        let numeric = (0..width).map(|j| body.iter().any(|row| looks_numeric(row.cell(j)))).collect();
        let outside = rows[..start].iter().chain(&rows[end..]).map(|row| row.line);
        let skipped = outside.filter(|&line| header.is_none_or(|names| names.line != line)).collect();
        Ok(Self { header, body, width, unnamed, numeric, skipped })
    }
}
