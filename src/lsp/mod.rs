//! The language server. Only this module knows the protocol.

mod actions;
mod buffer;
mod diagnostics;
mod difference;
mod formatting;
mod layers;
mod navigation;
mod requests;
mod server;
mod structure;
mod transport;

pub use server::serve;
