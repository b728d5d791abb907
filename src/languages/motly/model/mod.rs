//! What a document means: a tree of nodes that remembers the statement behind every value.

mod clones;
mod compare;
mod copy;
mod evaluator;
mod facts;
mod json;
mod links;
mod lists;
mod node;
mod tree;
mod variables;

pub use compare::{are_equal, are_written_alike, first_difference};
pub use evaluator::{Evaluator, Scope, Step};
pub use facts::{Action, CloneFact, Duplicate, Event, Facts, Hazard, Override, Wipe};
pub use json::{Environment, Json, Shape, VALUE_KEY};
pub use links::{Links, Miss, Resolution, Route};
pub use node::{Key, NodeId, Site, Slot, show_path};
pub use tree::Tree;
pub use variables::{Variable, Variables};

use super::syntax::Document;
use crate::diagnostic::{Diagnostic, Place};
use crate::text::Span;

pub struct Model<'a> {
    pub documents: Vec<&'a Document<'a>>,
    pub tree: Tree<'a>,
    /// Every link that is in the final tree, in the order of the tree.
    pub link_nodes: Vec<NodeId>,
    pub links: Links<'a>,
    pub facts: Facts<'a>,
    /// Empty until a front has read some for its output.
    pub variables: Variables,
}

impl<'a> Model<'a> {
    /// Evaluates the documents in order, each on top of those before it.
    pub fn evaluate(documents: impl IntoIterator<Item = &'a Document<'a>>) -> Self {
        Evaluator::default().run(documents)
    }

    /// Also records what each statement did, in `facts.history`.
    pub fn evaluate_with_history(documents: &'a [Document<'a>]) -> Self {
        Evaluator::recording().run(documents)
    }

    /// With one, nothing else about the model can be trusted.
    pub fn limit_met(&self) -> Option<Diagnostic> {
        self.facts.limit.map(|(limit, site)| limit.at(self.name_place(site)))
    }

    pub fn place(&self, file: u16, span: Span) -> Place {
        self.documents[usize::from(file)].place(span)
    }

    /// The name or element that created the node, or that deleted it.
    pub fn origin(&self, node: NodeId) -> Place {
        self.place(self.tree[node].origin_file, self.tree[node].origin)
    }

    /// For a finding about the whole result: the last document's `#!` line, or its start.
    pub fn start_of_top_layer(&self) -> Place {
        let start = |top: &&Document| top.place(top.hashbang_line().unwrap_or_default());
        self.documents.last().map_or(Span::default().into(), start)
    }

    /// The text of the document that the statement is in.
    pub fn text_at(&self, site: Site) -> &'a str {
        self.documents[usize::from(site.file)].text
    }

    /// Puts each place that names no file yet into the statement's.
    pub fn in_file_of(&self, site: Site, finding: Diagnostic) -> Diagnostic {
        finding.in_file(self.documents[usize::from(site.file)].file.as_ref())
    }

    pub fn name_place(&self, site: Site) -> Place {
        self.place(site.file, site.statement.name_span())
    }

    pub fn value_place(&self, site: Site) -> Place {
        self.place(site.file, site.statement.value_span())
    }

    /// The node, then the nodes that its link leads through and that add anything to it.
    fn link_chain(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.links.next(&self.tree, node))
    }

    /// The node's value with links followed. A broken link has none.
    pub fn value(&self, node: NodeId) -> Option<&Slot<'a>> {
        self.tree[self.link_chain(node).last()?]
            .value
            .as_ref()
            .filter(|slot| slot.reference().is_none())
    }

    /// Whether a link or clone that should fill the node failed, which is reported elsewhere.
    pub fn is_broken(&self, node: NodeId) -> bool {
        self.link_chain(node).any(|node| {
            self.tree[node].is_broken
                || matches!(self.links.get(node), Some(Resolution::Missing(_)))
        })
    }

    pub fn has_broken_link(&self) -> bool {
        let is_broken = |&node| matches!(self.links.get(node), Some(Resolution::Missing(_)));
        self.link_nodes.iter().any(is_broken)
    }

    /// The node's properties: those of its link's target, then its own.
    pub fn properties(&self, node: NodeId) -> Vec<NodeId> {
        if self.tree[node].link().is_none() {
            return self.tree.live_properties(node).collect();
        }
        let chain: Vec<NodeId> = self.link_chain(node).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        let keys = chain
            .iter()
            .rev()
            .flat_map(|&node| self.tree.properties(node))
            .map(|&child| self.tree[child].key);
        keys.filter(|&key| seen.insert(key)).filter_map(|key| self.child(node, key)).collect()
    }

    /// One property or element, with links followed.
    pub fn child(&self, node: NodeId, key: Key) -> Option<NodeId> {
        match key {
            Key::Name(name) => {
                let found =
                    self.link_chain(node).find_map(|node| self.tree.property(node, name))?;
                (!self.tree[found].is_deleted).then_some(found)
            }
            Key::Index(index) => self.value(node)?.element(index),
        }
    }

    /// The node's path from the root, as a code span.
    pub fn path(&self, node: NodeId) -> String {
        match node {
            NodeId::ROOT => "the root".to_owned(),
            _ => crate::text::code(&show_path(&self.tree.path(node))),
        }
    }
}
