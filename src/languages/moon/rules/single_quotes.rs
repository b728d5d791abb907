use super::{Diagnostic, Document, Rule, literal, rule};
use crate::engine::Capped;
use crate::languages::moon::reference::is_single_quoted;

rule! {
    /// The reference implementation does not know single quotes.
    ///
    /// It reads a bare string, with the quotes in it. motly follows the specification and reads a
    /// quoted string.
    ///
    /// The unsafe fix writes double quotes, which mean the same to both.
    "moon-single-quotes": Warning, Doubt,
    bad: "city: 'Oslo'",
    good: "city: \"Oslo\"",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let findings = document.values().filter(|value| is_single_quoted(value)).map(|value| {
        let text = literal::unescape(&value.raw[1..value.raw.len() - 1]);
        Diagnostic::new(
            value.span,
            "Moon's reference implementation keeps these quotes in the string",
        )
        .suggesting("use double quotes", &literal::quote(&text))
    });
    findings.capped()
}
