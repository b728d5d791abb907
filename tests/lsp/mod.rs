//! Tests of `motly lsp`, through the protocol.

mod clients;
mod closed_files;
mod completion;
mod editing;
mod layers;
mod malloy;
mod navigation;
mod network;
mod notebooks;
mod omissions;
mod project;
mod rename;
mod session;
mod values;

mod repair;
