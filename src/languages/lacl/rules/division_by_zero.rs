use super::{Context, Fault, Rule, rule};
use crate::diagnostic::Diagnostic;
use crate::languages::lacl::value;

rule! {
    /// An expression divides by zero.
    ///
    /// No LACL type can hold the result.
    "lacl-division-by-zero": Error, Evaluation,
    bad: "\
shards [int] = 0
each := 8GiB / shards",
    good: "\
shards [int] = 4
each := 8GiB / shards",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, _, fault| {
        matches!(fault, Fault::Value(value::Fault::DivisionByZero, _))
            .then(|| Diagnostic::new(span, "this divides by zero"))
    })
}
