use std::cell::LazyCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::near_names::NearNames;
use super::{Context, Diagnostic, Rule, literal, rule};
use crate::languages::motly::model::{Model, NodeId};

rule! {
    /// A layer sets a new key that is one slip away from a key of a lower layer.
    ///
    /// The old key keeps its value, and nothing reads the new one. A slip is one letter that is
    /// missing, added, wrong or swapped, or a different case or underscore. Keys that differ as
    /// members of a family do, such as `node1` and `node2` or `zone_a` and `zone_b`, are left alone.
    /// So is a key that the schema lists or refuses. In the examples the file is on top of `base.motly`.
    ///
    /// The unsafe fix uses the lower layer's name.
    "misspelt-override": Warning, Lint,
    companions: &[("base.motly", "server { host = localhost  port = 8080 }")],
    bad: "server.prot = 443",
    good: "server.port = 443",
}

/// Bounds the memory of an index.
const KEYS_AT_ONCE: usize = 50_000;

/// Each key whose value a layer has replaced, with that layer. A higher one may have replaced it again.
type Overridden = FxHashSet<(NodeId, u16)>;

fn check(context: &Context) -> Vec<Diagnostic> {
    let (model, tree) = (context.model, &context.model.tree);
    let mut added = model.facts.additions.clone();
    added.retain(|&node| !tree[node].is_deleted);
    added.sort_by_key(|&node| tree[node].parent);
    let siblings = added.chunk_by(|&a, &b| tree[a].parent == tree[b].parent);
    let batches = siblings.flat_map(|siblings| siblings.chunks(KEYS_AT_ONCE));
    let overrides = model.facts.overrides.iter();
    let overridden = Overridden::from_iter(overrides.map(|it| (it.node, it.own.site().file)));
    let pairs = batches.flat_map(|batch| with_meant_keys(model, batch, &overridden));
    let unjudged = pairs.filter(|&(node, _)| !context.is_judged_by_schema(node));
    unjudged.map(|(node, meant)| finding(model, node, meant)).collect()
}

/// Those of some new keys of one node that are near a lower layer's key, each with the first such key.
fn with_meant_keys(
    model: &Model,
    added: &[NodeId],
    overridden: &Overridden,
) -> BTreeMap<NodeId, NodeId> {
    let tree = &model.tree;
    let top_layer = added.iter().map(|&node| tree[node].origin_file).max().unwrap_or_default();
    let names =
        LazyCell::new(|| NearNames::of(added.iter().map(|&it| tree[it].key.name()).collect()));
    let mut pairs = BTreeMap::new();
    let keys = tree.live_properties(tree[added[0]].parent);
    for known in keys.filter(|&key| tree[key].origin_file < top_layer) {
        for node in names.near(tree[known].key.name()).into_iter().map(|index| added[index]) {
            let layer = tree[node].origin_file;
            // A layer that sets both knows that they differ.
            let sets_both = overridden.contains(&(known, layer))
                || tree[known].value.is_some_and(|slot| slot.site().file == layer);
            if tree[known].origin_file < layer && !sets_both {
                pairs.entry(node).or_insert(known);
            }
        }
    }
    pairs
}

fn finding(model: &Model, node: NodeId, meant: NodeId) -> Diagnostic {
    let message =
        format!("{} is a new key, and a lower layer has {}", model.path(node), model.path(meant));
    Diagnostic::new(model.origin(node), message)
        .with_related(model.origin(meant), "this stays as it is")
        .did_you_mean(Some(literal::spell_name(model.tree[meant].key.name())))
}
