use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::Span;

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-division-by-zero",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "An expression divides by zero.",
    explanation: "\
No LACL type can hold the result.",
    companions: &[],
    bad: "\
shards [int] = 0
each := 8GiB / shards
",
    good: "\
shards [int] = 4
each := 8GiB / shards
",
};

pub fn report(findings: &mut Findings, operator: Span) {
    findings.add(&RULE, operator, |_| Diagnostic::new(operator, "this divides by zero"));
}
