//! The typed tree of a Moon text. Only this module sees tree-sitter.

mod errors;
pub mod literal;
mod lower;

mod tree;

pub use tree::*;

use crate::engine::{Parsed, grammar};

pub fn parse(text: &str) -> Parsed<Document<'_>> {
    grammar::read(
        motly_grammars::moon::LANGUAGE.into(),
        text,
        |tree, errors| lower::lower(text, tree, errors),
        |near, errors| errors.report(errors::unreadable(near)),
    )
}
