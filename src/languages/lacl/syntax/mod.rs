//! The typed tree of a LACL text. Only this module sees tree-sitter.

mod blocks;
mod errors;
mod lower;
pub mod suppressions;
mod tree;

pub use tree::*;

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, MAX_SYNTAX_ERRORS};
use crate::text::{Span, content_start, line_end, next_line_start};

pub fn parse(text: &str) -> Result<Document<'_>, Vec<Diagnostic>> {
    if let Some(error) = crate::engine::grammar::plainly_too_large(text) {
        return Err(vec![error]);
    }
    let document = match run_grammar(text) {
        Some(tree) => lower::lower(text, &tree),
        None => Err(broken_lines(text)),
    };
    document.map_err(|mut errors| {
        if let Some(next) = errors.get(MAX_SYNTAX_ERRORS).map(Diagnostic::span) {
            errors.truncate(MAX_SYNTAX_ERRORS);
            errors.push(Limit::SyntaxErrors.at(next));
        }
        errors
    })
}

fn run_grammar(text: &str) -> Option<tree_sitter::Tree> {
    crate::engine::grammar::tree_or_offset(motly_grammars::lacl::LANGUAGE.into(), text, None).ok()
}

/// Each line stands alone, so the grammar can say exactly which ones are wrong.
fn broken_lines(text: &str) -> Vec<Diagnostic> {
    let starts = std::iter::successors(Some(content_start(text)), |&start| {
        Some(next_line_start(text, start)).filter(|&next| next < text.len())
    });
    let mut errors: Vec<Diagnostic> = starts
        .map(|start| Span::new(start, line_end(text, start)))
        .filter(|line| run_grammar(line.of(text)).is_none())
        .take(MAX_SYNTAX_ERRORS + 1)
        .map(|line| errors::explain(text, line))
        .collect();
    if errors.is_empty() {
        errors.push(errors::error(
            Span::default(),
            "this is not LACL",
            "remove any stray byte-order mark",
        ));
    }
    errors
}
