//! The typed tree of a Moon text. Only this module sees tree-sitter.

mod errors;
pub mod literal;
mod lower;

mod tree;

pub use tree::*;

use crate::engine::grammar::Grammar;
use crate::engine::{Parsed, stretches};

const GRAMMAR: Grammar = || motly_grammars::moon::LANGUAGE.into();

pub fn parse(text: &str) -> Parsed<Document<'_>> {
    stretches::read(
        GRAMMAR,
        text,
        |tree, errors| lower::lower(text, tree, errors),
        |near, errors| errors.report(errors::unreadable(near)),
    )
}
