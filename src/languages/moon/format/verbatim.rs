//! Finds the lines that the formatter must leave as they are.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::suppression::Command;
use crate::languages::moon::reference;
use crate::languages::moon::syntax::{Document, Entry, Kind, suppressions};
use crate::text::{Span, has_line_break, line_end};

/// The end of each region, by the offset of the entry or comment that starts it.
pub fn regions(document: &Document) -> FxHashMap<usize, usize> {
    let mut search = Search { document, skipped: FxHashSet::default(), ends: FxHashMap::default() };
    for suppression in suppressions::find(document) {
        match (suppression.command, suppression.subject) {
            (Command::FormatSkip, Some(entry)) => _ = search.skipped.insert(entry),
            (Command::FormatOff, Some(region)) => search.keep(region),
            _ => {}
        }
    }
    search.sequence(&document.items, None);
    search.ends
}

struct Search<'d, 's> {
    document: &'d Document<'s>,
    skipped: FxHashSet<Span>,
    ends: FxHashMap<usize, usize>,
}

impl Search<'_, '_> {
    fn keep(&mut self, region: Span) {
        self.ends.insert(region.start(), region.end());
    }

    /// Whether something to keep shares its line with a bracket, so that the owner must be kept.
    fn sequence(&mut self, entries: &[Entry], inside: Option<Span>) -> bool {
        let text = self.document.text;
        let are_apart = |end: usize, start: usize| has_line_break(&text[end..start]);
        let mut keeps_owner = false;
        for row in entries.chunk_by(|left, right| !are_apart(left.span.end(), right.span.start())) {
            let mut is_kept = row.windows(2).any(|pair| is_glued(&pair[0], &pair[1]));
            for entry in row {
                is_kept |= self.sequence(&entry.value.entries, entry.value.inside())
                    || self.skipped.contains(&entry.span)
                    || reference::splits_differently(text, entry)
                    || self.document.comments_amid(entry).next().is_some();
            }
            let span = row[0].span.to(row[row.len() - 1].span);
            let has_own_lines = |inside: Span| {
                let (first, last) = (entries[0].span, entries[entries.len() - 1].span);
                (span.start() > first.start() || are_apart(inside.start(), span.start()))
                    && (span.end() < last.end() || are_apart(span.end(), inside.end()))
            };
            if is_kept && inside.is_none_or(has_own_lines) {
                self.keep(Span::new(span.start(), line_end(text, span.end())));
            } else {
                keeps_owner |= is_kept;
            }
        }
        keeps_owner
    }
}

/// As in `[1, 2]` or `[1.2.3]`. A space would make the mistake look intended.
fn is_glued(left: &Entry, right: &Entry) -> bool {
    let is_word = |entry: &Entry| matches!(entry.value.kind, Kind::Bare | Kind::Number);
    left.value.span.end() == right.span.start() && (right.name.is_some() || is_word(right))
}
