//! JSON in and out.

use crate::text::language::in_english_only;
use crate::text::{Error, text};
use serde::Serialize;
use serde_json::Value;
use std::io::{self, Write};

pub(crate) fn parse_json(text: &str) -> Result<Value, Error> {
    let broken =
        |error: serde_json::Error| text!("This is not valid JSON at line {}{}.", error.line(), in_english_only(&error));
    Ok(serde_json::from_str(text).map_err(broken)?)
}

/// Writes numbers with the standard library, which a page carries anyway. serde_json's own way adds 12 KB to it.
struct Plain;

impl serde_json::ser::Formatter for Plain {
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        write!(writer, "{value:?}")
    }
}

pub(crate) fn to_json(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let written = value.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, Plain));
    written.ok().and_then(|()| String::from_utf8(bytes).ok()).unwrap_or_default()
}
