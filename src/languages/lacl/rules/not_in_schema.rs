use super::{Context, Diagnostic, Fault, Rule, code, rule};

rule! {
    /// A field or section is not in the schema.
    ///
    /// That includes a section beyond its repeat count. It is an error under
    /// `--schema-mode strict`, the default. `tolerant` leaves it out of the data, and `lax` keeps
    /// it.
    ///
    /// The unsafe fix writes the name that was probably meant.
    "lacl-not-in-schema": Error, Evaluation,
    companions: super::SCHEMA_COMPANIONS,
    bad: "\
host = alpha
port = 80
debug = true",
    good: "host = alpha\nport = 80",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_fault(|span, typed, fault| {
        Some(match fault {
            Fault::NotInSchema(near) => {
                Diagnostic::new(span, format!("the schema does not have {}", code(typed)))
                    .with_help("remove it, declare it, or pass `--schema-mode tolerant` or `lax`")
                    .did_you_mean(near.as_ref())
            }
            Fault::SurplusSection(schema) => {
                let help =
                    "a `_` section matches once, unless a count such as `@insert[:]` repeats it";
                Diagnostic::new(
                    span,
                    format!("{} is a section more than the schema allows", code(typed)),
                )
                .with_related(schema.clone(), "declared here")
                .with_help(help)
            }
            _ => return None,
        })
    })
}
