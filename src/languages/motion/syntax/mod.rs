//! The typed tree of a Motion text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod tree;

pub use tree::*;

use crate::engine::grammar::Grammar;
use crate::engine::{Parsed, stretches};

const GRAMMAR: Grammar = || motly_grammars::motion::LANGUAGE.into();

pub fn parse(text: &str, allows_parenthesisless: bool) -> Parsed<Document<'_>> {
    stretches::read(
        GRAMMAR,
        text,
        |tree, errors| lower::lower(text, tree, allows_parenthesisless, errors),
        |near, errors| errors.report(errors::unreadable(text, near)),
    )
}
