//! The nodes, in one arena. Nodes that a statement drops stay in it, unreachable from the root.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use super::lists::PropertyLists;
use super::node::{Key, Node, NodeId, Notes, Overrides, PropertyList, Slot};
use crate::limits::{Limit, MAX_NODES, MAX_TREE_DEPTH};
use crate::text::Span;

/// A larger arena gets all the room at once. Growing it would hold two copies, and unused pages cost nothing.
const LARGE_NODE_COUNT: usize = MAX_NODES / 8;

#[derive(Debug)]
pub struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    lists: PropertyLists,
    notes: Vec<Notes<'a>>,
    /// Work that made no node, counted against the same limit.
    other_work: usize,
}

impl Default for Tree<'_> {
    fn default() -> Self {
        Self {
            nodes: vec![Node::new(Key::Name(""), NodeId::ROOT, 0, (0, Span::default()))],
            lists: PropertyLists::default(),
            notes: Vec::new(),
            other_work: 0,
        }
    }
}

impl<'a> Index<NodeId> for Tree<'a> {
    type Output = Node<'a>;

    fn index(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id.index()]
    }
}

impl IndexMut<NodeId> for Tree<'_> {
    fn index_mut(&mut self, id: NodeId) -> &mut Self::Output {
        &mut self.nodes[id.index()]
    }
}

impl<'a> Tree<'a> {
    /// Makes room for the nodes that an ordinary text of this length has.
    pub(super) fn expect_text_of(&mut self, bytes: usize) {
        let expected = bytes / 12;
        self.nodes.reserve_exact(if expected > LARGE_NODE_COUNT { MAX_NODES } else { expected });
    }

    /// With those that statements have dropped.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Ends a layer. What it wrote is there to be overridden, so none of it is a duplicate later.
    pub(super) fn forget_unused(&mut self) {
        self.notes.iter_mut().for_each(Notes::forget_unused);
        for slot in self.nodes.iter_mut().filter_map(|node| node.value.as_mut()) {
            slot.is_unused = false;
        }
    }

    pub(super) fn notes(&self, node: NodeId) -> Notes<'a> {
        self[node].notes.map(|number| self.notes[number.get() as usize - 1]).unwrap_or_default()
    }

    /// Gives the node notes, if it has none.
    pub(super) fn notes_mut(&mut self, node: NodeId) -> &mut Notes<'a> {
        let number = self.nodes[node.index()].notes.get_or_insert_with(|| {
            self.notes.push(Notes::default());
            NonZeroU32::MIN.saturating_add(self.notes.len() as u32 - 1)
        });
        &mut self.notes[number.get() as usize - 1]
    }

    pub(super) fn existing_notes(&mut self, node: NodeId) -> Option<&mut Notes<'a>> {
        self[node].notes.is_some().then(|| self.notes_mut(node))
    }

    pub(super) fn awaits_clone(&self, node: NodeId) -> bool {
        self.notes(node).awaited_clone.is_some()
    }

    /// Empties the node and cuts it off from every waiting clone.
    pub(super) fn reset(&mut self, id: NodeId, origin: (u16, Span)) {
        self.drop_properties(id);
        let node = &mut self[id];
        *node = Node::new(node.key, node.parent, node.depth, origin);
        node.overrides = Overrides::ANCESTORS;
    }

    pub(super) fn next_id(&self) -> NodeId {
        NodeId::at(self.nodes.len())
    }

    pub(super) fn charge(&mut self, work: usize) -> Result<(), Limit> {
        self.other_work += work;
        if self.nodes.len() + self.other_work > MAX_NODES { Err(Limit::Nodes) } else { Ok(()) }
    }

    /// A node that its parent does not list yet.
    pub(super) fn allocate(
        &mut self,
        parent: NodeId,
        key: Key<'a>,
        origin: (u16, Span),
    ) -> Result<NodeId, Limit> {
        self.charge(0)?;
        let depth = self[parent].depth + 1;
        if usize::from(depth) > MAX_TREE_DEPTH {
            return Err(Limit::TreeDepth);
        }
        if self.nodes.len() == self.nodes.capacity() && self.nodes.len() > LARGE_NODE_COUNT {
            self.nodes.reserve_exact(MAX_NODES + 1 - self.nodes.len());
        }
        let id = self.next_id();
        self.nodes.push(Node::new(key, parent, depth, origin));
        Ok(id)
    }

    /// A node with the key and origin of `model`, under `parent`.
    pub(super) fn allocate_like(&mut self, parent: NodeId, model: NodeId) -> Result<NodeId, Limit> {
        self.allocate(parent, self[model].key, (self[model].origin_file, self[model].origin))
    }

    fn position(&self, list: PropertyList, name: &str) -> Option<usize> {
        self.lists.position(list, name, |id| self[id].key.name())
    }

    /// The node's own property, which may be a deletion marker.
    pub fn property(&self, node: NodeId, name: &str) -> Option<NodeId> {
        self.position(self[node].properties, name).map(|position| self.properties(node)[position])
    }

    /// The node's own property or element, with no link followed. It may be a deletion marker.
    pub fn own_child(&self, node: NodeId, key: Key) -> Option<NodeId> {
        match key {
            Key::Name(name) => self.property(node, name),
            Key::Index(index) => self[node].value?.element(index),
        }
    }

    /// Lists `child` last among its parent's properties, which must not have its key.
    pub(super) fn append(&mut self, child: NodeId) {
        let parent = self[child].parent;
        let name_of = |id: NodeId| self.nodes[id.index()].key.name();
        self[parent].properties =
            self.lists.push(self.nodes[parent.index()].properties, child, name_of);
    }

    /// Lists `child` among its parent's properties, in place of any with its key.
    pub(super) fn attach(&mut self, child: NodeId) {
        let list = self[self[child].parent].properties;
        match self.position(list, self[child].key.name()) {
            Some(position) => self.lists.get_mut(list)[position] = child,
            None => self.append(child),
        }
    }

    pub(super) fn drop_properties(&mut self, node: NodeId) {
        self.nodes[node.index()].properties = PropertyList::default();
    }

    /// The node's own properties, deletion markers included.
    pub fn properties(&self, node: NodeId) -> &[NodeId] {
        self.lists.get(self[node].properties)
    }

    pub fn live_properties(&self, node: NodeId) -> impl DoubleEndedIterator<Item = NodeId> {
        self.properties(node).iter().copied().filter(|&child| !self[child].is_deleted)
    }

    pub fn has_live_properties(&self, node: NodeId) -> bool {
        self.live_properties(node).next().is_some()
    }

    /// The node and all below it, each before its children. Links are not followed.
    pub fn subtree(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let mut waiting = vec![node];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(self.live_properties(node).rev());
            waiting.extend(self[node].value.iter().flat_map(Slot::elements).rev());
            Some(node)
        })
    }

    /// The node, then its ancestors up to the root.
    pub fn lineage(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| (node != NodeId::ROOT).then(|| self[node].parent))
    }

    pub fn path(&self, node: NodeId) -> Vec<Key<'a>> {
        let mut path: Vec<Key> =
            self.lineage(node).take(self[node].depth.into()).map(|node| self[node].key).collect();
        path.reverse();
        path
    }

    /// The innermost array element that the node is or lies in.
    pub fn enclosing_element(&self, node: NodeId) -> Option<NodeId> {
        self.lineage(node).find(|&node| matches!(self[node].key, Key::Index(_)))
    }
}
