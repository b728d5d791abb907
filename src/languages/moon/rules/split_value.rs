use super::{Diagnostic, Document, Entry, Kind, Rule, code, literal, rule};
use crate::engine::Capped;

rule! {
    /// One word is read as several values.
    ///
    /// A number ends at the first character that cannot continue it, and in a list the rest becomes
    /// the next element. `[1.2.3]` holds 1.2 and 0.3, and `[2031-04-05]` holds three integers.
    ///
    /// The unsafe fix quotes the word.
    "moon-split-value": Warning, Doubt,
    bad: "hosts: [10.0.0.1]",
    good: "hosts: [\"10.0.0.1\"]",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let runs = document.sequences().flat_map(|entries| entries.chunk_by(is_cut));
    let findings = runs.filter(|run| run.len() > 1).map(|run| {
        let span = run[0].value.span.to(run[run.len() - 1].value.span);
        let finding = Diagnostic::new(
            span,
            format!("{} is read as {} values", code(span.of(document.text)), run.len()),
        );
        finding.suggesting("quote it", &literal::quote(span.of(document.text)))
    });
    findings.capped()
}

fn is_cut(left: &Entry, right: &Entry) -> bool {
    left.value.kind == Kind::Number
        && left.value.span.end() == right.value.span.start()
        && matches!(right.value.kind, Kind::Number | Kind::Bare | Kind::Duration)
        && !right.value.raw.starts_with(',')
}
