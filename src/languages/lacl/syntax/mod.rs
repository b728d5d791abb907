//! The typed tree of a LACL text. Only this module sees tree-sitter.

mod blocks;
mod errors;
mod lower;

mod tree;

pub use tree::*;

use crate::engine::grammar::Grammar;
use crate::engine::{Parsed, SyntaxErrors, grammar, stretches};
use crate::options::Parsing;
use crate::text::{Span, content_start, line_end, next_line_start};

const GRAMMAR: Grammar = || motly_grammars::lacl::LANGUAGE.into();

pub fn parse(text: &str, parsing: Parsing) -> Parsed<Document<'_>> {
    stretches::read(
        GRAMMAR,
        text,
        parsing,
        |tree, errors| lower::lower(text, tree, errors),
        |_, errors| report_broken_lines(text, errors),
    )
}

/// Each line stands alone, so the grammar can say exactly which ones are wrong.
fn report_broken_lines(text: &str, errors: &mut SyntaxErrors) {
    let mut start = content_start(text);
    while start < text.len() && !errors.has_stopped() {
        let line = Span::new(start, line_end(text, start));
        if grammar::parse(GRAMMAR, line.of(text), None).is_err() {
            errors.report(errors::explain(text, line));
        }
        start = next_line_start(text, start);
    }
    if errors.found.is_empty() {
        errors.report(errors::error(
            Span::default(),
            "this is not LACL",
            "remove any stray byte-order mark",
        ));
    }
}
