//! The nodes, in one arena. Nodes that a statement drops stay in it, unreachable from the root.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use crate::languages::motly::syntax::{Reference, Segment, Statement, Value, literal};
use crate::limits::{Limit, MAX_NODES, MAX_TREE_DEPTH};
use crate::text::Span;

/// Up to this many properties, a scan beats a hash table.
const SCANNED_PROPERTIES: usize = 12;
/// A larger arena gets all the room at once. Growing it would hold two copies, and unused pages cost nothing.
const LARGE_NODE_COUNT: usize = MAX_NODES / 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub const ROOT: NodeId = NodeId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Name(&'a str),
    Index(u64),
}

impl<'a> Key<'a> {
    pub fn of(segment: &'a Segment<'a>) -> Self {
        match segment {
            Segment::Name(name) => Key::Name(&name.text),
            Segment::Index(index) => Key::Index(*index),
        }
    }

    pub fn name(self) -> &'a str {
        match self {
            Key::Name(name) => name,
            Key::Index(_) => "",
        }
    }
}

pub fn show_path(path: &[Key]) -> String {
    let mut shown = String::new();
    for key in path {
        match key {
            Key::Name(name) if shown.is_empty() => shown += &literal::spell_name(name),
            Key::Name(name) => shown += &format!(".{}", literal::spell_name(name)),
            Key::Index(index) => shown += &format!("[{index}]"),
        }
    }
    shown
}

/// A statement, and the document that it is in.
#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    pub statement: &'a Statement<'a>,
    pub file: u16,
}

impl Site<'_> {
    /// Identifies the statement, and orders statements as they run.
    pub fn id(self) -> (u16, usize) {
        (self.file, self.statement.span.start())
    }
}

/// A node's value.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'a> {
    statement: &'a Statement<'a>,
    file: u16,
    /// An array's elements have consecutive ids.
    pub(super) first_element: NodeId,
    /// Written here, and not yet copied by any clone.
    pub(super) is_unused: bool,
    /// A clone brought it here.
    pub is_copy: bool,
}

impl<'a> Slot<'a> {
    pub(super) fn new(site: Site<'a>) -> Self {
        Self {
            statement: site.statement,
            file: site.file,
            first_element: NodeId::ROOT,
            is_unused: true,
            is_copy: false,
        }
    }

    /// The statement that wrote the value, even if a clone brought it here.
    pub fn site(&self) -> Site<'a> {
        Site { statement: self.statement, file: self.file }
    }

    #[inline]
    pub fn value(&self) -> Value<'a> {
        self.statement.value().unwrap_or_default()
    }

    pub fn reference(&self) -> Option<&'a Reference<'a>> {
        self.statement.reference()
    }

    pub fn elements(&self) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + use<> {
        let count = self.statement.elements().len();
        (self.first_element.0..self.first_element.0 + count as u32).map(NodeId)
    }

    pub fn element(&self, index: u64) -> Option<NodeId> {
        (index < self.elements().len() as u64).then(|| NodeId(self.first_element.0 + index as u32))
    }
}

#[derive(Debug, Default)]
pub(super) struct Properties<'a> {
    pub(super) order: Vec<NodeId>,
    /// Boxed, because few nodes have one and nodes must stay small.
    positions: Option<Box<FxHashMap<&'a str, u32>>>,
}

#[derive(Debug)]
pub struct Node<'a> {
    pub key: Key<'a>,
    /// The root is its own parent.
    pub parent: NodeId,
    pub depth: u16,
    /// The name or element that created the node, or that deleted it.
    pub origin: Span,
    pub origin_file: u16,
    pub value: Option<Slot<'a>>,
    pub(super) properties: Properties<'a>,
    /// A deleted node stays as a marker, to hide what a link or a waiting clone would supply.
    pub is_deleted: bool,
    /// A clone brought the node here.
    pub is_copy: bool,
    /// A clone into this node failed, so what it lacks is no further error.
    pub(super) is_broken: bool,
    /// The flag statement, the `:` statement and the clone that nothing has used or undone since.
    pub(super) flagged_by: Option<&'a Statement<'a>>,
    pub(super) replaced_by: Option<&'a Statement<'a>>,
    pub(super) is_unused_clone: bool,
    /// The clone that still has to be laid under what was written here after it.
    pub(super) awaited_clone: Option<u32>,
    pub(super) overrides: Overrides,
}

