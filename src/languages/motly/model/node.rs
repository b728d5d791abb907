//! One node of the tree. A large file has millions, so a node is kept to 64 bytes.

use std::num::NonZeroU32;
use std::ops::Range;

use crate::languages::motly::syntax::{Reference, Segment, Statement, Value, literal};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub const ROOT: NodeId = NodeId(0);

    pub(super) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Name(&'a str),
    Index(u64),
}

impl<'a> Key<'a> {
    pub fn of(segment: &'a Segment<'a>) -> Self {
        match segment {
            Segment::Name(name) => Key::Name(name.text()),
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

/// Where a node's properties are in the tree's `PropertyLists`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PropertyList {
    pub start: u32,
    pub count: u32,
}

impl PropertyList {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.count as usize
    }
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
    pub(super) properties: PropertyList,
    /// A deleted node stays as a marker, to hide what a link or a waiting clone would supply.
    pub is_deleted: bool,
    /// A clone brought the node here.
    pub is_copy: bool,
    /// A clone into this node failed, so what it lacks is no further error.
    pub(super) is_broken: bool,
    pub(super) overrides: Overrides,
    /// Where the tree keeps its [`Notes`], if it has any.
    pub(super) notes: Option<NonZeroU32>,
}

const _: () = assert!(size_of::<Node>() <= 64);

/// What the evaluator remembers of only some nodes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Notes<'a> {
    /// The flag statement, the `:` statement and the clone that nothing has used or undone since.
    pub flagged_by: Option<&'a Statement<'a>>,
    pub replaced_by: Option<&'a Statement<'a>>,
    pub is_unused_clone: bool,
    /// The clone that still has to be laid under what was written here after it.
    pub awaited_clone: Option<u32>,
    /// A `:` has come after the node's link, which the loader then drops.
    pub has_replaced_link: bool,
}

impl Notes<'_> {
    pub fn forget_unused(&mut self) {
        (self.flagged_by, self.replaced_by, self.is_unused_clone) = (None, None, false);
    }
}

bitflags::bitflags! {
    /// What a node keeps when a clone that had to wait is laid under it.
    #[derive(Clone, Copy, Debug)]
    pub(super) struct Overrides: u8 {
        const VALUE = 1;
        const PROPERTIES = 2;
        /// It takes nothing from a clone into one of its ancestors.
        const ANCESTORS = 4;
    }
}

impl<'a> Node<'a> {
    pub(super) fn new(
        key: Key<'a>,
        parent: NodeId,
        depth: u16,
        (origin_file, origin): (u16, Span),
    ) -> Self {
        Self {
            key,
            parent,
            depth,
            origin,
            origin_file,
            value: None,
            properties: PropertyList::default(),
            is_deleted: false,
            is_copy: false,
            is_broken: false,
            overrides: Overrides::empty(),
            notes: None,
        }
    }

    pub fn link(&self) -> Option<&'a Reference<'a>> {
        self.value.as_ref()?.reference()
    }
}
