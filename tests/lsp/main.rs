//! Tests of `motly lsp`, through the protocol.

mod client;
mod editing;
#[path = "../generate/mod.rs"]
mod generate;
mod navigation;
#[path = "../cli/sandbox.rs"]
mod sandbox;
mod session;
