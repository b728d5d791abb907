use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-unresolved-reference",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A reference names no field.",
    explanation: "\
A word in an expression is a reference. It is looked for in its own section, then in each section
around that. Text needs quotes, and `true` and `false` are references like any other word.

The unsafe fix writes the reference that was probably meant.",
    companions: &[],
    bad: "\
# build
folder = out
# deploy
source := folder
",
    good: "\
# build
folder = out
# deploy
source := build.folder
",
};

pub fn report(findings: &mut Findings, reference: Span, meant: Option<&str>) {
    findings.add(&RULE, reference, |text| { let finding = Diagnostic::new(reference, format!("there is no field {} in scope", code(reference.of(text)))); match (meant, reference.of(text)) {
 (_, "true" | "false") => finding.with_help("an expression has no literal for a bool: write `name [bool] = true`"),
 (Some(meant), _) => finding.correcting_to(meant),
 _ => finding.with_help("if this is meant as it stands, put it in double quotes, or write `=` in place of `:=`") } });
}

pub fn report_section(findings: &mut Findings, reference: Span, section: Span) {
    findings.add(&RULE, reference, |text| {
        Diagnostic::new(
            reference,
            format!("{} is a section, and has no value", code(reference.of(text))),
        )
        .with_related(section, "opened here")
        .with_help("name one of its fields")
    });
}
