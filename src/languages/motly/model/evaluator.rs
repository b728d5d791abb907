//! Runs statements against the tree.

use rustc_hash::FxHashSet;

use super::facts::{Action, Duplicate, Event, Facts, Hazard, Override, Wipe};
use super::links::Route;
use super::node::{Key, NodeId, Overrides, Site, Slot};
use super::{Links, Model, Tree};
use crate::languages::motly::syntax::{Document, Kind, Name, Statement, Value, ValueKind};
use crate::limits::Limit;
use crate::text::Span;

/// One statement without its block, and the names of the blocks around it.
pub type Step<'a> = (Vec<&'a Name<'a>>, Site<'a>);

/// The statements of an array element, or those of each layer, with their file.
pub type Scope<'s, 'a> = &'s [(u16, &'a [Statement<'a>])];

/// Gives the steps of a scope in the order to run them.
pub type Schedule = for<'a> fn(Scope<'_, 'a>) -> Vec<Step<'a>>;

#[derive(Clone)]
pub struct AwaitedClone<'a> {
    pub(super) site: Site<'a>,
    pub(super) route: Route<'a>,
    /// If the route ran into a node that was itself waiting: a copy of that node as it was then,
    /// and how many keys led to it.
    pub(super) snapshot: Option<(NodeId, usize)>,
}

#[derive(Default)]
pub struct Evaluator<'a> {
    pub(super) tree: Tree<'a>,
    pub(super) facts: Facts<'a>,
    pub(super) awaited_clones: Vec<AwaitedClone<'a>>,
    /// Every node that has been given an awaited clone.
    pub(super) waiting_nodes: Vec<NodeId>,
    /// The clone statements that have an outcome, which copies of them must not report again.
    pub(super) reported_clones: FxHashSet<(u16, usize)>,
    /// When set, statements run in this order, and a clone cannot wait for its source.
    pub(super) schedule: Option<Schedule>,
    pub(super) keeps_history: bool,
    has_met_link: bool,
}

impl<'a> Evaluator<'a> {
    pub(super) fn recording() -> Self {
        Self { keeps_history: true, ..Self::default() }
    }

    pub fn scheduled(schedule: Schedule) -> Self {
        Self { schedule: Some(schedule), ..Self::default() }
    }

