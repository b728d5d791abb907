//! The typed tree of a Motion text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod tree;

pub use tree::*;

use crate::engine::grammar::Grammar;
use crate::engine::{Parsed, stretches};
use crate::options::Parsing;

const GRAMMAR: Grammar = || motly_grammars::motion::LANGUAGE.into();

pub fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
    stretches::read(
        GRAMMAR,
        text,
        parsing,
        |tree, errors| lower::lower(text, tree, parsing.parenthesisless, errors),
        |near, errors| errors.report(errors::unreadable(text, near)),
    )
}
