use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::syntax::Document;
use crate::languages::lacl::value::Type;
use crate::text::{Span, code, nearest};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-unknown-type",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "An annotation or a schema names a type that LACL does not have.",
    explanation: "\
The types are `string`, `int`, `float`, `bool`, `version`, `datetime`, `duration` and `size`.

The unsafe fix writes the type that was probably meant.",
    companions: &[],
    bad: "\
workers [integer] = 4
",
    good: "\
workers [int] = 4
",
};

pub fn check(document: &Document, findings: &mut Findings) {
    for annotation in document.fields().filter_map(|field| field.annotation) {
        check_name(findings, annotation);
    }
}

pub fn check_name(findings: &mut Findings, span: Span) {
    let name = span.of(findings.text);
    if Type::named(name).is_some() {
        return;
    }
    findings.add(&RULE, span, |_| {
        let names = Type::ALL.map(Type::name);
        let finding = Diagnostic::new(span, format!("there is no type {}", code(name)));
        let shares_a_start =
            |known: &&str| name.len() > 2 && (known.starts_with(name) || name.starts_with(known));
        match nearest(name, names).or_else(|| names.into_iter().find(shares_a_start)) {
            Some(near) => finding.correcting_to(near),
            None => finding.with_help(format!("the types are `{}`", names.join("`, `"))),
        }
    });
}
