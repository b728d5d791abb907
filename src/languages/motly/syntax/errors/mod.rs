//! Says what is wrong with a text that the grammar refused.
//!
//! Tree-sitter's recovery finds some tree, not the author's mistake. So this module reads the
//! refused text again, forgivingly, and names each slip. It builds no tree and never decides
//! whether a text is valid, only whether a large one is past a limit.

mod foreign;
mod lists;
mod reader;
mod statements;
mod strings;
mod values;

use reader::Reader;

use super::SYNTAX_ERROR;
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_NODES;
use crate::text::Span;

pub const LARGE_TEXT_BYTES: usize = 512 << 10;

/// At least one error. `near` is where the grammar gave up.
pub fn explain(text: &str, near: usize) -> Vec<Diagnostic> {
    let mut reading = Reader::read(text, false);
    if reading.met_unclosed_bracket {
        // Matching brackets blames the outermost opener. Indentation usually knows better.
        let by_indentation = Reader::read(text, true);
        if by_indentation.errors.len() <= reading.errors.len() {
            reading = by_indentation;
        }
    }
    let mut errors = reading.errors;
    if errors.is_empty() {
        let at = (0..=near.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let error = Diagnostic::new(Span::empty(at), "the text near here is not MOTLY");
        errors.push(error.of_rule(&SYNTAX_ERROR).with_help(statements::SHAPES));
    }
    crate::diagnostic::sort(&mut errors);
    errors
}

/// The limit that a large text is past, found before its tree-sitter tree could fill the memory.
pub fn limit_in_large_text(text: &str) -> Option<Diagnostic> {
    // Depth takes brackets, a long path takes dots, and each item takes two bytes.
    let could_be_costly = || {
        text.len() > 2 * MAX_NODES
            || text.bytes().filter(|byte| b"[{.".contains(byte)).count() > LARGE_TEXT_BYTES / 2
    };
    (text.len() > LARGE_TEXT_BYTES && could_be_costly())
        .then(|| Reader::read(text, false).limit_met)?
}
