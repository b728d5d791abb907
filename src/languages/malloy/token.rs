//! As much of Malloy's tokens as it takes to tell where an annotation stands.

use crate::text::{BLANKS, Span};

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A name, a number or a reserved word.
    Word,
    QuotedName,
    /// A string, a filter, or a stretch of SQL.
    Text,
    /// With its colon.
    Keyword(Keyword),
    Arrow,
    Mark(char),
    Annotation(usize),
    /// Of the text, or of a notebook's cell.
    End,
}

/// What a statement does. Several words may do the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Source,
    Query,
    Run,
    Given,
    Dimension,
    Measure,
    View,
    Join,
    Rename,
    GroupBy,
    Select,
    Aggregate,
    Nest,
    Extend,
    Index,
    /// It takes annotations, and defines nothing that they could go wrong on.
    Other,
    Accept,
    Except,
    /// Like the two before it, it takes no annotation.
    Clause,
}

const KEYWORDS: [(&[&str], Keyword); 19] = [
    (&["source"], Keyword::Source),
    (&["query"], Keyword::Query),
    (&["run"], Keyword::Run),
    (&["given"], Keyword::Given),
    (&["dimension"], Keyword::Dimension),
    (&["measure"], Keyword::Measure),
    (&["view"], Keyword::View),
    (&["join_one", "join_many", "join_cross"], Keyword::Join),
    (&["rename"], Keyword::Rename),
    (&["group_by"], Keyword::GroupBy),
    (&["select", "project"], Keyword::Select),
    (&["aggregate", "calculate"], Keyword::Aggregate),
    (&["nest"], Keyword::Nest),
    (&["extend"], Keyword::Extend),
    (&["index"], Keyword::Index),
    (&["type", "declare", "drill", "public", "private", "internal", "sql"], Keyword::Other),
    (&["accept"], Keyword::Accept),
    (&["except"], Keyword::Except),
    (
        &["where", "having", "limit", "top", "order_by", "sample", "primary_key", "timezone"],
        Keyword::Clause,
    ),
];

/// The keyword that `word` is, if one colon starts the `rest`.
pub fn statement_keyword(word: &str, rest: &str) -> Option<Keyword> {
    rest.trim_start_matches(BLANKS).strip_prefix(':').filter(|after| !after.starts_with(':'))?;
    let found = KEYWORDS.iter().find(|(words, _)| is_one_of(word, words));
    found.map(|&(_, keyword)| keyword)
}

/// Malloy's reserved words have any case.
pub fn is_one_of(word: &str, reserved: &[&str]) -> bool {
    reserved.iter().any(|reserved| word.eq_ignore_ascii_case(reserved))
}
