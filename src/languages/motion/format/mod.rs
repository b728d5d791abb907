//! The canonical layout of a Motion text.

mod layout;
mod verbatim;

use verbatim::Verbatim;

use super::syntax::{self, Document, Item};
use crate::diagnostic::Diagnostic;
use crate::options::FormatOptions;
use crate::text::{BLANKS, Span, content_start};

pub fn format(text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
    let document = syntax::parse(text, options.dialect.parenthesisless);
    if !document.errors.is_empty() {
        return Err(document.errors);
    }
    let verbatim = Verbatim::of(&document);
    let line_break =
        options.line_ending.line_break(|| verbatim.first_line_break_outside(&document));
    let mut formatted = layout::print(&document, &verbatim, options, line_break);
    formatted.insert_str(0, &text[..content_start(text)]);
    if formatted != text && !is_faithful(&document, &syntax::parse(&formatted, true)) {
        let what = "formatting would change this program's items or comments";
        return Err(vec![Diagnostic::internal_error(Span::default(), what)]);
    }
    Ok(formatted)
}

fn is_faithful(old: &Document, new: &Document) -> bool {
    new.errors.is_empty()
        && syntax::have_one_shape(&old.items, &new.items, &|old, new| old.raw == new.raw)
        && placed_comments(old).eq(placed_comments(new))
}

/// Each comment, with the number of items that start before it.
fn placed_comments<'d>(document: &'d Document) -> impl Iterator<Item = (usize, &'d str)> {
    let mut starts = Vec::new();
    for item in &document.items {
        item.walk(&mut |item: &Item| starts.push(item.span.start()));
    }
    document.comments.iter().map(move |comment| {
        let place = starts.partition_point(|&start| start < comment.start());
        (place, comment.of(document.text).trim_end_matches(BLANKS))
    })
}
