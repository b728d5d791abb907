//! Positions in text, edits to it, and ways to show it. Knows no language.

mod edit;
mod lines;
mod show;
mod source;
mod span;
mod suggest;

pub use edit::{Edit, apply_edits, common_ends};
pub use lines::*;
pub use show::{
    clip, code, display_name, either, is_invisible, plural, visible, visible_lines,
    without_verbatim_prefix,
};
pub use source::{Position, Source};
pub use span::Span;
pub use suggest::{Speller, did_you_mean, nearest};

pub const BOM: &str = "\u{feff}";

/// The offset of the first character after any byte-order mark.
pub fn content_start(text: &str) -> usize {
    if text.starts_with(BOM) { BOM.len() } else { 0 }
}

/// The offset after the last character that is neither a blank nor a line break.
pub fn content_end(text: &str) -> usize {
    text.trim_end_matches([' ', '\t', '\r', '\n']).len()
}
