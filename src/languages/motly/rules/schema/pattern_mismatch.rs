use super::{Context, Diagnostic, Fault, Refinement, Rule, Violation, Worded, code, rule};
use crate::languages::motly::schema::pattern_advice::on_foreign_form;

rule! {
    /// A string does not match the schema's `MATCHES`.
    ///
    /// The pattern is a JavaScript regular expression, and is not anchored. It has no flags, so
    /// `\p{L}` is not a letter but the text `p{L}`: list the characters in a class instead.
    "pattern-mismatch": Error, Lint,
    companions: &[("schema.motly", "REQUIRED { every { VALUE = string { MATCHES = '^\\d+[smh]$' } } }")],
    bad: "#! url=\"schema.motly\"\nevery = daily",
    good: "#! url=\"schema.motly\"\nevery = \"24h\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let Fault::Unrefined(Refinement::Matches(pattern)) = fault else { return None };
    let finding = context.must(node, &format!("match {}", code(&pattern.text)));
    Some((Diagnostic { help: on_foreign_form(&pattern.text), ..finding }, "the schema's rule"))
}
