//! The statements that bring a value to a path, or keep it away, for `motly diff`.

use rustc_hash::FxHashMap;

use crate::languages::motly::model::{CloneFact, Key, Model, NodeId, Route, Site};
use crate::limits::MAX_NESTING;

pub struct Tracer<'m, 'a> {
    model: &'m Model<'a>,
    clones: FxHashMap<NodeId, &'m CloneFact<'a>>,
}

#[derive(Default)]
pub struct Trace<'a> {
    /// The statement that wrote the node's value, or else that made or deleted the node.
    pub origin: Option<Site<'a>>,
    /// The links and clones on the way, from the path towards the origin.
    pub carriers: Vec<Site<'a>>,
    /// The path, and each that a link or a clone takes it from.
    pub paths: Vec<Vec<Key<'a>>>,
}

/// A path from a node. A clone's source may no longer be in the tree, so the root will not do.
type Way<'a> = (NodeId, Vec<Key<'a>>);

impl<'m, 'a> Tracer<'m, 'a> {
    pub fn of(model: &'m Model<'a>) -> Self {
        Self { model, clones: model.facts.clones.iter().map(|fact| (fact.node, fact)).collect() }
    }

    pub fn trace(&self, path: &[Key<'a>]) -> Trace<'a> {
        let mut trace = Trace::default();
        let mut next = Some((NodeId::ROOT, path.to_vec()));
        while let Some((start, keys)) = next.take()
            && trace.paths.len() < MAX_NESTING
        {
            trace.paths.push([&self.model.tree.path(start)[..], &keys].concat());
            next = self.follow(start, &keys, &mut trace);
        }
        trace
    }

    /// Notes what is at the end of a way, and gives the way on to where that comes from.
    fn follow(&self, start: NodeId, keys: &[Key<'a>], trace: &mut Trace<'a>) -> Option<Way<'a>> {
        let tree = &self.model.tree;
        let (mut node, mut rest) = (start, keys);
        while let Some(child) = rest.first().and_then(|&key| tree.own_child(node, key)) {
            (node, rest) = (child, &rest[1..]);
        }
        if let Some(link) = tree[node].value
            && let Some(reference) = link.reference()
        {
            if link.is_copy {
                trace.carriers.extend(self.clone_above(node).map(|fact| fact.site));
            }
            trace.carriers.push(link.site());
            // By its path and not its target, so that the links on that path are met too.
            let route = Route::of(tree, node, reference).ok()?;
            return Some((route.start, [&route.keys, rest].concat()));
        }
        if rest.is_empty() || tree[node].is_deleted {
            trace.origin = trace.origin.or_else(|| self.origin_of(node));
            let is_copy = tree[node].value.map_or(tree[node].is_copy, |slot| slot.is_copy);
            if !is_copy {
                return None;
            }
        }
        let fact = self.clone_above(node)?;
        if trace.carriers.iter().any(|known| known.id() == fact.site.id()) {
            return None;
        }
        trace.carriers.push(fact.site);
        trace.carriers.extend(&fact.followed_links);
        let below_clone = &tree.path(node)[usize::from(tree[fact.node].depth)..];
        Some((fact.source, [below_clone, rest].concat()))
    }

    fn clone_above(&self, node: NodeId) -> Option<&'m CloneFact<'a>> {
        self.model.tree.lineage(node).find_map(|holder| self.clones.get(&holder).copied())
    }

    fn origin_of(&self, node: NodeId) -> Option<Site<'a>> {
        let node = &self.model.tree[node];
        if let Some(slot) = node.value {
            return Some(slot.site());
        }
        let document = self.model.documents[usize::from(node.origin_file)];
        let statement = document.statement_at(node.origin.start())?;
        Some(Site { statement, file: node.origin_file })
    }
}
