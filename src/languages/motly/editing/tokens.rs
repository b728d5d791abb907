//! What each piece of the text is, for editors that colour without the grammar.

use crate::languages::motly::syntax::{Document, Kind, ValueKind};
use crate::text::Span;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Token {
    Key,
    Flag,
    Deletion,
    Operator,
    BareString,
    String,
    Number,
    Date,
    Constant,
    Reference,
    Comment,
}

/// In order, and without overlap.
pub fn tokens(document: &Document) -> Vec<(Span, Token)> {
    let mut tokens: Vec<(Span, Token)> =
        document.comments.iter().map(|&comment| (comment, Token::Comment)).collect();
    for statement in document.all_statements() {
        match statement.kind {
            Kind::Delete | Kind::Clear => tokens.push((statement.span, Token::Deletion)),
            Kind::Flag => tokens.push((statement.span, Token::Flag)),
            Kind::Element => {}
            _ => tokens.extend(
                statement
                    .path
                    .iter()
                    .map(|name| (name.span, Token::Key))
                    .chain(statement.punctuation().map(|span| (span, Token::Operator))),
            ),
        }
        tokens.extend(statement.value().and_then(|value| {
            let token = match value.kind {
                ValueKind::Bare => Token::BareString,
                ValueKind::Escaped(_) | ValueKind::Raw(_) | ValueKind::Heredoc => Token::String,
                ValueKind::Number => Token::Number,
                ValueKind::Date => Token::Date,
                ValueKind::Boolean(_) | ValueKind::None | ValueKind::Env(_) => Token::Constant,
                ValueKind::Reference(_) => Token::Reference,
                ValueKind::Array(_) => return None,
            };
            Some((value.span, token))
        }));
    }
    tokens.sort_unstable();
    // A comment can stand inside a reference's index.
    tokens.dedup_by(|(inner, _), (outer, _)| outer.contains(inner.start()));
    tokens
}
