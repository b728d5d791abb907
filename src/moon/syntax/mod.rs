//! The typed tree of a Moon text. Only this module sees tree-sitter.

mod errors;
pub mod literal;
mod lower;
pub mod suppressions;
mod tree;

pub use tree::*;

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, MAX_FILE_BYTES};
use crate::text::Span;

/// Gives the first error only: after a wrong bracket or quote, the rest would be guesses.
pub fn parse(text: &str) -> Result<Document<'_>, Box<Diagnostic>> {
    if text.len() > MAX_FILE_BYTES {
        return Err(Limit::FileSize.at(Span::default()).into());
    }
    match crate::parser::parse(motly_grammars::moon::LANGUAGE.into(), text) {
        Ok(tree) => lower::lower(text, &tree),
        Err(near) => Err(errors::unreadable(text, near)),
    }
}
