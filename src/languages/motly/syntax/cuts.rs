//! Proposes where a large text can be cut into pieces, by following its brackets and quotes.
//!
//! It judges nothing. In an invalid text the cuts may fall anywhere, and the grammar refuses a piece.

use crate::limits::MAX_NESTING;
use crate::text::{BLANKS, Span, line_end};

/// A list of up to this many pieces' length stays whole, in a piece of the list around it.
const PIECES_IN_A_SMALL_LIST: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListKind {
    Document,
    Block,
    Array,
}

/// The document, or a large block or array.
pub struct List {
    pub kind: ListKind,
    /// Between its brackets.
    pub inside: Span,
    /// Where each piece but the first starts.
    cuts: Vec<usize>,
    /// The large lists of its own statements, in order.
    pub inner: Vec<List>,
}

impl List {
    fn starting(kind: ListKind, start: usize) -> Self {
        Self { kind, inside: Span::empty(start), cuts: Vec::new(), inner: Vec::new() }
    }

    pub fn pieces(&self) -> Vec<Span> {
        let starts = std::iter::once(self.inside.start()).chain(self.cuts.iter().copied());
        let ends = self.cuts.iter().copied().chain([self.inside.end()]);
        starts.zip(ends).map(|(start, end)| Span::new(start, end)).collect()
    }

    pub fn inner_within(&self, piece: Span) -> &[List] {
        let before = |offset| self.inner.partition_point(|list| list.inside.start() <= offset);
        &self.inner[before(piece.start())..before(piece.end())]
    }

    pub fn is_one_piece(&self) -> bool {
        self.cuts.is_empty() && self.inner.is_empty()
    }

    fn last_cut(&self) -> usize {
        self.cuts.last().copied().unwrap_or(self.inside.start())
    }

    /// Ends this list, and goes on with the `outer` one.
    fn close(&mut self, outer: List, end: usize, piece_bytes: usize) {
        let mut closed = std::mem::replace(self, outer);
        closed.inside = Span::new(closed.inside.start(), end);
        if closed.inside.range().len() > piece_bytes * PIECES_IN_A_SMALL_LIST {
            self.inner.push(closed);
        }
    }
}

/// The document, with a cut after about every `piece_bytes`. `None` if it nests past the limit.
pub fn find(text: &str, piece_bytes: usize) -> Option<List> {
    let bytes = text.as_bytes();
    let mut list = List::starting(ListKind::Document, 0);
    let mut outer_lists = Vec::new();
    let (mut at, mut awaits_value) = (0, false);
    // The byte before, or the first one of the comment or string before.
    let mut previous = b' ';
    while let Some(&byte) = bytes.get(at) {
        let is_piece_full = at >= list.last_cut() + piece_bytes;
        if is_piece_full && !awaits_value && starts_item(list.kind, previous, byte) {
            list.cuts.push(at);
        }
        let next = at + 1;
        at = match byte {
            b'{' | b'[' if outer_lists.len() > MAX_NESTING => return None,
            b'{' | b'[' => {
                let kind = if byte == b'{' { ListKind::Block } else { ListKind::Array };
                outer_lists.push(std::mem::replace(&mut list, List::starting(kind, next)));
                next
            }
            b'}' | b']' => {
                if let Some(outer) = outer_lists.pop() {
                    list.close(outer, at, piece_bytes);
                }
                next
            }
            b'#' => line_end(text, at),
            b'"' | b'\'' | b'`' => quoted_end(bytes, at),
            b'<' if bytes[at..].starts_with(b"<<<") => heredoc_end(text, at + "<<<".len()),
            _ => next,
        };
        previous = byte;
        if !matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'#') {
            awaits_value = byte == b'=';
        }
    }
    while let Some(outer) = outer_lists.pop() {
        list.close(outer, text.len(), piece_bytes);
    }
    list.inside = Span::new(0, text.len());
    Some(list)
}

fn starts_item(list: ListKind, previous: u8, byte: u8) -> bool {
    if list == ListKind::Array {
        return previous == b',';
    }
    let follows_token =
        matches!(previous, b' ' | b'\t' | b'\r' | b'\n' | b',' | b'}' | b']' | b'"' | b'\'');
    // The range holds the first bytes of the accented letters.
    let starts_name = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'`' | 0xC3..=0xE1);
    follows_token && (starts_name || byte == b'-')
}

fn quoted_end(bytes: &[u8], start: usize) -> usize {
    let quote = bytes[start];
    let is_triple = quote != b'`' && bytes[start..].starts_with(&[quote; 3]);
    let closer = &bytes[start..start + if is_triple { 3 } else { 1 }];
    let mut at = start + closer.len();
    while let Some(&byte) = bytes.get(at) {
        if byte == quote && bytes[at..].starts_with(closer) {
            return at + closer.len();
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    bytes.len()
}

fn heredoc_end(text: &str, body: usize) -> usize {
    const CLOSER: &str = ">>>";
    let ends_line = |at: usize| {
        let rest = text[at..].trim_start_matches(BLANKS);
        let rest = rest.strip_prefix('\r').unwrap_or(rest);
        rest.is_empty() || rest.starts_with('\n')
    };
    let starts_line = |at: usize| text[..at].trim_end_matches(BLANKS).ends_with('\n');
    let is_inline = !ends_line(body);
    let mut closers = text[body..].match_indices(CLOSER).map(|(at, _)| body + at);
    let closer = closers.find(|&at| is_inline || (starts_line(at) && ends_line(at + CLOSER.len())));
    closer.map_or(text.len(), |at| at + CLOSER.len())
}
