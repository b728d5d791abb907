use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-forward-reference",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A reference names a field that is not above it.",
    explanation: "\
A LACL file is read once, from the top.",
    companions: &[],
    bad: "\
copy := original
original = first
",
    good: "\
original = first
copy := original
",
};

pub fn report(findings: &mut Findings, reference: Span, field: Span, is_own: bool) {
    findings.add(&RULE, reference, |text| {
        let finding = |fault: &str| {
            Diagnostic::new(reference, format!("{} {fault}", code(reference.of(text))))
        };
        match is_own {
            true => finding("is the field that is being defined")
                .with_help("to name an outer field, put its section or `root.` in front"),
            false => finding("is defined only further down")
                .with_related(field, "defined here")
                .with_help("move it above this line"),
        }
    });
}
