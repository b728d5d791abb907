use std::borrow::Cow;
use std::sync::Arc;

use super::Slip;
use crate::diagnostic::Place;
use crate::text::{Source, Span};

#[derive(Debug, Default)]
pub struct Document<'s> {
    pub text: &'s str,
    /// Set when the document is one of several.
    pub file: Option<Arc<Source>>,
    pub statements: Box<[Statement<'s>]>,
    /// Every comment in order, the `#!` line included.
    pub comments: Vec<Span>,
    /// The values that hold a line break, in order.
    pub multiline_values: Vec<Span>,
    /// With any, the document is empty.
    pub slips: Vec<Slip>,
}

/// A statement, or an array element, which is a statement without a name.
#[derive(Debug)]
pub struct Statement<'s> {
    pub span: Span,
    pub kind: Kind,
    pub path: Path<'s>,
    /// The `=`, `:=` or `:`; for an element, the comma after it.
    pub punctuation: Option<Span>,
    pub value: Option<Value<'s>>,
    pub block: Option<Block<'s>>,
    /// Set when the author most likely meant this as more of the statement before it.
    pub run_on: Option<RunOn>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `a = value`
    Assign,
    /// `a := value`
    Redefine,
    /// `a: { }`
    Replace,
    /// `a { }`
    Merge,
    /// `a`
    Flag,
    /// `-a`
    Delete,
    /// `-...`
    Clear,
    Element,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunOn {
    /// The deletion `-db` in `h = staging-db`.
    Hyphen,
    /// The flag `Sales` in `label = Total Sales`.
    Word,
    /// The flag `000` in `n = 1,000`.
    DigitGroup,
}

#[derive(Clone, Debug)]
pub struct Name<'s> {
    pub span: Span,
    /// Without backticks or escapes.
    pub text: Cow<'s, str>,
}

/// A dotted name. Most have one part, which needs no allocation.
#[derive(Debug)]
pub enum Path<'s> {
    Single(Name<'s>),
    Other(Vec<Name<'s>>),
}

impl<'s> std::ops::Deref for Path<'s> {
    type Target = [Name<'s>];

    fn deref(&self) -> &[Name<'s>] {
        match self {
            Path::Single(name) => std::slice::from_ref(name),
            Path::Other(names) => names,
        }
    }
}

#[derive(Debug)]
pub struct Block<'s> {
    /// From `{` to `}`.
    pub span: Span,
    pub statements: Box<[Statement<'s>]>,
}

#[derive(Debug)]
pub struct Value<'s> {
    pub span: Span,
    /// As typed.
    pub raw: &'s str,
    pub kind: ValueKind<'s>,
}

#[derive(Debug)]
pub enum ValueKind<'s> {
    Bare,
    /// `"..."` and `"""..."""`, with the number of quotes at each end.
    Escaped(u8),
    /// `'...'` and `'''...'''`, with the number of quotes at each end.
    Raw(u8),
    Heredoc,
    Number,
    Boolean(bool),
    None,
    Date,
    Env(Box<Name<'s>>),
    Reference(Box<Reference<'s>>),
    Array(Box<[Statement<'s>]>),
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

impl<'s> Document<'s> {
    pub fn place(&self, span: Span) -> Place {
        Place { span, file: self.file.clone() }
    }

    /// The first line, if it starts with `#!`.
    pub fn hashbang_line(&self) -> Option<Span> {
        let first = *self.comments.first()?;
        (first.start() == crate::text::content_start(self.text)
            && first.of(self.text).starts_with("#!"))
        .then_some(first)
    }

    pub fn comments_within(&self, span: Span) -> &[Span] {
        let first = self.comments.partition_point(|comment| comment.start() < span.start());
        let count = self.comments[first..].partition_point(|comment| comment.start() < span.end());
        &self.comments[first..first + count]
    }

    /// Every list of statements or elements, outer ones first.
    pub fn lists(&self) -> Vec<&[Statement<'s>]> {
        let mut lists: Vec<&[Statement]> = vec![&self.statements];
        let mut next = 0;
        while let Some(&list) = lists.get(next) {
            lists.extend(list.iter().flat_map(Statement::inner_lists).map(|(_, inner)| inner));
            next += 1;
        }
        lists
    }
}

impl<'s> Statement<'s> {
    /// The dotted name; for a statement without one, its value or all of it.
    pub fn name_span(&self) -> Span {
        match (self.path.first(), self.path.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => self.value_span(),
        }
    }

    pub fn value_span(&self) -> Span {
        self.value.as_ref().map_or(self.span, |value| value.span)
    }

    /// The statement without its block.
    pub fn head_span(&self) -> Span {
        match (&self.value, &self.block) {
            (Some(value), _) => Span::new(self.span.start(), value.span.end()),
            (None, Some(_)) if self.kind != Kind::Element => {
                self.name_span().to(self.punctuation.unwrap_or(self.name_span()))
            }
            _ => self.span,
        }
    }

    pub fn reference(&self) -> Option<&Reference<'s>> {
        self.value.as_ref()?.reference()
    }

    pub fn is_clone(&self) -> bool {
        self.kind == Kind::Redefine && self.reference().is_some()
    }

    pub fn properties(&self) -> &[Statement<'s>] {
        self.block.as_ref().map_or(&[], |block| &block.statements)
    }

    /// Its array and its block, each with the span from opener to closer.
    pub fn inner_lists(&self) -> impl Iterator<Item = (Span, &[Statement<'s>])> {
        let array = self.value.as_ref().and_then(|value| Some((value.span, value.elements()?)));
        array.into_iter().chain(self.block.as_ref().map(|block| (block.span, &*block.statements)))
    }
}

impl<'s> Value<'s> {
    pub fn reference(&self) -> Option<&Reference<'s>> {
        match &self.kind {
            ValueKind::Reference(reference) => Some(reference),
            _ => None,
        }
    }

    pub fn elements(&self) -> Option<&[Statement<'s>]> {
        match &self.kind {
            ValueKind::Array(elements) => Some(elements),
            _ => None,
        }
    }

    /// The text of a string of any form.
    pub fn string(&self) -> Option<Cow<'s, str>> {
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
    pub fn as_text(&self) -> Option<Cow<'s, str>> {
        match self.kind {
            ValueKind::Number => Some(self.raw.into()),
            ValueKind::Boolean(_) | ValueKind::Date => Some(self.raw[1..].into()),
            _ => self.string(),
        }
    }

    pub fn number(&self) -> Option<f64> {
        matches!(self.kind, ValueKind::Number).then(|| self.raw.parse().ok())?
    }
}

impl Reference<'_> {
    /// Whether a dot follows the carets, if a path does: `$^.a` rather than `$^a`.
    pub fn is_dotted(&self, value: &Value) -> Option<bool> {
        (self.ups > 0 && !self.segments.is_empty())
            .then(|| value.raw[1 + self.ups..].starts_with('.'))
    }
}

/// Each statement of `list` together with those that run on from it.
pub fn runs<'l, 's>(list: &'l [Statement<'s>]) -> impl Iterator<Item = &'l [Statement<'s>]> {
    list.chunk_by(|_, next| next.run_on.is_some())
}

pub fn run_span(run: &[Statement]) -> Span {
    run.first().zip(run.last()).map(|(first, last)| first.span.to(last.span)).unwrap_or_default()
}
