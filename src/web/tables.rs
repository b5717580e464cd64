//! A pasted or dropped table, for the dialog that turns it into a scene.

use super::to_js;
use crate::scene::table::{self, Decimal, Fit, FitKind, Header, Hint, Hints, Question, Table};
use crate::text::number::plain;
use crate::text::typeset::html;
use crate::text::{Error, encoding, text};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

/// The preview has so many of the first rows, and as many of the last, where totals and remarks are.
const ROWS_AT_EACH_END: usize = 3;

/// The label of a file's encoding, for a `TextDecoder`.
#[wasm_bindgen(js_name = encodingOf)]
pub fn encoding_of(bytes: &[u8]) -> Result<String, JsValue> {
    Ok(encoding::encoding_of(bytes)?.into())
}

#[wasm_bindgen(js_name = isWorkbook)]
pub fn is_workbook(bytes: &[u8]) -> bool {
    encoding::is_workbook(bytes)
}

/// For the whole of a file.
#[wasm_bindgen(js_name = looksLikeTable)]
pub fn looks_like_table(text: &str) -> bool {
    table::looks_like_table(text)
}

/// For text that is pasted into a problem, where a matrix in brackets belongs.
#[wasm_bindgen(js_name = looksLikeRows)]
pub fn looks_like_rows(text: &str) -> bool {
    table::looks_like_rows(text)
}

/// What the user has said of a table. The values are those of the command line's flags, and empty for automatic.
#[derive(Clone, Default, Deserialize, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, rename_all = "camelCase")]
pub(super) struct TableOptions {
    header: String,
    decimal: String,
    ignore: Vec<String>,
    ignore_rows: Vec<usize>,
    keep_rows: Vec<usize>,
    skip_incomplete: bool,
    response: String,
    fit: String,
    center: bool,
    scale: bool,
}

impl TableOptions {
    pub fn from_json(json: &str) -> Result<Self, Error> {
        serde_json::from_str(json).map_err(|error| text!("The table cannot be read: {}.", error.to_string()).into())
    }

    fn with(mut self, hint: Hint) -> Self {
        match hint {
            Hint::Header(header) => self.header = header.to_string(),
            Hint::Decimal(decimal) => self.decimal = decimal.name().into(),
            Hint::IgnoreColumn(number) => {
                // A `#` keeps the number from being taken for a column's name.
                let column = format!("#{number}");
                if self.response == column {
                    self.response.clear();
                }
                self.ignore.push(column);
            }
            Hint::IgnoreRows(rows) => self.ignore_rows.extend(rows),
            Hint::KeepRows(rows) => self.keep_rows.extend(rows),
            Hint::SkipIncomplete => self.skip_incomplete = true,
        }
        self
    }

    pub fn fit(&self) -> Fit {
        let response = Some(self.response.clone()).filter(|name| !name.is_empty());
        Fit { kind: FitKind::named(&self.fit), response, alpha: None, center: self.center, scale: self.scale }
    }

    pub fn read(&self, text: &str) -> Result<Table, Question> {
        let hints = Hints {
            header: (!self.header.is_empty()).then(|| Header::read(&self.header)).transpose()?,
            decimal: Decimal::named(&self.decimal),
            ignore: self.ignore.clone(),
            ignore_rows: self.ignore_rows.clone(),
            keep_rows: self.keep_rows.clone(),
            skip_incomplete: self.skip_incomplete,
        };
        Table::read(text, &hints, !self.response.is_empty())
    }
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct PreviewColumn {
    number: usize,
    name: String,
    /// One for each row of the preview.
    cells: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct ReadTable {
    notes_html: Vec<String>,
    columns: Vec<PreviewColumn>,
    /// The numbers in the file of the rows that are shown.
    rows: Vec<usize>,
    /// Whether rows are left out between the two halves of those.
    is_abridged: bool,
    response: usize,
    fit: &'static str,
}

impl ReadTable {
    fn of(table: &Table, fit: &Fit) -> Result<Self, Error> {
        let ((response, kind), count) = (table.choices(fit)?, table.rows.len());
        let shown: Vec<usize> = (0..count).filter(|&i| i < ROWS_AT_EACH_END || i + ROWS_AT_EACH_END >= count).collect();
        let columns = table.columns.iter().map(|column| PreviewColumn {
            number: column.number,
            name: column.label(),
            cells: shown.iter().map(|&i| plain(column.values[i], 8)).collect(),
        });
        Ok(Self {
            notes_html: table.notes.iter().map(html).collect(),
            columns: columns.collect(),
            rows: shown.iter().map(|&i| table.rows[i]).collect(),
            is_abridged: shown.len() < count,
            response: table.columns[response].number,
            fit: FitKind::NAMES[kind as usize],
        })
    }
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct TableAnswer {
    label: String,
    /// All the options, with this answer among them.
    options: TableOptions,
}

/// Why a table is refused, and the answers that would let the reading go on.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct TableQuestion {
    html: String,
    answers: Vec<TableAnswer>,
}

impl TableQuestion {
    fn of(Question { error, answers }: Question, options: &TableOptions) -> Self {
        let answers = answers
            .into_iter()
            .map(|answer| TableAnswer { label: answer.label.to_string(), options: options.clone().with(answer.hint) });
        let words = text!("{} {}", error.cause().clone(), error.mend().cloned().unwrap_or_default());
        Self { html: html(&words), answers: answers.collect() }
    }
}

/// How a table is read, or what must be answered first. `options` is JSON.
#[wasm_bindgen(js_name = previewTable, unchecked_return_type = "ReadTable | TableQuestion")]
pub fn preview(text: &str, options: &str) -> Result<JsValue, JsValue> {
    let options = TableOptions::from_json(options)?;
    Ok(match options.read(text).and_then(|table| Ok(ReadTable::of(&table, &options.fit())?)) {
        Ok(read) => to_js(&read),
        Err(question) => to_js(&TableQuestion::of(question, &options)),
    })
}
