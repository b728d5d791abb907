//! Predicts the order in which the loader runs the statements of an array element, or of a
//! session, whose layers it joins into one list.
//!
//! What it does, as `checks/loader.rs` confirms against the real one:
//! - A reference is postponed unless an earlier statement names its target or a key below it.
//! - The statements are cut into batches: around each postponed reference, and before the last
//!   statement that touches its target.
//! - A postponed reference waits for that batch, and a later batch that writes to the reference's
//!   node waits for the reference.
//! - Batches run first come, first served, as they become free. Those in a circle never run.
//! - It plans with each path as one string, with NUL between the keys. So it cannot tell the root
//!   from the empty key, an index from a key such as `[0]`, or a NUL in a key from a dot.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use crate::languages::motly::model::{Key, Scope, Site, Step};
use crate::languages::motly::syntax::{Document, Kind, Name, Statement};

/// One distinct path.
#[derive(Default)]
struct PathInfo {
    parent: usize,
    /// The first and last writes at or below the path, and the last one exactly at it.
    first_below: Option<usize>,
    last_below: Option<usize>,
    last_here: Option<usize>,
}

struct Write<'a> {
    path: usize,
    /// `None` for the emptying that follows a clone with a block.
    step: Option<Step<'a>>,
}

struct Plan<'a> {
    /// Index 0 is the parent of the top-level keys. No write has it as its path.
    paths: Vec<PathInfo>,
    children: FxHashMap<(usize, Cow<'a, str>), usize>,
    writes: Vec<Write<'a>>,
}

/// A write that is put off, and the last write that touches its target.
struct Postponed {
    index: usize,
    awaits: Option<usize>,
}

pub fn steps_in_order<'a>(scope: Scope<'_, 'a>) -> Vec<Step<'a>> {
    let mut plan = Plan::new(scope);
    let order = plan.order();
    order.into_iter().filter_map(|index| plan.writes[index].step.take()).collect()
}

/// Every link and clone that the loader puts off, in the order of the text.
pub fn postponed_references<'a>(documents: &[&'a Document<'a>]) -> Vec<Site<'a>> {
    let layers = (0..=u16::MAX).zip(documents);
    let elements = layers.clone().flat_map(|(file, document)| {
        let elements = document.all_statements().filter(|it| it.kind == Kind::Element);
        elements.map(move |element| vec![(file, element.properties())])
    });
    let session = layers.map(|(file, document)| (file, &*document.statements)).collect();
    let mut references = Vec::new();
    for scope in elements.chain([session]) {
        let plan = Plan::new(&scope);
        let site = |reference: &Postponed| Some(plan.writes[reference.index].step.as_ref()?.1);
        references.extend(plan.postponed().iter().filter_map(site));
    }
    references.sort_by_key(|site| site.id());
    references
}

/// The path of the step's reference, if it has one, as the loader plans with it.
fn target_parts<'a>((blocks, Site { statement, .. }): &Step<'a>) -> Option<Vec<Cow<'a, str>>> {
    let reference = statement.reference()?;
    let depth = blocks.len() + statement.path.len();
    let kept = if reference.ups == 0 { 0 } else { depth.saturating_sub(reference.ups + 1) };
    let start = blocks.iter().copied().chain(statement.path.iter()).take(kept);
    let mut parts = Vec::new();
    for key in
        start.map(|name| Key::Name(name.text())).chain(reference.segments.iter().map(Key::of))
    {
        match key {
            Key::Name(name) => parts.extend(name.split('\0').map(Cow::from)),
            Key::Index(index) => parts.push(format!("[{index}]").into()),
        }
    }
    Some(if parts.is_empty() { vec!["".into()] } else { parts })
}

impl<'a> Plan<'a> {
    fn new(scope: Scope<'_, 'a>) -> Self {
        let mut plan = Self {
            paths: vec![PathInfo::default()],
            children: FxHashMap::default(),
            writes: Vec::new(),
        };
        for &(file, statements) in scope {
            plan.add_block(statements, file, 0, &mut Vec::new());
        }
        plan
    }

