use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-duplicate-section",
    severity: Severity::Warning,
    scope: Scope::Lint,
    summary: "A section is opened twice.",
    explanation: "\
LACL does not say what that means. motly adds the later fields to the first section, and another
reader may replace the section or refuse the file.",
    companions: &[],
    bad: "\
# cache
size = small
# cache
policy = oldest
",
    good: "\
# cache
size = small
policy = oldest
",
};

pub fn report(findings: &mut Findings, name: Span, first: Span) {
    findings.add(&RULE, name, |text| {
        Diagnostic::new(name, format!("the section {} is opened twice", code(name.of(text))))
            .with_related(first, "first opened here")
            .with_help("join the two, or rename one")
    });
}
