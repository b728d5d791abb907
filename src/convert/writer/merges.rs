//! Writes a map that starts from another, as with YAML's `<<`, as a clone and a merge.

use super::{References, Writer};
use crate::convert::comments::Attached;
use crate::engine::data::{Built, Member, Members, NodeId, Value};

pub struct Merge<'d> {
    reference: String,
    /// The offset of the `<<`.
    anchor: usize,
    inherited: &'d Members,
    /// What the clone does not give.
    own: Vec<(&'d str, Member)>,
}

impl<'d> Writer<'d> {
    /// `None` unless `node` is such a map, and its clone would be exact and lint clean.
    pub(super) fn plan_merge(&self, node: NodeId) -> Option<Merge<'d>> {
        let data = self.data;
        let base =
            data.bases.get(&node).filter(|_| self.references == References::ClonesAndLinks)?;
        let (Value::Map(members), Value::Map(inherited)) =
            (data.value(node), data.value(base.node))
        else {
            return None;
        };
        let home = self.places.home(data[base.node].end)?;
        // The loader cannot clone into or out of a list, and a clone should be self-contained.
        if self.places.involves_a_list(home) || self.holders_of_links.contains(&data[base.node].end)
        {
            return None;
        }
        let mut own = Vec::new();
        for (key, &member) in members.iter() {
            match inherited.get(key) {
                Some(_) if member.key == base.key => continue,
                // A value and a block would add up, where one must replace the other.
                Some(old) if data.is_map(old.node) != self.is_block(member.node) => return None,
                _ => own.push((key.as_str(), member)),
            }
        }
        // Keys are written in the source's order, unless that changes the order of the result.
        let mut as_typed = own.clone();
        as_typed.sort_by_key(|(_, member)| (member.key != base.key, member.key));
        let added = |members: &[(&'d str, Member)]| {
            Vec::from_iter(
                members.iter().map(|it| it.0).filter(|&key| !inherited.contains_key(key)),
            )
        };
        let own = if added(&as_typed) == added(&own) { as_typed } else { own };
        Some(Merge {
            reference: self.places.reference(home),
            anchor: base.key.start(),
            inherited,
            own,
        })
    }

    /// `name` has been written once already.
    pub(super) fn merge(
        &mut self,
        name: &str,
        node: NodeId,
        merge: Merge<'d>,
        attached: &mut Attached<'d>,
    ) -> Built<()> {
        self.depends_on_order = true;
        self.draft.text.extend([" := ", &merge.reference]);
        let Attached { mut above, beside } = self.comments.take(merge.anchor);
        match attached.beside {
            Some(_) => above.extend(beside),
            None => attached.beside = beside,
        }
        if merge.own.is_empty() && above.is_empty() && !self.comments.surround(merge.anchor, node) {
            return Ok(());
        }
        self.end_line(attached.beside.take());
        self.comment_lines(&above);
        self.draft.text.extend([name, " "]);
        self.block(node, &merge.own, Some(merge.inherited), &mut None)
    }
}
