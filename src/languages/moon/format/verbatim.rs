//! Finds the lines that the formatter must leave as they are.

use crate::engine::Verbatim;
use crate::languages::moon::reference;
use crate::languages::moon::syntax::{Document, Entry, Kind};
use crate::text::{Span, has_line_break, line_end};

/// Freezes each line that holds something to keep.
///
/// Says whether something to keep shares its line with a bracket, so that the owner must be kept.
pub fn freeze_rows(
    document: &Document,
    entries: &[Entry],
    inside: Option<Span>,
    verbatim: &mut Verbatim,
) -> bool {
    let text = document.text;
    let are_apart = |end: usize, start: usize| has_line_break(&text[end..start]);
    let mut keeps_owner = false;
    for row in entries.chunk_by(|left, right| !are_apart(left.span.end(), right.span.start())) {
        let mut is_kept = row.windows(2).any(|pair| is_glued(&pair[0], &pair[1]));
        for entry in row {
            is_kept |= freeze_rows(document, &entry.value.entries, entry.value.inside(), verbatim)
                || verbatim.skipped.contains_key(&entry.span.start())
                || reference::splits_differently(text, entry)
                || document.comments_amid(entry).next().is_some();
        }
        let span = row[0].span.to(row[row.len() - 1].span);
        let has_own_lines = |inside: Span| {
            let (first, last) = (entries[0].span, entries[entries.len() - 1].span);
            (span.start() > first.start() || are_apart(inside.start(), span.start()))
                && (span.end() < last.end() || are_apart(span.end(), inside.end()))
        };
        if is_kept && inside.is_none_or(has_own_lines) {
            verbatim.freeze(Span::new(span.start(), line_end(text, span.end())));
        } else {
            keeps_owner |= is_kept;
        }
    }
    keeps_owner
}

/// As in `[1, 2]` or `[1.2.3]`. A space would make the mistake look intended.
fn is_glued(left: &Entry, right: &Entry) -> bool {
    let is_word = |entry: &Entry| matches!(entry.value.kind, Kind::Bare | Kind::Number);
    left.value.span.end() == right.span.start() && (right.name.is_some() || is_word(right))
}
