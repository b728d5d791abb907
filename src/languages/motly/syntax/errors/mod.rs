//! Says what is wrong with a text that the grammar refused.
//!
//! Tree-sitter's recovery finds some tree, not the author's mistake. So this module reads the
//! refused text again, forgivingly, and names each slip. It builds no tree, and never sees a text
//! that the grammar accepts.

mod foreign;
mod lists;
mod reader;
mod slip;
mod statements;
mod strings;
mod values;

use reader::Reader;
pub use slip::{Slip, SlipKind};

use crate::diagnostic::Diagnostic;
use crate::options::Parsing;
use crate::text::Span;

/// At least one slip. `near` is where the grammar gave up.
pub fn explain(text: &str, parsing: Parsing, near: usize) -> Vec<Slip> {
    let slips = slips_in(text, parsing);
    if slips.is_empty() {
        let error = Diagnostic::syntax_error(Span::empty(near), "the text near here is not MOTLY");
        return vec![error.with_help(statements::SHAPES).into()];
    }
    slips
}

/// The slips that can be named, in a text that the grammar refused as a whole or in part.
pub fn slips_in(text: &str, parsing: Parsing) -> Vec<Slip> {
    let reading = Reader::read(text, parsing, false);
    // Matching brackets blames the outermost opener. Indentation usually knows better.
    let by_indentation =
        reading.met_unclosed_bracket.then(|| Reader::read(text, parsing, true).errors.finish());
    let slips = reading.errors.finish();
    by_indentation.filter(|others| others.len() <= slips.len()).unwrap_or(slips)
}
