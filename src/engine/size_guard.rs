//! Stops a parse whose text is far past a limit, before its tree can fill the memory.
//!
//! Many brackets or dots only raise a suspicion: brackets may be in a comment. The
//! grammar settles it. The text that the parser has passed so far is parsed alone, and measured.

use tree_sitter::Tree;

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, MAX_NESTING};
use crate::text::Span;

/// With fewer brackets and dots than this, no text is costly.
const HARMLESS_MARKS: usize = 1 << 18;
const MARKS_BEFORE_FIRST_LOOK: usize = 1 << 12;
/// Each look comes after this many times the marks, so all of them cost less than one more parse.
const GROWTH: usize = 4;
/// So far past the limit that brackets which do not count towards it cannot account for it.
const HOPELESS: usize = 2 * MAX_NESTING;

/// The offsets past which the parse is to be looked at, last first.
pub fn checkpoints(text: &str) -> Vec<usize> {
    let is_mark = |byte: &u8| matches!(byte, b'(' | b'[' | b'{' | b'.');
    let total = if text.len() > HARMLESS_MARKS { text.bytes().filter(is_mark).count() } else { 0 };
    let mut marks = text.bytes().enumerate().filter(|(_, byte)| is_mark(byte));
    let (mut offsets, mut gap) = (Vec::new(), MARKS_BEFORE_FIRST_LOOK);
    // Once most marks have been passed, the rest cannot cost much more than they did.
    while total > HARMLESS_MARKS && total > 2 * gap {
        offsets.splice(..0, marks.nth(gap).map(|(offset, _)| offset));
        gap *= GROWTH;
    }
    offsets
}

/// What has been met among the children of one node.
#[derive(Clone, Copy, Default)]
struct Level {
    /// With those of the nodes around it.
    open_brackets: usize,
    dots: usize,
}

/// The limit that the tree of an unfinished text is hopelessly past.
pub fn limit_in(tree: &Tree) -> Option<Diagnostic> {
    let mut cursor = tree.walk();
    let (mut level, mut outer) = (Level::default(), Vec::new());
    let (mut first_too_deep, mut first_too_long) = (Span::default(), Span::default());
    loop {
        let node = cursor.node();
        let span = Span::new(node.start_byte(), node.end_byte());
        match node.kind() {
            "(" | "[" | "{" => {
                level.open_brackets += 1;
                if level.open_brackets == MAX_NESTING + 1 {
                    first_too_deep = span;
                }
            }
            ")" | "]" | "}" => level.open_brackets = level.open_brackets.saturating_sub(1),
            "." => {
                level.dots += 1;
                if level.dots == MAX_NESTING {
                    first_too_long = Span::empty(span.end());
                }
            }
            _ => {}
        }
        if level.open_brackets > HOPELESS {
            return Some(Limit::Nesting.at(first_too_deep));
        }
        if level.dots > HOPELESS {
            return Some(Limit::PathLength.at(first_too_long));
        }
        if cursor.goto_first_child() {
            outer.push(level);
            level = Level { dots: 0, ..level };
            continue;
        }
        while !cursor.goto_next_sibling() {
            level = outer.pop()?;
            cursor.goto_parent();
        }
    }
}
