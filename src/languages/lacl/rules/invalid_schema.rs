use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-invalid-schema",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A schema cannot be read, or has a mistake in it.",
    explanation: "\
A schema starts with `@schema`, and each of its fields is `name = type`, or a list whose one item
is a type. Only a `_` section can be required more than once. A file is not checked against a
schema that has an error, and nothing is shown of a file that does not start with `@schema`.",
    companions: &[],
    bad: "\
@schema
port [int] = 80
",
    good: "\
@schema
port = int
",
};

pub fn report_unusable(findings: &mut Findings, span: Span, cause: &str) {
    findings
        .add(&RULE, span, |_| Diagnostic::new(span, format!("the schema cannot be used: {cause}")));
}

pub fn report_declaration(findings: &mut Findings, name: Span) {
    findings.add(&RULE, name, |text| {
        Diagnostic::new(name, format!("this does not declare the type of {}", code(name.of(text))))
            .with_help("in a schema, write `name = type`, or `name:` above one `- type`")
    });
}

pub fn report_repeated(findings: &mut Findings, name: Span) {
    findings.add(&RULE, name, |text| {
        Diagnostic::new(
            name,
            format!("a repeat count requires {} more than once", code(name.of(text))),
        )
        .with_help("only a section named `_` can repeat")
    });
}
