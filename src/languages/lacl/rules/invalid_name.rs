use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::outline::WILDCARD;
use crate::languages::lacl::references::ROOT_NAME;
use crate::languages::lacl::syntax::{Document, Statement};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-invalid-name",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A field, section or template has a name that LACL forbids.",
    explanation: "\
A name holds ASCII letters, digits and `_`, and does not start with a digit. `_` alone names only
a section of a schema, and no section can be named `root`.

The unsafe fix writes `_` for each hyphen, dot or space.",
    companions: &[],
    bad: "\
max-size = 10
",
    good: "\
max_size = 10
",
};

pub fn check(document: &Document, findings: &mut Findings) {
    for template in &document.templates {
        check_name(findings, template.name, false);
    }
    for statement in document.bodies().flatten() {
        match *statement {
            Statement::Field(ref field) => check_name(findings, field.name, false),
            Statement::Section { name, .. }
                if name.of(document.text) != WILDCARD || document.schema_mark.is_none() =>
            {
                check_name(findings, name, true)
            }
            _ => {}
        }
    }
}

fn is_name(name: &str) -> bool {
    name != WILDCARD
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn check_name(findings: &mut Findings, span: Span, is_section: bool) {
    let name = span.of(findings.text);
    if is_name(name) && !(is_section && name == ROOT_NAME) {
        return;
    }
    findings.add(&RULE, span, |_| {
        let finding = Diagnostic::new(span, format!("{} cannot be a name here", code(name)));
        let joined = name.replace(['-', '.', ' '], "_");
        match name {
            ROOT_NAME => {
                finding.with_help("`root` is the whole file: its fields go above the first section")
            }
            WILDCARD => finding.with_help("`_` names only a section of a schema"),
            _ if is_section && name.contains(' ') => finding.with_help(
                "`#` starts a section, whose name is one word; comments start with `//`",
            ),
            _ if is_name(&joined) => finding.correcting_to(&joined),
            _ => finding
                .with_help("use ASCII letters, digits and `_`, and do not start with a digit"),
        }
    });
}
