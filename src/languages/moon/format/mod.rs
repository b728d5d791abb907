//! The canonical layout of a Moon text.

mod layout;
mod verbatim;

use super::syntax::{self, Document, Entry};
use crate::diagnostic::Diagnostic;
use crate::options::FormatOptions;
use crate::text::{Span, first_line_break_outside};

pub fn format(text: &str, options: &FormatOptions) -> Result<String, Box<Diagnostic>> {
    let document = syntax::parse(text)?;
    let line_break = options.line_ending.line_break(|| line_break_of(&document));
    let formatted = layout::print(&document, options, line_break);
    if formatted != text && !syntax::parse(&formatted).is_ok_and(|new| is_same(&document, &new)) {
        let what = "formatting would change a value or a comment";
        return Err(Diagnostic::internal_error(Span::default(), what).into());
    }
    Ok(formatted)
}

/// The first line break between tokens. Those inside a value are data.
fn line_break_of(document: &Document) -> &'static str {
    let text = document.text;
    let atoms = document.values().filter(|value| value.inside().is_none()).map(|value| value.span);
    first_line_break_outside(text, text.len() - text.trim_start().len(), atoms)
}

fn is_same(old: &Document, new: &Document) -> bool {
    fn comments<'d>(document: &'d Document) -> impl Iterator<Item = &'d str> {
        document.comments.iter().map(|comment| comment.of(document.text).trim_end())
    }
    comments(old).eq(comments(new)) && have_same_tokens(&old.items, &new.items)
}

/// A `;` that merely separates may come or go.
fn have_same_tokens(old: &[Entry], new: &[Entry]) -> bool {
    let is_stray = |entry: &Entry| super::reference::stray_semicolon(entry).is_some();
    old.len() == new.len()
        && old.iter().zip(new).all(|(old, new)| {
            old.name.map(|name| name.raw) == new.name.map(|name| name.raw)
                && is_stray(old) == is_stray(new)
                && old.value.kind == new.value.kind
                && (old.value.inside().is_some() || old.value.raw == new.value.raw)
                && have_same_tokens(&old.value.entries, &new.value.entries)
        })
}
