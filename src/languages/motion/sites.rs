//! Where a comment stands among the items.

use super::forms::Form;
use super::syntax::{Document, Item, Kind};
use crate::engine::Site;
use crate::text::{Span, content_end, starts_line};

pub fn of(document: &Document, comment: Span) -> Site {
    let (mut owner, mut items): (Option<&Item>, &[Item]) = (None, &document.items);
    let (before, after) = loop {
        match items.split_at(items.partition_point(|item| item.span.end() <= comment.start())) {
            (_, [list, ..]) if list.span.contains(comment.start()) => {
                (owner, items) = (Some(list), &list.children)
            }
            sides => break sides,
        }
    };
    if starts_line(document.text, comment.start()) {
        let inside = owner.map_or(Span::new(0, document.text.len()), Item::inside);
        let list = Span::new(inside.start(), content_end(&document.text[..inside.end()]));
        return Site { subject: labelled(after), list: Some(list), ..Site::default() };
    }
    // After the start of a form, a comment speaks of the whole form.
    let header = owner.and_then(Form::of).map_or(0, |form| 1 + form.header());
    let is_past_header =
        || before.iter().filter(|item| item.kind != Kind::Keyword).nth(header).is_some();
    let trailed = before.last().filter(|previous| !previous.is_atom() && is_past_header());
    Site { subject: trailed.or(owner).map(|item| item.span), ..Site::default() }
}

/// The first item, with the one that it labels if it is a keyword.
fn labelled(items: &[Item]) -> Option<Span> {
    match items {
        [keyword, value, ..] if keyword.kind == Kind::Keyword => Some(keyword.span.to(value.span)),
        _ => items.first().map(|item| item.span),
    }
}
