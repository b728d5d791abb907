//! Tests of `motly lsp`, through the protocol.

mod editing;
mod malloy;
mod navigation;
mod session;

mod repair;
