use super::{Context, Diagnostic, FlawKind, Rule, rule};
use crate::languages::motly::schema::LoaderFlaw;

rule! {
    /// motly applies a part of a schema that the loader ignores.
    ///
    /// The loader applies refinements only in `VALUE = type { ... }` with a built-in type, and does
    /// not follow an alias such as `Name = string` in `TYPES`. A program that relies on its check
    /// would accept more than lint does.
    "schema-ignored-by-loader": Warning, Lint,
    bad: "#! schema=motly-schema\nREQUIRED { port = integer { MIN = 1 } }",
    good: "\
#! schema=motly-schema
REQUIRED { port { VALUE = integer { MIN = 1 } } }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_flaw(|flaw| {
        let (what, help) = match flaw.kind {
            FlawKind::Loader(LoaderFlaw::IgnoresAlias) => {
                ("alias".to_owned(), "write `Name { VALUE = type }`, or `Name = [Type]`")
            }
            FlawKind::Loader(LoaderFlaw::IgnoresRefinement(name)) => {
                (format!("`{name}`"), "write `name { VALUE = type { ... } }`, with a built-in type")
            }
            _ => return None,
        };
        let message = format!("motly applies this {what}, but the loader ignores it");
        Some(context.at_flaw(flaw, &message).with_help(help))
    })
}
