//! Compares what a text holds before and after formatting, and locates any damage.

use std::borrow::Cow;

use crate::diagnostic::{Diagnostic, general};
use crate::text::Span;

/// Something that formatting must keep. One without text marks a place, such as a line's end.
pub struct Token<'s> {
    pub span: Span,
    /// Whatever the language reads into it besides its text.
    kind: u16,
    text: Cow<'s, str>,
}

impl<'s> Token<'s> {
    pub fn new(span: Span, kind: u16, text: impl Into<Cow<'s, str>>) -> Self {
        Self { span, kind, text: text.into() }
    }

    /// A token that must stay as it is typed in `source`.
    #[inline]
    pub fn typed(span: Span, kind: u16, source: &'s str) -> Self {
        Self::new(span, kind, span.of(source))
    }

    pub(super) fn comment(span: Span, words: &'s str) -> Self {
        Self { span, kind: u16::MAX, text: words.into() }
    }
}

/// The tokens of a text, packed so that those of a large one take little memory.
#[derive(Default)]
pub struct Transcript(Vec<u8>);

impl Transcript {
    #[inline]
    pub fn add(&mut self, token: &Token) {
        self.0.extend_from_slice(&token.kind.to_le_bytes());
        self.0.extend_from_slice(token.text.as_bytes());
        // No UTF-8 text holds this byte.
        self.0.push(0xFF);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The length of the start that the two share, unless they are equal.
    pub fn first_difference(&self, other: &Transcript) -> Option<usize> {
        (self.0 != other.0).then(|| self.0.iter().zip(&other.0).take_while(|(a, b)| a == b).count())
    }
}

/// The finding for formatted text that does not parse.
pub fn unreadable(errors: Vec<Diagnostic>) -> Box<Diagnostic> {
    Box::new(match errors.first().filter(|error| *error.info == general::LIMIT_EXCEEDED) {
        Some(limit) => limit.unseen("once formatted"),
        None => {
            Diagnostic::internal_error(Span::default(), "formatting would leave a syntax error")
        }
    })
}
