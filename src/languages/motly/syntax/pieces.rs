//! Parses a large text in pieces, on all cores, and never holds its whole tree-sitter tree.
//!
//! A piece ends before a line that starts with a letter. If every piece is valid alone, each cut
//! lies between two top-level statements, so together they are the document.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::{Document, GRAMMAR, Statement, lower};
use crate::engine::grammar;
use crate::limits::MAX_NODES;
use crate::text::Span;

const PIECE_BYTES: usize = 64 << 10;
const MAX_PIECE_BYTES: usize = 512 << 10;
/// Below this, threads cost more than they save.
pub const MIN_TEXT_BYTES: usize = 256 << 10;

/// `None` if any piece is refused: the text has an error, or a cut fell inside something.
pub fn parse(text: &str) -> Option<Document<'_>> {
    let pieces = cut(text);
    if pieces.len() < 2 || pieces.iter().any(|piece| piece.range().len() > MAX_PIECE_BYTES) {
        return None;
    }
    let (next, joined) = (AtomicUsize::new(0), Mutex::new(Joined::default()));
    let work = || {
        let mut index = next.fetch_add(1, Ordering::Relaxed);
        while let Some(piece) = pieces.get(index) {
            let tree = grammar::parse(&GRAMMAR, piece.of(text), None).ok();
            let document = tree.and_then(|tree| lower::lower(text, piece.start(), &tree).ok());
            match document.zip(joined.lock().ok()) {
                Some((document, mut joined)) => joined.add(index, document, pieces.len()),
                None => next.store(pieces.len(), Ordering::Relaxed),
            }
            index = next.fetch_add(1, Ordering::Relaxed);
        }
    };
    let helpers = std::thread::available_parallelism().map_or(1, usize::from).min(pieces.len()) - 1;
    std::thread::scope(|scope| {
        for _ in 0..helpers {
            // If no thread can start, this one does all the work.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    let Joined { count, statements, rest, .. } = joined.into_inner().ok()?;
    (count == pieces.len()).then(|| Document { text, statements: statements.into(), ..rest })
}

/// The pieces so far. Each joins as soon as it can, so that its statements are not held twice.
#[derive(Default)]
struct Joined<'s> {
    count: usize,
    /// Those that were done before their turn.
    early: FxHashMap<usize, Document<'s>>,
    statements: Vec<Statement<'s>>,
    rest: Document<'s>,
}

impl<'s> Joined<'s> {
    fn add(&mut self, index: usize, piece: Document<'s>, total: usize) {
        if index == 0 {
            // Growing would hold two copies, and unused pages cost nothing.
            self.statements.reserve((piece.statements.len() * total * 5 / 4).min(MAX_NODES));
        }
        self.early.insert(index, piece);
        while let Some(piece) = self.early.remove(&self.count) {
            self.statements.extend(piece.statements);
            self.rest.comments.extend(piece.comments);
            self.rest.multiline_values.extend(piece.multiline_values);
            self.count += 1;
        }
    }
}

fn cut(text: &str) -> Vec<Span> {
    let mut pieces = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let from = (start + PIECE_BYTES).min(text.len());
        let line = text.as_bytes()[from..]
            .windows(2)
            .position(|pair| pair[0] == b'\n' && pair[1].is_ascii_alphabetic());
        let end = line.map_or(text.len(), |line| from + line + 1);
        pieces.push(Span::new(start, end));
        start = end;
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_give_the_tree_of_one_parse_or_nothing() {
        let text = "é = [1, 2] { # note\n  b = '''x\n y''' }\nlabel = Total Sales\n".repeat(5000);
        let whole = super::super::parse_from(&text, None).0;
        assert!(format!("{:?}", parse(&text).unwrap()) == format!("{whole:?}"));
        for (opener, closer) in [("a {\n", "}"), ("a = <<<\n", ">>>"), ("a = \"\"\"\n", "\"\"\"")] {
            let text = format!("{opener}{}{closer}", "key = 1\n".repeat(40_000));
            assert!(parse(&text).is_none());
            assert_eq!(super::super::parse(&text).statements.len(), 1);
        }
    }
}
