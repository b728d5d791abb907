//! The language server. Only this module knows the protocol.

mod actions;
mod buffer;
mod completion;
mod diagnostics;
mod difference;
mod editor;
mod formatting;
mod hover;
mod inbox;
mod layers;
mod line_endings;
mod navigation;
mod notebook;
mod omissions;
mod positions;
mod project;
mod refusal;
mod rename;
mod requests;
mod server;
mod structure;
mod transport;
mod uri;
mod values;

pub use server::serve;
