//! The typed tree of a Motion text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod tree;

pub use tree::*;

use crate::engine::{Parsed, grammar};

pub fn parse(text: &str, allows_parenthesisless: bool) -> Parsed<Document<'_>> {
    grammar::read(
        motly_grammars::motion::LANGUAGE.into(),
        text,
        |tree, errors| lower::lower(text, tree, allows_parenthesisless, errors),
        |near, errors| errors.report(errors::unreadable(text, near)),
    )
}
