use super::{Context, Diagnostic, Fault, Refinement, Rule, Violation, Worded, listed, rule};
use crate::languages::motly::schema::Scalar;

rule! {
    /// A value is not in the schema's `ENUM`.
    ///
    /// The unsafe fix uses a near value, if there is one.
    "invalid-enum-value": Error, Lint,
    companions: &[("schema.motly", "REQUIRED { level { VALUE = string { ENUM = [debug, info] } } }")],
    bad: "#! url=\"schema.motly\"\nlevel = debgu",
    good: "#! url=\"schema.motly\"\nlevel = debug",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let Fault::Unrefined(Refinement::Enum(members)) = fault else { return None };
    let finding =
        context.must(node, &format!("be one of {}", listed(members.iter().map(Scalar::spelt))));
    let typed =
        context.model.value(node).and_then(|slot| slot.value().string()).unwrap_or_default();
    let words = members.iter().filter_map(|member| match member {
        Scalar::String(word) => Some(word.as_str()),
        _ => None,
    });
    let near =
        context.speller.nearest(&typed, words).map(|near| Scalar::String(near.into()).spelt());
    Some((finding.did_you_mean_at(context.own_value_span(node), near), "the schema's rule"))
}
