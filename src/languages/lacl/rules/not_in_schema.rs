use super::Findings;
use crate::diagnostic::Place;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code, nearest};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-not-in-schema",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A field or section is not in the schema.",
    explanation: "\
That includes a section beyond its repeat count. It is an error under `--schema-mode strict`, the
default. `tolerant` leaves it out of the data, and `lax` keeps it.

The unsafe fix writes the name that was probably meant.",
    companions: super::SCHEMA_COMPANIONS,
    bad: "\
host = alpha
port = 80
debug = true
",
    good: "\
host = alpha
port = 80
",
};

pub fn report<'n>(findings: &mut Findings, name: Span, absent: impl Iterator<Item = &'n str>) {
    findings.add(&RULE, name, |text| {
        let finding =
            Diagnostic::new(name, format!("the schema does not have {}", code(name.of(text))));
        match nearest(name.of(text), absent) {
            Some(near) => finding.correcting_to(near),
            None => finding
                .with_help("remove it, declare it, or pass `--schema-mode tolerant` or `lax`"),
        }
    });
}

pub fn report_surplus(findings: &mut Findings, name: Span, schema: &Place) {
    findings.add(&RULE, name, |text| {
        Diagnostic::new(
            name,
            format!("{} is a section more than the schema allows", code(name.of(text))),
        )
        .with_related(schema.clone(), "declared here")
        .with_help("a `_` section matches once, unless a count such as `@insert[:]` repeats it")
    });
}
