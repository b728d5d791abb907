//! Compiles the generated parser and the heredoc scanner.

fn main() {
    let is_msvc = std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|toolchain| toolchain == "msvc");
    println!("cargo:rerun-if-changed=src");
    cc::Build::new()
        .std("c11")
        .include("src")
        .flags(is_msvc.then_some("/utf-8"))
        .files(["src/parser.c", "src/scanner.c"])
        .compile("tree-sitter-motly");
}
