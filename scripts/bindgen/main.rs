//! Writes the JavaScript glue for a wasm file, with the wasm-bindgen version of `Cargo.lock`, and cuts the wasm into
//! a core and pieces that a page loads when it needs them. `docs/architecture.md` says how.

mod cut;
mod plan;
mod relocations;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, folder, pieces @ ..] = arguments.as_slice() else {
        return Err("usage: bindgen INPUT.wasm FOLDER [PIECE=PATTERN|PATTERN…]…".into());
    };
    let linked = std::fs::read(input)?;
    let mut output = wasm_bindgen_cli_support::Bindgen::new()
        .input_module("proxlab", walrus::Module::from_buffer(&linked)?)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .generate_output()?;
    // Writing a module renumbers its functions, and the relocations know them by the linker's numbers.
    for function in output.wasm_mut().funcs.iter_mut() {
        function.name = Some(format!("{} #{}", function.name.as_deref().unwrap_or_default(), function.id().index()));
    }
    output.emit(folder)?;

    let (folder, pieces): (_, Vec<_>) =
        (Path::new(folder), pieces.iter().filter_map(|piece| piece.split_once('=')).collect());
    let whole = std::fs::read(folder.join("proxlab_bg.wasm"))?;
    let references = relocations::References::read(&linked)?;
    let plan = plan::Plan::new(&walrus::Module::from_buffer(&whole)?, &references, &pieces)?;
    let mut build = DefaultHasher::new();
    (&whole, &pieces).hash(&mut build);
    let build = format!("build {:x}", build.finish());
    std::fs::write(folder.join("core.wasm"), cut::core(&whole, &plan, &build)?)?;
    for (number, (name, _)) in pieces.iter().enumerate() {
        std::fs::write(folder.join(format!("{name}.wasm")), cut::piece(&whole, &plan, number, &build)?)?;
    }
    Ok(())
}
