use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::syntax::Template;
use crate::text::{Span, code, nearest};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-unknown-template",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "An `@insert` names no template.",
    explanation: "\
The template must be defined in the same file, above or below.

The unsafe fix writes the name that was probably meant.",
    companions: &[],
    bad: "\
@template logging
level = info
@end
@insert loging
",
    good: "\
@template logging
level = info
@end
@insert logging
",
};

pub fn report(findings: &mut Findings, name: Span, templates: &[Template]) {
    findings.add(&RULE, name, |text| {
        let finding =
            Diagnostic::new(name, format!("there is no template {}", code(name.of(text))));
        match nearest(name.of(text), templates.iter().map(|template| template.name.of(text))) {
            Some(near) => finding.correcting_to(near),
            None => finding.with_help("define it between `@template name` and `@end`"),
        }
    });
}
