//! Reads a table as people save or paste it, and makes a problem of it.

mod cells;
mod fit;
mod layout;
mod numbers;

pub(crate) use fit::{Fit, FitKind};
pub(crate) use numbers::Decimal;

use crate::text::{Error, Text, excerpt, text};
use cells::Row;
use layout::Layout;
use numbers::{Evidence, evidence, is_missing, looks_numeric};

/// What the user has said of a table that leaves room for doubt.
#[derive(Clone, Default)]
pub(crate) struct Hints {
    pub header: Option<bool>,
    pub decimal: Option<Decimal>,
    /// Columns to leave out, by name or by number from 1.
    pub ignore: Vec<String>,
}

pub(crate) struct Column {
    /// Its place in the table, from 1.
    pub number: usize,
    pub name: Option<String>,
    pub values: Vec<f64>,
}

pub(crate) struct Table {
    /// Those that hold numbers and are not left out. There is at least one.
    pub columns: Vec<Column>,
    /// How it was read.
    pub notes: Vec<Text>,
}

impl Column {
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("x{}", self.number))
    }

    fn in_words(&self) -> Text {
        match &self.name {
            Some(name) => text!("column {} (“{}”)", self.number, excerpt(name)),
            None => text!("column {}", self.number),
        }
    }
}

/// The position of the column that `wanted` names or numbers.
fn find(columns: &[Column], wanted: &str) -> Result<usize, Error> {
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

/// Whether `text` is more like a table than like a problem or a scene.
pub(crate) fn looks_like_table(text: &str) -> bool {
    let lines: Vec<&str> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(60).collect();
    let is_row = |line: &&&str| {
        let mut cells = line.split([',', ';', '\t', ' ', '"', '|']).filter(|cell| !cell.is_empty());
        !line.contains(['=', '<', '>', '≤', '≥', '^', '*']) && !line.contains(" + ") && cells.any(looks_numeric)
    };
    let rows = lines.iter().filter(is_row).count();
    rows >= 2
        && 2 * rows >= lines.len()
        && !text.trim_start().starts_with(['{', '['])
        && crate::Problem::parse(text).is_err()
}

/// Whether lines such as `1,5` are one column with decimal commas, and not two columns.
fn is_one_column(rows: &[Row], hints: &Hints) -> Result<bool, Error> {
    let is_digits = |cell: &str| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_whole = |cell: &str| is_digits(&cell.trim_start_matches(['-', '+', '−']).replace('.', ""));
    let is_decimal = |row: &Row| {
        row.width() <= 2
            && is_whole(row.cell(0))
            && row.cell(1).starts_with(|c: char| c.is_ascii_digit())
            && !row.cell(1).contains('.')
    };
    let start = rows.iter().position(|row| looks_numeric(row.cell(0))).unwrap_or(0);
    let (above, body) = rows.split_at(start);
    let could_be = |row: &Row| {
        (row.width() <= 1
            && (is_missing(row.cell(0)) || !matches!(evidence(row.cell(0)), Evidence::Only(Decimal::Point))))
            || (is_decimal(row) && !matches!(evidence(row.cell(0)), Evidence::Only(Decimal::Point)))
    };
    match (hints.decimal, above.last()) {
        _ if !body.iter().all(could_be) => Ok(false),
        (Some(decimal), _) => Ok(decimal == Decimal::Comma),
        (None, Some(names)) => Ok(names.width() == 1),
        (None, None) => {
            let row = body.iter().find(|row| row.width() == 2).unwrap_or(&body[0]);
            let cause = text!(
                "In row {}, “{},{}” may be two numbers, or one with a decimal comma.",
                row.line,
                row.cell(0),
                row.cell(1)
            );
            Err(Error::new(cause).with_mend(text!("Say which decimal mark the table uses, or give it a header.")))
        }
    }
}

/// The mark that the cells prove, or else the one that goes without saying for this separator.
fn decimal_mark(body: &[Row], columns: &[Column], separator: u8, is_split_by_comma: bool) -> Result<Decimal, Error> {
    let (mut votes, mut doubt) = ([0usize; 2], None);
    for (row, column) in body.iter().flat_map(|row| columns.iter().map(move |column| (row, column))) {
        match evidence(row.cell(column.number - 1)) {
            Evidence::Only(decimal) => votes[decimal as usize] += 1,
            Evidence::Either(mark) => drop(doubt.get_or_insert((row, column, mark))),
            Evidence::Nothing => {}
        }
        if votes[0] + votes[1] >= 200 {
            break;
        }
    }
    match doubt {
        _ if votes != [0; 2] => Ok(if votes[1] > votes[0] { Decimal::Comma } else { Decimal::Point }),
        None => Ok(Decimal::Point),
        Some((.., Decimal::Point)) if separator != b';' => Ok(Decimal::Point),
        Some((.., Decimal::Comma)) if separator == b';' && !is_split_by_comma => Ok(Decimal::Comma),
        Some((row, column, _)) => {
            let cell = row.cell(column.number - 1);
            let cause = text!(
                "In row {}, {}, the mark in “{}” may be a decimal mark, or may group thousands.",
                row.line,
                column.in_words(),
                cell
            );
            Err(Error::new(cause).with_mend(text!("Say which decimal mark the table uses.")))
        }
    }
}

impl Table {
    pub fn read(text: &str, hints: &Hints) -> Result<Self, Error> {
        if text.len() > super::MAX_BYTES {
            return Err(super::too_large(text.len() as u64));
        }
        let mut text = text
            .trim_start_matches('\u{feff}')
            .trim_end_matches('\u{1a}')
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        // Excel's own way to name the separator.
        let stated = text
            .get(..4)
            .filter(|start| start.eq_ignore_ascii_case("sep="))
            .and_then(|_| text.as_bytes().get(4).copied());
        if stated.is_some() {
            text.drain(..text.find('\n').unwrap_or(text.len()));
        }
        let mut separator =
            stated.filter(|byte| byte.is_ascii() && *byte != b'\n').unwrap_or_else(|| cells::separator(&text));
        let (mut rows, mut hints) = (cells::cut(&text, separator)?, hints.clone());
        if separator == b',' && stated.is_none() && is_one_column(&rows, &hints)? {
            (separator, rows) = (cells::NONE, cells::cut(&text, cells::NONE)?);
            hints.decimal = hints.decimal.or(decimal_mark(
                &rows,
                &[Column { number: 1, name: None, values: Vec::new() }],
                separator,
                false,
            )
            .ok());
        }
        let Layout { header, body, width, unnamed, numeric, mut notes } = Layout::of(&rows, hints.header)?;

        let name = |j: usize| {
            Some(header?.cell(j.checked_sub(unnamed)?))
                .filter(|name| !name.is_empty())
                .map(|name| name.split_whitespace().collect::<Vec<_>>().join(" "))
        };
        let all = (0..width).map(|j| Column { number: j + 1, name: name(j), values: Vec::new() });
        let counts_rows = |j: usize| {
            [0, 1].iter().any(|from| body.iter().enumerate().all(|(i, row)| row.cell(j) == (i + from).to_string()))
        };
        let is_index = |column: &Column| {
            column.number == 1 && width > 1 && header.is_some() && column.name.is_none() && counts_rows(0)
        };
        let (mut columns, others): (Vec<Column>, Vec<Column>) =
            all.partition(|column| numeric[column.number - 1] && !is_index(column));
        for column in others
            .iter()
            .filter(|column| column.name.is_some() || body.iter().any(|row| !row.cell(column.number - 1).is_empty()))
            .take(8)
        {
            notes.push(text!("Left out, since it holds no measurements: {}.", column.in_words()));
        }
        for wanted in &hints.ignore {
            columns.remove(find(&columns, wanted)?);
        }
        if columns.is_empty() {
            return Err(text!("The table holds no numbers.").into());
        }

        let decimal = hints.decimal.map_or_else(|| decimal_mark(body, &columns, separator, separator == b','), Ok)?;
        for row in body {
            for column in &mut columns {
                let cell = row.cell(column.number - 1);
                let value = numbers::parse(cell, decimal).ok_or_else(|| {
                    let cause = match cell {
                        "" => text!("Row {}, {}, is empty.", row.line, column.in_words()),
                        _ if looks_numeric(cell) => text!(
                            "Row {}, {}, holds “{}”, whose decimal mark differs from the others.",
                            row.line,
                            column.in_words(),
                            cell
                        ),
                        _ => text!(
                            "Row {}, {}, holds “{}”, which is not a number.",
                            row.line,
                            column.in_words(),
                            excerpt(cell)
                        ),
                    };
                    Error::new(cause).with_mend(text!("Put a number there, remove the row, or leave the column out."))
                })?;
                column.values.push(value);
            }
        }
        let gaps = body[body.len() - 1].line + 1 - body[0].line - body.len();
        notes.extend(
            (gaps > 0 && width == 1).then(|| text!("Empty rows among the values, which are skipped: {}.", gaps)),
        );
        let mark = if decimal == Decimal::Point { text!("decimal points") } else { text!("decimal commas") };
        let names = header.map_or_else(|| text!("no header"), |names| text!("names in row {}", names.line));
        notes.insert(
            0,
            text!(
                "Read as {} × {} numbers, {}, with {} and {}.",
                body.len(),
                columns.len(),
                cells::name(separator),
                mark,
                names
            ),
        );
        Ok(Self { columns, notes })
    }
}
