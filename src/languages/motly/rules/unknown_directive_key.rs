use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::text::nearest;

rule! {
    /// The `#!` line has a key other than `schema` and `url`.
    ///
    /// No tool reads such a key. The unsafe fix uses a near name, if there is one.
    "unknown-directive-key": Warning, Lint,
    bad: "#! shema=motly-config\ntarget = spec",
    good: "#! schema=motly-config\ntarget = spec",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings =
        context.directive.iter().flat_map(|directive| &directive.unknown_keys).map(|key| {
            Diagnostic::new(key.span, format!("the directive has no key {}", code(&key.text)))
                .with_help("its keys are `schema` and `url`; for a comment, drop the `!`")
                .did_you_mean(nearest(&key.text, ["schema", "url"]))
        });
    findings.capped()
}
