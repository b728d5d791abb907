use super::Findings;
use crate::diagnostic::Place;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code, plural};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-missing-required",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A field or section that the schema requires is missing.",
    explanation: "\
In every mode, everything in a schema is required, unless it comes from an `@insert` whose repeat
count allows none. A `_` section is required as often as its repeat count says, and once if it
has none.",
    companions: super::SCHEMA_COMPANIONS,
    bad: "\
host = alpha
",
    good: "\
host = alpha
port = 80
",
};

const MAX_NAMES_SHOWN: usize = 8;

fn subject(section: &str) -> String {
    if section.is_empty() { "the file".to_owned() } else { code(section) }
}

pub fn report_names(findings: &mut Findings, section: Span, names: &[&str]) {
    findings.add(&RULE, section, |text| {
        let mut shown: Vec<String> =
            names.iter().take(MAX_NAMES_SHOWN).map(|name| code(name)).collect();
        if names.len() > shown.len() {
            shown.push(format!("and {} more", names.len() - shown.len()));
        }
        Diagnostic::new(
            section,
            format!(
                "{} lacks {}, which the schema requires",
                subject(section.of(text)),
                shown.join(", ")
            ),
        )
    });
}

pub fn report_count(
    findings: &mut Findings,
    section: Span,
    found: usize,
    least: usize,
    schema: &Place,
) {
    findings.add(&RULE, section, |text| {
        Diagnostic::new(
            section,
            format!(
                "{} has {} where the schema requires {least}",
                subject(section.of(text)),
                plural(found, "matching section")
            ),
        )
        .with_related(schema.clone(), "declared here")
    });
}
