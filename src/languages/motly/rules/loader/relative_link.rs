use super::{Context, Diagnostic, Model, Resolution, Rule, once_per_place, rule};
use crate::languages::motly::model::{NodeId, Slot, first_difference};
use rustc_hash::FxHashSet;

rule! {
    /// The loader accepts a relative link, and then reads the wrong node or none.
    ///
    /// Its reader miscounts ancestors in three places: for a link that climbs out of an array; for
    /// one that climbs out of a node which it first reaches through another link; and for one that
    /// climbs above the root and is the target of another link. It also never finishes reading an
    /// array that holds a link to itself.
    ///
    /// An absolute path avoids the first three.
    "loader-relative-link": Error, Loader,
    bad: "size = 1\nitems = [$^.size]",
    good: "size = 1\nitems = [$size]",
}

enum Visit {
    /// `floor` is the depth of the highest ancestor that the reader knows rightly there.
    Node {
        node: NodeId,
        floor: u16,
    },
    EndOfArray(NodeId),
}

/// Visits nodes in the reader's order, because it fixes a node's ancestors when it first meets it.
fn check(context: &Context) -> Vec<Diagnostic> {
    if context.model.link_nodes.is_empty() {
        return Vec::new();
    }
    // The loader's keys stand in the order in which it ran their statements.
    let replay = context.replay();
    let is_alike = first_difference(&context.model.tree, &replay.tree).is_none();
    let model = if is_alike { replay } else { context.model };
    let tree = &model.tree;
    let mut findings = Vec::new();
    let (mut seen, mut open_arrays) = (FxHashSet::default(), FxHashSet::default());
    let mut waiting = vec![Visit::Node { node: NodeId::ROOT, floor: 0 }];
    while let Some(visit) = waiting.pop() {
        let (node, floor) = match visit {
            Visit::Node { node, floor } if seen.insert(node) => (node, floor),
            Visit::Node { .. } => continue,
            Visit::EndOfArray(node) => {
                open_arrays.remove(&node);
                continue;
            }
        };
        if let Some(Resolution::Found { target, next, .. }) = model.links.get(node) {
            findings.extend(check_link(model, node, target, floor, open_arrays.contains(&next)));
            waiting.push(Visit::Node { node: next, floor: tree[next].depth });
            continue;
        }
        let mut properties: Vec<NodeId> = tree.live_properties(node).collect();
        // JavaScript lists integer keys first.
        properties.sort_by_key(|&child| {
            let name = tree[child].key.name();
            name.parse::<u32>().ok().filter(|index| index.to_string() == name).unwrap_or(u32::MAX)
        });
        waiting.extend(properties.into_iter().rev().map(|node| Visit::Node { node, floor }));
        if tree[node].value.is_some_and(|slot| slot.elements().len() > 0) {
            open_arrays.insert(node);
            waiting.push(Visit::EndOfArray(node));
            waiting.extend(
                tree[node]
                    .value
                    .iter()
                    .flat_map(Slot::elements)
                    .rev()
                    .map(|node| Visit::Node { node, floor }),
            );
        }
    }
    once_per_place(findings.into_iter())
}

fn check_link(
    model: &Model,
    link: NodeId,
    target: NodeId,
    floor: u16,
    targets_open_array: bool,
) -> Option<Diagnostic> {
    let tree = &model.tree;
    let finding = |node: NodeId, message: &str| {
        let place = model.value_place(tree[node].value?.site());
        Some(Diagnostic::new(place, message).with_help("use a path from the root, without `^`"))
    };
    // The depth at which a relative link starts; -1 is one step above the root.
    let start = |node: NodeId| {
        tree[node]
            .link()
            .filter(|link| link.ups > 0)
            .map(|link| i64::from(tree[node].depth) - 1 - link.ups as i64)
    };
    if targets_open_array {
        return finding(
            link,
            "the loader's reader can overflow its stack on an array that leads back to itself",
        )
        .map(|finding| finding.with_help("move the link out of the array"));
    }
    if start(target) == Some(-1) {
        return finding(
            target,
            "the loader's reader finds nothing when another link leads to this one",
        );
    }
    let start = start(link)?;
    if tree
        .enclosing_element(link)
        .is_some_and(|element| start < i64::from(tree[element].depth) - 1)
    {
        return finding(
            link,
            "the loader's reader misses the target of a link that climbs out of an array",
        );
    }
    (floor > 0 && start < i64::from(floor)).then(|| finding(link, "the loader's reader misses this target, because an earlier link leads to a node around it"))?
}
