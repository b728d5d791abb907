//! What formatting must keep of a MOTLY text.

use crate::engine::Token;
use crate::languages::motly::syntax::{Document, Statement, ValueKind};
use crate::text::Span;

/// The kind of a token whose text says all. Those of statements come after it.
const PLAIN: u16 = 0;

pub fn of<'s>(document: &Document<'s>, keep: &mut impl FnMut(Token<'s>)) {
    if document.hashbang_line().is_some() {
        keep(Token::new(Span::default(), PLAIN, "#!"));
    }
    list(document.text, &document.statements, keep);
}

/// Commas may come or go.
fn list<'s>(text: &'s str, statements: &[Statement<'s>], keep: &mut impl FnMut(Token<'s>)) {
    for statement in statements {
        let is_named = !statement.path.is_empty();
        let name =
            if is_named { statement.name_span() } else { Span::empty(statement.span.start()) };
        let run_on = statement.run_on.map_or(0, |run_on| 1 + run_on as u16);
        keep(Token::typed(name, (1 + statement.kind as u16) << 8 | run_on, text));
        if let Some(operator) = statement.punctuation().filter(|_| is_named) {
            keep(Token::typed(operator, PLAIN, text));
        }
        if let Some(value) = statement.value().filter(|value| value.elements().is_none()) {
            keep(match value.kind {
                // It may be indented anew.
                ValueKind::Heredoc => Token::new(
                    value.span,
                    PLAIN,
                    format!("<<<{}", value.string().unwrap_or_default()),
                ),
                _ => Token::typed(value.span, PLAIN, text),
            });
        }
        for (span, inner) in statement.inner_lists() {
            keep(Token::typed(Span::sized(span.start(), 1), PLAIN, text));
            list(text, inner, keep);
            keep(Token::typed(Span::sized(span.end() - 1, 1), PLAIN, text));
        }
    }
}
