use super::{Context, Diagnostic, Fault, Rule, Violation, Worded, rule};

rule! {
    /// A property lacks a sibling that it `REQUIRES`.
    ///
    /// The siblings are needed only when the property itself is present.
    "requires-violation": Error, Lint,
    companions: &[("schema.motly", "OPTIONAL { key = string  cert = string { REQUIRES = [key] } }")],
    bad: "#! url=\"schema.motly\"\ncert = \"a.pem\"",
    good: "\
#! url=\"schema.motly\"
cert = \"a.pem\"
key = \"a.key\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let Fault::Requires(name) = fault else { return None };
    let sibling = context.path_below(context.model.tree[node].parent, name);
    let message = format!("{} needs {sibling} beside it", context.model.path(node));
    Some((context.at_name(node, message), "required here"))
}
