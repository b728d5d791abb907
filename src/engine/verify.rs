//! Compares what a text holds before and after formatting, and locates any damage.

use std::borrow::Cow;

use super::data::Built;
use crate::diagnostic::{Diagnostic, general};
use crate::text::Span;

/// Something that formatting must keep. One without text marks a place, such as a line's end.
pub struct Token<'s> {
    pub span: Span,
    /// Whatever the language reads into it besides its text. `None` for a comment.
    kind: Option<u16>,
    text: Cow<'s, str>,
}

impl<'s> Token<'s> {
    pub fn new(span: Span, kind: u16, text: impl Into<Cow<'s, str>>) -> Self {
        Self { span, kind: Some(kind), text: text.into() }
    }

    /// A token that must stay as it is typed in `source`.
    pub fn typed(span: Span, kind: u16, source: &'s str) -> Self {
        Self::new(span, kind, span.of(source))
    }

    pub(super) fn comment(span: Span, words: &'s str) -> Self {
        Self { span, kind: None, text: words.into() }
    }
}

/// Takes the tokens of the formatted text one by one.
pub struct Comparison<'t, 's> {
    /// Those of the original that are still to come, from the first that differs if one does.
    rest: &'t [Token<'s>],
    differs: bool,
}

impl<'t, 's> Comparison<'t, 's> {
    pub fn with(original: &'t [Token<'s>]) -> Self {
        Self { rest: original, differs: false }
    }

    pub fn next(&mut self, token: &Token) {
        match self.rest {
            [old, rest @ ..]
                if !self.differs && old.kind == token.kind && old.text == token.text =>
            {
                self.rest = rest;
            }
            _ => self.differs = true,
        }
    }

    /// `end` is that of the original text.
    pub fn finish(self, end: Span) -> Built<()> {
        match self.rest.first().map(|token| token.span).or(self.differs.then_some(end)) {
            Some(span) => {
                Err(Diagnostic::internal_error(span, "formatting would change this").into())
            }
            None => Ok(()),
        }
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
