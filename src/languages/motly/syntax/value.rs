//! The values of the typed tree.

use std::borrow::Cow;

use super::{Name, Statement};
use crate::text::Span;

/// A statement's value. The default is `@none`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Value<'s> {
    pub span: Span,
    /// As typed.
    pub raw: &'s str,
    pub kind: ValueKind<'s>,
}

#[derive(Clone, Copy, Debug, Default)]
pub enum ValueKind<'s> {
    Bare,
    /// `"..."` and `"""..."""`, with the number of quotes at each end.
    Escaped(u8),
    /// `'...'` and `'''...'''`, with the number of quotes at each end.
    Raw(u8),
    Heredoc,
    Number,
    Boolean(bool),
    #[default]
    None,
    Date,
    Env(&'s Name<'s>),
    Reference(&'s Reference<'s>),
    Array(&'s [Statement<'s>]),
}

#[derive(Debug)]
pub struct Reference<'s> {
    /// The number of carets.
    pub ups: usize,
    pub segments: Vec<Segment<'s>>,
}

#[derive(Debug)]
pub enum Segment<'s> {
    Name(Name<'s>),
    Index(u64),
}

impl<'s> Value<'s> {
    pub fn reference(self) -> Option<&'s Reference<'s>> {
        match self.kind {
            ValueKind::Reference(reference) => Some(reference),
            _ => None,
        }
    }

    pub fn elements(self) -> Option<&'s [Statement<'s>]> {
        match self.kind {
            ValueKind::Array(elements) => Some(elements),
            _ => None,
        }
    }

    /// The text of a string of any form.
    pub fn string(self) -> Option<Cow<'s, str>> {
        let inner = |quotes: u8| &self.raw[quotes.into()..self.raw.len() - usize::from(quotes)];
        match self.kind {
            ValueKind::Bare => Some(self.raw.into()),
            ValueKind::Raw(quotes) => Some(inner(quotes).into()),
            ValueKind::Escaped(quotes) => {
                Some(super::literal::unescape(inner(quotes), quotes == 3))
            }
            ValueKind::Heredoc => Some(super::heredoc::Heredoc::new(self.raw).value().into()),
            _ => None,
        }
    }

    /// A string's text, or another scalar as typed, without its `@`.
    pub fn as_text(self) -> Option<Cow<'s, str>> {
        match self.kind {
            ValueKind::Number => Some(self.raw.into()),
            ValueKind::Boolean(_) | ValueKind::Date => Some(self.raw[1..].into()),
            _ => self.string(),
        }
    }

    pub fn number(self) -> Option<f64> {
        matches!(self.kind, ValueKind::Number).then(|| self.raw.parse().ok())?
    }
}

impl Reference<'_> {
    /// Whether a dot follows the carets, if a path does: `$^.a` rather than `$^a`.
    pub fn is_dotted(&self, value: Value) -> Option<bool> {
        (self.ups > 0 && !self.segments.is_empty())
            .then(|| value.raw[1 + self.ups..].starts_with('.'))
    }
}
