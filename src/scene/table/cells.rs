//! From text to rows of cells: finding the separator, and cutting at it.

use super::numbers::looks_numeric;
use super::units::has_unit;
use crate::problem::data::MAX_ENTRIES;
use crate::text::{Error, Text, text};
use csv::StringRecord;

pub struct Row {
    /// Its line in the text, from 1.
    pub line: usize,
    /// Its cells run together, and where each ends. A `StringRecord` takes twice the room.
    text: Box<str>,
    ends: Box<[u32]>,
}

impl Row {
    pub fn new<'a>(line: usize, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut text = String::new();
        let ends = cells.map(|cell| {
            text += cell.trim().trim_matches('"').trim();
            text.len() as u32
        });
        Self { line, ends: ends.collect(), text: text.into() }
    }

    /// With the cells that `change` gives a new text for, by their position and their old text.
    pub fn rewritten(&self, change: impl Fn(usize, &str) -> Option<String>) -> Self {
        let cell = |j: usize| change(j, self.cell(j)).unwrap_or_else(|| self.cell(j).to_owned());
        Self::new(self.line, (0..self.ends.len()).map(cell).collect::<Vec<_>>().iter().map(String::as_str))
    }

    /// Empty past its end.
    pub fn cell(&self, j: usize) -> &str {
        let end = |j: usize| self.ends.get(j).map(|&end| end as usize);
        end(j).map_or("", |last| &self.text[j.checked_sub(1).and_then(end).unwrap_or(0)..last])
    }

    /// Up to its last cell that holds anything.
    pub fn width(&self) -> usize {
        (0..self.ends.len()).rfind(|&j| !self.cell(j).is_empty()).map_or(0, |j| j + 1)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|j| self.cell(j)).filter(|cell| !cell.is_empty())
    }
}

/// No text holds it, so cutting at it leaves each line whole.
pub const NONE: u8 = 0;

pub fn name(separator: u8) -> Text {
    match separator {
        b'\t' => text!("separated by tabs"),
        b';' => text!("separated by semicolons"),
        b',' => text!("separated by commas"),
        b'|' => text!("separated by bars"),
        b' ' => text!("separated by spaces"),
        _ => text!("one to a line"),
    }
}

/// The number in a cell such as `[[1250` or `245000),`, from rows that were copied out of a program.
fn without_stray_brackets(cell: &str) -> &str {
    let inner = match (cell.contains(['[', '(', '{']), cell.contains([']', ')', '}'])) {
        (true, false) => cell.rsplit(['[', '(', '{']).next().unwrap_or(cell),
        (false, true) => cell.trim_end_matches([']', ')', '}', ';', ',', ' ']),
        _ => return cell,
    };
    if inner.trim().is_empty() || looks_numeric(inner.trim()) { inner } else { cell }
}

/// The rows that hold anything. `text` has plain line ends.
pub fn cut(text: &str, separator: u8) -> Result<Vec<Row>, Error> {
    let too_many = |count: usize| {
        let marks = text.bytes().filter(|&byte| byte == separator || byte == b'\n').count();
        Err(crate::scene::data::too_many_entries(count.max(marks)))
    };
    // A row takes far more room than its text, so the rows are counted before any is kept.
    if text.lines().filter(|line| line.contains(char::is_alphanumeric)).count() > MAX_ENTRIES + 1000 {
        return too_many(0);
    }
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut rows, mut count, mut record) = (Vec::new(), 0, StringRecord::new());
    while reader.read_record(&mut record).map_err(|error| text!("The table cannot be read: {}.", error.to_string()))? {
        // The reader stands before any empty lines that it skipped.
        let at = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let line = at.0 + text.as_bytes()[at.1..].iter().take_while(|&&byte| byte == b'\n').count();
        count += record.iter().filter(|cell| separator != b' ' || !cell.is_empty()).count();
        if count > 2 * MAX_ENTRIES + 1000 {
            return too_many(count);
        }
        // NumPy and gnuplot put a # before the names.
        let cells = record.iter().enumerate().map(|(j, cell)| {
            if j == 0 && separator == b' ' {
                cell.trim_start_matches('#')
            } else {
                cell.strip_prefix("# ").unwrap_or(cell)
            }
        });
        let row =
            Row::new(line, cells.map(without_stray_brackets).filter(|cell| separator != b' ' || !cell.is_empty()));
        // In a single column, "" is how a missing value is told from an empty row.
        rows.extend(
            ((row.width() > 0 && !row.cell(0).starts_with("```"))
                || (separator == NONE && record.as_slice().is_empty()))
            .then_some(row),
        );
    }
    Ok(rows)
}

/// The separator that best accounts for the last lines of `text`, which are past any title.
pub fn separator(text: &str) -> u8 {
    let lines: Vec<&str> =
        text.lines().rev().filter(|line| line.contains(|c: char| c.is_ascii_digit())).take(60).collect();
    let sample: String = lines.iter().flat_map(|line| [&line[..line.floor_char_boundary(4000)], "\n"]).collect();
    let score = |separator: u8| {
        let rows = cut(&sample, separator).unwrap_or_default();
        let is_split = separator == NONE || 2 * rows.iter().filter(|row| row.ends.len() > 1).count() >= rows.len();
        let is_number = |cell: &str| looks_numeric(cell) || (separator != b' ' && has_unit(cell));
        let (numbers, all) = rows
            .iter()
            .flat_map(Row::filled)
            .fold((0, 0), |(numbers, all), cell| (numbers + usize::from(is_number(cell)), all + 1));
        if is_split && numbers > 0 { numbers as f64 / f64::from(all) } else { 0.0 }
    };
    // These three occur in no number, so their presence settles it.
    if let Some(plain) = [b'\t', b';', b'|'].into_iter().find(|&separator| score(separator) > 0.0) {
        return plain;
    }
    // A comma next to a letter or a space is no decimal mark, so the spaces are then only in labels or for looks.
    let parts = |line: &&&str| {
        line.as_bytes().windows(3).any(|at| at[1] == b',' && !(at[0].is_ascii_digit() && at[2].is_ascii_digit()))
    };
    let [comma, space, none] = [b',', b' ', NONE].map(score);
    if comma > 0.0 && (comma >= space.max(none) || 2 * lines.iter().filter(parts).count() > lines.len()) {
        b','
    } else if space > 0.0 && space >= none {
        b' '
    } else {
        NONE
    }
}
