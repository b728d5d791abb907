//! The parts of a text that the formatter prints as typed.

use rustc_hash::FxHashMap;

use crate::engine::suppression::Command;
use crate::languages::motion::suppressions;
use crate::languages::motion::syntax::{Document, Item};
use crate::text::{Span, content_end, first_line_break_outside};

/// Spans by where they start.
#[derive(Default)]
pub struct Verbatim {
    /// Runs of items, which may move as a whole.
    pub items: FxHashMap<usize, Span>,
    /// Whole lines, from a `fmt-off` comment on.
    pub regions: FxHashMap<usize, Span>,
}

impl Verbatim {
    pub fn of(document: &Document) -> Self {
        let mut verbatim = Verbatim::default();
        for suppression in suppressions::find(document) {
            match (suppression.command, suppression.subject) {
                (Command::FormatSkip, Some(subject)) => verbatim.keep(subject),
                (Command::FormatOff, Some(region)) => {
                    verbatim.regions.insert(region.start(), region);
                }
                _ => {}
            }
        }
        // From such a string on, Motion's reader takes code for text and text for code.
        if let Some(form) = document.items.iter().find(|form| holds_runaway_string(form)) {
            let end = content_end(document.text);
            verbatim.keep(Span::new(form.span.start(), end));
            for region in verbatim.regions.values_mut() {
                if region.contains(form.span.start()) {
                    *region = Span::new(region.start(), end);
                }
            }
        }
        verbatim
    }

    fn keep(&mut self, span: Span) {
        let known = self.items.entry(span.start()).or_insert(span);
        *known = known.to(span);
    }

    /// The first line break that the formatter would write itself.
    pub fn first_line_break_outside(&self, document: &Document) -> &'static str {
        let text = document.text;
        let mut kept: Vec<Span> =
            self.items.values().chain(self.regions.values()).copied().collect();
        for form in &document.items {
            form.walk(&mut |item| kept.extend(item.is_string().then_some(item.span)));
        }
        kept.sort_unstable();
        first_line_break_outside(text, 0, kept)
    }
}

fn holds_runaway_string(item: &Item) -> bool {
    item.runs_on_in_reader() || item.children.iter().any(holds_runaway_string)
}
