//! JSON in and out.

use crate::text::language::in_english_only;
use crate::text::{Error, text};
use serde::Serialize;
use serde_json::Value;

pub(crate) fn parse_json(text: &str) -> Result<Value, Error> {
    let broken =
        |error: serde_json::Error| text!("This is not valid JSON at line {}{}.", error.line(), in_english_only(&error));
    Ok(serde_json::from_str(text).map_err(broken)?)
}

pub(crate) fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
