//! What the source does to each place in the lower layers.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::convert::scalar::Speller;
use crate::engine::data::{Data, Member, NodeId, Value};
use crate::languages::motly::model::{Key, Model, NodeId as LowerId};

pub struct Patch<'p> {
    pub data: &'p Data,
    pub lower: &'p Model<'p>,
    speller: &'p Speller<'p>,
    /// Whether a map of the source changes a lower one.
    changed_maps: RefCell<FxHashMap<(NodeId, LowerId), bool>>,
}

#[derive(Clone, Copy)]
pub enum Effect {
    Untouched,
    /// This map of the source is merged into that lower one.
    Merged(NodeId, LowerId),
    /// This node of the source replaces or deletes that one, which is at the place or above it.
    Replaced(NodeId, Option<LowerId>),
}

impl<'p> Patch<'p> {
    pub fn new(speller: &'p Speller<'p>, lower: &'p Model<'p>) -> Self {
        Self { data: speller.data, lower, speller, changed_maps: RefCell::default() }
    }

    /// A node with both a value and properties counts as a map, as it does in `motly eval`.
    pub fn merges(&self, node: NodeId, below: LowerId) -> bool {
        self.data.is_map(node)
            && (self.lower.value(below).is_none() || !self.lower.properties(below).is_empty())
    }

    /// The effect on a child of a node that has the `outer` effect.
    pub fn step(&self, outer: Effect, key: Key) -> Effect {
        let Effect::Merged(map, holder) = outer else { return outer };
        let member = match (self.data.value(map), key) {
            (Value::Map(members), Key::Name(name)) => members.get(name),
            _ => None,
        };
        match (member, self.lower.child(holder, key)) {
            (None, _) => Effect::Untouched,
            (Some(member), Some(below)) if self.merges(member.node, below) => {
                Effect::Merged(member.node, below)
            }
            (Some(member), below) => Effect::Replaced(member.node, below),
        }
    }

    pub fn effect_at(&self, path: &[Key]) -> Effect {
        let on_root = Effect::Merged(self.data.root(), LowerId::ROOT);
        path.iter().fold(on_root, |outer, &key| self.step(outer, key))
    }

    /// Whether the data may differ afterwards. An array that is written again counts as different.
    pub fn changes(&self, effect: Effect) -> bool {
        match effect {
            Effect::Untouched => false,
            Effect::Merged(map, below) => self.changes_map(map, below),
            Effect::Replaced(node, None) => !self.is_null(node),
            Effect::Replaced(node, Some(below)) => !self.repeats_scalar(node, below),
        }
    }

    fn changes_map(&self, map: NodeId, below: LowerId) -> bool {
        let pair = (self.data[map].end, below);
        if let Some(&known) = self.changed_maps.borrow().get(&pair) {
            return known;
        }
        let is_changed = self.effects_inside(map, below).any(|effect| self.changes(effect));
        self.changed_maps.borrow_mut().insert(pair, is_changed);
        is_changed
    }

    /// Whether the map holds anything but nulls for keys that are not there.
    pub fn writes_into(&self, map: NodeId, below: LowerId) -> bool {
        let is_idle = |effect| matches!(effect, Effect::Replaced(node, None) if self.is_null(node));
        !self.effects_inside(map, below).all(is_idle)
    }

    fn effects_inside(&self, map: NodeId, below: LowerId) -> impl Iterator<Item = Effect> {
        let outer = Effect::Merged(map, below);
        self.members_of(map).map(move |(key, _)| self.step(outer, Key::Name(key)))
    }

    pub fn members_of(&self, map: NodeId) -> impl Iterator<Item = (&'p str, Member)> + use<'p> {
        let members = match self.data.value(map) {
            Value::Map(members) => Some(members.iter()),
            _ => None,
        };
        members.into_iter().flatten().map(|(key, &member)| (key.as_str(), member))
    }

    fn repeats_scalar(&self, node: NodeId, below: LowerId) -> bool {
        let Some(old) = self.lower.value(below).map(|slot| slot.value()) else { return false };
        let is_same_value = match self.data.value(node) {
            Value::Text(text) => old.string().is_some_and(|old| old == *text),
            _ => self.speller.spell(node).is_some_and(|new| new.spelling == old.raw),
        };
        is_same_value && self.lower.properties(below).is_empty()
    }

    pub fn is_null(&self, node: NodeId) -> bool {
        matches!(self.data.value(node), Value::Null)
    }

    /// The path from the root that a lower link names, if the node is one.
    pub fn target_of(&self, link: LowerId) -> Option<Vec<Key<'p>>> {
        let tree = &self.lower.tree;
        let reference = tree[link].link()?;
        let start = match reference.ups {
            0 => LowerId::ROOT,
            ups => tree.lineage(tree[link].parent).nth(ups).unwrap_or(LowerId::ROOT),
        };
        let mut path = tree.path(start);
        path.extend(reference.segments.iter().map(Key::of));
        Some(path)
    }
}
