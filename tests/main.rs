//! Tests of the built binary and the library, as a user runs them. The folders mirror `src`.

mod architecture;
mod cli;
mod convert;
mod diff;
mod engine;
mod harness;
#[path = "harness/self_tests.rs"]
mod harness_self_tests;
mod languages;
mod lsp;
mod queries;
mod report;
mod workspace;
