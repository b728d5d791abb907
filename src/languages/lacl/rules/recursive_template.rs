use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-recursive-template",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A template inserts itself, directly or through others.",
    explanation: "\
Its expansion would have no end. A repeat count that allows none does not change that.",
    companions: &[],
    bad: "\
@template node
# child
@insert node
@end
",
    good: "\
@template leaf
kind = leaf
@end
@template node
# child
@insert leaf
@end
",
};

pub fn report(findings: &mut Findings, name: Span, template: Span) {
    findings.add(&RULE, name, |text| {
        Diagnostic::new(name, format!("this inserts {} into itself", code(name.of(text))))
            .with_related(template, "defined here")
            .with_help("remove this `@insert`")
    });
}
