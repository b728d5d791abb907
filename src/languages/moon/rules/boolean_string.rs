use super::{Diagnostic, Document, Entry, Kind, Rule, code, descendants, rule};
use crate::engine::Capped;

rule! {
    /// What looks like a boolean is a string.
    ///
    /// A boolean is a bare string that is exactly `true` or `false`, and a bare string takes in
    /// every space up to the next `#`, `;`, bracket or line break. So a space before a comment
    /// makes `true` a string, and `[true false]` holds one string.
    ///
    /// The unsafe fix ends each boolean with `;`, or removes the spaces.
    "moon-boolean-string": Warning, Doubt,
    bad: "verbose: true # for now",
    good: "verbose: true; # for now",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let entries = descendants(&document.items).filter(|entry| looks_like_booleans(entry));
    let findings = entries.map(|entry @ Entry { value, .. }| {
        let words: Vec<&str> = value.raw.split_whitespace().collect();
        Diagnostic::new(
            value.span,
            format!("this is the string {}", code(&format!("\"{}\"", value.raw))),
        )
        .correcting_to(&unpadded(document, entry, &words.join("; ")))
    });
    findings.capped()
}

/// Several words are taken for booleans only in a list.
pub fn looks_like_booleans(Entry { name, value, .. }: &Entry) -> bool {
    value.kind == Kind::Bare
        && (name.is_none() || value.raw.split_whitespace().nth(1).is_none())
        && value.raw.split_whitespace().all(|word| word == "true" || word == "false")
}

/// `words` as they can stand in the place of the entry's value, which may have one `;` at most.
pub fn unpadded(document: &Document, entry: &Entry, words: &str) -> String {
    let has_comment = document.text[entry.value.span.end()..].starts_with('#');
    format!("{words}{}", if has_comment && entry.semicolon.is_none() { "; " } else { "" })
}
