use super::{Context, Diagnostic, Edit, Rule, code, rule};
use crate::languages::motly::model::{Model, NodeId, Wipe};
use crate::text::plural;

rule! {
    /// A `:` block or a clone wipes keys of a lower layer, and does not set them again.
    ///
    /// `a: { ... }` and `a := $b` replace all of a node's properties, while `a { ... }` adds to them.
    /// To drop a key on purpose, first delete it, or the whole node, by name. In the examples the file
    /// is on top of `base.motly`.
    ///
    /// The unsafe fix turns a `:` block into a merge.
    "wiped-keys": Warning, Lint,
    companions: &[("base.motly", "server { host = localhost  port = 8080 }")],
    bad: "server: { port = 443 }",
    good: "server { port = 443 }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.model.facts.wipes.iter().filter_map(|wipe| finding(context.model, wipe)).collect()
}

fn finding(model: &Model, wipe: &Wipe) -> Option<Diagnostic> {
    let (statement, lost) = (wipe.site.statement, lost_keys(model, wipe));
    let (first, operator) = (*lost.first()?, statement.punctuation()?);
    let place = model.place(wipe.site.file, statement.name_span().to(operator));
    let finding = |actor: &str| {
        let message = format!("{actor} wipes {} of a lower layer", first_and_others(model, &lost));
        Diagnostic::new(place, message).with_related(model.origin(first), "this is lost")
    };
    if !statement.is_clone() {
        let help = "drop the `:` to merge instead, and delete by name what should go";
        let merge = [Edit::delete(operator)];
        return Some(finding("`:`").with_help(help).with_unsafe_fix("merge instead", merge));
    }
    if model.is_broken(wipe.node) {
        return None;
    }
    let deletion = code(&format!("-{}", statement.name_span().of(model.text_at(wipe.site))));
    let help =
        format!("set them again after the clone, or write {deletion} before it to drop them");
    Some(finding("the clone").with_help(help))
}

/// There is at least one key.
pub fn first_and_others(model: &Model, keys: &[NodeId]) -> String {
    match keys.len() - 1 {
        0 => model.path(keys[0]),
        others => format!("{} and {}", model.path(keys[0]), plural(others, "other key")),
    }
}

/// The topmost of the dropped nodes that have no namesake in the end.
fn lost_keys(model: &Model, wipe: &Wipe) -> Vec<NodeId> {
    let tree = &model.tree;
    let mut waiting = Vec::from_iter(wipe.dropped.iter().rev().map(|&old| (old, wipe.node)));
    let mut lost = Vec::new();
    while let Some((old, holder)) = waiting.pop() {
        match tree.property(holder, tree[old].key.name()) {
            None => lost.push(old),
            // A deletion names what it drops, and a link brings keys of its own.
            Some(new) if tree[new].is_deleted || tree[new].link().is_some() => {}
            Some(new) => {
                let lower =
                    tree.live_properties(old).filter(|&it| tree[it].origin_file < wipe.site.file);
                waiting.extend(lower.rev().map(|child| (child, new)));
            }
        }
    }
    lost
}
