//! Finds the `// motly:` comments, and the code that each one governs.

use super::Document;
use crate::engine::suppression::{Command, Suppression};

pub fn find<'s>(document: &Document<'s>) -> Vec<Suppression<'s>> {
    let mut found: Vec<Suppression> = Vec::new();
    let mut open_region: Option<usize> = None;
    let mut upcoming = document.lines.iter().filter_map(|line| line.reach).peekable();
    for line in &document.lines {
        let beside = upcoming.next_if(|_| line.reach.is_some());
        let Some(comment) = line.comment else { continue };
        let Some(command) = Command::parse(&comment.of(document.text)[2..]) else { continue };
        let subject = match command {
            Command::FormatOff | Command::FormatOn if beside.is_some() => None,
            Command::FormatOff if open_region.is_some() => Some(comment),
            Command::FormatOff => {
                open_region = Some(found.len());
                document.lines.last().map(|last| comment.to(last.span()))
            }
            Command::FormatOn => open_region.take().map(|off| {
                found[off].subject = Some(found[off].comment.to(comment));
                comment
            }),
            _ => beside.or(upcoming.peek().copied()),
        };
        found.push(Suppression { comment, command, subject });
    }
    found
}
