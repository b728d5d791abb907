//! Runs a grammar, for the `syntax` module of each language.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Point, Tree};

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// The tree of a valid text, or else an offset near its first error.
pub fn parse(grammar: Language, text: &str) -> Result<Tree, usize> {
    reparse(grammar, text, None)
}

/// Like [`parse`], reusing an earlier tree that has been told of the edits since.
pub fn reparse(grammar: Language, text: &str, edited: Option<&Tree>) -> Result<Tree, usize> {
    let mut stopped_at = 0;
    // Recovery can take minutes on hostile text, and the messages do not come from it.
    let mut stop_at_error = |state: &ParseState| {
        stopped_at = state.current_byte_offset();
        if state.has_error() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let tree = PARSER.with_borrow_mut(|parser| {
        // This also drops what is left of a parse that was stopped.
        parser
            .set_language(&grammar)
            .expect("our grammars are generated for an ABI that the runtime supports");
        let mut read = |offset: usize, _: Point| text.as_bytes().get(offset..).unwrap_or_default();
        parser.parse_with_options(
            &mut read,
            edited,
            Some(ParseOptions::new().progress_callback(&mut stop_at_error)),
        )
    });
    match tree {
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