/// What a node keeps when a clone that had to wait is laid under it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Overrides {
    pub value: bool,
    pub properties: bool,
    /// It takes nothing from a clone into one of its ancestors.
    pub ancestors: bool,
}

impl<'a> Node<'a> {
    fn new(key: Key<'a>, parent: NodeId, depth: u16, (origin_file, origin): (u16, Span)) -> Self {
        Self {
            key,
            parent,
            depth,
            origin,
            origin_file,
            value: None,
            properties: Properties::default(),
            is_deleted: false,
            is_copy: false,
            is_broken: false,
            flagged_by: None,
            replaced_by: None,
            is_unused_clone: false,
            awaited_clone: None,
            overrides: Overrides::default(),
        }
    }

    pub fn link(&self) -> Option<&'a Reference<'a>> {
        self.value.as_ref()?.reference()
    }

    /// Empties the node and cuts it off from every waiting clone.
    pub(super) fn reset(&mut self, origin: (u16, Span)) {
        *self = Node::new(self.key, self.parent, self.depth, origin);
        self.overrides.ancestors = true;
    }
}

#[derive(Debug)]
pub struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    /// Work that made no node, counted against the same limit.
    other_work: usize,
}

impl Default for Tree<'_> {
    fn default() -> Self {
        Self {
            nodes: vec![Node::new(Key::Name(""), NodeId::ROOT, 0, (0, Span::default()))],
            other_work: 0,
        }
    }
}

impl<'a> Index<NodeId> for Tree<'a> {
    type Output = Node<'a>;

    fn index(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id.0 as usize]
    }
}

impl IndexMut<NodeId> for Tree<'_> {
    fn index_mut(&mut self, id: NodeId) -> &mut Self::Output {
        &mut self.nodes[id.0 as usize]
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
        for node in &mut self.nodes {
            (node.flagged_by, node.replaced_by, node.is_unused_clone) = (None, None, false);
            node.value.iter_mut().for_each(|slot| slot.is_unused = false);
        }
    }

    pub(super) fn next_id(&self) -> NodeId {
        NodeId(self.nodes.len() as u32)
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

    fn position(&self, properties: &Properties, name: &str) -> Option<usize> {
        match &properties.positions {
            Some(positions) => positions.get(name).map(|&position| position as usize),
            None => properties.order.iter().position(|&child| self[child].key.name() == name),
        }
    }

    pub(super) fn find(&self, properties: &Properties, name: &str) -> Option<NodeId> {
        self.position(properties, name).map(|position| properties.order[position])
    }

    /// The node's own property, which may be a deletion marker.
    pub fn property(&self, node: NodeId, name: &str) -> Option<NodeId> {
        self.find(&self[node].properties, name)
    }

    /// Lists `child` last among its parent's properties, which must not have its key.
    pub(super) fn append(&mut self, child: NodeId) {
        let parent = self[child].parent;
        let mut properties = std::mem::take(&mut self[parent].properties);
        properties.order.push(child);
        if properties.order.len() > SCANNED_PROPERTIES {
            let positions = properties.positions.get_or_insert_default();
            for (position, &child) in properties.order.iter().enumerate().skip(positions.len()) {
                positions.insert(self[child].key.name(), position as u32);
            }
        }
        self[parent].properties = properties;
    }

    /// Lists `child` among its parent's properties, in place of any with its key.
    pub(super) fn attach(&mut self, child: NodeId) {
        let parent = self[child].parent;
        match self.position(&self[parent].properties, self[child].key.name()) {
            Some(position) => self[parent].properties.order[position] = child,
            None => self.append(child),
        }
    }

    /// The node's own properties, deletion markers included.
    pub fn properties(&self, node: NodeId) -> &[NodeId] {
        &self[node].properties.order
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
