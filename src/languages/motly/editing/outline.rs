//! The document's symbols, and the ranges that fold.

use crate::languages::motly::syntax::{Document, Kind, Statement, Value};
use crate::text::{Span, clip, has_blank_line, starts_line};

pub struct Symbol<'a> {
    pub name: String,
    pub span: Span,
    pub name_span: Span,
    pub value: Option<Value<'a>>,
    pub has_block: bool,
    pub children: Vec<Symbol<'a>>,
}

pub fn symbols<'a>(text: &str, list: &'a [Statement<'a>]) -> Vec<Symbol<'a>> {
    let is_shown = |statement: &Statement| match statement.kind {
        Kind::Delete | Kind::Clear => false,
        Kind::Element => statement.inner_lists().next().is_some(),
        _ => true,
    };
    let shown = list.iter().enumerate().filter(|(_, statement)| is_shown(statement));
    let symbols = shown.map(|(index, statement)| Symbol {
        name: if statement.kind == Kind::Element {
            format!("[{index}]")
        } else {
            clip(statement.name_span().of(text), 200).into_owned()
        },
        span: statement.span,
        name_span: statement.name_span(),
        value: statement.value(),
        has_block: statement.block().is_some(),
        children: statement.inner_lists().flat_map(|(_, inner)| symbols(text, inner)).collect(),
    });
    symbols.collect()
}

/// Each span with whether it is a run of comments. The caller drops those within one line.
pub fn folds(document: &Document) -> Vec<(Span, bool)> {
    let text = document.text;
    let brackets = document.all_statements().flat_map(Statement::inner_lists).map(|(span, _)| span);
    let adjoin = |a: &Span, b: &Span| {
        let gap = &text[a.end()..b.start()];
        starts_line(text, a.start()) && gap.trim().is_empty() && !has_blank_line(gap)
    };
    let comments = document
        .comments
        .chunk_by(adjoin)
        .filter_map(|run| Some((run.first()?.to(*run.last()?), true)));
    let mut folds: Vec<(Span, bool)> = brackets
        .chain(document.multiline_values.iter().copied())
        .map(|span| (span, false))
        .chain(comments)
        .collect();
    folds.sort_unstable();
    folds
}
