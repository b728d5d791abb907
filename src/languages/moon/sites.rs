//! Where a comment stands among the entries.

use super::syntax::{Document, Entry};
use crate::engine::Site;
use crate::text::{Span, has_line_break};

pub fn of(document: &Document, comment: Span) -> Site {
    let (mut entries, mut inside, mut owner): (&[Entry], _, _) =
        (&document.items, document.whole(), None);
    let beside = |subject: Span| Site { subject: Some(subject), ..Site::default() };
    let (before, after) = loop {
        match entries.split_at(entries.partition_point(|it| it.span.end() <= comment.start())) {
            (_, [entry, ..]) if entry.span.contains(comment.start()) => {
                match entry.value.inside().filter(|inside| inside.contains(comment.start())) {
                    Some(inner) => {
                        (entries, inside, owner) = (&entry.value.entries, inner, Some(entry.span))
                    }
                    None => return beside(entry.span),
                }
            }
            sides => break sides,
        }
    };
    // What a comment on the same line trails, and where that ends.
    let trailed =
        before.last().map(|it| (it.span, it.span.end())).or(owner.zip(Some(inside.start())));
    match trailed.filter(|&(_, end)| !has_line_break(&document.text[end..comment.start()])) {
        Some((subject, _)) => beside(subject),
        None => {
            let comments = &document.comments
                [..document.comments.partition_point(|it| it.start() < inside.end())];
            let last_comment = comments.last().map_or(0, |it| it.end());
            let end = entries.last().map_or(0, |it| it.span.end()).max(last_comment);
            Site {
                subject: after.first().map(|it| it.span),
                list: Some(Span::new(inside.start(), end)),
                ..Site::default()
            }
        }
    }
}
