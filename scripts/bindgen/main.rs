//! Runs wasm-bindgen at the version that `Cargo.lock` names, so that nobody has to install a matching program.
//!
//! It does what `wasm-bindgen --target web --omit-default-module-path --experimental-reset-state-function` does.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [input, folder] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: bindgen INPUT.wasm FOLDER".into());
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(input)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        // The page replaces the instance after a trap.
        .reset_state_function(true)
        .generate(folder)?;
    Ok(())
}
