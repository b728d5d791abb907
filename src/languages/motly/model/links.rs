//! Follows references through the tree, without recursion: a chain may be as long as the file.

use rustc_hash::FxHashMap;

use super::node::{Key, NodeId, Overrides, Site};
use super::tree::Tree;
use crate::languages::motly::syntax::Reference;
use crate::limits::MAX_NESTING;

/// Where a reference starts, and the keys to follow from there.
#[derive(Clone, Debug)]
pub struct Route<'a> {
    pub start: NodeId,
    pub keys: Vec<Key<'a>>,
}

impl<'a> Route<'a> {
    /// The route of a reference that is written on `node`.
    pub fn of(
        tree: &Tree<'a>,
        node: NodeId,
        reference: &'a Reference<'a>,
    ) -> Result<Self, Miss<'a>> {
        let holder = tree[node].parent;
        let start = match reference.ups {
            0 => NodeId::ROOT,
            ups if ups == usize::from(tree[holder].depth) + 1 => NodeId::ROOT,
            ups => tree.lineage(holder).nth(ups).ok_or(Miss::AboveRoot)?,
        };
        // A clone that an ancestor still awaits may supply the start, so go by way of that ancestor.
        let mut outermost = start;
        for ancestor in tree.lineage(start) {
            if tree.awaits_clone(ancestor) {
                outermost = ancestor;
            }
            if tree[ancestor].overrides.contains(Overrides::ANCESTORS) {
                break;
            }
        }
        let mut keys: Vec<Key> = tree
            .lineage(start)
            .take_while(|&node| node != outermost)
            .map(|node| tree[node].key)
            .collect();
        keys.reverse();
        keys.extend(reference.segments.iter().map(Key::of));
        Ok(Self { start: outermost, keys })
    }
}

/// Why a reference has no target.
#[derive(Clone, Copy, Debug)]
pub enum Miss<'a> {
    AboveRoot,
    /// `node` lacks `key`, which has `keys_after` more behind it in the path.
    NoKey {
        node: NodeId,
        key: Key<'a>,
        keys_after: usize,
    },
    Deleted(NodeId),
    /// It runs into a fault that is reported elsewhere.
    Echo,
}

/// A node whose clone must be settled first.
#[derive(Clone, Copy, Debug)]
pub struct Blocked {
    pub node: NodeId,
    /// How many keys of the route led to it, unless it stands in a link's way.
    pub keys_used: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Resolution<'a> {
    InProgress,
    Found {
        target: NodeId,
        /// The first node from `target` on that is no link, or has properties of its own.
        next: NodeId,
        chain_length: usize,
        /// A link in the middle of the path.
        through: Option<NodeId>,
    },
    Missing(Miss<'a>),
}

enum Walk<'a> {
    Arrived { node: NodeId, through: Option<NodeId> },
    Missing(Miss<'a>),
    NeedsLink(NodeId),
}

/// The links that have been followed, valid while the tree stays as it is.
#[derive(Debug, Default)]
pub struct Links<'a> {
    resolutions: FxHashMap<NodeId, Resolution<'a>>,
    pub cycles: Vec<Vec<NodeId>>,
    pub(super) overlong_chain: Option<Site<'a>>,
}

