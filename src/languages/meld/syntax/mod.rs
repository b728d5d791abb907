//! The typed tree of a Meld text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod quotes;
pub mod references;
mod tree;

pub use tree::*;

use crate::engine::{Parsed, grammar};

pub fn parse(text: &str) -> Parsed<Document<'_>> {
    grammar::read(
        motly_grammars::meld::LANGUAGE.into(),
        text,
        |tree, errors| lower::lower(text, tree, errors),
        |near, errors| errors.report(errors::unreadable(text, near)),
    )
}
