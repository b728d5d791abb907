use std::num::NonZeroU32;
use std::sync::Arc;

use super::body::Body;
use super::{Name, Path, Reference, Slip, Value};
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
    pub(super) punctuation_end: Option<NonZeroU32>,
    pub(super) body: Body<'s>,
    /// Set when the author most likely meant this as more of the statement before it.
    pub run_on: Option<RunOn>,
}

// A large file has millions of them.
const _: () = assert!(size_of::<Statement>() <= 64);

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

#[derive(Clone, Copy, Debug)]
pub struct Block<'s> {
    /// From `{` to `}`.
    pub span: Span,
    pub statements: &'s [Statement<'s>],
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

    /// Every statement and element, at any depth, in reading order.
    pub fn all_statements(&self) -> impl Iterator<Item = &Statement<'s>> {
        let mut open_lists = vec![self.statements.iter()];
        std::iter::from_fn(move || {
            loop {
                let Some(statement) = open_lists.last_mut()?.next() else {
                    open_lists.pop();
                    continue;
                };
                for inner in [statement.properties(), statement.elements()] {
                    if !inner.is_empty() {
                        open_lists.push(inner.iter());
                    }
                }
                return Some(statement);
            }
        })
    }

    /// The innermost statement or element that holds the offset.
    pub fn statement_at(&self, offset: usize) -> Option<&Statement<'s>> {
        fn holder<'l, 's>(list: &'l [Statement<'s>], offset: usize) -> Option<&'l Statement<'s>> {
            let index = list.partition_point(|statement| statement.span.end() <= offset);
            list.get(index).filter(|statement| statement.span.contains(offset))
        }
        let mut statement = holder(&self.statements, offset)?;
        while let Some(inner) =
            holder(statement.elements(), offset).or_else(|| holder(statement.properties(), offset))
        {
            statement = inner;
        }
        Some(statement)
    }

    /// Every list of statements or elements, each before those inside it.
    pub fn lists(&self) -> impl Iterator<Item = &[Statement<'s>]> {
        let inner = self.all_statements().flat_map(Statement::inner_lists).map(|(_, list)| list);
        std::iter::once(&*self.statements).chain(inner)
    }
}

impl<'s> Statement<'s> {
    /// The `=`, `:=` or `:`; for an element, the comma after it.
    #[inline]
    pub fn punctuation(&self) -> Option<Span> {
        let end = self.punctuation_end?.get() as usize;
        Some(Span::new(end - if self.kind == Kind::Redefine { ":=".len() } else { 1 }, end))
    }

    pub(super) fn punctuate(&mut self, punctuation: Span) {
        self.punctuation_end = NonZeroU32::new(punctuation.end() as u32);
    }

    #[inline]
    pub fn value(&self) -> Option<Value<'_>> {
        self.body.value()
    }

    #[inline]
    pub fn block(&self) -> Option<Block<'_>> {
        let (start, statements) = self.body.block()?;
        Some(Block { span: Span::new(start, self.span.end()), statements })
    }

    /// Gives each name and bare string, here and below, the text that `respelt` has for its place.
    pub fn respell(&mut self, respelt: &impl Fn(Span) -> Option<&'s str>) {
        for name in self.path.iter_mut() {
            if let Some(text) = respelt(name.span) {
                *name = Name::new(name.span, text.into());
            }
        }
        self.body.respell(respelt);
    }

    /// The dotted name; for a statement without one, its value or all of it.
    #[inline]
    pub fn name_span(&self) -> Span {
        match (self.path.first(), self.path.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => self.value_span(),
        }
    }

    pub fn value_span(&self) -> Span {
        self.value().map_or(self.span, |value| value.span)
    }

    /// The statement without its block.
    pub fn head_span(&self) -> Span {
        match (self.value(), self.block()) {
            (Some(value), _) => Span::new(self.span.start(), value.span.end()),
            (None, Some(_)) if self.kind != Kind::Element => {
                self.name_span().to(self.punctuation().unwrap_or(self.name_span()))
            }
            _ => self.span,
        }
    }

    pub fn reference(&self) -> Option<&Reference<'s>> {
        self.body.reference()
    }

    pub fn is_clone(&self) -> bool {
        self.kind == Kind::Redefine && self.reference().is_some()
    }

    pub fn properties(&self) -> &[Statement<'s>] {
        self.body.block().map_or(&[], |(_, statements)| statements)
    }

    /// Those of its array, if it has one.
    pub fn elements(&self) -> &[Statement<'s>] {
        self.body.array().map_or(&[], |(_, elements)| elements)
    }

    /// Its array or block that runs over `span`, from opener to closer.
    pub(super) fn inner_list_mut(&mut self, span: Span) -> Option<&mut Box<[Statement<'s>]>> {
        if !self.inner_lists().any(|(own, _)| own == span) {
            return None;
        }
        self.body.list_mut(span.start())
    }

    /// Its array and its block, each with the span from opener to closer.
    pub fn inner_lists(&self) -> impl Iterator<Item = (Span, &[Statement<'s>])> {
        let block = self.block().map(|block| (block.span, self.properties()));
        self.body.array().into_iter().chain(block)
    }
}

/// Each statement of `list` together with those that run on from it.
pub fn runs<'l, 's>(list: &'l [Statement<'s>]) -> impl Iterator<Item = &'l [Statement<'s>]> {
    list.chunk_by(|_, next| next.run_on.is_some())
}

pub fn run_span(run: &[Statement]) -> Span {
    run.first().zip(run.last()).map(|(first, last)| first.span.to(last.span)).unwrap_or_default()
}
