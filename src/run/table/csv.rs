//! The table of steps as CSV, for a spreadsheet.

use super::Column;
use crate::run::Trace;

/// A spreadsheet has about this many columns. With more variables, they are all left out.
const MAX_VARIABLES: usize = 16_000;

/// A spreadsheet runs a cell that begins like a formula, and turns one that begins like a number into a number or a
/// date, unless an apostrophe stands before it. It may cut a line at commas or at semicolons, whichever its language
/// uses, so a cell may begin after either of them, in quotes or not.
fn guarded(column: &Column) -> String {
    let guard = |(i, part): (usize, &str)| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(|c: char| "=+-@＝＋－＠".contains(c));
        let is_number = i == 0 && start.starts_with(|c: char| c.is_ascii_digit());
        if is_formula || is_number { format!("'{part}") } else { part.to_owned() }
    };
    column.plain().split_inclusive([',', ';']).enumerate().map(guard).collect()
}

impl Trace {
    /// The steps as CSV, with every digit that a number has. More variables than a spreadsheet has columns are left out.
    pub fn to_csv(&self) -> String {
        self.delimited(b',', ".")
    }

    /// The same with semicolons and decimal commas, as a spreadsheet in Portuguese or German expects.
    pub fn to_csv_with_decimal_commas(&self) -> String {
        self.delimited(b';', ",")
    }

    fn delimited(&self, separator: u8, mark: &str) -> String {
        let number = |v: f64| {
            let written =
                if v == 0.0 || (1e-4..1e15).contains(&v.abs()) { format!("{}", v + 0.0) } else { format!("{v:e}") };
            written.replace('.', mark)
        };
        let mut writer = ::csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        // Writing to memory cannot fail.
        self.cells(MAX_VARIABLES, guarded, number).iter().for_each(|row| _ = writer.write_record(row));
        let written = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
        // Excel takes a file for UTF-8 only if it is marked so.
        if written.is_ascii() { written } else { format!("\u{feff}{written}") }
    }
}
