//! A scene as the part of an address after `#`: `v1.`, its JSON through zlib in URL-safe base 64, and `.z`.
//!
//! The last two characters keep mail programs from taking a final `-` or `_` for punctuation, and show a cut.

use super::Scene;
use crate::text::{Error, excerpt, text};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

/// Longer addresses are cut by mail programs and refused by some learning platforms.
const LONGEST: usize = 8000;
/// Far more than a link of that length holds, unless it was made to explode.
const MOST_BYTES: usize = 4_000_000;

/// Undoes what is done to an address on its way: escapes, line breaks, and quoting marks.
fn tidied(typed: &str) -> String {
    let mut parts = typed.split('%');
    let first = parts.next().unwrap_or_default().to_owned();
    let unescaped =
        parts.fold(first, |so_far, part| match part.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => format!("{so_far}{}{}", char::from(byte), &part[2..]),
            None => format!("{so_far}%{part}"),
        });
    unescaped
        .replace("=\r\n", "")
        .replace("=\n", "")
        .chars()
        .filter(|c| !c.is_whitespace() && !"<>\\".contains(*c))
        .collect()
}

impl Scene {
    /// What follows `#` in a link to this scene; `None` if it is too large for a link.
    pub fn to_link(&self) -> Option<String> {
        if self.size() > 4 * LONGEST {
            return None;
        }
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(self.to_json().as_bytes(), 6);
        Some(format!("v1.{}.z", URL_SAFE_NO_PAD.encode(packed))).filter(|link| link.len() <= LONGEST)
    }

    /// Opens a whole link, or what follows its `#`.
    ///
    /// # Errors
    /// Refuses a link that was cut short or changed, and one of a newer format.
    pub fn from_link(link: &str) -> Result<Self, Error> {
        let link = tidied(&link[..link.floor_char_boundary(8 * LONGEST)]);
        let fragment = link.rsplit('#').next().unwrap_or_default();
        let refusal = |cause| {
            Error::new(cause)
                .with_mend(text!("Copy the whole link, which ends in “.z”, or ask for the scene as a file."))
        };
        let packed = match fragment.strip_prefix('v').and_then(|rest| rest.split_once('.')) {
            Some(("1", rest)) => rest,
            Some((version, _)) if version.parse::<u32>().is_ok() => {
                return Err(Error::new(text!("This link has version {}, and this proxlab reads version 1.", version))
                    .with_mend(text!("A newer scene needs a newer proxlab.")));
            }
            _ => return Err(refusal(text!("“{}” is no link to a scene.", excerpt(fragment)))),
        };
        let (digits, has_end) = packed.split_once('.').map_or((packed, false), |(digits, _)| (digits, true));
        let bytes = URL_SAFE_NO_PAD
            .decode(digits)
            .ok()
            .and_then(|bytes| miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&bytes, MOST_BYTES).ok());
        match bytes.and_then(|bytes| String::from_utf8(bytes).ok()).filter(|json| json.starts_with('{')) {
            Some(json) => Self::read(&json),
            None if has_end => Err(refusal(text!("This link was changed on its way, and its scene cannot be read."))),
            None => Err(refusal(text!("This link was cut short, and its scene cannot be read."))),
        }
    }
}

/// Whether `text` is a link and nothing else.
pub(super) fn is_link(text: &str) -> bool {
    let text = text.trim();
    ["v1.", "#v1.", "http://", "https://", "file://"].iter().any(|start| text.starts_with(start)) && !text.contains(' ')
}
