//! Compiles each generated parser, and its scanner if it has one.

use std::path::Path;

fn main() {
    let is_msvc = std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|toolchain| toolchain == "msvc");
    // This target has no C library, so tree-sitter supplies the headers.
    let wasm_headers = std::env::var_os("DEP_TREE_SITTER_LANGUAGE_WASM_HEADERS")
        .filter(|_| std::env::var("TARGET").is_ok_and(|target| target == "wasm32-unknown-unknown"));
    for name in ["lacl", "moon", "motion", "meld"] {
        let folder = Path::new(name).join("src");
        println!("cargo:rerun-if-changed={}", folder.display());
        let scanner = Some(folder.join("scanner.c")).filter(|scanner| scanner.exists());
        cc::Build::new()
            .std("c11")
            .include(&folder)
            .includes(&wasm_headers)
            .flags(is_msvc.then_some("/utf-8"))
            .file(folder.join("parser.c"))
            .files(scanner)
            .compile(&format!("tree-sitter-{name}"));
    }
}
