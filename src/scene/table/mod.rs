//! Reads a table as people save or paste it, and makes a problem of it.

mod cells;
mod columns;
mod decimal;
mod fit;
mod header;
pub(crate) mod iterates;
mod layout;
mod matrix;
mod numbers;
mod printout;
mod question;
mod summaries;
#[cfg(test)]
mod tests;
mod units;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod workbook;

pub(crate) use fit::{Fit, FitKind};
pub(crate) use numbers::Decimal;
pub(crate) use question::{Header, Hint, Hints, Question};

use crate::text::{Text, text};
use cells::Row;
use columns::Column;
use layout::Layout;
use numbers::looks_numeric;

pub(crate) struct Table {
    /// Those that hold numbers and are not left out. There is at least one.
    pub columns: Vec<Column>,
    /// The number in the file of each row of data.
    pub rows: Vec<usize>,
    /// How it was read.
    pub notes: Vec<Text>,
}

/// Whether `text` is rows of cells, and no problem or scene. A matrix in brackets may be part of a problem, and is not.
pub(crate) fn looks_like_rows(text: &str) -> bool {
    let lines: Vec<&str> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(60).collect();
    let is_row = |line: &&&str| {
        let mut cells = line.split([',', ';', '\t', ' ', '"', '|']).filter(|cell| !cell.is_empty());
        !line.contains(['=', '<', '>', '≤', '≥', '^', '*'])
            && !line.contains(" + ")
            && cells.any(|cell| looks_numeric(cell) || units::has_unit(cell))
    };
    let rows = lines.iter().filter(is_row).count();
    rows >= 2
        && 2 * rows >= lines.len()
        && !text.trim_start().starts_with(['{', '['])
        && matrix::rows(text).is_none()
        && crate::Problem::parse(text).is_err()
}

/// Whether the whole of a file is more like a table or a matrix than like a problem or a scene.
pub(crate) fn looks_like_table(text: &str) -> bool {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let is_scene = start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    // A problem in LaTeX may have a matrix in it too.
    let has_goal = || ["min", "max", "\\le", "\\ge"].iter().any(|word| text.contains(word)) && text.contains('\\');
    looks_like_rows(text)
        || (!is_scene && !has_goal() && matrix::rows(start).is_some() && crate::Problem::parse(text).is_err())
}

/// The rows of a text, and what their form says about them.
struct Cells {
    rows: Vec<Row>,
    /// How they are written, in words.
    form: Text,
    /// The decimal mark that goes with that form. Cells from a spreadsheet may have either.
    usual_decimal: Option<Decimal>,
}

impl Cells {
    fn of(text: &str, hints: &Hints) -> Result<Self, Question> {
        let mut text = text
            .trim_start_matches('\u{feff}')
            .trim_end_matches('\u{1a}')
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        if let Some(rows) = matrix::rows(&text) {
            return Ok(Self { rows: rows?, form: text!("written as a matrix"), usual_decimal: Some(Decimal::Point) });
        }
        text = printout::bare_rows(&text)?;
        // Excel's own way to name the separator.
        let stated = text
            .get(..4)
            .filter(|start| start.eq_ignore_ascii_case("sep="))
            .and_then(|_| text.as_bytes().get(4).copied());
        if stated.is_some() {
            text.drain(..text.find('\n').unwrap_or(text.len()));
        }
        let separator =
            stated.filter(|byte| byte.is_ascii() && *byte != b'\n').unwrap_or_else(|| cells::separator(&text));
        let rows = cells::cut(&text, separator)?;
        if separator == b',' && stated.is_none() && decimal::is_one_column(&rows, hints)? {
            let rows = cells::cut(&text, cells::NONE)?;
            return Ok(Self { rows, form: cells::name(cells::NONE), usual_decimal: None });
        }
        let usual_decimal = match separator {
            b',' | b' ' => Some(Decimal::Point),
            b';' => Some(Decimal::Comma),
            _ => None,
        };
        Ok(Self { rows, form: cells::name(separator), usual_decimal })
    }
}

