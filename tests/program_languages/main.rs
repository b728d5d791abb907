//! Motion and Meld, through the built binary.

#[path = "../cli/sandbox.rs"]
mod sandbox;

mod batch;
mod meld;
mod meld_files;
mod motion;
mod properties;
