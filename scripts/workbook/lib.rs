//! The command line's reader of workbooks, as a WebAssembly module that the page downloads only when it meets one.

#[path = "../../src/scene/table/workbook.rs"]
mod workbook;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(getter_with_clone)]
pub struct Sheet {
    pub name: String,
    pub text: String,
}

/// The sheets that hold numbers. It throws if the bytes are no workbook.
#[wasm_bindgen]
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    Ok(workbook::sheets(bytes)?.into_iter().map(|workbook::Sheet { name, text }| Sheet { name, text }).collect())
}
