//! The typed tree of a Meld text. Only this module sees tree-sitter.

mod errors;
mod lookalike;
mod lower;
mod quotes;
pub mod references;
mod tree;

pub use lookalike::directive_keyword;
pub use tree::*;

use crate::engine::grammar::Grammar;
use crate::engine::{Parsed, stretches};
use crate::options::Parsing;

const GRAMMAR: Grammar = || motly_grammars::meld::LANGUAGE.into();

pub fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
    stretches::read(
        GRAMMAR,
        text,
        parsing,
        |tree, errors| lower::lower(text, tree, errors),
        |near, errors| errors.report(errors::unreadable(text, near)),
    )
}
