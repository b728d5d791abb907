//! Tests of the built binary, as a user runs it.

mod cache;
mod config;
mod eval;
mod files;
mod fixes;
#[path = "../generate/mod.rs"]
mod generate;
mod limits;
mod malloy;
mod markdown;
mod remote_schemas;
mod reports;
mod rules;
mod sandbox;
mod schemas;
mod snapshots;
#[cfg(unix)]
mod writing;
