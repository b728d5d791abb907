//! The canonical layout of a Motion text, and what it must keep.

mod layout;

use super::syntax::{Document, Item};
use crate::engine::{Token, Verbatim};
use crate::options::FormatOptions;
use crate::text::{Span, content_end, content_start, first_line_break_outside};

pub fn print(document: &Document, mut verbatim: Verbatim, options: &FormatOptions) -> String {
    let text = document.text;
    // From such a string on, Motion's reader takes code for text and text for code.
    if let Some(form) = document.items.iter().find(|form| holds_runaway_string(form)) {
        let end = content_end(text);
        verbatim.skip(Span::new(form.span.start(), end));
        for region in verbatim.regions.values_mut().filter(|it| it.contains(form.span.start())) {
            *region = Span::new(region.start(), end);
        }
    }
    let line_break = options.line_ending.line_break(|| line_break_of(document, &verbatim));
    text[..content_start(text)].to_owned()
        + &layout::print(document, &verbatim, options, line_break)
}

fn holds_runaway_string(item: &Item) -> bool {
    item.runs_on_in_reader() || item.children.iter().any(holds_runaway_string)
}

/// The first line break that the formatter would write itself.
fn line_break_of(document: &Document, verbatim: &Verbatim) -> &'static str {
    let mut kept: Vec<Span> = verbatim.spans().collect();
    for form in &document.items {
        form.walk(&mut |item| kept.extend(item.is_string().then_some(item.span)));
    }
    kept.sort_unstable();
    first_line_break_outside(document.text, 0, kept)
}

pub fn tokens<'s>(items: &[Item<'s>], keep: &mut impl FnMut(Token<'s>)) {
    for item in items {
        keep(Token::new(item.span, item.kind as u16, if item.is_atom() { item.raw } else { "(" }));
        if !item.is_atom() {
            tokens(&item.children, keep);
            keep(Token::new(Span::empty(item.inside().end()), item.kind as u16, ")"));
        }
    }
}
