use super::references::unresolved;
use super::{Context, Diagnostic, Rule, rule};

rule! {
    /// A clone has nothing to copy.
    ///
    /// The source of `a := $path` must exist at that point, or else at the end of the file.
    ///
    /// The unsafe fix uses a near name, if there is one.
    "unresolved-clone-reference": Error, Evaluation,
    bad: "defaults { retries = 3 }\napi := $default",
    good: "defaults { retries = 3 }\napi := $defaults",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    model
        .facts
        .unresolved_clones
        .iter()
        .filter_map(|&(site, miss)| unresolved(context, site, miss))
        .collect()
}
