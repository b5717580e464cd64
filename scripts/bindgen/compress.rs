//! Compresses files with LZMA, with the settings that `www/packing/lzma.ts` decodes.

use lzma_rust2::{LzmaOptions, LzmaWriter};
use std::io::{Result, Write};

/// Writes `PATH.lzma` for each path. The first file is the dictionary of the others.
pub fn compress(core: &str, pieces: &[String]) -> Result<()> {
    let dictionary = std::fs::read(core)?;
    let all = |paths: &[String]| paths.iter().try_for_each(|path| write(path, Some(dictionary.clone())));
    let (some, others) = pieces.split_at(pieces.len() / 2);
    std::thread::scope(|scope| {
        let helper = scope.spawn(|| all(others));
        write(core, None)?;
        all(some)?;
        helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn write(path: &str, preset_dict: Option<Vec<u8>>) -> Result<()> {
    let options = LzmaOptions {
        dict_size: 1 << 21,
        lc: 3,
        lp: 0,
        pb: 0,
        nice_len: 273,
        preset_dict,
        ..LzmaOptions::with_preset(9)
    };
    let mut writer = LzmaWriter::new_no_header(Vec::new(), &options, false)?;
    writer.write_all(&std::fs::read(path)?)?;
    std::fs::write(format!("{path}.lzma"), writer.finish()?)
}
