//! The canonical layout of a MOTLY text.

mod layout;
mod verify;

use super::syntax::{self, Document};
use crate::diagnostic::Diagnostic;
use crate::options::FormatOptions;
use crate::text::first_line_break_outside;

pub fn format(text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
    let document = syntax::parse(text);
    if !document.slips.is_empty() {
        return Err(crate::languages::motly::rules::syntax_errors(&document));
    }
    let line_break = options.line_ending.line_break(|| line_break_of(&document));
    let formatted = layout::print(&document, options, line_break);
    if formatted != text {
        verify::check(&document, &formatted).map_err(|error| vec![*error])?;
    }
    Ok(formatted)
}

/// The first line break between tokens. Those inside a value are data.
fn line_break_of(document: &Document) -> &'static str {
    let text = document.text;
    let start = text.len() - text.trim_start().len();
    match first_line_break_outside(text, start, document.multiline_values.iter().copied()) {
        // A heredoc needs line feeds, so one stray CR must not decide.
        "\r" if text.contains("\r\n") => "\r\n",
        "\r" if text.contains('\n') => "\n",
        line_break => line_break,
    }
}
