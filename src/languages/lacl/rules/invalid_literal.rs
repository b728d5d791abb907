use super::Findings;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::lacl::value::{self, Type};
use crate::text::{Span, code};

pub static RULE: RuleInfo = RuleInfo {
    name: "lacl-invalid-literal",
    severity: Severity::Error,
    scope: Scope::Evaluation,
    summary: "A value is not spelt as its type requires.",
    explanation: "\
A float needs digits on both sides of its point, a duration has a single unit, a thousand bytes
are `kB`, and a date must exist. In an expression, a string knows only the escapes `\\n`, `\\r`,
`\\t`, `\\\"` and `\\\\`.

The unsafe fix makes a float of a whole number.",
    companions: &[],
    bad: "\
ratio [float] = 2
",
    good: "\
ratio [float] = 2.0
",
};

/// `kind` is `None` in an expression, where the spelling gives the type.
pub fn report(findings: &mut Findings, span: Span, kind: Option<Type>) {
    findings.add(&RULE, span, |text| {
        let written = span.of(text);
        let Some(kind) = kind else {
            return match written.starts_with('"') {
                true => Diagnostic::new(span, "this string has an unknown escape")
                    .with_help("write `\\\\` for a backslash"),
                false => Diagnostic::new(
                    span,
                    format!("{} is not a number, a duration or a size", code(written)),
                )
                .with_help(
                    "write it like `12`, `0.5`, `90min` or `4MiB`; a version starts with `v`",
                ),
            };
        };
        let shown = if written.is_empty() { "an empty value".to_owned() } else { code(written) };
        let finding = Diagnostic::new(span, format!("{shown} is not {}", kind.with_article()));
        match kind {
            Type::Float if value::parse(written, Type::Int).is_ok() => {
                finding.correcting_to(&format!("{written}.0"))
            }
            _ => finding.with_help(advice(kind)),
        }
    });
}

fn advice(kind: Type) -> &'static str {
    match kind {
        Type::String => "any text will do",
        Type::Int => "write digits, as in `-12_000`",
        Type::Float => "write digits on both sides of a point, as in `0.5`",
        Type::Bool => "write `true` or `false`",
        Type::Version => "write up to three numbers, as in `2.10.1` or `v2`",
        Type::Datetime => {
            "write a real date or time, as in `2030-06-15`, `17:45` or `2030-06-15T17:45:00Z`"
        }
        Type::Duration => {
            "write a number and one of `ns`, `us`, `ms`, `s`, `min`, `hr`, `day`, `wk`, `week`"
        }
        Type::Size => "write a number and a unit, as in `512b`, `20kB` or `4GiB`",
    }
}
