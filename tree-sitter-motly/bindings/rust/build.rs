//! Compiles the generated parser and the heredoc scanner.

fn main() {
    let is_msvc = std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|toolchain| toolchain == "msvc");
    // This target has no C library, so tree-sitter supplies the headers.
    let wasm_headers = std::env::var_os("DEP_TREE_SITTER_LANGUAGE_WASM_HEADERS")
        .filter(|_| std::env::var("TARGET").is_ok_and(|target| target == "wasm32-unknown-unknown"));
    println!("cargo:rerun-if-changed=src");
    cc::Build::new()
        .std("c11")
        .include("src")
        .includes(wasm_headers)
        .flags(is_msvc.then_some("/utf-8"))
        .files(["src/parser.c", "src/scanner.c"])
        .compile("tree-sitter-motly");
}
