//! From a file and the flags to a scene.

use super::table::TableFlags;
use crate::scene::table::looks_like_table;
use crate::scene::{MAX_BYTES, Scene, too_large};
use crate::text::encoding::{encoding_of, is_workbook, not_text};
use crate::text::{Error, text};
use clap::Args;
use std::io::Read;
use std::path::PathBuf;

#[derive(Args)]
pub struct Input {
    /// A scene in JSON, a text file with just a problem, a table or a workbook; - reads standard input
    file: PathBuf,
    /// The method, as `proxlab methods` lists them
    #[arg(long, value_name = "ID")]
    method: Option<String>,
    /// Set an option of the method; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// The starting point, such as '0, 0.5'
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    start: Option<String>,
    /// The weight of the l1 norm, for a table or a scene with data
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true, help_heading = "Tables")]
    alpha: Option<String>,
    #[command(flatten)]
    table: TableFlags,
}

impl Input {
    pub fn scene(&self, stdin: &mut dyn Read) -> Result<Scene, Error> {
        let bytes = self.bytes(stdin)?;
        let alpha = self.alpha.as_deref().map(|typed| crate::formula::read::read_number(typed).unwrap_or(f64::NAN));
        let is_named_table =
            self.file.extension().is_some_and(|end| ["csv", "tsv"].iter().any(|known| end.eq_ignore_ascii_case(known)));
        let mut scene = if is_workbook(&bytes) {
            self.table.scene_of_workbook(&bytes, alpha)?
        } else {
            let text = decode(&bytes)?;
            if is_named_table || self.table != TableFlags::default() || looks_like_table(&text) {
                self.table.scene(&text, alpha)?
            } else {
                alpha.into_iter().try_fold(Scene::read(&text)?, Scene::with_alpha)?
            }
        };
        if let Some(method) = &self.method {
            scene = scene.switched_to(method);
        }
        if let Some(start) = &self.start {
            scene = scene.with_typed_start(start)?;
        }
        self.set.iter().try_fold(scene, |scene, option| scene.with_typed_options(option))
    }

    fn bytes(&self, stdin: &mut dyn Read) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        // One byte past the limit is enough to refuse the rest unread.
        let mut read = |from: &mut dyn Read| from.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
        let result = if self.file.as_os_str() == "-" {
            read(stdin)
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

fn decode(bytes: &[u8]) -> Result<String, Error> {
    let encoding = encoding_rs::Encoding::for_label(encoding_of(bytes)?.as_bytes()).ok_or_else(not_text)?;
    let (text, is_malformed) = encoding.decode_with_bom_removal(bytes);
    if is_malformed { Err(not_text()) } else { Ok(text.into_owned()) }
}
