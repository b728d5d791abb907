use super::{Context, Diagnostic, Fault, Refinement, Rule, Violation, Worded, rule};
use crate::text::plural;

rule! {
    /// A string is outside the schema's `MIN_LENGTH` and `MAX_LENGTH`.
    ///
    /// Length is counted in Unicode characters.
    "length-violation": Error, Lint,
    companions: &[("schema.motly", "REQUIRED { name { VALUE = string { MIN_LENGTH = 1 } } }")],
    bad: "#! url=\"schema.motly\"\nname = \"\"",
    good: "#! url=\"schema.motly\"\nname = shop",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let (bound, length) = match fault {
        Fault::Unrefined(Refinement::MinLength(least)) => ("least", *least),
        Fault::Unrefined(Refinement::MaxLength(most)) => ("most", *most),
        _ => return None,
    };
    let demand = format!("have at {bound} {}", plural(length, "character"));
    Some((context.must(node, &demand), "the schema's rule"))
}
