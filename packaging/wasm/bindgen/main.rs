//! Usage: motly-bindgen MODULE FOLDER
//!
//! Does what the `wasm-bindgen` command does. Here the lock file keeps it at the version of the
//! macros, and the command's test runner and web server need not be compiled.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [module, folder]: [String; 2] = Vec::from_iter(std::env::args().skip(1))
        .try_into()
        .map_err(|_| "usage: motly-bindgen MODULE FOLDER")?;
    Bindgen::new()
        .input_path(module)
        .out_name("motly")
        .web(true)?
        .typescript(false)
        .omit_default_module_path(true)
        .reset_state_function(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    Ok(())
}
