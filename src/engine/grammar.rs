//! Runs a grammar, for the `syntax` module of each language.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Point, Tree};

use super::size_guard;
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, MAX_FILE_BYTES, MAX_FINDINGS_OF_A_RULE, MAX_SYNTAX_ERRORS};
use crate::options::Parsing;
use crate::text::Span;

const CHUNK_BYTES: usize = 16 << 10;
/// A sound parse reads its text about once. Recovery can read the rest of it for every token.
const MAX_READINGS: usize = 32;

/// A `Language` itself cannot be a constant.
pub type Grammar = fn() -> Language;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// A text's tree and its syntax errors. With any error, the tree is not to be trusted.
pub struct Parsed<Document> {
    pub document: Document,
    pub errors: Vec<Diagnostic>,
}

impl<Document> Parsed<Document> {
    pub fn sound(self) -> Result<Document, Vec<Diagnostic>> {
        if self.errors.is_empty() { Ok(self.document) } else { Err(self.errors) }
    }
}

/// The errors of one text, up to the limit on their number.
pub struct SyntaxErrors<Error = Diagnostic> {
    pub found: Vec<Error>,
    most: usize,
    /// The limit that ended the reading.
    limit: Option<Diagnostic>,
}

impl<Error: AsRef<Diagnostic> + From<Diagnostic>> SyntaxErrors<Error> {
    pub fn new(parsing: Parsing) -> Self {
        let most =
            if parsing.lists_all_errors { MAX_FINDINGS_OF_A_RULE } else { MAX_SYNTAX_ERRORS };
        Self { found: Vec::new(), most, limit: None }
    }

    pub fn report(&mut self, error: Error) {
        if self.found.len() == self.most {
            self.stop(Limit::SyntaxErrors.at(error.as_ref().span()));
        } else if !self.has_stopped() {
            self.found.push(error);
        }
    }

    pub fn stop(&mut self, limit: Diagnostic) {
        self.limit.get_or_insert(limit);
    }

    pub fn has_stopped(&self) -> bool {
        self.limit.is_some()
    }

    /// The errors in reading order, then the limit if one was met.
    pub fn finish(mut self) -> Vec<Error> {
        self.found.sort_by_key(|error| error.as_ref().span().start());
        self.found.extend(self.limit.map(Error::from));
        self.found
    }
}

/// Why the grammar gave no tree.
pub enum Refusal {
    Limit(Box<Diagnostic>),
    /// An offset near the first error.
    Near(usize),
}

fn set_grammar(parser: &mut Parser, grammar: &Language) {
    parser
        .set_language(grammar)
        .expect("our grammars are generated for an ABI that the runtime supports");
}

/// The tree of a valid text. `edited` is an earlier tree that has been told of the edits since.
pub fn parse(grammar: Grammar, text: &str, edited: Option<&Tree>) -> Result<Tree, Refusal> {
    if text.len() > MAX_FILE_BYTES {
        return Err(Refusal::Limit(Limit::FileSize.at(Span::default()).into()));
    }
    let grammar = &grammar();
    let limit_before = |end: usize| {
        let mut parser = Parser::new();
        set_grammar(&mut parser, grammar);
        size_guard::limit_in(&parser.parse(text.as_bytes().get(..end)?, None)?)
    };
    let mut checkpoints = size_guard::checkpoints(text);
    let mut limit = None;
    let may_go_on = |offset: usize| {
        if checkpoints.pop_if(|checkpoint| *checkpoint <= offset).is_some() {
            checkpoints.retain(|&checkpoint| checkpoint > offset);
            limit = limit_before(offset);
        }
        limit.is_none()
    };
    let outcome = PARSER.with_borrow_mut(|parser| {
        set_grammar(parser, grammar);
        run(parser, text, edited, may_go_on)
    });
    outcome.map_err(|offset| match limit {
        Some(limit) => Refusal::Limit(limit.into()),
        None => Refusal::Near((0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)),
    })
}

/// The tree, or else an offset near the first error, or the one at which it may not go on.
fn run(
    parser: &mut Parser,
    text: &str,
    edited: Option<&Tree>,
    mut may_go_on: impl FnMut(usize) -> bool,
) -> Result<Tree, usize> {
    let (mut stopped_at, bytes_read) = (0, Cell::new(0));
    let is_astray = || bytes_read.get() > (text.len() + CHUNK_BYTES) * MAX_READINGS;
    let mut read = |offset: usize, _: Point| {
        let rest =
            if is_astray() { &[] } else { text.as_bytes().get(offset..).unwrap_or_default() };
        let chunk = &rest[..rest.len().min(CHUNK_BYTES)];
        bytes_read.set(bytes_read.get() + chunk.len());
        chunk
    };
    // Recovery can take minutes on hostile text, and the messages do not come from it.
    let mut stop_at_error = |state: &ParseState| {
        stopped_at = state.current_byte_offset();
        let goes_on = !state.has_error() && !is_astray() && may_go_on(stopped_at);
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let options = ParseOptions::new().progress_callback(&mut stop_at_error);
    let tree = parser.parse_with_options(&mut read, edited, Some(options));
    // This drops what is left of a parse that was stopped.
    parser.reset();
    match tree {
        Some(tree) if !is_astray() && tree.root_node().has_error() => Err(first_error(&tree)),
        Some(tree) if !is_astray() => Ok(tree),
        _ => Err(stopped_at),
    }
}

fn first_error(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    while !cursor.node().is_error() && cursor.goto_first_child() {
        while !cursor.node().has_error() && cursor.goto_next_sibling() {}
    }
    cursor.node().start_byte()
}
