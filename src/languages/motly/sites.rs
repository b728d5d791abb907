//! Where a comment stands among the statements.

use super::syntax::{Document, Statement, run_span, runs};
use crate::engine::{Site, Sites};
use crate::text::{Span, content_end, has_line_break};

pub fn of<'d>(document: &'d Document) -> Sites<'d> {
    Box::new(|comment| {
        let (text, spot) = (document.text, Spot::of(document, comment));
        let list = || Span::new(spot.inside.start(), content_end(&text[..spot.inside.end()]));
        let list = spot.is_on_own_line_between_statements(text, comment).then(list);
        Site { subject: spot.subject(text, comment), list, ..Site::default() }
    })
}

/// The innermost list around a comment.
struct Spot<'d, 's> {
    list: &'d [Statement<'s>],
    /// Between the list's brackets.
    inside: Span,
    owner: Option<Span>,
    /// The first statement that ends after the comment starts.
    index: usize,
}

impl<'d, 's> Spot<'d, 's> {
    fn of(document: &'d Document<'s>, comment: Span) -> Self {
        let mut spot = Spot {
            list: &document.statements,
            inside: Span::new(0, document.text.len()),
            owner: None,
            index: 0,
        };
        loop {
            spot.index =
                spot.list.partition_point(|statement| statement.span.end() <= comment.start());
            let Some(statement) = spot.list.get(spot.index) else { return spot };
            let Some((span, list)) =
                statement.inner_lists().find(|(span, _)| span.contains(comment.start()))
            else {
                return spot;
            };
            spot = Spot {
                list,
                inside: Span::new(span.start() + 1, span.end() - 1),
                owner: Some(statement.span),
                index: 0,
            };
        }
    }

    fn previous(&self) -> Option<&Statement<'s>> {
        self.list.get(self.index.checked_sub(1)?)
    }

    fn is_inside_statement(&self, comment: Span) -> bool {
        self.list.get(self.index).is_some_and(|statement| statement.span.contains(comment.start()))
    }

    /// Commas do not count: the formatter moves or drops them.
    fn is_on_own_line_between_statements(&self, text: &str, comment: Span) -> bool {
        let code_before = self
            .previous()
            .map(|previous| previous.span.end())
            .or(self.owner.map(|_| self.inside.start()));
        !self.is_inside_statement(comment)
            && code_before.is_none_or(|end| has_line_break(&text[end..comment.start()]))
    }

    fn subject(&self, text: &str, comment: Span) -> Option<Span> {
        let trails = |end: usize| !has_line_break(&text[end..comment.start()]);
        match self.previous() {
            _ if self.is_inside_statement(comment) => self.run_around(self.index),
            Some(previous) if trails(previous.span.end()) => self.run_around(self.index - 1),
            None if self.owner.is_some() && trails(self.inside.start()) => self.owner,
            _ => self.run_around(self.index),
        }
    }

    fn run_around(&self, index: usize) -> Option<Span> {
        let first =
            self.list.get(..=index)?.iter().rposition(|statement| statement.run_on.is_none())?;
        runs(&self.list[first..]).next().map(run_span)
    }
}
