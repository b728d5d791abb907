//! The typed tree of a MOTLY text. Only this module sees tree-sitter.

mod body;
mod cuts;
mod errors;
pub mod heredoc;
mod incremental;
pub mod literal;
mod lower;
mod name;
mod pieces;
mod plain;
pub mod slips;
mod tree;
mod value;

use std::sync::Arc;

pub use errors::{Slip, SlipKind};
pub use incremental::IncrementalParser;
pub use name::{Name, Path};
pub use tree::*;
use tree_sitter::Tree;
pub use value::{Reference, Segment, Value, ValueKind};

use crate::engine::grammar::Grammar;
use crate::engine::grammar::{self, Refusal};
use crate::limits::MAX_FILE_BYTES;
use crate::options::Parsing;
use crate::text::Source;
use crate::workers::Workers;

const GRAMMAR: Grammar = || tree_sitter_motly::LANGUAGE.into();

/// Never fails: a text that the grammar refuses gives a document with `slips`.
pub fn parse(text: &str) -> Document<'_> {
    parse_with(Parsing::default(), text)
}

pub fn parse_with(parsing: Parsing, text: &str) -> Document<'_> {
    let is_large = (pieces::MIN_TEXT_BYTES..=MAX_FILE_BYTES).contains(&text.len());
    if is_large && let Some(document) = pieces::parse(parsing, text) {
        return document;
    }
    parse_from(text, parsing, None).0
}

fn parse_from<'s>(
    text: &'s str,
    parsing: Parsing,
    edited: Option<&Tree>,
) -> (Document<'s>, Option<Tree>) {
    let slips = match grammar::parse(GRAMMAR, text, edited) {
        Ok(tree) => match lower::lower(text, &tree) {
            Ok(document) => return (document, Some(tree)),
            Err(error) => vec![Slip::from(*error)],
        },
        Err(Refusal::Limit(limit)) => vec![Slip::from(*limit)],
        Err(Refusal::Near(offset)) => errors::explain(text, parsing, offset),
    };
    (Document { text, slips, ..Document::default() }, None)
}

/// Parses one of several files, so that its findings say which one they are in.
pub fn parse_source(workers: Workers, source: &Arc<Source>) -> Document<'_> {
    Document {
        file: Some(Arc::clone(source)),
        ..parse_with(Parsing { workers, ..Parsing::default() }, &source.text)
    }
}
