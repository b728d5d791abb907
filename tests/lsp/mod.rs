//! Tests of `motly lsp`, through the protocol.

mod editing;
mod navigation;
mod session;

mod repair;
