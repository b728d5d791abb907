use super::{Context, Diagnostic, Fault, Rule, Type, rule};
use crate::languages::lacl::value;

rule! {
    /// A value or a result is outside the range of its type.
    ///
    /// Ints and floats have 64 bits. Durations, sizes and the parts of a version have 64 bits and
    /// cannot be negative.
    "lacl-overflow": Error, Evaluation,
    bad: "left := 5min - 1hr",
    good: "left := 1hr - 5min",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, _, fault| {
        let &Fault::Value(value::Fault::OutOfRange(kind), _) = fault else { return None };
        let range = match kind {
            Type::Int => "an int runs from -2^63 to 2^63 - 1",
            Type::Duration => "a duration runs from 0 to about 584 years",
            Type::Size => "a size runs from 0 to just under 2 EiB",
            Type::Version => "each part of a version runs from 0 to 2^64 - 1",
            Type::Datetime => "years run from 0000 to 9999",
            _ => "a float ends at about 1.8e308",
        };
        let message = format!("this goes outside the range of {}", kind.with_article());
        Some(Diagnostic::new(span, message).with_help(range))
    })
}
