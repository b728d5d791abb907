use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-ambiguous-reference",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A reference fits several fields, and none of them is in scope.",
    explanation: "\
Name the section too. A field in scope is never ambiguous: the nearest one hides the others.",
    companions: &[],
    bad: "\
# web
port = 80
# mail
port = 25
# probe
target := port
",
    good: "\
# web
port = 80
# mail
port = 25
# probe
target := web.port
",
};

pub fn report(findings: &mut Findings, reference: Span, fitting: [&str; 2]) {
    findings.add(&RULE, reference, |text| {
        Diagnostic::new(reference, format!("{} fits several fields", code(reference.of(text))))
            .with_help(format!("say which, as in {}", fitting.map(code).join(" or ")))
    });
}
