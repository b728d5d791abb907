//! Turns the source into the data that the layer writes, with an operator for each member.
//!
//! An aliased map that is merged into a lower one gets a node for each place. A member that writes
//! nothing is left out, so its comments go to the next one.

use rustc_hash::FxHashMap;

use super::order::{Hint, Hints};
use super::patch::Patch;
use super::pins::{Followers, Pin, Pins};
use crate::convert::writer::{Losses, Operator, Operators};
use crate::diagnostic::{Diagnostic, general};
use crate::engine::data::{Built, Data, Member, Members, NodeId, Value};
use crate::languages::motly::model::{Key, NodeId as LowerId, VALUE_KEY};

pub struct Plan<'p> {
    /// The source's nodes, followed by the layer's own.
    pub data: Data,
    pub operators: Operators<'p>,
    pub losses: Losses,
}

impl<'p> Plan<'p> {
    pub fn of(
        patch: &'p Patch<'p>,
        pins: &Pins,
        followers: &Followers,
        hints: &Hints,
    ) -> Built<Self> {
        let plan = Plan {
            data: patch.data.clone(),
            operators: Operators::default(),
            losses: Losses::new(),
        };
        let mut planner =
            Planner { patch, pins, followers, hints, plan, new_maps: FxHashMap::default() };
        planner.merged(patch.data.root(), Below { node: LowerId::ROOT, is_copy: false })?;
        Ok(planner.plan)
    }
}

/// The lower map that is being merged into.
#[derive(Clone, Copy)]
struct Below {
    node: LowerId,
    /// A pin has written it out, without the keys that the source replaces or deletes.
    is_copy: bool,
}

struct Planner<'p, 'r> {
    patch: &'p Patch<'p>,
    pins: &'r Pins,
    followers: &'r Followers,
    hints: &'r Hints<'r>,
    plan: Plan<'p>,
    /// What each map of the source becomes where there is none to merge it into.
    new_maps: FxHashMap<NodeId, NodeId>,
}

impl Planner<'_, '_> {
    fn merged(&mut self, map: NodeId, below: Below) -> Built<NodeId> {
        let (mut members, mut operators) = (Members::new(), Vec::new());
        for (key, member) in self.patch.members_of(map) {
            self.refuse_value_key(key, member, below.node)?;
            let Some((node, operator)) = self.member(key, member, below)? else { continue };
            members.insert(key.to_owned(), Member { node, ..member });
            if operator != Operator::Set {
                operators.push((key, operator));
            }
        }
        if below.node == LowerId::ROOT {
            // The sort is stable, so only these deletions move.
            members.sort_by_cached_key(|key, member| {
                self.hints.contains(&Hint::Last(key))
                    && matches!(self.plan.data[member.node].value, Value::Null)
            });
        }
        let planned = self.add_in_place_of(map, Value::map(members))?;
        self.plan.operators.extend(operators.into_iter().map(|(key, it)| ((planned, key), it)));
        Ok(planned)
    }

    /// `None` if there is nothing to write.
    fn member(
        &mut self,
        key: &str,
        member: Member,
        holder: Below,
    ) -> Built<Option<(NodeId, Operator)>> {
        let (patch, tree) = (self.patch, &self.patch.lower.tree);
        let (node, old) = (member.node, patch.lower.child(holder.node, Key::Name(key)));
        if old.is_none() && patch.is_null(node) {
            self.drop_null(member);
            return Ok(None);
        }
        if let Some(old) = old.filter(|&old| patch.merges(node, old)) {
            let planned = self.merged_member(node, Below { node: old, ..holder })?;
            return Ok(planned.map(|planned| (planned, Operator::Set)));
        }
        let old = old.filter(|_| !holder.is_copy);
        if patch.is_null(node) {
            if holder.is_copy {
                return Ok(None);
            }
            // A node of its own, since no link may lead to a deleted key.
            let deletion = self.plan.data.add(patch.data[node].span, Value::Null)?;
            return Ok(Some((deletion, Operator::Delete)));
        }
        let was_deleted = !holder.is_copy && tree.property(holder.node, key).is_some();
        let operator = match old {
            Some(old) if tree.properties(old).is_empty() && !self.followers.contains(&old) => {
                Operator::ReplaceValue
            }
            Some(_) => Operator::Redefine,
            None if was_deleted => Operator::Redefine,
            None => Operator::Set,
        };
        Ok(Some((self.without_nulls(node)?, operator)))
    }

    fn merged_member(&mut self, map: NodeId, below: Below) -> Built<Option<NodeId>> {
        let tree = &self.patch.lower.tree;
        let is_link = tree[below.node].link().is_some();
        let below = match self.pins.get(&below.node) {
            _ if below.is_copy => below,
            Some(&Pin::Clone(source)) => Below { node: source, is_copy: false },
            Some(Pin::Copy) => Below { is_copy: true, ..below },
            // Without a pin, the link gives the right data as it is.
            None if is_link && self.patch.writes_into(map, below.node) => return Ok(None),
            None if is_link => {
                for (_, null) in self.patch.members_of(map) {
                    self.drop_null(null);
                }
                return Ok(None);
            }
            None if tree.properties(below.node).is_empty() => {
                return self.without_nulls(map).map(Some);
            }
            None => below,
        };
        self.merged(map, below).map(Some)
    }

    /// The node itself if it has no null to drop, so that its aliases and merges stay as they are.
    fn without_nulls(&mut self, node: NodeId) -> Built<NodeId> {
        let data = self.patch.data;
        if !data.is_map(node) {
            return Ok(node);
        }
        let map = data[node].end;
        let planned = match self.new_maps.get(&map) {
            Some(&planned) => planned,
            None => self.new_map(map)?,
        };
        if planned == map {
            Ok(node)
        } else if node == map {
            Ok(planned)
        } else {
            self.add_in_place_of(node, Value::Link(planned))
        }
    }

    fn new_map(&mut self, map: NodeId) -> Built<NodeId> {
        let (mut members, mut is_same) = (Members::new(), true);
        for (key, member) in self.patch.members_of(map) {
            if self.patch.is_null(member.node) {
                self.drop_null(member);
                is_same = false;
                continue;
            }
            let node = self.without_nulls(member.node)?;
            is_same &= node == member.node;
            members.insert(key.to_owned(), Member { node, ..member });
        }
        let planned = if is_same { map } else { self.add_in_place_of(map, Value::map(members))? };
        self.new_maps.insert(map, planned);
        Ok(planned)
    }

    /// A key without a value is null in YAML, and may be meant as a flag.
    fn drop_null(&mut self, member: Member) {
        let loss = "this null deletes nothing, so its key is dropped; write `{}` to keep the key";
        self.plan.losses.push((member.key, loss));
    }

    fn add_in_place_of(&mut self, node: NodeId, value: Value) -> Built<NodeId> {
        let original = &self.patch.data[node];
        let added = self.plan.data.add(original.span, value)?;
        self.plan.data.mark_loss(added, original.loss);
        Ok(added)
    }

    fn refuse_value_key(&self, key: &str, member: Member, holder: LowerId) -> Built<()> {
        let lower = self.patch.lower;
        if key != VALUE_KEY || lower.value(holder).is_none() {
            return Ok(());
        }
        let message = format!(
            "{} has both a value and properties in a lower layer, so it cannot have a key `=`",
            lower.path(holder)
        );
        let error = Diagnostic::new(member.key, message)
            .of_rule(&general::UNPRINTABLE_VALUE)
            .with_help("remove this key, and set the value in the converted layer");
        Err(error.into())
    }
}
