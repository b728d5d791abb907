use super::Findings;
use crate::diagnostic::Place;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::value::Type;
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-type-error",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A value has the wrong type for its operator, its annotation or its schema.",
    explanation: "\
LACL never converts or guesses: a value is a string, however it looks, unless an annotation or a
schema says otherwise. Operators take single values, not lists.",
    companions: &[],
    bad: "\
width = 40
double := 2 * width
",
    good: "\
width [int] = 40
double := 2 * width
",
};

const UNTYPED: &str = "a field is a string unless it has a type, as in `name [int] = 1`";

pub fn report_operands(findings: &mut Findings, operator: Span, left: Type, right: Type) {
    findings.add(&RULE, operator, |text| {
        let message = format!(
            "`{}` is not defined for {} and {}",
            operator.of(text),
            left.with_article(),
            right.with_article()
        );
        let finding = Diagnostic::new(operator, message);
        if left == Type::String || right == Type::String {
            finding.with_help(UNTYPED)
        } else {
            finding
        }
    });
}

pub fn report_list_operand(findings: &mut Findings, reference: Span) {
    findings.add(&RULE, reference, |text| {
        Diagnostic::new(
            reference,
            format!("{} is a list, which no operator takes", code(reference.of(text))),
        )
    });
}

pub fn report_mismatch(
    findings: &mut Findings,
    span: Span,
    found: Type,
    wanted: Type,
    schema: Option<&Place>,
) {
    findings.add(&RULE, span, |_| {
        let finding = Diagnostic::new(
            span,
            format!("this is {}, where {} is needed", found.with_article(), wanted.with_article()),
        );
        match schema {
            Some(place) => finding.with_related(place.clone(), "declared here"),
            None if found == Type::String => finding.with_help(UNTYPED),
            None => finding.with_help(format!("annotate the field as `[{}]`", found.name())),
        }
    });
}

pub fn report_not_a_list(findings: &mut Findings, span: Span, schema: &Place) {
    findings.add(&RULE, span, |_| {
        Diagnostic::new(span, "this is a single value, where a list is needed")
            .with_related(schema.clone(), "declared here")
            .with_help("write `name:`, and below it a `- item` line for each value")
    });
}

pub fn report_wrong_sort(findings: &mut Findings, name: Span, is_field: bool) {
    findings.add(&RULE, name, |text| {
        let (found, wanted) = if is_field { ("field", "section") } else { ("section", "field") };
        Diagnostic::new(
            name,
            format!(
                "{} is a {found}, but the schema has a {wanted} of that name",
                code(name.of(text))
            ),
        )
    });
}
