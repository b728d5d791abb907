//! Keeps the loader from running a layer's statements out of order.
//!
//! The loader puts off some references of the lower layers, such as one into an array, until the last
//! statement that names the target. If that is in the new layer, the statements around it may run too
//! early, or never. Empty blocks steer it: they name a key and change no data.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::patch::{Effect, Patch};
use super::pins::{self, Followers};
use crate::convert::writer::References;
use crate::languages::motly::model::{Key, NodeId as LowerId, show_path};
use crate::languages::motly::syntax::Statement;

const HEADING: &str =
    "# No change, but without this the 0.9 loader runs the layers out of order.\n";

/// Each attempt evaluates the whole stack.
const MAX_ATTEMPTS: usize = 24;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hint<'p> {
    /// Naming a reference's own path first makes the layer wait for the reference.
    First(Vec<&'p str>),
    /// Naming the top-level key of its target last gives the reference something else to wait for.
    Last(&'p str),
}

pub type Hints<'p> = BTreeSet<Hint<'p>>;

/// Hints for each reference that the loader puts off, if the layer may write to either end of it.
pub fn candidates<'p>(patch: &Patch<'p>) -> Hints<'p> {
    let tree = &patch.lower.tree;
    let pins = pins::find(patch, &Followers::new(), References::Links);
    let pinned = FxHashSet::from_iter(pins.keys().map(|&node| tree.path(node)[0].name()));
    let is_written = |key: &str| {
        pinned.contains(key) || !matches!(patch.effect_at(&[Key::Name(key)]), Effect::Untouched)
    };
    let mut search = Search::default();
    for document in &patch.lower.documents {
        search.block(&document.statements, 0);
    }
    let mut hints = Hints::new();
    for Postponed { path, target_key } in search.found {
        if is_written(path[0]) || is_written(target_key) {
            let live = |node, name| tree.property(node, name).filter(|&it| !tree[it].is_deleted);
            if path.iter().copied().try_fold(LowerId::ROOT, live).is_some() {
                hints.insert(Hint::First(path));
            }
            hints.insert(Hint::Last(target_key));
        }
    }
    hints
}

struct Postponed<'p> {
    path: Vec<&'p str>,
    /// The top-level key of the target.
    target_key: &'p str,
}

/// Finds the references whose targets no earlier statement names.
#[derive(Default)]
struct Search<'p> {
    /// A number for each path so far, by that of its parent and its last key. The root's is 0.
    named: FxHashMap<(usize, &'p str), usize>,
    path: Vec<&'p str>,
    found: Vec<Postponed<'p>>,
}

impl<'p> Search<'p> {
    fn block(&mut self, statements: &'p [Statement<'p>], holder: usize) {
        for statement in statements {
            let outer = self.path.len();
            self.path.extend(statement.path.iter().map(|name| name.text()));
            self.note_reference(statement);
            let mut number = holder;
            for &key in &self.path[outer..] {
                let next = self.named.len() + 1;
                number = *self.named.entry((number, key)).or_insert(next);
            }
            self.block(statement.properties(), number);
            self.path.truncate(outer);
        }
    }

    fn note_reference(&mut self, statement: &'p Statement<'p>) {
        let Some(reference) = statement.reference() else { return };
        let kept = match reference.ups {
            0 => 0,
            ups => self.path.len().saturating_sub(ups + 1),
        };
        let mut target = Vec::from_iter(self.path[..kept].iter().map(|&name| Key::Name(name)));
        target.extend(reference.segments.iter().map(Key::of));
        let number = target.iter().try_fold(0, |parent, key| match key {
            Key::Name(name) => self.named.get(&(parent, name)).copied(),
            Key::Index(_) => None,
        });
        if number.is_none() {
            self.found.push(Postponed { path: self.path.clone(), target_key: target[0].name() });
        }
    }
}

/// The result of an attempt that succeeds with few of the hints, unless it fails with all of them.
pub fn with_few<T>(mut hints: Hints, attempt: impl Fn(&Hints) -> Option<T>) -> Option<T> {
    let mut best = attempt(&hints)?;
    let (mut attempts, mut group_size) = (1, hints.len());
    while group_size > 1 {
        group_size = group_size.div_ceil(2);
        for group in Vec::from_iter(hints.clone()).chunks(group_size) {
            if attempts == MAX_ATTEMPTS {
                return Some(best);
            }
            attempts += 1;
            let others = &hints - &Hints::from_iter(group.iter().cloned());
            if let Some(result) = attempt(&others) {
                (best, hints) = (result, others);
            }
        }
    }
    Some(best)
}

pub fn opening_statements(hints: &Hints) -> String {
    let paths = hints.iter().filter_map(|hint| match hint {
        Hint::First(path) => Some(&path[..]),
        Hint::Last(_) => None,
    });
    empty_blocks(paths)
}

/// An empty block would bring back a deleted key, so its deletion is moved to the end instead.
pub fn closing_statements(patch: &Patch, hints: &Hints) -> String {
    let remains = |key: &str| match patch.effect_at(&[Key::Name(key)]) {
        Effect::Replaced(node, _) => !patch.is_null(node),
        _ => patch.lower.child(LowerId::ROOT, Key::Name(key)).is_some(),
    };
    let paths = hints.iter().filter_map(|hint| match hint {
        Hint::Last(key) if remains(key) => Some(std::slice::from_ref(key)),
        _ => None,
    });
    empty_blocks(paths)
}

fn empty_blocks<'p>(paths: impl Iterator<Item = &'p [&'p str]>) -> String {
    let mut blocks = String::new();
    for path in paths {
        let keys = Vec::from_iter(path.iter().map(|&name| Key::Name(name)));
        blocks.extend([&show_path(&keys), " {}\n"]);
    }
    if blocks.is_empty() { blocks } else { format!("\n{HEADING}{blocks}\n") }
}
