use super::{Context, Diagnostic, Fault, Rule, Span, Type, code, rule};
use crate::languages::lacl::value;

rule! {
    /// A value is not spelt as its type requires.
    ///
    /// A float needs digits on both sides of its point, a duration has a single unit, a thousand
    /// bytes are `kB`, and a date must exist. In an expression, a string knows only the escapes
    /// `\n`, `\r`, `\t`, `\"` and `\\`.
    ///
    /// The unsafe fix makes a float of a whole number.
    "lacl-invalid-literal": Error, Evaluation,
    bad: "ratio [float] = 2",
    good: "ratio [float] = 2.0",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let &Fault::Value(value::Fault::Malformed, kind) = fault else { return None };
        Some(kind.map_or_else(|| in_expression(span, typed), |kind| in_field(span, typed, kind)))
    })
}

fn in_expression(span: Span, typed: &str) -> Diagnostic {
    if typed.starts_with('"') {
        return Diagnostic::new(span, "this string has an unknown escape")
            .with_help("write `\\\\` for a backslash");
    }
    Diagnostic::new(span, format!("{} is not a number, a duration or a size", code(typed)))
        .with_help("write it like `12`, `0.5`, `90min` or `4MiB`; a version starts with `v`")
}

fn in_field(span: Span, typed: &str, kind: Type) -> Diagnostic {
    let shown = if typed.is_empty() { "an empty value".to_owned() } else { code(typed) };
    let finding = Diagnostic::new(span, format!("{shown} is not {}", kind.with_article()));
    match kind {
        Type::Float if value::parse(typed, Type::Int).is_ok() => {
            finding.correcting_to(&format!("{typed}.0"))
        }
        _ => finding.with_help(advice(kind)),
    }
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
