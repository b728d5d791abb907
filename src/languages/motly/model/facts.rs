//! What the evaluator saw on its way. Rules turn these into findings.

use super::{Miss, NodeId, Site, Slot};
use crate::languages::motly::syntax::Statement;
use crate::limits::Limit;
use crate::text::Span;

#[derive(Debug, Default)]
pub struct Facts<'a> {
    /// Set if evaluation stopped early. Nothing else can be trusted then.
    pub limit: Option<(Limit, Site<'a>)>,
    pub duplicates: Vec<Duplicate<'a>>,
    /// A `:` or `:=`, the node that it emptied, and the name of one unused thing that it wiped.
    pub discards: Vec<(Site<'a>, NodeId, Span)>,
    pub wipes: Vec<Wipe<'a>>,
    /// An `= @none` above the first layer, and its node, which had properties but no value.
    pub idle_nones: Vec<(Site<'a>, NodeId)>,
    pub overrides: Vec<Override<'a>>,
    /// The keys that a layer above the first has created.
    pub additions: Vec<NodeId>,
    /// A deletion that found nothing, and the node that it looked in.
    pub missed_deletions: Vec<(Site<'a>, NodeId)>,
    pub clones: Vec<CloneFact<'a>>,
    pub unresolved_clones: Vec<(Site<'a>, Miss<'a>)>,
    /// Clones that wait for each other.
    pub clone_cycles: Vec<Vec<Site<'a>>>,
    pub hazards: Vec<(Site<'a>, Hazard<'a>)>,
    /// Empty unless it was asked for.
    pub history: Vec<Event<'a>>,
}

#[derive(Debug)]
pub struct Duplicate<'a> {
    pub node: NodeId,
    pub first: &'a Statement<'a>,
    /// It is in the same file as the first.
    pub second: Site<'a>,
}

/// An `=` that has put its value in place of a lower layer's.
#[derive(Debug)]
pub struct Override<'a> {
    pub node: NodeId,
    pub lower: Slot<'a>,
    pub own: Slot<'a>,
}

/// A `:` or a clone that took properties of lower layers from a node.
#[derive(Debug)]
pub struct Wipe<'a> {
    pub site: Site<'a>,
    pub node: NodeId,
    pub dropped: Vec<NodeId>,
}

/// A clone that succeeded.
#[derive(Debug)]
pub struct CloneFact<'a> {
    pub site: Site<'a>,
    pub node: NodeId,
    pub source: NodeId,
    pub copied_properties: bool,
    /// The links that led to the source.
    pub followed_links: Vec<Site<'a>>,
    /// Relative links that climb out of the source.
    pub escaping_links: Vec<Site<'a>>,
    /// Absolute links that point outside the source.
    pub outside_links: Vec<Site<'a>>,
}

/// A write that is sound, and that the loader gets wrong.
#[derive(Clone, Copy, Debug)]
pub enum Hazard<'a> {
    /// Writes or deletes a property of the node that this statement made a link.
    WriteThroughLink(Site<'a>),
    /// Makes a link of a node that has this property.
    LinkOverProperty(NodeId),
    /// Makes a link of a node in which the deletion in this file hides a property of the link's target.
    LinkOverDeletion(u16, Span),
    /// Replaces the properties of the node that this statement made a link.
    ReplaceOnLink(Site<'a>),
    /// Writes to a node that was deleted in this file, at this name.
    WriteAfterDelete(u16, Span),
    /// Clears the properties of the node that this statement gave a value.
    ClearWithValue(Site<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Event<'a> {
    pub site: Site<'a>,
    pub node: NodeId,
    pub action: Action<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Action<'a> {
    /// The statement names the node as its target.
    Targeted,
    /// The statement's dotted path runs through the node.
    PassedThrough,
    /// A clone brought the node here, with the value that this statement wrote.
    Copied(Option<Site<'a>>),
}
