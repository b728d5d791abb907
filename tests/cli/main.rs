//! Tests of the built binary, as a user runs it.

mod config;
mod eval;
mod files;
mod fixes;
#[path = "../generate/mod.rs"]
mod generate;
mod reports;
mod rules;
mod sandbox;
mod snapshots;
#[cfg(unix)]
mod writing;
