use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::value::Type;
use crate::text::Span;

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-overflow",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A value or a result is outside the range of its type.",
    explanation: "\
Ints and floats have 64 bits. Durations, sizes and the parts of a version have 64 bits and cannot
be negative.",
    companions: &[],
    bad: "\
left := 5min - 1hr
",
    good: "\
left := 1hr - 5min
",
};

pub fn report(findings: &mut Findings, span: Span, kind: Type) {
    findings.add(&RULE, span, |_| {
        let range = match kind {
            Type::Int => "an int runs from -2^63 to 2^63 - 1",
            Type::Duration => "a duration runs from 0 to about 584 years",
            Type::Size => "a size runs from 0 to just under 2 EiB",
            Type::Version => "each part of a version runs from 0 to 2^64 - 1",
            Type::Datetime => "years run from 0000 to 9999",
            _ => "a float ends at about 1.8e308",
        };
        Diagnostic::new(span, format!("this goes outside the range of {}", kind.with_article()))
            .with_help(range)
    });
}
