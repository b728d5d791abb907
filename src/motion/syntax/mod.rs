//! The typed tree of a Motion text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod tree;

pub use tree::*;

use crate::limits::{Limit, MAX_FILE_BYTES};
use crate::text::Span;

/// Never fails: a text with mistakes gives a document with `errors`.
pub fn parse(text: &str, allows_parenthesisless: bool) -> Document<'_> {
    let mut document =
        Document { text, items: Vec::new(), comments: Vec::new(), errors: Vec::new() };
    if text.len() > MAX_FILE_BYTES {
        document.errors.push(Limit::FileSize.at(Span::default()));
        return document;
    }
    match crate::parser::parse(motly_grammars::motion::LANGUAGE.into(), text) {
        Ok(tree) => lower::lower(&mut document, &tree, allows_parenthesisless),
        Err(near) => document.errors.push(errors::unreadable(text, near)),
    }
    document
}
