//! The sheets of an Excel or OpenDocument workbook, each as the text that copying its cells would give.
//!
//! The page loads this as a WebAssembly module of its own, from `scripts/workbook/`, so it uses nothing else of the crate.

use calamine::{Data, Range, Reader, SheetVisible};
use std::io::Cursor;

pub struct Sheet {
    pub name: String,
    /// Cells separated by tabs, with each row on the line of its own number.
    pub text: String,
}

/// A larger range is mostly empty cells, and would be refused as a table anyway.
const MAX_CELLS: usize = 8_000_000;

fn written(cell: &Data) -> String {
    match cell {
        Data::Float(value) if *value != 0.0 && !(1e-6..1e15).contains(&value.abs()) => format!("{value:e}"),
        // With exactly three decimals, the point might be taken to group thousands.
        Data::Float(value) => match value.to_string() {
            text if text.rfind('.').is_some_and(|at| at + 4 == text.len()) => text + "0",
            text => text,
        },
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
        _ => cell.to_string().replace(['\t', '\n', '\r'], " ").replace('"', "”"),
    }
}

fn as_text(range: &Range<Data>) -> String {
    let (first_row, first_column) = range.start().unwrap_or_default();
    let margin = "\t".repeat(first_column as usize);
    let line = |row: &[Data]| format!("{margin}{}\n", row.iter().map(written).collect::<Vec<_>>().join("\t"));
    "\n".repeat(first_row as usize) + &range.rows().map(line).collect::<String>()
}

/// The visible sheets that have a digit in them. An error says, in English, what is wrong with the file.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let is_shown = |sheet: &&calamine::Sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
    };
    let names: Vec<String> =
        workbook.sheets_metadata().iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    for name in names {
        let range = workbook.worksheet_range(&name).map_err(|error| error.to_string())?;
        let (rows, columns) = range.end().map_or((0, 0), |(row, column)| (row as usize + 1, column as usize + 1));
        if rows.saturating_mul(columns) > MAX_CELLS {
            return Err(format!("the sheet “{name}” spans {rows} rows and {columns} columns"));
        }
        let text = as_text(&range);
        sheets.extend(text.contains(|c: char| c.is_ascii_digit()).then_some(Sheet { name, text }));
    }
    Ok(sheets)
}
