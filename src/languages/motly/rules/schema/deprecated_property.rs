use super::{Context, Diagnostic, Fault, Rule, Violation, Worded, rule};

rule! {
    /// The schema marks a property as `DEPRECATED`.
    ///
    /// The schema's message, if it has one, is shown as the help.
    "deprecated-property": Warning, Lint,
    companions: &[("schema.motly", "OPTIONAL { tls = flag  ssl = flag { DEPRECATED = \"write tls\" } }")],
    bad: "#! url=\"schema.motly\"\nssl",
    good: "#! url=\"schema.motly\"\ntls",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let Fault::Deprecated(advice) = fault else { return None };
    let finding = context.at_name(node, format!("{} is deprecated", context.model.path(node)));
    Some((Diagnostic { help: advice.map(str::to_owned), ..finding }, "deprecated here"))
}
