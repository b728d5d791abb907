//! Finds the links and clones of the lower layers that the new layer has to pin to their old data.
//!
//! A link follows an override of its target, and the loader cannot write through one. A clone of
//! something that is written later copies its final state, so it follows an override too.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::patch::{Effect, Patch};
use crate::convert::writer::References;
use crate::languages::motly::model::{Key, Model, NodeId as LowerId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pin {
    /// A clone of this node, made before the layer changes anything.
    Clone(LowerId),
    /// The data written out, without what the source replaces or deletes.
    Copy,
}

/// Lower nodes that have been seen to follow the layer by way of a clone.
pub type Followers = std::collections::BTreeSet<LowerId>;

pub type Pins = IndexMap<LowerId, Pin, FxBuildHasher>;

pub fn find(patch: &Patch, followers: &Followers, references: References) -> Pins {
    let (lower, tree) = (patch.lower, &patch.lower.tree);
    let stale_links = lower.link_nodes.iter().copied().filter(|&link| needs_a_pin(patch, link));
    let mut sources = FxHashMap::default();
    let mut pins = Pins::default();
    for node in stale_links.chain(followers.iter().copied()) {
        let node = outermost_whole(lower, followers, node);
        if pins.contains_key(&node)
            || matches!(patch.effect_at(&tree.path(node)), Effect::Replaced(..))
        {
            continue;
        }
        let may_clone = references == References::ClonesAndLinks
            && tree.properties(node).is_empty()
            && !followers.contains(&node);
        let source = lower.links.next(tree, node).filter(|&source| {
            may_clone && *sources.entry(source).or_insert_with(|| can_be_cloned(lower, source))
        });
        pins.insert(node, source.map_or(Pin::Copy, Pin::Clone));
    }
    pins
}

fn needs_a_pin(patch: &Patch, link: LowerId) -> bool {
    let tree = &patch.lower.tree;
    let Some(target) = patch.target_of(link) else { return false };
    let on_target = patch.effect_at(&target);
    match (patch.effect_at(&tree.path(link)), on_target) {
        (Effect::Replaced(..), _) => false,
        // The source repeats the alias, so the link is meant to follow.
        (Effect::Merged(map, _), Effect::Merged(other, _))
            if patch.data[map].end == patch.data[other].end && tree.properties(link).is_empty() =>
        {
            false
        }
        (Effect::Merged(map, _), _) if patch.writes_into(map, link) => true,
        _ => patch.changes(on_target),
    }
}

/// The node, or what must be written whole to reach it: an array, a link or a following clone.
fn outermost_whole(lower: &Model, followers: &Followers, node: LowerId) -> LowerId {
    let tree = &lower.tree;
    let mut outermost = node;
    for ancestor in tree.lineage(node) {
        if matches!(tree[ancestor].key, Key::Index(_)) {
            outermost = tree[ancestor].parent;
        } else if tree[ancestor].link().is_some() || followers.contains(&ancestor) {
            outermost = ancestor;
        }
    }
    outermost
}

/// A link inside the clone would need a pin of its own, and the loader cannot clone out of an array.
fn can_be_cloned(lower: &Model, source: LowerId) -> bool {
    let tree = &lower.tree;
    let has_parts = tree.subtree(source).nth(1).is_some();
    has_parts
        && tree.enclosing_element(source).is_none()
        && tree.subtree(source).all(|node| tree[node].link().is_none())
}

/// The outermost clone around each of the nodes that lies in one.
pub fn clones_around(lower: &Model, nodes: &[LowerId]) -> Followers {
    let clones = FxHashSet::from_iter(lower.facts.clones.iter().map(|clone| clone.node));
    let around = |&node: &LowerId| lower.tree.lineage(node).filter(|it| clones.contains(it)).last();
    nodes.iter().filter_map(around).collect()
}
