use super::references::{once_per_place, unresolved};
use super::{Context, Diagnostic, Rule, rule};
use crate::languages::motly::model::Resolution;

rule! {
    /// A link points to nothing.
    ///
    /// A link, `a = $path`, sees the final state of the file, so its target must exist at the end.
    /// A link to a deleted key is unresolved too.
    ///
    /// The unsafe fix uses a near name, if there is one.
    "unresolved-reference": Error, Evaluation,
    bad: "timeout = 30\napi.timeout = $timeuot",
    good: "timeout = 30\napi.timeout = $timeout",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    once_per_place(model.link_nodes.iter().filter_map(|&node| match model.links.get(node)? {
        Resolution::Missing(miss) => unresolved(context, model.tree[node].value?.site(), miss),
        _ => None,
    }))
}
