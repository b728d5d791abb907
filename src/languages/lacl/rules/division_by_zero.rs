use super::{Context, Diagnostic, Fault, Rule, rule};
use crate::languages::lacl::value;

rule! {
    /// An expression divides by zero.
    ///
    /// No LACL type can hold the result.
    "lacl-division-by-zero": Error, Evaluation,
    bad: "shards [int] = 0\neach := 8GiB / shards",
    good: "shards [int] = 4\neach := 8GiB / shards",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, _, fault| {
        matches!(fault, Fault::Value(value::Fault::DivisionByZero, _))
            .then(|| Diagnostic::new(span, "this divides by zero"))
    })
}
