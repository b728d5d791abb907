use super::{Context, Diagnostic, Model, Rule, rule};
use crate::engine::Capped;
use crate::languages::motly::model::CloneFact;

rule! {
    /// The loader looks for the source of a clone in the wrong place.
    ///
    /// Inside an array element it takes the element as the root, so a clone there cannot reach
    /// anything outside. It refuses a clone that climbs one step above the root. And it does not
    /// follow a relative link on the way to the source.
    "loader-clone-scope": Error, Loader,
    bad: "size = 1\nitems = [{ size := $size }]",
    good: "size = 1\nitems = [{ size = $size }]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.model.facts.clones.iter().filter_map(|clone| check_clone(context.model, clone)).capped()
}

pub fn check_clone(model: &Model, clone: &CloneFact) -> Option<Diagnostic> {
    let tree = &model.tree;
    let ups = clone.site.statement.reference()?.ups;
    let holder = tree[clone.node].parent;
    let finding = |message: &str, help: &str| {
        Some(Diagnostic::new(model.value_place(clone.site), message).with_help(help))
    };
    if let Some(element) = tree.enclosing_element(holder)
        && (ups == 0
            || ups > usize::from(tree[holder].depth - tree[element].depth)
            || !clone.followed_links.is_empty())
    {
        return finding(
            "the loader takes the array element as the root, so it misses this clone's source",
            "link with `=` instead, or write the value itself",
        );
    }
    if ups > usize::from(tree[holder].depth) {
        return finding(
            "the loader reports this clone as unresolved, because it climbs above the root",
            "use a path from the root, without `^`",
        );
    }
    let relative = clone
        .followed_links
        .iter()
        .find(|link| link.statement.reference().is_some_and(|reference| reference.ups > 0))?;
    finding(
        "the loader reports this clone as unresolved, because a relative link is in its way",
        "clone the link's target directly",
    )
    .map(|finding| finding.with_related(model.value_place(*relative), "it does not follow this"))
}
