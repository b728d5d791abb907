//! The typed tree of a Motion text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod tree;

use motly_grammars::Unpacked;

pub use tree::*;

use crate::engine::{Parsed, stretches};

static GRAMMAR: Unpacked = Unpacked::new(motly_grammars::motion::LANGUAGE);

pub fn parse(text: &str, allows_parenthesisless: bool) -> Parsed<Document<'_>> {
    stretches::read(
        &GRAMMAR,
        text,
        |tree, errors| lower::lower(text, tree, allows_parenthesisless, errors),
        |near, errors| errors.report(errors::unreadable(text, near)),
    )
}
