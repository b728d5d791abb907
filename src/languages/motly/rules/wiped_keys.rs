use super::{Context, Diagnostic, Edit, Rule, rule};
use crate::languages::motly::model::{Model, NodeId, Wipe};
use crate::text::plural;

rule! {
    /// A `:` block wipes keys of a lower layer, and does not set them again.
    ///
    /// `a: { ... }` replaces all of a node's properties, while `a { ... }` adds to them. To drop a
    /// key on purpose, delete it by name. In the examples the file is on top of `base.motly`.
    ///
    /// The unsafe fix turns the replacement into a merge.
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
    let (&first, operator) = (lost.first()?, statement.punctuation()?);
    let others = match lost.len() - 1 {
        0 => String::new(),
        count => format!(" and {}", plural(count, "other key")),
    };
    let place = model.place(wipe.site.file, statement.name_span().to(operator));
    let finding =
        Diagnostic::new(place, format!("`:` wipes {}{others} of a lower layer", model.path(first)))
            .with_related(model.origin(first), "this is lost")
            .with_help("drop the `:` to merge instead, and delete by name what should go");
    Some(finding.with_unsafe_fix("merge instead", [Edit::delete(operator)]))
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
