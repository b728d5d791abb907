//! Keys and dotted paths, in as little room as a statement can spare for them.

use std::borrow::Cow;
use std::ops::{Deref, DerefMut};

use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Name<'s> {
    pub span: Span,
    text: Text<'s>,
}

/// A `Cow` of two words, not three. Only a name with an escape in it is owned.
#[derive(Clone, Debug)]
enum Text<'s> {
    Borrowed(&'s str),
    Owned(Box<Box<str>>),
}

impl<'s> Name<'s> {
    #[inline]
    pub fn new(span: Span, text: Cow<'s, str>) -> Self {
        let text = match text {
            Cow::Borrowed(text) => Text::Borrowed(text),
            Cow::Owned(text) => Text::Owned(Box::new(text.into())),
        };
        Self { span, text }
    }

    /// Without backticks or escapes.
    #[inline]
    pub fn text(&self) -> &str {
        match &self.text {
            Text::Borrowed(text) => text,
            Text::Owned(text) => text,
        }
    }
}

/// A dotted name. Most have one part or none, which needs no allocation.
#[derive(Debug)]
pub enum Path<'s> {
    Single(Name<'s>),
    Other(Option<Box<Box<[Name<'s>]>>>),
}

impl<'s> Path<'s> {
    pub const EMPTY: Self = Path::Other(None);

    pub fn dotted(names: Vec<Name<'s>>) -> Self {
        Path::Other(Some(Box::new(names.into())))
    }
}

impl<'s> Deref for Path<'s> {
    type Target = [Name<'s>];

    #[inline]
    fn deref(&self) -> &[Name<'s>] {
        match self {
            Path::Single(name) => std::slice::from_ref(name),
            Path::Other(Some(names)) => names,
            Path::Other(None) => &[],
        }
    }
}

impl DerefMut for Path<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Path::Single(name) => std::slice::from_mut(name),
            Path::Other(Some(names)) => names,
            Path::Other(None) => &mut [],
        }
    }
}
