//! The typed tree of a Motion text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod tree;

pub use tree::*;

/// Never fails: a text with mistakes gives a document with `errors`.
pub fn parse(text: &str, allows_parenthesisless: bool) -> Document<'_> {
    let mut document =
        Document { text, items: Vec::new(), comments: Vec::new(), errors: Vec::new() };
    if let Some(error) = crate::engine::grammar::plainly_too_large(text) {
        document.errors.push(error);
        return document;
    }
    match crate::engine::grammar::tree_or_offset(
        motly_grammars::motion::LANGUAGE.into(),
        text,
        None,
    ) {
        Ok(tree) => lower::lower(&mut document, &tree, allows_parenthesisless),
        Err(near) => document.errors.push(errors::unreadable(text, near)),
    }
    document
}
