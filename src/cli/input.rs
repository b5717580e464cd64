//! From a file and the flags to a scene.

use super::Input;
use crate::scene::{MAX_BYTES, Scene, too_large};
use crate::text::{Error, text};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;

impl Input {
    pub(super) fn scene(&self) -> Result<Scene, Error> {
        let mut scene = Scene::read(&decode(&self.bytes()?)?)?;
        if let Some(method) = &self.method {
            scene = scene.switched_to(method);
        }
        if let Some(start) = &self.start {
            scene = scene.with_typed_start(start)?;
        }
        self.set.iter().try_fold(scene, |scene, option| scene.with_typed_options(option))
    }

    fn bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        // One byte past the limit is enough to refuse the rest unread.
        let mut read = |from: &mut dyn Read| from.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
        let result = if self.file.as_os_str() == "-" {
            read(&mut std::io::stdin())
        } else {
            std::fs::File::open(&self.file).and_then(|mut file| read(&mut file))
        };
        result.map_err(|error| text!("Cannot read {}: {}.", self.file.display().to_string(), error.to_string()))?;
        if bytes.len() > MAX_BYTES {
            return Err(too_large(std::fs::metadata(&self.file).map_or(0, |file| file.len()).max(bytes.len() as u64)));
        }
        Ok(bytes)
    }
}

/// Text from UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
fn decode(bytes: &[u8]) -> Result<String, Error> {
    // Mostly ASCII text in UTF-16 has a zero in every other byte.
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match (zeros(0), zeros(1)) {
        (_, odd) if odd > bytes.len() / 4 => (UTF_16LE, 0),
        (even, _) if even > bytes.len() / 4 => (UTF_16BE, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let refusal = || {
        Error::new(text!("The file is not text in UTF-8, UTF-16 or Windows-1252."))
            .with_mend(text!("Save it as plain text."))
    };
    decoded.filter(|text| !text.contains('\0')).map(String::from).ok_or_else(refusal)
}
