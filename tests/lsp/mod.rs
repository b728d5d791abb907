//! Tests of `motly lsp`, through the protocol.

mod clients;
mod completion;
mod editing;
mod layers;
mod malloy;
mod navigation;
mod network;
mod session;
mod values;

mod repair;
