//! The typed tree of a Moon text. Only this module sees tree-sitter.

mod errors;
pub mod literal;
mod lower;
pub mod suppressions;
mod tree;

pub use tree::*;

use crate::diagnostic::Diagnostic;

/// Gives the first error only: after a wrong bracket or quote, the rest would be guesses.
pub fn parse(text: &str) -> Result<Document<'_>, Box<Diagnostic>> {
    if let Some(error) = crate::engine::grammar::plainly_too_large(text) {
        return Err(error.into());
    }
    match crate::engine::grammar::tree_or_offset(motly_grammars::moon::LANGUAGE.into(), text, None)
    {
        Ok(tree) => lower::lower(text, &tree),
        Err(near) => Err(errors::unreadable(text, near)),
    }
}
