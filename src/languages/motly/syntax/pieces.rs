//! Parses a large text in pieces, on all cores, and never holds its whole tree-sitter tree.
//!
//! A piece ends before a line that starts with a letter. If every piece is valid alone, each cut
//! lies between two top-level statements, so together they are the document.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Document, GRAMMAR, lower};
use crate::engine::grammar;
use crate::limits::MAX_NODES;
use crate::text::Span;

const PIECE_BYTES: usize = 64 << 10;
const MAX_PIECE_BYTES: usize = 512 << 10;
/// The statements of these are held twice, until they have joined the whole.
const PIECES_AT_ONCE: usize = 64;
/// Below this, threads cost more than they save.
pub const MIN_TEXT_BYTES: usize = 256 << 10;

/// `None` if any piece is refused: the text has an error, or a cut fell inside something.
pub fn parse(text: &str) -> Option<Document<'_>> {
    let pieces = cut(text);
    if pieces.len() < 2 || pieces.iter().any(|piece| piece.range().len() > MAX_PIECE_BYTES) {
        return None;
    }
    let mut whole = Document { text, ..Document::default() };
    let mut statements = Vec::new();
    for round in pieces.chunks(PIECES_AT_ONCE) {
        for piece in parse_each(text, round)? {
            if statements.is_empty() {
                // Growing would hold two copies, and unused pages cost nothing.
                statements.reserve((piece.statements.len() * pieces.len() * 5 / 4).min(MAX_NODES));
            }
            statements.extend(piece.statements);
            whole.comments.extend(piece.comments);
            whole.multiline_values.extend(piece.multiline_values);
        }
    }
    Some(Document { statements: statements.into(), ..whole })
}

/// The documents in the order of their pieces.
fn parse_each<'s>(text: &'s str, pieces: &[Span]) -> Option<Vec<Document<'s>>> {
    let next = AtomicUsize::new(0);
    let work = || -> Option<Vec<(usize, Document)>> {
        let taken = std::iter::from_fn(|| pieces.get(next.fetch_add(1, Ordering::Relaxed)));
        let parsed = taken.map(|piece| {
            let tree = grammar::parse(&GRAMMAR, piece.of(text), None).ok()?;
            Some((piece.start(), lower::lower(text, piece.start(), &tree).ok()?))
        });
        parsed.collect::<Option<_>>().or_else(|| {
            next.store(pieces.len(), Ordering::Relaxed);
            None
        })
    };
    let helpers = std::thread::available_parallelism().map_or(1, usize::from).min(pieces.len()) - 1;
    let shares: Vec<Option<Vec<(usize, Document)>>> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..helpers)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        std::iter::once(work())
            .chain(threads.into_iter().map(|thread| thread.join().ok().flatten()))
            .collect()
    });
    let mut parsed: Vec<(usize, Document)> =
        shares.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
    parsed.sort_by_key(|&(start, _)| start);
    Some(parsed.into_iter().map(|(_, document)| document).collect())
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
    fn the_pieces_of_several_rounds_keep_their_order() {
        let (padding, count) = ("x".repeat(4000), PIECES_AT_ONCE * 20);
        let text = String::from_iter((0..count).map(|at| format!("k{at} = 1  # {padding}\n")));
        assert!(cut(&text).len() > PIECES_AT_ONCE);
        let document = parse(&text).unwrap();
        let names = document.statements.iter().map(|it| it.path[0].text().to_owned());
        assert!(names.eq((0..count).map(|at| format!("k{at}"))));
        assert!(document.comments.len() == count && document.comments.is_sorted());
    }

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
