//! Tests of `motly lsp`, through the protocol.

mod editing;
mod layers;
mod malloy;
mod navigation;
mod session;

mod repair;
