//! Makes a half-typed text parse, so that the editor's features go on working around the damage.

use std::borrow::Cow;

use crate::diagnostic::Diagnostic;
use crate::languages::motly::syntax;
use crate::text::{LINE_BREAKS, line_end};

const MAX_ROUNDS: usize = 6;

/// The text with its faulty lines blanked and its open brackets closed. No offset moves.
pub fn repaired(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text);
    for _ in 0..MAX_ROUNDS {
        let errors = syntax::parse(&text).errors;
        if errors.is_empty() {
            break;
        }
        // Inner brackets start later, and must close first.
        errors.iter().rev().for_each(|error| mend(text.to_mut(), error));
    }
    text
}

fn mend(text: &mut String, error: &Diagnostic) {
    let span = error.span();
    let closer = match text.get(span.range()) {
        Some("{") => "}",
        Some("[") => "]",
        _ => "",
    };
    if !closer.is_empty() && error.message.contains("never closed") {
        // It takes the place of white space before the next statement, unless a comment would hide it.
        let gap =
            error.related.first().and_then(|next| next.place.span.start().checked_sub(1)).filter(
                |&at| {
                    text.get(at..=at).is_some_and(|gap| gap.trim().is_empty())
                        && !text[..at].rsplit(LINE_BREAKS).next().unwrap_or_default().contains('#')
                },
            );
        match gap {
            Some(at) => text.replace_range(at..=at, closer),
            None => text.extend(["\n", closer]),
        }
    } else if text.is_char_boundary(span.start()) {
        let line = text[..span.start()].rfind(LINE_BREAKS).map_or(0, |at| at + 1)
            ..line_end(text, span.start());
        // A line that opens a block keeps it, under a stand-in key.
        let opens_block = text[line.clone()].trim_end().ends_with('{')
            && line.len() > 1
            && span.end() < line.end - 1;
        let blank = if opens_block {
            format!("_{}{{", " ".repeat(line.len() - 2))
        } else {
            " ".repeat(line.len())
        };
        text.replace_range(line, &blank);
    }
}
