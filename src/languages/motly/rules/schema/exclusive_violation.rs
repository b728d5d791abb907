use super::{Context, Diagnostic, Fault, Rule, Violation, Worded, code, rule};

rule! {
    /// Two properties of one `EXCLUSIVE` group are present.
    ///
    /// At most one member of a group may be.
    "exclusive-violation": Error, Lint,
    companions: &[("schema.motly", "\
OPTIONAL {
  password = string { EXCLUSIVE = login }
  token = string { EXCLUSIVE = login }
}")],
    bad: "\
#! url=\"schema.motly\"
password = secret
token = abc",
    good: "#! url=\"schema.motly\"\ntoken = abc",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let (&Fault::Exclusive { group, other }, model) = (fault, context.model) else { return None };
    let finding = context
        .at_name(node, format!("{} and {} exclude each other", model.path(node), model.path(other)))
        .with_related(model.origin(other), "the other one")
        .with_help(format!("keep one member of the group {}", code(group)));
    Some((finding, "the group"))
}
