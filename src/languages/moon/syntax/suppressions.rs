//! Finds the `# motly:` comments, and the entries that each one governs.

use super::{Document, Entry, Piece};
use crate::engine::suppression::{Command, Suppression};
use crate::text::{Span, has_line_break};

pub fn find<'s>(document: &Document<'s>) -> Vec<Suppression<'s>> {
    let mut found = Vec::new();
    if document.comments.iter().any(|&comment| command(document, comment).is_some()) {
        search(document, &document.items, document.whole(), None, &mut found);
    }
    found
}

fn command<'s>(document: &Document<'s>, comment: Span) -> Option<Command<'s>> {
    Command::parse(&comment.of(document.text)[1..])
}

fn search<'s>(
    document: &Document<'s>,
    entries: &[Entry<'s>],
    inside: Span,
    owner: Option<Span>,
    found: &mut Vec<Suppression<'s>>,
) {
    let pieces = document.pieces(entries, inside);
    let mut open_region: Option<usize> = None;
    // What a comment at the end of this line would trail, and where that ends.
    let mut trailed = owner.map(|owner| (owner, inside.start()));
    let mut upcoming = entries.iter().map(|entry| entry.span).peekable();
    for &piece in &pieces {
        let comment = match piece {
            Piece::Comment(comment) => comment,
            Piece::Entry(entry) => {
                found.extend(document.comments_amid(entry).filter_map(|comment| {
                    let command = command(document, comment)?;
                    let is_bound = matches!(command, Command::FormatOff | Command::FormatOn);
                    Some(Suppression {
                        comment,
                        command,
                        subject: (!is_bound).then_some(entry.span),
                    })
                }));
                if let Some(inside) = entry.value.inside() {
                    search(document, &entry.value.entries, inside, Some(entry.span), found);
                }
                trailed = upcoming.next().map(|span| (span, span.end()));
                continue;
            }
        };
        let beside = trailed
            .take()
            .filter(|&(_, end)| !has_line_break(&document.text[end..comment.start()]));
        let Some(command) = command(document, comment) else { continue };
        let subject = match (&command, beside) {
            (Command::FormatOff | Command::FormatOn, Some(_)) => None,
            (Command::FormatOff, None) => {
                open_region.get_or_insert(found.len());
                pieces.last().map(|last| comment.to(last.span()))
            }
            (Command::FormatOn, None) => open_region.take().map(|off| {
                let off = &mut found[off];
                *off.subject.insert(off.comment.to(comment))
            }),
            (_, Some((subject, _))) => Some(subject),
            (_, None) => upcoming.peek().copied(),
        };
        // A second `fmt-off` adds nothing to the region that is open.
        let is_repeated = command == Command::FormatOff && open_region != Some(found.len());
        let subject = if is_repeated { subject.map(|_| comment) } else { subject };
        found.push(Suppression { comment, command, subject });
    }
}
