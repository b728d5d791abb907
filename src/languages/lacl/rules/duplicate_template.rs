use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-duplicate-template",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "Two templates have one name.",
    explanation: "\
An `@insert` could mean either.",
    companions: &[],
    bad: "\
@template plain
@end
@template plain
@end
",
    good: "\
@template plain
@end
@template fancy
@end
",
};

pub fn report(findings: &mut Findings, name: Span, first: Span) {
    findings.add(&RULE, name, |text| {
        Diagnostic::new(name, format!("the template {} is defined twice", code(name.of(text))))
            .with_related(first, "first defined here")
            .with_help("rename or remove one of them")
    });
}
