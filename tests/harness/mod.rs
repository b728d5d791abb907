//! What the tests, the checks and the benchmark share.
#![allow(dead_code, reason = "each of them uses a part")]

pub mod batch;
pub mod case_file;
pub mod client;
pub mod corpus;
pub mod documents;
pub mod encoding;
pub mod generate;
pub mod node;
pub mod panics;
pub mod property;
pub mod repository;
#[cfg(unix)]
pub mod restricted;
pub mod rule_page;
pub mod sandbox;
pub mod shrink;
pub mod spelling;
pub mod table;
