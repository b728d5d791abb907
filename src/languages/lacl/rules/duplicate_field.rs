use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-duplicate-field",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A section has two fields, or a field and a subsection, of one name.",
    explanation: "\
LACL does not say which one counts. That includes a field that a template brings in: it cannot be
overridden.",
    companions: &[],
    bad: "\
port = 80
port = 443
",
    good: "\
port = 80
secure_port = 443
",
};

pub fn report(findings: &mut Findings, name: Span, first: Span) {
    findings.add(&RULE, name, |text| {
        let finding = Diagnostic::new(
            name,
            format!("{} is defined twice in one section", code(name.of(text))),
        );
        match name == first {
            true => finding.with_help("its template is inserted twice into one section"),
            false => finding
                .with_related(first, "first defined here")
                .with_help("rename or remove one of them"),
        }
    });
}
