//! The typed tree of a MOTLY text. Only this module sees tree-sitter.

mod errors;
pub mod heredoc;
pub mod literal;
mod lower;
pub mod slips;
pub mod suppressions;
mod tree;

use std::sync::Arc;

pub use tree::*;

use crate::limits::{Limit, MAX_FILE_BYTES};
use crate::text::{Source, Span};

pub const SYNTAX_ERROR: &str = "syntax-error";
pub const UNQUOTED_STRING: &str = "unquoted-string";

/// Never fails: a text that the grammar refuses gives a document with `errors`.
pub fn parse(text: &str) -> Document<'_> {
    if text.len() > MAX_FILE_BYTES {
        return Document::refused(text, vec![Limit::FileSize.at(Span::default())]);
    }
    match crate::parser::parse(tree_sitter_motly::LANGUAGE.into(), text) {
        Ok(tree) => {
            lower::lower(text, &tree).unwrap_or_else(|error| Document::refused(text, vec![*error]))
        }
        Err(near) => Document::refused(text, errors::explain(text, near)),
    }
}

/// Parses one of several files, so that its findings say which one they are in.
pub fn parse_source(source: &Arc<Source>) -> Document<'_> {
    let mut document = parse(&source.text);
    document.file = Some(Arc::clone(source));
    for error in &mut document.errors {
        error.place.file = Some(Arc::clone(source));
        for related in &mut error.related {
            related.place.file = Some(Arc::clone(source));
        }
    }
    document
}