impl<'a> Links<'a> {
    pub fn get(&self, node: NodeId) -> Option<Resolution<'a>> {
        self.resolutions.get(&node).copied()
    }

    pub(super) fn followed(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.resolutions.keys().copied()
    }

    /// The next node that gives the link at `node` its value or properties.
    pub fn next(&self, tree: &Tree, node: NodeId) -> Option<NodeId> {
        match tree[node].link().and_then(|_| self.get(node))? {
            Resolution::Found { next, .. } => Some(next),
            _ => None,
        }
    }

    /// The node at the end of a route. If that is a link, it is resolved too.
    pub(super) fn find(
        &mut self,
        tree: &Tree<'a>,
        start: NodeId,
        keys: &[Key<'a>],
    ) -> Result<Result<NodeId, Miss<'a>>, Blocked> {
        loop {
            match self.walk(tree, start, keys)? {
                Walk::Arrived { node, .. } => return Ok(Ok(node)),
                Walk::Missing(miss) => return Ok(Err(miss)),
                Walk::NeedsLink(link) => self.resolve(tree, link)?,
            }
        }
    }

    /// Resolves a link, and first every link that it depends on.
    pub(super) fn resolve(&mut self, tree: &Tree<'a>, link: NodeId) -> Result<(), Blocked> {
        if self.resolutions.contains_key(&link) {
            return Ok(());
        }
        let mut stack = vec![link];
        while let Some(&link) = stack.last() {
            self.resolutions.insert(link, Resolution::InProgress);
            let route = tree[link]
                .link()
                .ok_or(Miss::Echo)
                .and_then(|reference| Route::of(tree, link, reference));
            let walk = match route {
                Ok(route) => self
                    .walk(tree, route.start, &route.keys)
                    .map_err(|blocked| Blocked { keys_used: None, ..blocked })?,
                Err(miss) => Walk::Missing(miss),
            };
            let resolution = match walk {
                Walk::Arrived { node, .. } if tree.awaits_clone(node) => {
                    return Err(Blocked { node, keys_used: None });
                }
                Walk::Arrived { node, through } => self.found(tree, link, node, through),
                Walk::Missing(miss) => Resolution::Missing(miss),
                Walk::NeedsLink(other) if !self.resolutions.contains_key(&other) => {
                    stack.push(other);
                    continue;
                }
                Walk::NeedsLink(other) => {
                    let cycle =
                        stack.split_off(stack.iter().rposition(|&link| link == other).unwrap_or(0));
                    self.resolutions
                        .extend(cycle.iter().map(|&link| (link, Resolution::Missing(Miss::Echo))));
                    self.cycles.push(cycle);
                    continue;
                }
            };
            self.resolutions.insert(link, resolution);
            stack.pop();
        }
        Ok(())
    }

    fn found(
        &mut self,
        tree: &Tree<'a>,
        link: NodeId,
        target: NodeId,
        through: Option<NodeId>,
    ) -> Resolution<'a> {
        let (next, chain_length) = match self.get(target) {
            Some(Resolution::Found { next, chain_length, .. })
                if tree.properties(target).is_empty() =>
            {
                (next, chain_length)
            }
            Some(Resolution::Found { chain_length, .. }) => (target, chain_length + 1),
            _ => (target, 0),
        };
        if chain_length > MAX_NESTING {
            self.overlong_chain = tree[link].value.map(|slot| slot.site());
            return Resolution::Missing(Miss::Echo);
        }
        Resolution::Found { target, next, chain_length, through }
    }

    /// Where to look next for what the node itself lacks, or why the walk ends here.
    fn behind(&self, link: NodeId) -> Result<NodeId, Walk<'a>> {
        match self.get(link) {
            Some(Resolution::Found { next, .. }) => Ok(next),
            Some(Resolution::Missing(_)) => Err(Walk::Missing(Miss::Echo)),
            Some(Resolution::InProgress) | None => Err(Walk::NeedsLink(link)),
        }
    }

    fn walk(
        &self,
        tree: &Tree<'a>,
        mut node: NodeId,
        keys: &[Key<'a>],
    ) -> Result<Walk<'a>, Blocked> {
        let mut through = None;
        for (keys_used, &key) in keys.iter().enumerate() {
            node = loop {
                if tree.awaits_clone(node) {
                    return Err(Blocked { node, keys_used: Some(keys_used) });
                }
                match tree.own_child(node, key) {
                    Some(child) if tree[child].is_deleted => {
                        return Ok(Walk::Missing(Miss::Deleted(child)));
                    }
                    Some(child) => break child,
                    None if tree[node].link().is_some() => through = through.or(Some(node)),
                    None if tree.lineage(node).any(|node| tree[node].is_broken) => {
                        return Ok(Walk::Missing(Miss::Echo));
                    }
                    None => {
                        return Ok(Walk::Missing(Miss::NoKey {
                            node,
                            key,
                            keys_after: keys.len() - keys_used - 1,
                        }));
                    }
                }
                match self.behind(node) {
                    Ok(next) => node = next,
                    Err(end) => return Ok(end),
                }
            };
        }
        if tree[node].link().is_none() {
            return Ok(Walk::Arrived { node, through });
        }
        if tree.awaits_clone(node) {
            return Err(Blocked { node, keys_used: None });
        }
        Ok(self.behind(node).map_or_else(|end| end, |_| Walk::Arrived { node, through }))
    }
}
