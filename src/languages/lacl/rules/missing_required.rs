use super::{Context, Diagnostic, Fault, Rule, code, rule};
use crate::text::plural;

rule! {
    /// A field or section that the schema requires is missing.
    ///
    /// In every mode, everything in a schema is required, unless it comes from an `@insert` whose
    /// repeat count allows none. A `_` section is required as often as its repeat count says, and
    /// once if it has none.
    "lacl-missing-required": Error, Evaluation,
    companions: super::SCHEMA_COMPANIONS,
    bad: "host = alpha",
    good: "host = alpha\nport = 80",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        let section = || if typed.is_empty() { "the file".to_owned() } else { code(typed) };
        match fault {
            Fault::MissingNames(names, count) => {
                let more =
                    (*count > names.len()).then(|| format!("and {} more", count - names.len()));
                let shown: Vec<String> = names.iter().map(|name| code(name)).chain(more).collect();
                let message =
                    format!("{} lacks {}, which the schema requires", section(), shown.join(", "));
                Some(Diagnostic::new(span, message))
            }
            Fault::TooFewSections { found, least, schema } => {
                let found = plural(*found, "matching section");
                let message =
                    format!("{} has {found} where the schema requires {least}", section());
                Some(Diagnostic::new(span, message).with_related(schema.clone(), "declared here"))
            }
            _ => None,
        }
    })
}
