//! Parses a text that is being edited, reusing the tree of its last valid version.

use tree_sitter::{InputEdit, Point, Tree};

use super::Document;

/// The tree of a larger text would take too much memory, so that is parsed afresh, in pieces.
const MAX_KEPT_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct IncrementalParser {
    last_valid: Option<(String, Tree)>,
}

impl IncrementalParser {
    pub fn parse<'s>(&mut self, text: &'s str) -> Document<'s> {
        if text.len() > MAX_KEPT_BYTES {
            self.last_valid = None;
            return super::parse(text);
        }
        let edited = self.last_valid.as_ref().map(|(old, tree)| {
            let mut tree = tree.clone();
            tree.edit(&edit_between(old, text));
            tree
        });
        let (document, tree) = super::parse_from(text, Default::default(), edited.as_ref());
        if let Some(tree) = tree {
            self.last_valid = Some((text.to_owned(), tree));
        }
        document
    }
}

/// One edit that covers every change since the old text.
fn edit_between(old: &str, new: &str) -> InputEdit {
    let (start, suffix) = crate::text::common_ends(old, new);
    let point = |text: &str, offset: usize| {
        let before = &text[..offset];
        Point::new(
            before.bytes().filter(|&byte| byte == b'\n').count(),
            offset - before.rfind('\n').map_or(0, |at| at + 1),
        )
    };
    let (old_end, new_end) = (old.len() - suffix, new.len() - suffix);
    InputEdit {
        start_byte: start,
        old_end_byte: old_end,
        new_end_byte: new_end,
        start_position: point(old, start),
        old_end_position: point(old, old_end),
        new_end_position: point(new, new_end),
    }
}
