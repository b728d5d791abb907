use super::Rule;
use super::duplicate_key::repeats;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::moon::syntax::Document;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "moon-duplicate-item",
        severity: Severity::Error,
        scope: Scope::Evaluation,
        summary: "Two top-level items have one name.",
        explanation: "\
Moon refuses such a file. Hidden and visible items share their names.",
        companions: &[],
        bad: "\
@port: 80
port: @port
",
        good: "\
@default_port: 80
port: @default_port
",
    },
    check,
    casts_doubt: false,
};

fn check(document: &Document) -> Vec<Diagnostic> {
    repeats(&document.items, "rename or remove one of them")
}
