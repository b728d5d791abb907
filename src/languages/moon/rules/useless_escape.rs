use super::{Diagnostic, Document, Edit, Kind, Rule, Span, literal, rule};
use crate::engine::Capped;

rule! {
    /// A backslash is dropped from a string.
    ///
    /// A backslash only protects the next character: `\n` is the letter `n`, and `C:\temp` loses
    /// its backslash. For a line break, write a real one inside quotes, or use a heredoc.
    ///
    /// The unsafe fix doubles the backslashes.
    "moon-useless-escape": Warning, Doubt,
    bad: "pattern: \"\\d+\"",
    good: "pattern: \"\\\\d+\"",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let strings = document.values().filter(|value| matches!(value.kind, Kind::Bare | Kind::Quoted));
    let findings = strings.filter_map(|value| {
        let useless = || {
            literal::escapes(value.raw).filter(|(_, character)| character.is_ascii_alphanumeric())
        };
        let (at, character) = useless().next()?;
        let edits: Vec<Edit> =
            useless().map(|(at, _)| Edit::insert(value.span.start() + at, "\\")).collect();
        Some(
            Diagnostic::new(
                Span::sized(value.span.start() + at, 2),
                format!("`\\{character}` is just `{character}`"),
            )
            .with_help("write `\\\\` for a backslash")
            .with_unsafe_fix("double the backslashes", edits),
        )
    });
    findings.capped()
}