impl Table {
    /// `has_response` says whether the user has chosen the column to predict.
    pub fn read(text: &str, hints: &Hints, has_response: bool) -> Result<Self, Question> {
        if text.len() > super::MAX_BYTES {
            return Err(super::too_large(text.len() as u64).into());
        }
        let Cells { mut rows, form, usual_decimal } = Cells::of(text, hints)?;
        if let Some(&absent) = hints.ignore_rows.iter().find(|&&line| rows.iter().all(|row| row.line != line)) {
            return Err(text!("Row {} is empty or is no part of the table.", absent).into());
        }
        rows.retain(|row| !hints.ignore_rows.contains(&row.line));
        let unit_notes = units::strip_units(&mut rows);
        let layout = Layout::of(&rows, hints)?;
        let (header, body) = (layout.header, layout.body);

        let selection = columns::Selection::of(&layout, hints)?;
        if !has_response {
            selection.check_last(body)?;
        }
        let columns::Selection { mut columns, others } = selection;
        let decimal = hints.decimal.map_or_else(|| decimal::decimal_mark(body, &columns, usual_decimal), Ok)?;
        columns::read_values(&mut columns, body, decimal);

        let data = summaries::Body { rows: body, columns: &columns, decimal, has_header: header.is_some() }
            .data_rows(hints)?;
        let (complete, incomplete): (Vec<usize>, Vec<usize>) =
            data.iter().partition(|&&i| columns.iter().all(|column| !column.values[i].is_nan()));
        if !incomplete.is_empty() && (!hints.skip_incomplete || complete.is_empty()) {
            return Err(columns::ask_about_gaps(&columns, body, &incomplete, !complete.is_empty()));
        } else if complete.is_empty() {
            return Err(text!("The table has no rows of data.").into());
        }
        for column in &mut columns {
            column.values = complete.iter().map(|&i| column.values[i]).collect();
        }

        let lines = |positions: &[usize]| positions.iter().map(|&i| body[i].line).collect::<Vec<usize>>();
        let summaries = (0..body.len()).filter(|i| data.binary_search(i).is_err()).map(|i| body[i].line);
        let mut skipped: Vec<usize> = layout.skipped.iter().copied().chain(summaries).collect();
        skipped.sort_unstable();
        let empty = (body[body.len() - 1].line + 1 - body[0].line).saturating_sub(body.len() + hints.ignore_rows.len());
        let mark = if decimal == Decimal::Point { text!("decimal points") } else { text!("decimal commas") };
        let names = match header.map(|names| names.line) {
            None => text!("no header"),
            Some(0) => text!("the names that they are assigned to"),
            Some(line) => text!("names in row {}", line),
        };
        let if_any = |rows: &[usize]| (!rows.is_empty()).then(|| question::in_words(rows));
        let row_notes = [
            Some(text!(
                "Read as {} × {} numbers, {}, with {} and {}.",
                complete.len(),
                columns.len(),
                form,
                mark,
                names
            )),
            if_any(&skipped).map(|rows| text!("Rows that are no data, and are left out: {}.", rows)),
            if_any(&hints.ignore_rows).map(|rows| text!("Rows that are left out as asked: {}.", rows)),
            if_any(&lines(&incomplete)).map(|rows| text!("Rows that lack a number, and are left out: {}.", rows)),
            (empty > 0 && layout.width == 1)
                .then(|| text!("Empty rows among the values, which are skipped: {}.", empty)),
        ];
        let column_notes = others
            .iter()
            .take(8)
            .map(|column| text!("Left out, since it holds no measurements: {}.", column.in_words()));
        let notes = row_notes.into_iter().flatten().chain(column_notes).chain(unit_notes).collect();
        Ok(Self { columns, rows: lines(&complete), notes })
    }
}
