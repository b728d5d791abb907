//! Runs a grammar, for the `syntax` module of each language.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Point, Tree};

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, MAX_FILE_BYTES};
use crate::text::Span;

const CHUNK_BYTES: usize = 16 << 10;
/// A sound parse reads its text about once. Recovery can read the rest of it for every token.
const MAX_READINGS: usize = 32;
/// So far past the limit on nesting that brackets inside strings cannot account for it.
const HOPELESS_NESTING: usize = 1 << 17;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// The limit that a text is plainly past. Parsing such a text first could take gigabytes.
pub fn plainly_too_large(text: &str) -> Option<Diagnostic> {
    if text.len() > MAX_FILE_BYTES {
        return Some(Limit::FileSize.at(Span::default()));
    }
    let mut depth: usize = 0;
    let mut bytes = if text.len() > HOPELESS_NESTING { text.bytes() } else { "".bytes() };
    let too_deep = bytes.position(|byte| {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > HOPELESS_NESTING
    });
    too_deep.map(|at| Limit::Nesting.at(Span::sized(at, 1)))
}

/// The tree of a valid text, or else an offset near its first error.
pub fn parse(grammar: Language, text: &str) -> Result<Tree, usize> {
    reparse(grammar, text, None)
}

/// Like [`parse`], reusing an earlier tree that has been told of the edits since.
pub fn reparse(grammar: Language, text: &str, edited: Option<&Tree>) -> Result<Tree, usize> {
    let (mut stopped_at, bytes_read) = (0, Cell::new(0));
    let is_astray = || bytes_read.get() > (text.len() + CHUNK_BYTES) * MAX_READINGS;
    let mut read = |offset: usize, _: Point| {
        let rest = text.as_bytes().get(offset..).filter(|_| !is_astray()).unwrap_or_default();
        let chunk = &rest[..rest.len().min(CHUNK_BYTES)];
        bytes_read.set(bytes_read.get() + chunk.len());
        chunk
    };
    // Recovery can take minutes on hostile text, and the messages do not come from it.
    let mut stop_at_error = |state: &ParseState| {
        stopped_at = state.current_byte_offset();
        if state.has_error() || is_astray() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let tree = PARSER.with_borrow_mut(|parser| {
        // This also drops what is left of a parse that was stopped.
        parser
            .set_language(&grammar)
            .expect("our grammars are generated for an ABI that the runtime supports");
        parser.parse_with_options(
            &mut read,
            edited,
            Some(ParseOptions::new().progress_callback(&mut stop_at_error)),
        )
    });
    match tree.filter(|_| !is_astray()) {
        Some(tree) if tree.root_node().has_error() => Err(first_error(&tree)),
        Some(tree) => Ok(tree),
        None => Err(stopped_at),
    }
}

fn first_error(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    while !cursor.node().is_error() && cursor.goto_first_child() {
        while !cursor.node().has_error() && cursor.goto_next_sibling() {}
    }
    cursor.node().start_byte()
}
