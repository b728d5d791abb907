//! The canonical layout of a MOTLY text.

mod layout;
mod verify;

use super::syntax::{self, Document};
use crate::diagnostic::Diagnostic;
use crate::options::{FormatOptions, LineEnding};
use crate::text::{line_break_at, line_end};

pub fn format(text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
    let document = syntax::parse(text);
    if !document.errors.is_empty() {
        return Err(document.errors);
    }
    let line_break = match options.line_ending {
        LineEnding::Auto => line_break_of(&document),
        LineEnding::Lf => "\n",
        LineEnding::CrLf => "\r\n",
    };
    let formatted = layout::print(&document, options, line_break);
    if formatted != text {
        verify::check(&document, &formatted).map_err(|error| vec![*error])?;
    }
    Ok(formatted)
}

/// The first line break between tokens. Those inside a value are data.
fn line_break_of(document: &Document) -> &'static str {
    let text = document.text;
    let mut at = line_end(text, text.len() - text.trim_start().len());
    for value in &document.multiline_values {
        if value.contains(at) {
            at = line_end(text, value.end());
        }
    }
    match line_break_at(text, at).unwrap_or_else(|| crate::text::first_line_break(text)) {
        // A heredoc needs line feeds, so one stray CR must not decide.
        "\r" if text.contains("\r\n") => "\r\n",
        "\r" if text.contains('\n') => "\n",
        line_break => line_break,
    }
}
