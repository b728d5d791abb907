//! dagster-malloy reads the `#` lines above a query from the text itself, whatever Malloy makes of them.

use super::scanner::Scan;
use super::token::{Keyword, Kind};
use super::vocabulary::{self, near_miss};
use crate::languages::motly::syntax::literal::bare_length;
use crate::text::starts_line;

/// The annotations that have a line of their own, and only others between them and a `query:`.
pub fn lines_above_queries(text: &str, scan: &Scan) -> Vec<usize> {
    let (mut found, mut is_above) = (Vec::new(), false);
    for token in scan.tokens.iter().rev() {
        match token.kind {
            Kind::Annotation(index) if is_above && starts_line(text, token.span.start()) => {
                found.push(index);
            }
            kind => is_above = kind == Kind::Keyword(Keyword::Query),
        }
    }
    found
}

/// Whether the line is one of its `@word` tags.
pub fn is_tag(line: &str) -> bool {
    line.trim_start().strip_prefix('@').is_some_and(|word| bare_length(word) > 0)
}

/// Any line is a description to it, so only one that starts as the renderer's tags is none to us.
pub fn is_description(line: &str, parses: bool) -> bool {
    let content = line.trim_start();
    let first = &content[..bare_length(content)];
    let is_near = near_miss(first, vocabulary::definitions().map(|it| it.name)).is_some();
    let starts_as_tags = vocabulary::is_tag(first)
        || content.starts_with('-')
        || (!first.starts_with(char::is_uppercase) && is_near)
        || (parses && content.contains(['=', '{']));
    !starts_as_tags
}
