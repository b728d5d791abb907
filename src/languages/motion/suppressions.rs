//! Finds the `; motly:` comments, and the code that each one governs.
//!
//! A comment belongs to an item, never to a line, so formatting cannot change its reach.

use super::forms::Form;
use super::syntax::{Document, Item, Kind};
use crate::engine::suppression::{Command, Suppression};
use crate::text::{Span, content_end, starts_line};

pub fn find<'s>(document: &Document<'s>) -> Vec<Suppression<'s>> {
    let mut finder =
        Finder { text: document.text, comments: &document.comments, found: Vec::new() };
    finder.list(None, &document.items, document.text.len());
    finder.found
}

struct Finder<'s, 'd> {
    text: &'s str,
    /// The comments that are not yet placed.
    comments: &'d [Span],
    found: Vec<Suppression<'s>>,
}

impl Finder<'_, '_> {
    fn list(&mut self, owner: Option<&Item>, items: &[Item], end: usize) {
        let header = owner.and_then(Form::of).map_or(0, |form| 1 + form.header());
        let end = content_end(&self.text[..end]);
        let mut open_region = None;
        let mut positions = 0;
        for index in 0..=items.len() {
            let (previous, next) = (items[..index].last(), items.get(index));
            let until = next.map_or(end, |next| next.span.start());
            while let Some(&comment) = self.comments.first().filter(|it| it.start() < until) {
                self.comments = &self.comments[1..];
                let Some(command) = Command::parse(comment.of(self.text).trim_start_matches(';'))
                else {
                    continue;
                };
                let is_alone = starts_line(self.text, comment.start());
                let subject = match command {
                    Command::FormatOff if is_alone => {
                        open_region.get_or_insert(self.found.len());
                        Some(Span::new(comment.start(), end))
                    }
                    Command::FormatOn if is_alone => open_region.take().map(|off| {
                        let off: &mut Suppression = &mut self.found[off];
                        *off.subject.insert(off.comment.to(comment))
                    }),
                    Command::FormatOff | Command::FormatOn => None,
                    _ if is_alone => labelled(&items[index..]),
                    // After the start of a form, a comment speaks of the whole form.
                    _ => previous
                        .filter(|previous| !previous.is_atom() && positions > header)
                        .or(owner)
                        .map(|item| item.span),
                };
                self.found.push(Suppression { comment, command, subject });
            }
            if let Some(next) = next {
                positions += usize::from(next.kind != Kind::Keyword);
                if !next.is_atom() {
                    self.list(Some(next), &next.children, next.inside().end());
                }
            }
        }
    }
}

/// The first item, with the one that it labels if it is a keyword.
fn labelled(items: &[Item]) -> Option<Span> {
    match items {
        [keyword, value, ..] if keyword.kind == Kind::Keyword => Some(keyword.span.to(value.span)),
        _ => items.first().map(|item| item.span),
    }
}
