//! Decides what a clone copies, and when.
//!
//! A clone of something already written is made at once. Any other clone waits: later statements
//! write to its node as usual, and at the end the source's final state is laid under them.

use rustc_hash::FxHashMap;

use super::evaluator::{AwaitedClone, Evaluator};
use super::facts::CloneFact;
use super::links::{Blocked, Links, Miss, Route};
use super::node::{NodeId, Site};
use crate::limits::Limit;

/// What a clone's reference leads to.
struct Source<'a> {
    /// The node named, then those that its link leads through. The last is no link.
    chain: Vec<NodeId>,
    followed_links: Vec<Site<'a>>,
}

enum Search<'a> {
    Found(Source<'a>),
    Missing(Miss<'a>),
    Blocked(Blocked),
}

impl<'a> Evaluator<'a> {
    pub(super) fn clone_into(&mut self, site: Site<'a>, node: NodeId) -> Result<(), Limit> {
        let route = site
            .statement
            .reference()
            .ok_or(Miss::Echo)
            .and_then(|reference| Route::of(&self.tree, node, reference));
        let route = match route {
            Ok(route) => route,
            Err(miss) => return self.fail(site, node, miss),
        };
        let snapshot = match self.search(route.start, &route, 0)? {
            Search::Found(source) => {
                self.copy_source(site, node, node, source)?;
                self.tree.notes_mut(node).is_unused_clone = true;
                return Ok(());
            }
            Search::Missing(miss) if self.schedule.is_some() => return self.fail(site, node, miss),
            Search::Blocked(Blocked { node: waiting, keys_used: Some(keys_used) }) => {
                Some((self.snapshot(waiting)?, keys_used))
            }
            Search::Missing(_) | Search::Blocked(_) => None,
        };
        self.tree.notes_mut(node).awaited_clone = Some(self.awaited_clones.len() as u32);
        self.tree.notes_mut(node).is_unused_clone = true;
        self.awaited_clones.push(AwaitedClone { site, route, snapshot });
        self.waiting_nodes.push(node);
        Ok(())
    }

    fn search(
        &mut self,
        start: NodeId,
        route: &Route<'a>,
        keys_used: usize,
    ) -> Result<Search<'a>, Limit> {
        let mut links = Links::default();
        let found = links.find(&self.tree, start, &route.keys[keys_used..]);
        self.tree.charge(links.followed().len())?;
        if links.overlong_chain.is_some() {
            return Err(Limit::LinkChain);
        }
        Ok(match found {
            Ok(Ok(node)) => {
                let chain = std::iter::successors(Some(node), |&node| links.next(&self.tree, node))
                    .collect();
                let mut followed_links: Vec<Site> = links
                    .followed()
                    .filter_map(|link| Some(self.tree[link].value?.site()))
                    .collect();
                followed_links.sort_by_key(|link| link.id());
                Search::Found(Source { chain, followed_links })
            }
            Ok(Err(miss)) => Search::Missing(miss),
            Err(blocked) => Search::Blocked(blocked),
        })
    }

    fn fail(&mut self, site: Site<'a>, node: NodeId, miss: Miss<'a>) -> Result<(), Limit> {
        self.tree.notes_mut(node).awaited_clone = None;
        self.tree[node].is_broken = true;
        if self.reported_clones.insert(site.id()) {
            self.facts.unresolved_clones.push((site, miss));
        }
        Ok(())
    }

    /// Fills the empty `copy` from the source, for the clone at `node`.
    fn copy_source(
        &mut self,
        site: Site<'a>,
        node: NodeId,
        copy: NodeId,
        source: Source<'a>,
    ) -> Result<(), Limit> {
        let mut fact = CloneFact {
            site,
            node,
            source: source.chain[0],
            copied_properties: false,
            followed_links: source.followed_links,
            escaping_links: Vec::new(),
            outside_links: Vec::new(),
        };
        self.copy_chain(copy, &source.chain, &mut fact)?;
        fact.copied_properties =
            self.tree.has_live_properties(copy) || self.tree.awaits_clone(copy);
        if self.reported_clones.insert(site.id()) {
            self.facts.clones.push(fact);
        }
        Ok(())
    }

    /// Makes every clone that had to wait, each after those that it depends on.
    pub(super) fn settle_clones(&mut self) -> Result<(), Limit> {
        let mut next = 0;
        while let Some(&node) = self.waiting_nodes.get(next) {
            self.settle(node)?;
            next += 1;
        }
        Ok(())
    }

    fn awaited(&self, node: NodeId) -> Option<&AwaitedClone<'a>> {
        self.awaited_clones.get(self.tree.notes(node).awaited_clone? as usize)
    }

    fn settle(&mut self, first: NodeId) -> Result<(), Limit> {
        // Each node, with the nodes that it still waits for.
        let mut stack: Vec<(NodeId, Vec<NodeId>)> = vec![(first, Vec::new())];
        let mut positions: FxHashMap<NodeId, usize> = FxHashMap::from_iter([(first, 0)]);
        while let Some((node, needs)) = stack.last_mut() {
            let node = *node;
            let Some(clone) = self.awaited(node) else {
                positions.remove(&node);
                stack.pop();
                continue;
            };
            match needs.pop() {
                Some(needed) => match positions.get(&needed) {
                    Some(&position) => {
                        self.fail_cycle(stack[position..].iter().map(|(node, _)| *node))
                    }
                    None => {
                        positions.insert(needed, stack.len());
                        stack.push((needed, Vec::new()));
                    }
                },
                None => {
                    let clone = clone.clone();
                    let result = self.try_settling(node, &clone);
                    *needs = self.blame(clone.site, result)?;
                }
            }
        }
        Ok(())
    }

    fn fail_cycle(&mut self, nodes: impl Iterator<Item = NodeId>) {
        let mut sites = Vec::new();
        for node in nodes {
            let site = self.awaited(node).map(|clone| clone.site);
            sites.extend(site.filter(|site| self.reported_clones.insert(site.id())));
            self.tree.notes_mut(node).awaited_clone = None;
            self.tree[node].is_broken = true;
        }
        if !sites.is_empty() {
            self.facts.clone_cycles.push(sites);
        }
    }

    /// Settles the node, or gives the waiting nodes that stand in its way.
    fn try_settling(
        &mut self,
        node: NodeId,
        clone: &AwaitedClone<'a>,
    ) -> Result<Vec<NodeId>, Limit> {
        let mut search = Search::Missing(Miss::Echo);
        if let Some((snapshot, keys_used)) = clone.snapshot {
            search = self.search(snapshot, &clone.route, keys_used)?;
        }
        if matches!(search, Search::Missing(_)) {
            search = self.search(clone.route.start, &clone.route, 0)?;
        }
        let source = match search {
            Search::Found(source) => source,
            Search::Blocked(blocked) => return Ok(vec![blocked.node]),
            Search::Missing(miss) => return self.fail(clone.site, node, miss).map(|()| Vec::new()),
        };
        let mut searched = 0;
        let below = source
            .chain
            .iter()
            .flat_map(|&node| self.tree.subtree(node))
            .inspect(|_| searched += 1);
        let waiting: Vec<NodeId> = below.filter(|&node| self.tree.awaits_clone(node)).collect();
        if !waiting.is_empty() {
            // A search that ends in a cycle copies nothing, so it is counted here.
            self.tree.charge(searched / 8)?;
            return Ok(waiting);
        }
        let copy = self.tree.allocate_like(self.tree[node].parent, node)?;
        self.copy_source(clone.site, node, copy, source)?;
        self.tree.notes_mut(node).awaited_clone = None;
        self.lay_under(node, copy);
        Ok(Vec::new())
    }
}
