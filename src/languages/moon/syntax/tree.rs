use std::borrow::Cow;

use super::literal::unescape;
use crate::text::Span;

#[derive(Default)]
pub struct Document<'s> {
    pub text: &'s str,
    pub items: Vec<Entry<'s>>,
    pub comments: Vec<Span>,
}

/// An item, which has a name, or an element of a list.
pub struct Entry<'s> {
    pub span: Span,
    pub name: Option<Name<'s>>,
    pub value: Value<'s>,
    pub semicolon: Option<Span>,
}

/// A key, or a variable.
#[derive(Clone, Copy)]
pub struct Name<'s> {
    pub span: Span,
    pub raw: &'s str,
}

pub struct Value<'s> {
    pub span: Span,
    pub raw: &'s str,
    pub kind: Kind,
    /// Those of a list or an object.
    pub entries: Vec<Entry<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bare,
    Quoted,
    Heredoc,
    Boolean,
    Number,
    Complex,
    Duration,
    Variable,
    List,
    Object,
}

/// What stands directly in a file, a list or an object.
#[derive(Clone, Copy)]
pub enum Piece<'d, 's> {
    Entry(&'d Entry<'s>),
    Comment(Span),
}

impl Piece<'_, '_> {
    pub fn span(self) -> Span {
        match self {
            Piece::Entry(entry) => entry.span,
            Piece::Comment(span) => span,
        }
    }
}

impl<'s> Name<'s> {
    pub fn is_hidden(self) -> bool {
        self.raw.starts_with('@')
    }

    pub fn text(self) -> Cow<'s, str> {
        unescape(self.raw.strip_prefix('@').unwrap_or(self.raw))
    }
}

impl<'s> Value<'s> {
    /// Between the brackets of a list or an object.
    pub fn inside(&self) -> Option<Span> {
        matches!(self.kind, Kind::List | Kind::Object)
            .then(|| Span::new(self.span.start() + 1, self.span.end() - 1))
    }

    pub fn variable(&self) -> Option<Name<'s>> {
        (self.kind == Kind::Variable).then_some(Name { span: self.span, raw: self.raw })
    }
}

/// The entries and all those inside them, in reading order.
pub fn descendants<'d, 's>(entries: &'d [Entry<'s>]) -> impl Iterator<Item = &'d Entry<'s>> {
    let mut pending: Vec<&Entry> = entries.iter().rev().collect();
    std::iter::from_fn(move || {
        pending.pop().inspect(|entry| pending.extend(entry.value.entries.iter().rev()))
    })
}

impl<'s> Document<'s> {
    pub fn whole(&self) -> Span {
        Span::new(0, self.text.len())
    }

    pub fn values(&self) -> impl Iterator<Item = &Value<'s>> {
        descendants(&self.items).map(|entry| &entry.value)
    }

    /// The top-level items, then the entries of each list and object.
    pub fn sequences(&self) -> impl Iterator<Item = &[Entry<'s>]> {
        std::iter::once(&self.items[..]).chain(self.values().map(|value| &value.entries[..]))
    }

    fn comments_between(&self, start: usize, end: usize) -> impl Iterator<Item = Span> {
        let first = self.comments.partition_point(|comment| comment.start() < start);
        self.comments[first..].iter().copied().take_while(move |comment| comment.start() < end)
    }

    /// Comments between the entry's own tokens, as after its colon.
    pub fn comments_amid(&self, entry: &Entry) -> impl Iterator<Item = Span> {
        self.comments_between(entry.span.start(), entry.value.span.start())
            .chain(self.comments_between(entry.value.span.end(), entry.span.end()))
    }

    pub fn pieces<'d>(&self, entries: &'d [Entry<'s>], inside: Span) -> Vec<Piece<'d, 's>> {
        let mut pieces = Vec::with_capacity(entries.len());
        let mut at = inside.start();
        for entry in entries {
            pieces.extend(self.comments_between(at, entry.span.start()).map(Piece::Comment));
            pieces.push(Piece::Entry(entry));
            at = entry.span.end();
        }
        pieces.extend(self.comments_between(at, inside.end()).map(Piece::Comment));
        pieces
    }
}
