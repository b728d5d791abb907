//! Finds the `>> motly:` comments. Each governs the directive or paragraph below it.

use super::syntax::{Document, Kind};
use crate::engine::suppression::{Command, Suppression};
use crate::text::{Span, line_end};

pub fn find<'s>(document: &Document<'s>) -> Vec<Suppression<'s>> {
    let mut found: Vec<Suppression> = Vec::new();
    // The comments from this index on have not met their subject yet.
    let mut waiting = 0;
    let mut open_region: Option<usize> = None;
    for block in &document.blocks {
        if block.kind != Kind::Comment {
            let end = line_end(document.text, block.span.end());
            for suppression in &mut found[waiting..] {
                let applies = match suppression.command {
                    Command::FormatOff | Command::FormatOn => continue,
                    Command::FormatSkip => block.is_directive(),
                    _ => true,
                };
                suppression.subject = applies.then(|| Span::new(block.span.start(), end));
            }
            waiting = found.len();
        } else if let Some(command) = Command::parse(&block.raw[">>".len()..]) {
            let subject = match command {
                Command::FormatOff if open_region.is_none() => {
                    open_region = Some(found.len());
                    Some(Span::new(block.span.start(), document.text.len()))
                }
                Command::FormatOn => open_region.take().map(|off| {
                    let region = found[off].comment.to(block.span);
                    *found[off].subject.insert(region)
                }),
                _ => None,
            };
            found.push(Suppression { comment: block.span, command, subject });
        }
    }
    found
}
