//! A copy of a tree-sitter tree in a fifth of the memory, which can be put together from parts.

use std::num::NonZeroU32;
use std::ops::Range;

use tree_sitter::Language;

use super::data::Built;
use crate::limits::{Limit, MAX_NODES, MAX_SYNTAX_NODES};
use crate::text::Span;

/// More nodes get all the room at once, since growing holds two copies.
const LARGE_NODE_COUNT: usize = MAX_SYNTAX_NODES / 16;

/// One more than an index.
type Id = NonZeroU32;

struct Entry {
    span: Span,
    kind: u16,
    is_extra: bool,
    first_child: Option<Id>,
    next_sibling: Option<Id>,
}

/// Nodes are added from the leaves up, so the last one is the root.
pub struct Tree {
    language: Language,
    entries: Vec<Entry>,
}

/// Siblings that follow one another.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    ends: Option<(Id, Id)>,
    /// How many are neither punctuation nor comments.
    items: usize,
}

impl Tree {
    pub(super) fn new(language: Language) -> Self {
        Self { language, entries: Vec::new() }
    }

    fn entry(&self, id: Id) -> &Entry {
        &self.entries[id.get() as usize - 1]
    }

    /// Adds a copy of `node`, and gives it as a run of its own.
    pub(super) fn add(&mut self, node: tree_sitter::Node, span: Span, children: Run) -> Built<Run> {
        let count = self.entries.len();
        if count == MAX_SYNTAX_NODES {
            return Err(Limit::SyntaxNodes.at(span).into());
        }
        if count == self.entries.capacity() && count > LARGE_NODE_COUNT {
            self.entries.reserve_exact(MAX_SYNTAX_NODES - count);
        }
        let (kind, is_extra) = (node.kind_id(), node.is_extra());
        let first_child = children.ends.map(|(first, _)| first);
        self.entries.push(Entry { span, kind, is_extra, first_child, next_sibling: None });
        let id = Id::MIN.saturating_add(count as u32);
        Ok(Run { ends: Some((id, id)), items: usize::from(node.is_named() && !is_extra) })
    }

    pub(super) fn append(&mut self, run: &mut Run, more: Run) -> Built<()> {
        let Some((next, end)) = more.ends else { return Ok(()) };
        let mut start = next;
        if let Some((first, last)) = run.ends {
            self.entries[last.get() as usize - 1].next_sibling = Some(next);
            start = first;
        }
        *run = Run { ends: Some((start, end)), items: run.items + more.items };
        if run.items > MAX_NODES {
            return Err(Limit::Items.at(self.entry(end).span).into());
        }
        Ok(())
    }

    /// A cursor at the root.
    pub fn walk(&self) -> TreeCursor<'_> {
        let root = self.entries.last().expect("every text has a root");
        TreeCursor { node: Node { tree: self, entry: root }, parents: Vec::new() }
    }
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    entry: &'t Entry,
}

impl<'t> Node<'t> {
    pub fn kind(self) -> &'t str {
        self.tree.language.node_kind_for_id(self.entry.kind).unwrap_or_default()
    }

    pub fn is_extra(self) -> bool {
        self.entry.is_extra
    }

    pub fn span(self) -> Span {
        self.entry.span
    }

    pub fn byte_range(self) -> Range<usize> {
        self.entry.span.range()
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        std::iter::successors(self.first_child(), |child| child.next_sibling())
    }

    fn first_child(self) -> Option<Node<'t>> {
        Some(Node { entry: self.tree.entry(self.entry.first_child?), ..self })
    }

    fn next_sibling(self) -> Option<Node<'t>> {
        Some(Node { entry: self.tree.entry(self.entry.next_sibling?), ..self })
    }
}

/// Each move says whether it was made.
pub struct TreeCursor<'t> {
    node: Node<'t>,
    parents: Vec<Node<'t>>,
}

impl<'t> TreeCursor<'t> {
    pub fn node(&self) -> Node<'t> {
        self.node
    }

    pub fn goto_first_child(&mut self) -> bool {
        let Some(child) = self.node.first_child() else { return false };
        self.parents.push(std::mem::replace(&mut self.node, child));
        true
    }

    pub fn goto_next_sibling(&mut self) -> bool {
        let Some(sibling) = self.node.next_sibling() else { return false };
        self.node = sibling;
        true
    }

    pub fn goto_parent(&mut self) -> bool {
        let Some(parent) = self.parents.pop() else { return false };
        self.node = parent;
        true
    }
}
