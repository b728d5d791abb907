//! The canonical layout of a Moon text, and what it must keep.

mod layout;
mod verbatim;

use super::reference::stray_semicolon;
use super::syntax::{Document, Entry};
use crate::engine::{Token, Verbatim};
use crate::options::FormatOptions;
use crate::text::{Span, first_line_break_outside};

pub fn print(document: &Document, mut verbatim: Verbatim, options: &FormatOptions) -> String {
    verbatim::freeze_rows(document, &document.items, None, &mut verbatim);
    let line_break = options.line_ending.line_break(|| line_break_of(document));
    layout::print(document, &verbatim, options, line_break)
}

/// The first line break between tokens. Those inside a value are data.
fn line_break_of(document: &Document) -> &'static str {
    let text = document.text;
    let atoms = document.values().filter(|value| value.inside().is_none()).map(|value| value.span);
    first_line_break_outside(text, text.len() - text.trim_start().len(), atoms)
}

/// A `;` that merely separates may come or go.
pub fn tokens<'s>(entries: &[Entry<'s>], keep: &mut impl FnMut(Token<'s>)) {
    for entry @ Entry { name, value, .. } in entries {
        let kind = value.kind as u16;
        keep(Token::new(entry.span, kind, name.map_or("", |name| name.raw)));
        keep(Token::new(value.span, kind, if value.inside().is_some() { "" } else { value.raw }));
        if let Some(inside) = value.inside() {
            tokens(&value.entries, keep);
            keep(Token::new(Span::sized(inside.end(), 1), kind, &value.raw[value.raw.len() - 1..]));
        }
        if let Some(semicolon) = stray_semicolon(entry) {
            keep(Token::new(semicolon, kind, ";"));
        }
    }
}
