//! Copies subtrees, and checks the references in them against the clone boundary.

use super::evaluator::{Evaluator, hiding_deletion};
use super::facts::{Action, CloneFact};
use super::node::{Key, NodeId, Overrides, Slot};
use crate::limits::Limit;

/// The clone that a copy is made for.
struct Boundary<'f, 'a> {
    fact: &'f mut CloneFact<'a>,
    source: NodeId,
}

impl<'a> Evaluator<'a> {
    /// Fills the empty `node` with the last of `chain`, under the own properties of the links before it.
    pub(super) fn copy_chain(
        &mut self,
        node: NodeId,
        chain: &[NodeId],
        fact: &mut CloneFact<'a>,
    ) -> Result<(), Limit> {
        let Some((&source, links)) = chain.split_last() else { return Ok(()) };
        self.copy(node, source, &mut Some(Boundary { fact, source }))?;
        for &source in links.iter().rev() {
            let tree = &self.tree;
            let is_copied =
                |key: Key| tree.property(node, key.name()).is_some_and(|it| !tree[it].is_deleted);
            self.facts.hazards.extend(hiding_deletion(tree, source, is_copied));
            for child in self.tree.properties(source).to_vec() {
                let copy = self.tree.allocate_like(node, child)?;
                self.copy(copy, child, &mut Some(Boundary { fact, source }))?;
                self.tree.attach(copy);
            }
        }
        Ok(())
    }

    /// A copy of the node as it is now, which stands where it does but is in no list.
    pub(super) fn snapshot(&mut self, node: NodeId) -> Result<NodeId, Limit> {
        let copy = self.tree.allocate_like(self.tree[node].parent, node)?;
        self.copy(copy, node, &mut None)?;
        self.tree[copy].overrides |= Overrides::ANCESTORS;
        Ok(copy)
    }

    fn copy(
        &mut self,
        node: NodeId,
        source: NodeId,
        boundary: &mut Option<Boundary<'_, 'a>>,
    ) -> Result<(), Limit> {
        if let Some(notes) = self.tree.existing_notes(source) {
            notes.forget_unused();
        }
        let original = &mut self.tree[source];
        if let Some(slot) = &mut original.value {
            slot.is_unused = false;
        }
        let (value, state) =
            (original.value, (original.is_deleted, original.is_broken, original.overrides));
        let copy = &mut self.tree[node];
        (copy.is_deleted, copy.is_broken, copy.overrides) = state;
        copy.is_copy = true;
        if let Some(awaited) = self.tree.notes(source).awaited_clone {
            self.tree.notes_mut(node).awaited_clone = Some(awaited);
            self.waiting_nodes.push(node);
        }
        if let Some(boundary) = boundary.as_ref().filter(|_| !state.0) {
            self.record(boundary.fact.site, node, Action::Copied(value.map(|slot| slot.site())));
        }
        if let Some(slot) = value {
            if boundary.as_mut().is_some_and(|boundary| self.escapes(source, slot, boundary)) {
                self.tree[node].is_broken = true;
            } else {
                self.copy_value(node, slot, boundary)?;
            }
        }
        for index in 0..self.tree.properties(source).len() {
            let child = self.tree.properties(source)[index];
            let copy = self.tree.allocate_like(node, child)?;
            self.tree.append(copy);
            self.copy(copy, child, boundary)?;
        }
        Ok(())
    }

    fn copy_value(
        &mut self,
        node: NodeId,
        original: Slot<'a>,
        boundary: &mut Option<Boundary<'_, 'a>>,
    ) -> Result<(), Limit> {
        let mut slot = original;
        slot.is_copy = true;
        slot.first_element = self.tree.next_id();
        for element in original.elements() {
            self.tree.allocate_like(node, element)?;
        }
        self.tree[node].value = Some(slot);
        slot.elements()
            .zip(original.elements())
            .try_for_each(|(copy, element)| self.copy(copy, element, boundary))
    }

    /// Notes a link that points out of the clone, and says whether it is a relative one.
    fn escapes(&self, node: NodeId, slot: Slot<'a>, boundary: &mut Boundary<'_, 'a>) -> bool {
        let Some(reference) = slot.reference() else { return false };
        let source_depth = self.tree[boundary.source].depth;
        let escapes =
            reference.ups >= usize::from(self.tree[node].depth.saturating_sub(source_depth));
        if reference.ups == 0 {
            let mut named = reference.segments.iter().map(Key::of);
            if !self.tree.path(boundary.source).into_iter().all(|key| named.next() == Some(key)) {
                boundary.fact.outside_links.push(slot.site());
            }
        } else if escapes {
            boundary.fact.escaping_links.push(slot.site());
        }
        escapes && reference.ups > 0
    }

    /// Moves into `node` whatever of the fresh `copy` it does not override.
    pub(super) fn lay_under(&mut self, node: NodeId, copy: NodeId) {
        let overrides = self.tree[node].overrides;
        self.tree[node].is_broken |= self.tree[copy].is_broken;
        if !overrides.contains(Overrides::VALUE) {
            self.tree[node].value = self.tree[copy].value;
            for element in self.tree[copy].value.into_iter().flat_map(|slot| slot.elements()) {
                self.tree[element].parent = node;
            }
        }
        if overrides.contains(Overrides::PROPERTIES) {
            return;
        }
        let own = self.tree.properties(node).to_vec();
        let with_own =
            |&child: &NodeId| (child, self.tree.property(node, self.tree[child].key.name()));
        let pairs = Vec::from_iter(self.tree.properties(copy).iter().map(with_own));
        self.tree.drop_properties(node);
        self.tree.drop_properties(copy);
        for (child, own_child) in pairs {
            let kept = own_child.unwrap_or(child);
            if kept != child && !self.tree[kept].overrides.contains(Overrides::ANCESTORS) {
                self.lay_under(kept, child);
            }
            self.tree[kept].parent = node;
            self.tree.append(kept);
        }
        for child in own {
            self.tree.attach(child);
        }
    }
}
