//! The typed tree of a MOTLY text. Only this module sees tree-sitter.

mod errors;
pub mod heredoc;
mod incremental;
pub mod literal;
mod lower;
mod pieces;
pub mod slips;
pub mod suppressions;
mod tree;

use std::sync::Arc;

pub use incremental::IncrementalParser;
pub use tree::*;
use tree_sitter::Tree;

use crate::diagnostic::Diagnostic;

use crate::limits::{Limit, MAX_FILE_BYTES};
use crate::text::{Source, Span};

pub use crate::diagnostic::general::SYNTAX_ERROR;

/// Never fails: a text that the grammar refuses gives a document with `errors`.
pub fn parse(text: &str) -> Document<'_> {
    let is_large = (pieces::MIN_TEXT_BYTES..=MAX_FILE_BYTES).contains(&text.len());
    is_large.then(|| pieces::parse(text)).flatten().unwrap_or_else(|| parse_from(text, None).0)
}

fn parse_from<'s>(text: &'s str, edited: Option<&Tree>) -> (Document<'s>, Option<Tree>) {
    let refused = |errors: Vec<Diagnostic>| (Document::refused(text, errors), None);
    if text.len() > MAX_FILE_BYTES {
        return refused(vec![Limit::FileSize.at(Span::default())]);
    }
    if let Some(error) = errors::limit_in_large_text(text) {
        return refused(vec![error]);
    }
    match crate::engine::grammar::tree_or_offset(tree_sitter_motly::LANGUAGE.into(), text, edited) {
        Ok(tree) => lower::lower(text, 0, &tree)
            .map_or_else(|error| refused(vec![*error]), |document| (document, Some(tree))),
        Err(near) => refused(errors::explain(text, near)),
    }
}

/// Parses one of several files, so that its findings say which one they are in.
pub fn parse_source(source: &Arc<Source>) -> Document<'_> {
    let mut document = parse(&source.text);
    document.file = Some(Arc::clone(source));
    document.errors =
        document.errors.into_iter().map(|error| error.in_file(Some(source))).collect();
    document
}
