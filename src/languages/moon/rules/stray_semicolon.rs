use super::{Diagnostic, Document, Edit, Rule, descendants, rule};
use crate::engine::Capped;
use crate::languages::moon::reference::{is_open_ended, stray_semicolon};

rule! {
    /// The reference implementation starts a string at a `;`.
    ///
    /// It takes `;` as the end of a value only directly after a bare string, a boolean, a duration
    /// or a variable. So to it `[1; 2]` holds `1` and the string `"; 2"`, and `{a: 1; b: 2}` is an
    /// error. motly follows the specification, where `;` ends any value.
    ///
    /// The unsafe fix removes the `;`.
    "moon-stray-semicolon": Warning, Doubt,
    bad: "ports: [80; 443]",
    good: "ports: [80 443]",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let entries = descendants(&document.items).filter(|entry| !is_open_ended(&entry.value));
    let findings = entries.filter_map(stray_semicolon).map(|semicolon| {
        let is_followed = document.text[semicolon.end()..]
            .starts_with(|c: char| !c.is_whitespace() && c != ']' && c != '}');
        Diagnostic::new(
            semicolon,
            "Moon's reference implementation starts a bare string at this `;`",
        )
        .with_help("remove it: white space is enough after this value")
        .with_unsafe_fix(
            "remove the `;`",
            [Edit::replace(semicolon, if is_followed { " " } else { "" })],
        )
    });
    findings.capped()
}
