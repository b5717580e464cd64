//! Which encoding a user's file is in.

use super::{Error, text};

/// Whether a file begins as a ZIP archive does, or as an old Excel file.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..])
}

/// The WHATWG label of UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub(crate) fn encoding_of(bytes: &[u8]) -> Result<&'static str, Error> {
    // Mostly ASCII text in UTF-16 has a zero in every other byte.
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let label = match bytes {
        _ if is_workbook(bytes) => {
            return Err(Error::new(text!("This is a workbook or an archive, and no text."))
                .with_mend(text!("Save the sheet as CSV, or copy its cells.")));
        }
        [0xff, 0xfe, ..] => "utf-16le",
        [0xfe, 0xff, ..] => "utf-16be",
        _ if zeros(1) > bytes.len() / 4 => "utf-16le",
        _ if zeros(0) > bytes.len() / 4 => "utf-16be",
        _ if bytes.starts_with(&[0xef, 0xbb, 0xbf]) || std::str::from_utf8(bytes).is_ok() => "utf-8",
        _ => "windows-1252",
    };
    let unit = if label.starts_with("utf-16") { 2 } else { 1 };
    if bytes.chunks(unit).any(|unit| unit.iter().all(|&byte| byte == 0)) { Err(not_text()) } else { Ok(label) }
}

pub(crate) fn not_text() -> Error {
    Error::new(text!("The file is not text in UTF-8, UTF-16 or Windows-1252."))
        .with_mend(text!("Save it as plain text."))
}
