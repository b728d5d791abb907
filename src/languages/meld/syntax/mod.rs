//! The typed tree of a Meld text. Only this module sees tree-sitter.

mod errors;
mod lower;
mod quotes;
pub mod references;
mod tree;

pub use tree::*;

/// Never fails: a text with mistakes gives a document with `errors`.
pub fn parse(text: &str) -> Document<'_> {
    let refused = |error| Document { text, blocks: Vec::new(), errors: vec![error] };
    if let Some(error) = crate::engine::grammar::plainly_too_large(text) {
        return refused(error);
    }
    match crate::engine::grammar::tree_or_offset(motly_grammars::meld::LANGUAGE.into(), text, None)
    {
        Ok(tree) => lower::lower(text, &tree),
        Err(near) => refused(errors::unreadable(text, near)),
    }
}
