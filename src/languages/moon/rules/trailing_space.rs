use super::boolean_string::looks_like_booleans;
use super::{Diagnostic, Document, Kind, Rule, Value, code, descendants, literal, rule};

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
    let findings = strings.map(|entry| &entry.value).filter_map(|value| {
        let words =
            Some(literal::without_padding(value.raw)).filter(|&words| words != value.raw)?;
        let string = code(&literal::quote(&literal::unescape(value.raw)));
        Some(
            Diagnostic::new(
                value.span,
                format!("this is the string {string}, with the space at its end"),
            )
            .correcting_to(&unpadded(document, value, words)),
        )
    });
    findings.collect()
}

/// `words` as they can stand in the place of `value`.
pub fn unpadded(document: &Document, value: &Value, words: &str) -> String {
    let has_comment = document.text[value.span.end()..].starts_with('#');
    format!("{words}{}", if has_comment { "; " } else { "" })
}
