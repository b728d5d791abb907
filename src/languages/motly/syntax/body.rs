//! How a statement stores its value and its block. A large file has millions of statements, so
//! the usual ones, with just a scalar or just a block, are small and need no allocation of their own.

use super::{Name, Reference, Statement, Value, ValueKind};
use crate::text::Span;

type Statements<'s> = Box<[Statement<'s>]>;

/// A block ends where its statement does, so only its start is kept.
#[derive(Debug)]
pub enum Body<'s> {
    Empty,
    Scalar { start: u32, raw: &'s str, sort: Scalar },
    Block { start: u32, statements: Statements<'s> },
    Other(Box<Full<'s>>),
}

#[derive(Debug)]
pub struct Full<'s> {
    span: Span,
    raw: &'s str,
    content: Content<'s>,
    block: Option<(u32, Statements<'s>)>,
}

/// A [`ValueKind`] that owns its parts.
#[derive(Debug)]
pub enum Content<'s> {
    Scalar(Scalar),
    Env(Name<'s>),
    Reference(Reference<'s>),
    Array(Statements<'s>),
}

/// A [`ValueKind`] without parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Bare,
    Escaped(u8),
    Raw(u8),
    Heredoc,
    Number,
    Boolean,
    None,
    Date,
}

impl Scalar {
    #[inline]
    fn kind(self, raw: &str) -> ValueKind<'static> {
        match self {
            Scalar::Bare => ValueKind::Bare,
            Scalar::Escaped(quotes) => ValueKind::Escaped(quotes),
            Scalar::Raw(quotes) => ValueKind::Raw(quotes),
            Scalar::Heredoc => ValueKind::Heredoc,
            Scalar::Number => ValueKind::Number,
            Scalar::Boolean => ValueKind::Boolean(raw == "@true"),
            Scalar::None => ValueKind::None,
            Scalar::Date => ValueKind::Date,
        }
    }
}

impl<'s> Body<'s> {
    #[inline]
    pub fn of_value(span: Span, raw: &'s str, content: Content<'s>) -> Self {
        match content {
            Content::Scalar(sort) => Body::Scalar { start: span.start() as u32, raw, sort },
            _ => Body::Other(Box::new(Full { span, raw, content, block: None })),
        }
    }

    pub fn add_block(&mut self, span: Span, statements: Statements<'s>) {
        let block_start = span.start() as u32;
        match *self {
            Body::Empty | Body::Block { .. } => {
                *self = Body::Block { start: block_start, statements }
            }
            Body::Scalar { start, raw, sort } => {
                let (span, content) =
                    (Span::sized(start as usize, raw.len()), Content::Scalar(sort));
                let block = Some((block_start, statements));
                *self = Body::Other(Box::new(Full { span, raw, content, block }));
            }
            Body::Other(ref mut full) => full.block = Some((block_start, statements)),
        }
    }

    #[inline]
    pub fn value(&self) -> Option<Value<'_>> {
        match *self {
            Body::Empty | Body::Block { .. } => None,
            Body::Scalar { start, raw, sort } => Some(Value {
                span: Span::sized(start as usize, raw.len()),
                raw,
                kind: sort.kind(raw),
            }),
            Body::Other(ref full) => {
                let kind = match &full.content {
                    Content::Scalar(sort) => sort.kind(full.raw),
                    Content::Env(name) => ValueKind::Env(name),
                    Content::Reference(reference) => ValueKind::Reference(reference),
                    Content::Array(elements) => ValueKind::Array(elements),
                };
                Some(Value { span: full.span, raw: full.raw, kind })
            }
        }
    }

    #[inline]
    pub fn reference(&self) -> Option<&Reference<'s>> {
        let Body::Other(full) = self else { return None };
        let Content::Reference(reference) = &full.content else { return None };
        Some(reference)
    }

    #[inline]
    pub fn array(&self) -> Option<(Span, &[Statement<'s>])> {
        let Body::Other(full) = self else { return None };
        let Content::Array(elements) = &full.content else { return None };
        Some((full.span, elements))
    }

    /// With the offset of its `{`.
    #[inline]
    pub fn block(&self) -> Option<(usize, &[Statement<'s>])> {
        let (start, statements) = match self {
            Body::Empty | Body::Scalar { .. } => return None,
            Body::Block { start, statements } => (start, statements),
            Body::Other(full) => {
                full.block.as_ref().map(|(start, statements)| (start, statements))?
            }
        };
        Some((*start as usize, statements))
    }

    /// The array or block whose opener is at `opener`.
    pub fn list_mut(&mut self, opener: usize) -> Option<&mut Statements<'s>> {
        match self {
            Body::Block { start, statements } if *start as usize == opener => Some(statements),
            Body::Other(full) => match (&mut full.content, &mut full.block) {
                (_, Some((start, statements))) if *start as usize == opener => Some(statements),
                (Content::Array(elements), _) if full.span.start() == opener => Some(elements),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn respell(&mut self, respelt: &impl Fn(Span) -> Option<&'s str>) {
        let respell_all =
            |list: &mut Statements<'s>| list.iter_mut().for_each(|it| it.respell(respelt));
        match self {
            Body::Scalar { start, raw, sort: Scalar::Bare } => {
                *raw = respelt(Span::sized(*start as usize, raw.len())).unwrap_or(raw)
            }
            Body::Empty | Body::Scalar { .. } => {}
            Body::Block { statements, .. } => respell_all(statements),
            Body::Other(full) => {
                match &mut full.content {
                    Content::Scalar(Scalar::Bare) => {
                        full.raw = respelt(full.span).unwrap_or(full.raw)
                    }
                    Content::Array(elements) => respell_all(elements),
                    _ => {}
                }
                full.block.iter_mut().for_each(|(_, statements)| respell_all(statements));
            }
        }
    }
}