    pub fn run(mut self, documents: impl IntoIterator<Item = &'a Document<'a>>) -> Model<'a> {
        let documents = Vec::from_iter(documents);
        self.tree.expect_text_of(documents.iter().map(|document| document.text.len()).sum());
        let layers = Vec::from_iter((0..=u16::MAX).zip(documents.iter().map(|it| &*it.statements)));
        let is_complete = self.scope(&layers, NodeId::ROOT).is_ok() && self.settle_clones().is_ok();
        let mut links = Links::default();
        let mut link_nodes = Vec::new();
        if is_complete && self.has_met_link {
            link_nodes.extend(
                self.tree.subtree(NodeId::ROOT).filter(|&node| self.tree[node].link().is_some()),
            );
            for &node in &link_nodes {
                // No clone is waiting any more, so nothing can block this.
                let _ = links.resolve(&self.tree, node);
            }
            self.facts.limit = links.overlong_chain.map(|site| (Limit::LinkChain, site));
        }
        let variables = super::Variables::new();
        let mut model =
            Model { documents, tree: self.tree, link_nodes, links, facts: self.facts, variables };
        let hazards: Vec<_> = model
            .link_nodes
            .iter()
            .filter_map(|&link| {
                let target = model.links.next(&model.tree, link)?;
                hiding_deletion(&model.tree, link, |key| model.child(target, key).is_some())
            })
            .collect();
        model.facts.hazards.extend(hazards);
        model
    }

    /// Notes the innermost statement at which a limit was met.
    pub(super) fn blame<T>(
        &mut self,
        site: Site<'a>,
        result: Result<T, Limit>,
    ) -> Result<T, Limit> {
        if let Err(limit) = result {
            self.facts.limit.get_or_insert((limit, site));
        }
        result
    }

    fn scope(&mut self, scope: Scope<'_, 'a>, root: NodeId) -> Result<(), Limit> {
        let Some(schedule) = self.schedule else {
            return scope.iter().enumerate().try_for_each(|(index, &(file, statements))| {
                if index > 0 {
                    self.tree.forget_unused();
                }
                self.block(statements, file, root)
            });
        };
        for (blocks, site) in schedule(scope) {
            let holder =
                blocks.into_iter().try_fold(root, |node, name| self.enter(site, node, name));
            let result = holder.and_then(|holder| self.head(site, holder));
            self.blame(site, result)?;
        }
        Ok(())
    }

    fn block(
        &mut self,
        statements: &'a [Statement<'a>],
        file: u16,
        holder: NodeId,
    ) -> Result<(), Limit> {
        for statement in statements {
            let site = Site { statement, file };
            let result = self.head(site, holder);
            let node = self.blame(site, result)?;
            self.block(statement.properties(), file, node)?;
        }
        Ok(())
    }

    /// Runs a statement up to its block, and gives the node that the block writes to.
    fn head(&mut self, site: Site<'a>, mut holder: NodeId) -> Result<NodeId, Limit> {
        let statement = site.statement;
        let Some((name, leading)) = statement.path.split_last() else {
            self.clear(site, holder);
            return Ok(holder);
        };
        for name in leading {
            holder = self.enter(site, holder, name)?;
            self.record(site, holder, Action::PassedThrough);
        }
        let node = match statement.kind {
            Kind::Delete => self.delete(site, holder, name)?,
            Kind::Redefine => self.redefine(site, holder, name)?,
            _ => self.enter(site, holder, name)?,
        };
        self.record(site, node, Action::Targeted);
        match (statement.kind, statement.value()) {
            (_, Some(value)) if !statement.is_clone() => self.assign(site, node, value)?,
            (Kind::Replace, _) => self.replace_properties(site, node),
            (Kind::Flag, _) if statement.run_on.is_none() => {
                let first = self.tree.notes_mut(node).flagged_by.replace(statement);
                self.note_duplicate(node, first, site);
            }
            _ => {}
        }
        Ok(node)
    }

    pub(super) fn record(&mut self, site: Site<'a>, node: NodeId, action: Action<'a>) {
        if self.keeps_history {
            self.facts.history.push(Event { site, node, action });
        }
    }

    /// The property that a write is about to touch, if the holder has it.
    fn existing(&mut self, site: Site<'a>, holder: NodeId, name: &Name) -> Option<NodeId> {
        if let Some(link) = self.link_site(holder) {
            self.facts.hazards.push((site, Hazard::WriteThroughLink(link)));
        }
        self.tree.property(holder, name.text())
    }

    /// The statement that made the node a link, if it still is one to the loader.
    fn link_site(&self, node: NodeId) -> Option<Site<'a>> {
        let link = self.tree[node].value.filter(|slot| slot.reference().is_some())?;
        (!self.tree.notes(node).has_replaced_link).then(|| link.site())
    }

    fn create(
        &mut self,
        site: Site<'a>,
        holder: NodeId,
        name: &'a Name<'a>,
    ) -> Result<NodeId, Limit> {
        let node = self.tree.allocate(holder, Key::Name(name.text()), (site.file, name.span))?;
        self.tree.append(node);
        self.note_addition(site, node);
        Ok(node)
    }

    /// The holder's property, created or brought back if need be.
    fn enter(
        &mut self,
        site: Site<'a>,
        holder: NodeId,
        name: &'a Name<'a>,
    ) -> Result<NodeId, Limit> {
        let Some(node) = self.existing(site, holder, name) else {
            return self.create(site, holder, name);
        };
        if self.tree[node].is_deleted {
            let becomes_link = site.statement.reference().is_some()
                && site.statement.path.last().is_some_and(|last| last.span == name.span);
            if !becomes_link {
                self.facts.hazards.push((
                    site,
                    Hazard::WriteAfterDelete(self.tree[node].origin_file, self.tree[node].origin),
                ));
            }
            self.tree.reset(node, (site.file, name.span));
        }
        Ok(node)
    }

    fn delete(
        &mut self,
        site: Site<'a>,
        holder: NodeId,
        name: &'a Name<'a>,
    ) -> Result<NodeId, Limit> {
        let existing = self.existing(site, holder, name);
        let may_be_supplied = || {
            let tree = &self.tree;
            tree.lineage(holder).any(|node| {
                tree.awaits_clone(node) || tree[node].is_broken || tree[node].link().is_some()
            })
        };
        if existing.map_or_else(|| !may_be_supplied(), |node| self.tree[node].is_deleted) {
            self.facts.missed_deletions.push((site, holder));
        }
        let node = match existing {
            Some(node) => node,
            None => self.create(site, holder, name)?,
        };
        self.tree.reset(node, (site.file, site.statement.span));
        self.tree[node].is_deleted = true;
        Ok(node)
    }

    /// Puts a new node in the old one's place. A clone may still have to read the old one.
    fn redefine(
        &mut self,
        site: Site<'a>,
        holder: NodeId,
        name: &'a Name<'a>,
    ) -> Result<NodeId, Limit> {
        let old = self.existing(site, holder, name);
        let node = self.tree.allocate(holder, Key::Name(name.text()), (site.file, name.span))?;
        if site.statement.is_clone() {
            self.clone_into(site, node)?;
        }
        self.tree[node].overrides |= Overrides::ANCESTORS;
        if let Some(old) = old {
            self.note_overwritten_value(site, old);
            self.note_discards(site, old);
            // Any other `:=` is written for the very purpose of replacing.
            if site.statement.is_clone() {
                self.note_wipe(site, old, node);
            }
        } else if !site.statement.is_clone() {
            self.note_addition(site, node);
        }
        self.tree.attach(node);
        Ok(node)
    }

    fn assign(&mut self, site: Site<'a>, node: NodeId, value: Value<'a>) -> Result<(), Limit> {
        self.note_overwritten_value(site, node);
        if let Some(property) =
            value.reference().and_then(|_| self.tree.live_properties(node).next())
        {
            self.facts.hazards.push((site, Hazard::LinkOverProperty(property)));
        }
        self.tree[node].overrides |= Overrides::VALUE;
        let old_value = self.tree[node].value.take();
        if let Some(notes) = self.tree.existing_notes(node) {
            notes.has_replaced_link = false;
        }
        if matches!(value.kind, ValueKind::None) {
            if site.file > 0 && old_value.is_none() && self.tree.has_live_properties(node) {
                self.facts.idle_nones.push((site, node));
            }
            return Ok(());
        }
        self.has_met_link |= value.reference().is_some();
        let mut slot = Slot::new(site);
        slot.first_element = self.tree.next_id();
        let elements = value.elements().unwrap_or_default();
        for (index, element) in (0..).zip(elements) {
            let child = self.tree.allocate(node, Key::Index(index), (site.file, element.span))?;
            self.tree[child].overrides |= Overrides::ANCESTORS;
        }
        self.tree[node].value = Some(slot);
        if let Some(lower) = old_value.filter(|old| old.site().file < site.file) {
            self.facts.overrides.push(Override { node, lower, own: slot });
        }
        for (child, statement) in slot.elements().zip(elements) {
            let site = Site { statement, file: site.file };
            self.record(site, child, Action::Targeted);
            if let Some(value) = statement.value() {
                self.assign(site, child, value)?;
            }
            self.scope(&[(site.file, statement.properties())], child)?;
        }
        Ok(())
    }

    fn replace_properties(&mut self, site: Site<'a>, node: NodeId) {
        if let Some(link) = self.link_site(node) {
            self.facts.hazards.push((site, Hazard::ReplaceOnLink(link)));
            self.tree.notes_mut(node).has_replaced_link = true;
        }
        match self.tree.notes(node).replaced_by {
            Some(first) => self.note_duplicate(node, Some(first), site),
            None => self.note_discards(site, node),
        }
        self.note_wipe(site, node, node);
        self.drop_properties(node);
        self.tree.notes_mut(node).replaced_by = Some(site.statement);
    }

    fn clear(&mut self, site: Site<'a>, node: NodeId) {
        if let Some(slot) = self.tree[node].value {
            self.facts.hazards.push((site, Hazard::ClearWithValue(slot.site())));
        }
        self.record(site, node, Action::Targeted);
        self.drop_properties(node);
    }

    fn drop_properties(&mut self, node: NodeId) {
        self.tree.drop_properties(node);
        self.tree[node].overrides |= Overrides::PROPERTIES;
        if let Some(notes) = self.tree.existing_notes(node) {
            (notes.replaced_by, notes.is_unused_clone) = (None, false);
        }
    }

    fn note_duplicate(&mut self, node: NodeId, first: Option<&'a Statement<'a>>, second: Site<'a>) {
        self.facts.duplicates.extend(first.map(|first| Duplicate { node, first, second }));
    }

    fn note_addition(&mut self, site: Site<'a>, node: NodeId) {
        self.facts.additions.extend((site.file > 0).then_some(node));
    }

    /// The `old` node's properties are about to go, and `node` takes its place.
    fn note_wipe(&mut self, site: Site<'a>, old: NodeId, node: NodeId) {
        // What a clone in this layer brought is discarded, which is another fact.
        if site.file > 0 && !self.tree.notes(old).is_unused_clone {
            let is_lower = |&child: &NodeId| self.tree[child].origin_file < site.file;
            let dropped: Vec<NodeId> = self.tree.live_properties(old).filter(is_lower).collect();
            self.facts.wipes.extend((!dropped.is_empty()).then_some(Wipe { site, node, dropped }));
        }
    }

    fn note_overwritten_value(&mut self, site: Site<'a>, node: NodeId) {
        let clears = site.statement.value().is_some_and(|it| matches!(it.kind, ValueKind::None));
        let first = self.tree[node].value.filter(|slot| slot.is_unused && !clears);
        self.note_duplicate(node, first.map(|slot| slot.site().statement), site);
    }

    /// The subtree is dropped right after this, so each node is searched at most once.
    fn note_discards(&mut self, site: Site<'a>, node: NodeId) {
        let unused_name = |below: NodeId| -> Option<Span> {
            let (notes, below) = (self.tree.notes(below), &self.tree[below]);
            let written =
                below.value.filter(|slot| slot.is_unused).map(|slot| slot.site().statement);
            let statement = written.or(notes.flagged_by).or(notes.replaced_by);
            statement.map(Statement::name_span).or(notes.is_unused_clone.then_some(below.origin))
        };
        let wipes_clone = self.tree.notes(node).is_unused_clone
            && (site.statement.kind == Kind::Redefine || self.tree.has_live_properties(node));
        let mut below = self.tree.live_properties(node).flat_map(|child| self.tree.subtree(child));
        let lost =
            wipes_clone.then_some(self.tree[node].origin).or_else(|| below.find_map(unused_name));
        self.facts.discards.extend(lost.map(|lost| (site, node, lost)));
    }
}

/// The hazard of a deletion, made before `link` became one, of a key that its target has.
pub(super) fn hiding_deletion<'a>(
    tree: &Tree<'a>,
    link: NodeId,
    target_has: impl Fn(Key) -> bool,
) -> Option<(Site<'a>, Hazard<'a>)> {
    let site = tree[link].value?.site();
    let marker = tree.properties(link).iter().map(|&child| &tree[child]).find(|child| {
        child.is_deleted
            && (child.is_copy || (child.origin_file, child.origin.start()) < site.id())
            && target_has(child.key)
    })?;
    Some((site, Hazard::LinkOverDeletion(marker.origin_file, marker.origin)))
}
