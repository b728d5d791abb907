//! Runs each grammar's highlight query, as an editor does.

use std::cell::{Cell, OnceCell};
use std::ops::ControlFlow;

use motly::js::Capture;
use motly_grammars::{lacl, meld, moon, motion};
use tree_sitter::{Language, ParseOptions, ParseState, Parser, Point, Tree};

use crate::query::Query;

/// A longer text gets no colours, because a tree with errors has no other bound on its size.
const MAX_TEXT_BYTES: usize = 1 << 20;
const CHUNK_BYTES: usize = 1 << 10;
/// Recovery from errors can read the rest of the text again for every token.
const MAX_READINGS: usize = 64;
/// Each report stands for a hundred steps of the parser.
const MAX_REPORTS_IN_RECOVERY: usize = 200;

thread_local! {
    /// One for each grammar, compiled when it is first needed.
    static QUERIES: [OnceCell<Option<Query>>; 5] = const { [const { OnceCell::new() }; 5] };
}

pub fn captures(language: &str, text: &str) -> Vec<Capture> {
    let grammars = [
        ("motly", tree_sitter_motly::LANGUAGE, tree_sitter_motly::HIGHLIGHTS_QUERY),
        ("lacl", lacl::LANGUAGE, lacl::HIGHLIGHTS_QUERY),
        ("moon", moon::LANGUAGE, moon::HIGHLIGHTS_QUERY),
        ("motion", motion::LANGUAGE, motion::HIGHLIGHTS_QUERY),
        ("meld", meld::LANGUAGE, meld::HIGHLIGHTS_QUERY),
    ];
    let captures = QUERIES.with(|queries| {
        let ((_, grammar, source), query) =
            grammars.into_iter().zip(queries).find(|((name, ..), _)| *name == language)?;
        let query = query.get_or_init(|| Query::new(grammar.into(), source)).as_ref()?;
        Some(query.captures(&parse(&grammar.into(), text)?, text))
    });
    captures.unwrap_or_default()
}

/// Unlike the core's parse, this one goes on after an error, for as long as that is cheap.
fn parse(grammar: &Language, text: &str) -> Option<Tree> {
    if text.len() > MAX_TEXT_BYTES {
        return None;
    }
    let mut parser = Parser::new();
    parser.set_language(grammar).ok()?;
    let allowance = Cell::new((text.len() + CHUNK_BYTES) * MAX_READINGS + MAX_TEXT_BYTES);
    let mut read = |offset: usize, _: Point| {
        let rest = text.as_bytes().get(offset..).unwrap_or_default();
        let chunk = &rest[..rest.len().min(CHUNK_BYTES).min(allowance.get())];
        allowance.set(allowance.get() - chunk.len());
        chunk
    };
    let mut reports_in_recovery = 0;
    let mut stop_if_costly = |state: &ParseState| {
        reports_in_recovery += usize::from(state.has_error());
        let is_costly = reports_in_recovery > MAX_REPORTS_IN_RECOVERY || allowance.get() == 0;
        if is_costly { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = ParseOptions::new().progress_callback(&mut stop_if_costly);
    parser.parse_with_options(&mut read, None, Some(options))
}
