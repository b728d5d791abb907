use super::boolean_string::{looks_like_booleans, unpadded};
use super::{Diagnostic, Document, Entry, Kind, Rule, code, descendants, literal, rule};
use crate::engine::Capped;

rule! {
    /// A bare string ends in white space.
    ///
    /// A bare string keeps the spaces before a comment, a closing bracket or the end of its line.
    /// Quote the string if they are meant.
    ///
    /// The unsafe fix removes them, and puts a `;` before a comment.
    "moon-trailing-space": Warning, Doubt,
    bad: "host: alpha # the first one",
    good: "host: alpha; # the first one",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let strings = descendants(&document.items)
        .filter(|entry| entry.value.kind == Kind::Bare && !looks_like_booleans(entry));
    let findings = strings.filter_map(|entry @ Entry { value, .. }| {
        let words =
            Some(literal::without_padding(value.raw)).filter(|&words| words != value.raw)?;
        let string = code(&literal::quote(&literal::unescape(value.raw)));
        Some(
            Diagnostic::new(
                value.span,
                format!("this is the string {string}, with the space at its end"),
            )
            .correcting_to(&unpadded(document, entry, words)),
        )
    });
    findings.capped()
}
