//! The canonical layout of a MOTLY text, and what it must keep.

mod layout;
pub mod tokens;

use super::syntax::Document;
use crate::engine::Verbatim;
use crate::options::FormatOptions;
use crate::text::first_line_break_outside;

pub fn print(document: &Document, verbatim: &Verbatim, options: &FormatOptions) -> String {
    layout::print(
        document,
        verbatim,
        options,
        options.line_ending.line_break(|| line_break_of(document)),
    )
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