    fn add_block(
        &mut self,
        statements: &'a [Statement<'a>],
        file: u16,
        holder: usize,
        blocks: &mut Vec<&'a Name<'a>>,
    ) {
        for statement in statements {
            let parts = statement.path.iter().flat_map(|name| name.text().split('\0'));
            let path = match parts.fold(holder, |parent, part| self.child(parent, part)) {
                0 => self.child(0, ""),
                path => path,
            };
            self.add_write(Write { path, step: Some((blocks.clone(), Site { statement, file })) });
            if statement.is_clone() && statement.block().is_some() {
                self.add_write(Write { path, step: None });
            }
            blocks.extend(statement.path.iter());
            self.add_block(statement.properties(), file, path, blocks);
            blocks.truncate(blocks.len() - statement.path.len());
        }
    }

    fn child(&mut self, parent: usize, part: &'a str) -> usize {
        *self.children.entry((parent, part.into())).or_insert_with(|| {
            self.paths.push(PathInfo { parent, ..PathInfo::default() });
            self.paths.len() - 1
        })
    }

    fn add_write(&mut self, write: Write<'a>) {
        let index = self.writes.len();
        self.paths[write.path].last_here = Some(index);
        let mut path = write.path;
        while path != 0 {
            let info = &mut self.paths[path];
            info.first_below.get_or_insert(index);
            info.last_below = Some(index);
            path = info.parent;
        }
        self.writes.push(write);
    }

    /// The path and its ancestors, without the root.
    fn lineage(&self, path: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(path), |&path| Some(self.paths[path].parent))
            .take_while(|&path| path != 0)
    }

    fn postponed(&self) -> Vec<Postponed> {
        let references = self.writes.iter().enumerate().filter_map(|(index, write)| {
            let mut known = 0;
            let is_written_somewhere =
                target_parts(write.step.as_ref()?)?.into_iter().all(|part| {
                    self.children.get(&(known, part)).map(|&child| known = child).is_some()
                });
            let target = is_written_somewhere.then(|| &self.paths[known]);
            if target.and_then(|target| target.first_below).is_some_and(|first| first < index) {
                return None;
            }
            let on_the_way =
                self.lineage(known).filter_map(|path| self.paths[path].last_here).max();
            Some(Postponed {
                index,
                awaits: on_the_way.max(target.and_then(|target| target.last_below)),
            })
        });
        references.collect()
    }

    /// The indexes of the writes that run, in their order.
    fn order(&self) -> Vec<usize> {
        let postponed = self.postponed();
        let mut cuts = BTreeSet::from([0, self.writes.len()]);
        for reference in &postponed {
            cuts.extend([reference.index, reference.index + 1]);
            cuts.extend(reference.awaits.filter(|&write| write > reference.index));
        }
        let cuts: Vec<usize> = cuts.into_iter().collect();
        let batch_of = |write: usize| cuts.partition_point(|&cut| cut <= write) - 1;

        // Each pair is a batch, and one that waits for it.
        let mut waits: BTreeSet<(usize, usize)> = BTreeSet::new();
        waits.extend(postponed.iter().filter_map(|reference| {
            Some((batch_of(reference.awaits?), batch_of(reference.index)))
        }));
        // References at one path wait for each other in turn, so the latest stands for them all.
        let mut latest_reference: FxHashMap<usize, usize> = FxHashMap::default();
        let mut references = postponed.iter().peekable();
        for (index, write) in self.writes.iter().enumerate() {
            waits.extend(
                self.lineage(write.path)
                    .filter_map(|path| Some((*latest_reference.get(&path)?, batch_of(index)))),
            );
            if references.next_if(|reference| reference.index == index).is_some() {
                latest_reference.insert(write.path, batch_of(index));
            }
        }
        waits.retain(|(batch, waiter)| batch != waiter);

        let mut obstacles = vec![0_usize; cuts.len() - 1];
        for &(_, waiter) in &waits {
            obstacles[waiter] += 1;
        }
        let mut free: VecDeque<usize> =
            (0..obstacles.len()).filter(|&batch| obstacles[batch] == 0).collect();
        let mut order = Vec::with_capacity(self.writes.len());
        while let Some(batch) = free.pop_front() {
            order.extend(cuts[batch]..cuts[batch + 1]);
            for &(_, waiter) in waits.range((batch, 0)..(batch + 1, 0)) {
                obstacles[waiter] -= 1;
                if obstacles[waiter] == 0 {
                    free.push_back(waiter);
                }
            }
        }
        order
    }
}
