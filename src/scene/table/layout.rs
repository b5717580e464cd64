//! Which rows are the title, the names, the data and the footer.

use super::cells::Row;
use super::numbers::{is_missing, looks_numeric};
use crate::text::{Error, Text, text};

pub struct Layout<'a> {
    pub header: Option<&'a Row>,
    pub body: &'a [Row],
    pub width: usize,
    /// 1 if the header has no cell for a first column of row names, as R writes it.
    pub unnamed: usize,
    /// For each column, whether it holds numbers.
    pub numeric: Vec<bool>,
    pub notes: Vec<Text>,
}

fn is_total(row: &Row) -> bool {
    let words = ["total", "totals", "totais", "grand total", "total geral", "sum", "soma", "mean", "average", "média"];
    row.filled().next().is_some_and(|cell| words.contains(&cell.trim_end_matches(':').to_lowercase().as_str()))
}

impl<'a> Layout<'a> {
    /// `has_header` overrides the guess.
    pub fn of(rows: &'a [Row], has_header: Option<bool>) -> Result<Self, Error> {
        let has_number = |row: &Row| row.filled().any(looks_numeric);
        let mut widths: Vec<usize> =
            rows.iter().rev().filter(|row| has_number(row)).take(201).map(Row::width).collect();
        widths.sort_unstable();
        let usual = *widths.get(widths.len() / 2).ok_or_else(|| text!("The table holds no numbers."))?;

        // Below the data there may be a total, and remarks that fill less than a row.
        let is_remark = |row: &Row| {
            usual > 1 && !has_number(row) && row.filled().all(|cell| !is_missing(cell)) && row.filled().count() < usual
        };
        let is_prose = |row: &Row| {
            !looks_numeric(row.cell(0)) && row.cell(0).ends_with(':') || !has_number(row) && row.cell(0).contains(": ")
        };
        let end = rows
            .iter()
            .rposition(|row| !is_remark(row) && !is_prose(row) && !is_total(row))
            .map_or(rows.len(), |last| last + 1);
        let lower = &rows[end / 2..end];
        let is_numeric = |j: usize| lower.iter().rev().take(50).any(|row| looks_numeric(row.cell(j)));
        let columns: Vec<usize> = (0..usual).filter(|&j| is_numeric(j)).collect();
        let count = |row: &Row, test: fn(&str) -> bool| columns.iter().filter(|&&j| test(row.cell(j))).count();
        let words = |row: &Row| count(row, |cell| !looks_numeric(cell) && !is_missing(cell));
        // pandas numbers the columns that have no names, after an empty corner.
        let is_counted =
            |row: &Row| row.cell(0).is_empty() && usual > 1 && (1..usual).all(|j| row.cell(j) == (j - 1).to_string());

        // The data begin after the last row of names that stands above the first whole row of numbers.
        let whole = rows[..end]
            .iter()
            .position(|row| count(row, looks_numeric) == columns.len() && !is_prose(row))
            .unwrap_or(end - 1);
        let is_names = |row: &Row| (words(row) > 0 && count(row, looks_numeric) == 0) || is_counted(row);
        let mut start = rows[..whole]
            .iter()
            .rposition(|row| is_names(row) || is_prose(row) || is_remark(row))
            .map_or(0, |last| last + 1);
        // In a single column, “about 3” straight under a name is a faulty value, and no second heading.
        if let ([.., above, row], 1, None) = (&rows[..start], usual, has_header)
            && above.line + 1 == row.line
            && row.cell(0).split(' ').any(|word| word.starts_with(char::is_numeric) || looks_numeric(word))
        {
            start -= 1;
        }
        let is_full = |row: &Row| {
            row.width() + 1 >= usual
                && row.filled().count() + 1 >= columns.len().max(2 + usize::from(usual > 1)).min(usual + 1)
                && !is_prose(row)
        };
        let is_units = |row: &Row| {
            row.filled().all(|cell| cell.starts_with(['(', '[']) || cell.chars().all(|c| "-=:".contains(c)))
        };
        let mut header = rows[..start].iter().rev().find(|row| !is_units(row)).filter(|row| is_full(row));
        match (has_header, header, rows.get(start)) {
            (Some(false), Some(row), _) => {
                (header, start) = (None, rows.iter().position(|other| other.line == row.line).unwrap_or(0))
            }
            (Some(true), None, Some(row)) => (header, start) = (Some(row), start + 1),
            (None, None, Some(row)) if words(row) > 0 => {
                let cause = text!(
                    "Row {} has both names and numbers, so it may be a header or data with a faulty cell.",
                    row.line
                );
                return Err(Error::new(cause).with_mend(text!("Say whether the table has a header.")));
            }
            _ => {}
        }
        let body = rows
            .get(start..end)
            .filter(|body| !body.is_empty())
            .ok_or_else(|| text!("The table has no rows of data."))?;

        let is_row_name = |row: &Row| {
            !looks_numeric(row.cell(0)) || body.iter().enumerate().all(|(i, row)| row.cell(0) == (i + 1).to_string())
        };
        let unnamed = usize::from(
            header.is_some_and(|names| names.width() + 1 == usual && !names.cell(0).is_empty())
                && is_row_name(&body[0]),
        );
        let named = header.map_or(0, |names| names.width() + unnamed);
        let width = if header.is_some() && named >= usual { named } else { usual };
        if let Some(row) = body.iter().find(|row| row.width() > width || (named > 0 && named < row.width())) {
            let cause = text!(
                "Row {} has {} cells, where {} were expected.",
                row.line,
                row.width(),
                if named > 0 { named } else { width }
            );
            return Err(
                Error::new(cause).with_mend(text!("A separator may stand inside a cell; put such cells in quotes."))
            );
        }
        let numeric = (0..width).map(|j| body.iter().any(|row| looks_numeric(row.cell(j)))).collect();
        let skipped =
            rows[..start].iter().chain(&rows[end..]).filter(|row| header.is_none_or(|names| names.line != row.line));
        let skipped: Vec<String> = skipped.take(12).map(|row| row.line.to_string()).collect();
        let notes =
            (!skipped.is_empty()).then(|| text!("Rows that are no data, and are left out: {}.", skipped.join(", ")));
        Ok(Self { header, body, width, unnamed, numeric, notes: notes.into_iter().collect() })
    }
}
