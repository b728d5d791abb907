//! Where Meld's own reader pairs quotes differently.

use super::{Document, Kind, QUOTES};
use crate::text::Span;

impl Document<'_> {
    /// The quotes in brackets that Meld's reader pairs with one further on, outside the brackets.
    pub fn runaway_quotes(&self) -> Vec<Span> {
        let last_places = QUOTES.map(|quote| (quote, self.text.rfind(quote)));
        let mut found = Vec::new();
        for directive in self.directives() {
            directive.walk(&mut |parent| {
                let bracketed = parent.child(Kind::Command).or_else(|| parent.child(Kind::Path));
                // The reader has no `@run` with a language, so there is no second reading.
                let Some(node) = bracketed.filter(|_| parent.child(Kind::Language).is_none())
                else {
                    return;
                };
                let runs_away = |quote| {
                    last_places.iter().any(|&(it, at)| it == quote && at >= Some(node.span.end()))
                };
                let mut at = 0;
                while let Some(offset) = node.raw[at..].find(QUOTES) {
                    let quote = char::from(node.raw.as_bytes()[at + offset]);
                    at += offset + 1;
                    match node.raw[at..].find(quote) {
                        Some(length) => at += length + 1,
                        None if runs_away(quote) => {
                            return found.push(Span::sized(node.span.start() + at - 1, 1));
                        }
                        None => {}
                    }
                }
            });
        }
        found
    }
}
