//! From a file and the flags to a scene.

use super::table::TableFlags;
use crate::scene::table::iterates::{Iterates, has_header_of_iterates};
use crate::scene::table::{looks_like_table, workbook};
use crate::scene::{MAX_BYTES, Scene, too_large};
use crate::text::encoding::{encoding_of, is_workbook, not_text};
use crate::text::{Error, text};
use clap::Args;
use std::io::Read;
use std::path::{Path, PathBuf};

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
    /// Your own iterates, to compare with the run: CSV, a printed array or a log; may be repeated
    #[arg(long, value_name = "ITERATES")]
    path: Vec<PathBuf>,
    /// The weight of the l1 norm, for a table or a scene with data
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true, help_heading = "Tables")]
    alpha: Option<String>,
    #[command(flatten)]
    table: TableFlags,
}

impl Input {
    pub fn scene(&self, stdin: &mut dyn Read) -> Result<Scene, Error> {
        let bytes = read_bytes(&self.file, stdin)?;
        let alpha = self.alpha.as_deref().map(|typed| crate::formula::read::read_number(typed).unwrap_or(f64::NAN));
        let is_named_table =
            self.file.extension().is_some_and(|end| ["csv", "tsv"].iter().any(|known| end.eq_ignore_ascii_case(known)));
        let mut scene = if is_workbook(&bytes) {
            self.table.scene_of_workbook(&bytes, alpha)?
        } else {
            let text = decode(&bytes)?;
            if self.table == TableFlags::default() && alpha.is_none() && has_header_of_iterates(&text) {
                return Err(data_or_iterates(&self.file));
            } else if is_named_table || self.table != TableFlags::default() || looks_like_table(&text) {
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
        scene = self.set.iter().try_fold(scene, |scene, option| scene.with_typed_options(option))?;
        self.path.iter().try_fold(scene, |scene, file| with_path(scene, file, stdin))
    }
}

fn data_or_iterates(file: &Path) -> Error {
    let mend = text!(
        "Use one of these:\n  proxlab run PROBLEM --path {}  to compare them with a run\n  --fit lasso  to fit the table as data",
        file.display().to_string()
    );
    Error::new(text!("This table may hold the iterates of a method, or data.")).with_mend(mend)
}

/// Adds the iterates in `file`, under its name.
fn with_path(scene: Scene, file: &Path, stdin: &mut dyn Read) -> Result<Scene, Error> {
    let bytes = read_bytes(file, stdin)?;
    let text = match is_workbook(&bytes).then(|| workbook::sheets(&bytes).unwrap_or_default()).as_deref() {
        None => decode(&bytes)?,
        Some([only]) => only.text.clone(),
        Some(_) => return Err(text!("A workbook of iterates must have just one sheet with numbers.").into()),
    };
    let stem = file.file_stem().filter(|stem| *stem != "-").map_or("mine".into(), |stem| stem.to_string_lossy());
    let is_taken = scene.paths.iter().any(|path| path.name == stem);
    let name = if is_taken { format!("{stem} {}", scene.paths.len() + 1) } else { stem.into_owned() };
    // A fault of the scene itself is not one of this file.
    let run = scene.run()?;
    let iterates = Iterates::read_beside(&name, &text, &run)
        .map_err(|error| text!("In the iterates “{}”: {}", file.display().to_string(), error.to_string()))?;
    iterates.notes.iter().skip(1).for_each(|note| eprintln!("note: {}: {note}", iterates.path.name));
    scene.with_read_path(iterates.path)
}

fn read_bytes(file: &Path, stdin: &mut dyn Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // One byte past the limit is enough to refuse the rest unread.
    let mut read = |from: &mut dyn Read| from.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
    let result = if file.as_os_str() == "-" {
        read(stdin)
    } else {
        std::fs::File::open(file).and_then(|mut file| read(&mut file))
    };
    result.map_err(|error| text!("Cannot read {}: {}.", file.display().to_string(), error.to_string()))?;
    if bytes.len() > MAX_BYTES {
        return Err(too_large(std::fs::metadata(file).map_or(0, |file| file.len()).max(bytes.len() as u64)));
    }
    Ok(bytes)
}

fn decode(bytes: &[u8]) -> Result<String, Error> {
    let encoding = encoding_rs::Encoding::for_label(encoding_of(bytes)?.as_bytes()).ok_or_else(not_text)?;
    let (text, is_malformed) = encoding.decode_with_bom_removal(bytes);
    if is_malformed { Err(not_text()) } else { Ok(text.into_owned()) }
}
