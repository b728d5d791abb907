//! The typed tree of a Moon text. Only this module sees tree-sitter.

mod errors;
pub mod literal;
mod lower;

mod tree;

pub use tree::*;

use crate::engine::grammar::Grammar;
use crate::engine::{Parsed, stretches};
use crate::options::Parsing;

const GRAMMAR: Grammar = || motly_grammars::moon::LANGUAGE.into();

pub fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
    stretches::read(
        GRAMMAR,
        text,
        parsing,
        |tree, errors| lower::lower(text, tree, errors),
        |near, errors| errors.report(errors::unreadable(near)),
    )
}
