use super::{Context, Diagnostic, Fault, Rule, Violation, Worded, listed, rule, spell_name};
use crate::languages::motly::model::Key;

rule! {
    /// A property is not in the schema.
    ///
    /// Unlisted properties are rejected unless the schema has `ADDITIONAL`. The unsafe fix uses a
    /// near name, if there is one.
    "unknown-property": Error, Lint,
    companions: &[("schema.motly", "OPTIONAL { port = integer }")],
    bad: "#! url=\"schema.motly\"\nprot = 8080",
    good: "#! url=\"schema.motly\"\nport = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let (Fault::Unknown(rule), model) = (fault, context.model) else { return None };
    let own = &model.tree[node];
    let keys = || rule.properties.keys().map(String::as_str);
    let help = match rule.properties.len() {
        0 => format!("{} takes no properties", model.path(own.parent)),
        _ => format!("the schema lists {}", listed(keys().map(|key| spell_name(key).into()))),
    };
    let is_absent = |key: &&str| model.child(own.parent, Key::Name(key)).is_none();
    let absent = context.speller.nearest(own.key.name(), keys().filter(is_absent));
    let near = absent.or_else(|| context.speller.nearest(own.key.name(), keys()));
    let typed = (absent.is_some() && !own.is_copy && !own.is_deleted).then_some(own.origin);
    let finding = context.at_name(node, format!("{} is not in the schema", model.path(node)));
    Some((
        finding.with_help(help).did_you_mean_at(typed, near.map(spell_name)),
        "this does not list it",
    ))
}
