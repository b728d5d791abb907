use super::{Context, Diagnostic, Fault, Refinement, Rule, Violation, Worded, rule};

rule! {
    /// A number is outside the schema's `MIN` and `MAX`.
    ///
    /// Both bounds are inclusive.
    "out-of-range": Error, Lint,
    companions: &[("schema.motly", "REQUIRED { port { VALUE = integer { MIN = 1  MAX = 65535 } } }")],
    bad: "#! url=\"schema.motly\"\nport = 0",
    good: "#! url=\"schema.motly\"\nport = 65535",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let demand = match fault {
        Fault::Unrefined(Refinement::Min(least)) => format!("be at least {least}"),
        Fault::Unrefined(Refinement::Max(most)) => format!("be at most {most}"),
        _ => return None,
    };
    Some((context.must(node, &demand), "the schema's rule"))
}
