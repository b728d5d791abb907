//! The typed tree of a Moon text. Only this module sees tree-sitter.

mod errors;
pub mod literal;
mod lower;

mod tree;

use motly_grammars::Unpacked;

pub use tree::*;

use crate::engine::{Parsed, stretches};

static GRAMMAR: Unpacked = Unpacked::new(motly_grammars::moon::LANGUAGE);

pub fn parse(text: &str) -> Parsed<Document<'_>> {
    stretches::read(
        &GRAMMAR,
        text,
        |tree, errors| lower::lower(text, tree, errors),
        |near, errors| errors.report(errors::unreadable(near)),
    )
}
