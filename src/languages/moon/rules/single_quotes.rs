use super::Rule;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::moon::reference::is_single_quoted;
use crate::languages::moon::syntax::{Document, literal};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "moon-single-quotes",
        severity: Severity::Warning,
        scope: Scope::Lint,
        summary: "The reference implementation does not know single quotes.",
        explanation: "\
It reads a bare string, with the quotes in it. motly follows the specification and reads a quoted
string.

The unsafe fix writes double quotes, which mean the same to both.",
        companions: &[],
        bad: "\
city: 'Oslo'
",
        good: "\
city: \"Oslo\"
",
    },
    check,
    casts_doubt: true,
};

fn check(document: &Document) -> Vec<Diagnostic> {
    let findings = document.values().filter(|value| is_single_quoted(value)).map(|value| {
        let text = literal::unescape(&value.raw[1..value.raw.len() - 1]);
        Diagnostic::new(
            value.span,
            "Moon's reference implementation keeps these quotes in the string",
        )
        .suggesting("use double quotes", &literal::quote(&text))
    });
    findings.collect()
}
