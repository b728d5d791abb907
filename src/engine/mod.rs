//! Parsing, linting, suppressing, fixing, formatting and verifying: each once, for any language.

mod cap;
mod catalogue;
pub mod commands;
pub mod data;
pub mod fences;
mod findings;
pub mod fix;
mod fragment;
pub mod frontend;
pub mod grammar;
pub mod ignores;
mod json_size;
mod language;
mod memo;
pub mod merge_conflict;
mod resolver;
pub mod rewrite;
mod size_guard;
pub mod slim_tree;
pub mod stretches;
mod suppress;
mod unused_suppression;
mod verify;

pub use cap::Capped;
pub use catalogue::{Catalogue, UnknownRule};
pub use commands::{Site, Sites, Verbatim};
pub(crate) use findings::rule;
pub use findings::{Findings, Rule};
pub use fragment::Fragment;
pub use frontend::Frontend;
pub use grammar::{Parsed, SyntaxErrors};
pub use json_size::check_json_size;
pub use language::{Claim, Code, Formatted, Language, LintContext, Profile, Verdict};
pub use resolver::*;
pub use suppress::Claims;
pub use verify::Token;
