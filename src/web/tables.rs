//! A pasted or dropped table, for the dialog that turns it into a scene.

use super::{parse_json, to_js};
use crate::scene::table::{Decimal, Fit, FitKind, Header, Hints, Question, Table, looks_like_table};
use crate::text::number::plain;
use crate::text::typeset::html;
use serde::Serialize;
use serde_json::Value;
use wasm_bindgen::prelude::*;

/// The label of a file's encoding, for a `TextDecoder`.
#[wasm_bindgen(js_name = encodingOf)]
pub fn encoding_of(bytes: &[u8]) -> Result<String, JsValue> {
    Ok(crate::text::encoding::encoding_of(bytes)?.into())
}

#[wasm_bindgen(js_name = looksLikeTable)]
pub fn is_table(text: &str) -> bool {
    looks_like_table(text)
}

/// `choices` is JSON with the command line's flags as its fields.
pub(super) fn read(text: &str, choices: &str) -> Result<(Table, Fit), Question> {
    let choices = parse_json(choices)?;
    let word = |name: &str| choices[name].as_str().filter(|word| !word.is_empty());
    let hints = Hints {
        header: word("header").map(Header::read).transpose()?,
        decimal: word("decimal").map(|mark| if mark == "comma" { Decimal::Comma } else { Decimal::Point }),
        ignore: choices["ignore"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .map(String::from)
            .collect(),
        ..Hints::default()
    };
    let [center, scale] = ["center", "scale"].map(|name| choices[name] == true);
    let fit = Fit {
        kind: word("fit").and_then(FitKind::named),
        response: word("response").map(String::from),
        alpha: None,
        center,
        scale,
    };
    Ok((Table::read(text, &hints, fit.response.is_some())?, fit))
}

impl From<Question> for JsValue {
    fn from(question: Question) -> Self {
        question.error.into()
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Preview {
    notes_html: Vec<String>,
    /// Each column's number, name and first values.
    columns: Vec<(usize, String, Vec<String>)>,
    rows: usize,
    response: usize,
    fit: &'static str,
}

/// How a table is read.
#[wasm_bindgen(js_name = previewTable)]
pub fn preview(text: &str, choices: &str) -> Result<JsValue, JsValue> {
    let (table, fit) = read(text, choices)?;
    let (response, kind) = table.choices(&fit)?;
    let first = |values: &[f64]| values.iter().take(5).map(|&v| plain(v, 8)).collect();
    Ok(to_js(&Preview {
        notes_html: table.notes.iter().map(html).collect(),
        columns: table.columns.iter().map(|column| (column.number, column.label(), first(&column.values))).collect(),
        rows: table.columns[0].values.len(),
        response: table.columns[response].number,
        fit: FitKind::NAMES[kind as usize],
    }))
}
