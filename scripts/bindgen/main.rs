//! Writes the JavaScript glue for a wasm file, with the wasm-bindgen version of `Cargo.lock`, cuts the wasm into a core
//! and pieces that a page loads when it needs them, and compresses those. `docs/architecture.md` says how.

mod compress;
mod cut;
mod graph;
mod group;
mod plan;
mod reach;
mod relocations;
mod trace;

use std::path::Path;
use walrus::ir::Unreachable;
use walrus::{FunctionKind, Module};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Checks that end in these trap with no message. Their arguments, at a thousand places, would be 2% of the download.
const BARE_TRAPS: [&str; 5] =
    ["::panic_bounds_check", "::slice_index_fail", "raw_vec::handle_error", "::handle_alloc_error", "::panic_already_"];

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [job, input, folder] if job == "glue" => write_glue(&std::fs::read(input)?, Path::new(folder)),
        [job, input, folder] if job == "cut" => write_pieces(&std::fs::read(input)?, Path::new(folder)),
        [job, core, pieces @ ..] if job == "compress" => Ok(compress::compress(core, pieces)?),
        _ => Err("usage: bindgen glue|cut INPUT.wasm FOLDER, or bindgen compress CORE [PIECE]...".into()),
    }
}

/// Also writes `traced.wasm`, for the trials.
fn write_glue(linked: &[u8], folder: &Path) -> Result<()> {
    let mut output = wasm_bindgen_cli_support::Bindgen::new()
        .input_module("proxlab", Module::from_buffer(linked)?)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .generate_output()?;
    for function in output.wasm_mut().funcs.iter_mut() {
        let name = function.name.take().unwrap_or_default();
        if let FunctionKind::Local(body) = &mut function.kind
            && BARE_TRAPS.iter().any(|check| name.contains(check))
        {
            body.block_mut(body.entry_block()).instrs = vec![(Unreachable {}.into(), Default::default())];
        }
        // Writing a module renumbers its functions, and the relocations know them by the linker's numbers.
        function.name = Some(format!("{name} #{}", function.id().index()));
    }
    output.emit(folder)?;
    let whole = Module::from_file(folder.join("proxlab_bg.wasm"))?;
    Ok(std::fs::write(folder.join("traced.wasm"), trace::traced(whole))?)
}

/// Reads `trials.txt`, with the functions that a trial ran on each line. Writes the core as `0.wasm`, the pieces as
/// `1.wasm` and so on, all as `whole.wasm`, and in `owners.json` the number of each function's file.
fn write_pieces(linked: &[u8], folder: &Path) -> Result<()> {
    let whole = std::fs::read(folder.join("proxlab_bg.wasm"))?;
    let numbers = |line: &str| line.split(' ').map(str::parse).collect::<std::result::Result<Vec<usize>, _>>();
    let trials = std::fs::read_to_string(folder.join("trials.txt"))?;
    let trials = trials.lines().map(numbers).collect::<std::result::Result<Vec<_>, _>>()?;
    let graph = graph::Graph::new(&Module::from_buffer(&whole)?, relocations::References::read(linked)?)?;
    let plan = plan::Plan::new(&graph, &trials);

    let cutter = cut::Cutter::new(&whole, &plan)?;
    for number in 0..plan.shares.len() {
        std::fs::write(folder.join(format!("{number}.wasm")), cutter.file(number)?)?;
    }
    std::fs::write(folder.join("whole.wasm"), cut::opened(&whole)?.emit_wasm())?;
    Ok(std::fs::write(folder.join("owners.json"), format!("{:?}", plan.owners))?)
}
