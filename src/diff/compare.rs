//! Finds the places at which two trees differ.

use rustc_hash::FxHashSet;

use super::align::{Mark, Match, align};
use super::difference::{Difference, Kind};
use super::node::{Node, Value};
use crate::languages::motly::model::{Key, show_path};

/// The keys that name an element. An `id` is the more likely to outlast an edit.
const NAMING_KEYS: [&str; 2] = ["id", "name"];

/// A difference, and the paths at which each side can explain it.
pub struct Found<'v> {
    pub difference: Difference,
    /// The side that lacks an element has the path of the array.
    pub old_path: Vec<Key<'v>>,
    pub new_path: Vec<Key<'v>>,
}

/// Only those at or below the path `only`, which may be empty.
pub fn differences<'v>(old: Node<'v>, new: Node<'v>, only: &[Key<'v>]) -> Vec<Found<'v>> {
    let mut walk = Walk { only, steps: Vec::new(), found: Vec::new() };
    walk.visit(Some(old), Some(new));
    walk.found
}

#[derive(Clone, Copy)]
struct Step<'v> {
    /// `None` for an element that the side lacks.
    old: Option<Key<'v>>,
    new: Option<Key<'v>>,
    name: Option<Naming<'v>>,
}

/// A naming key, and what the element has there.
type Naming<'v> = (&'static str, Node<'v>);

struct Walk<'o, 'v> {
    only: &'o [Key<'v>],
    steps: Vec<Step<'v>>,
    found: Vec<Found<'v>>,
}

impl<'v> Walk<'_, 'v> {
    fn visit(&mut self, old: Option<Node<'v>>, new: Option<Node<'v>>) {
        if let Some(&key) = self.only.get(self.steps.len()) {
            return self.narrow(key, old, new);
        }
        match (old, new) {
            (Some(old), Some(new)) => self.nodes(old, new),
            (None, Some(_)) => self.note(Kind::Added, old, new, false),
            (Some(_), None) => self.note(Kind::Removed, old, new, false),
            (None, None) => {}
        }
    }

    fn narrow(&mut self, key: Key<'v>, old: Option<Node<'v>>, new: Option<Node<'v>>) {
        match (key, old, new) {
            (Key::Index(_), Some(old), Some(new)) => self.elements(old, new),
            _ => {
                self.enter(key, old.and_then(|it| it.child(key)), new.and_then(|it| it.child(key)))
            }
        }
    }

    fn enter(&mut self, key: Key<'v>, old: Option<Node<'v>>, new: Option<Node<'v>>) {
        if old.zip(new).is_some_and(|(old, new)| old.is_written_like(new)) {
            return;
        }
        self.steps.push(Step { old: Some(key), new: Some(key), name: None });
        self.visit(old, new);
        self.steps.pop();
    }

    fn nodes(&mut self, old: Node<'v>, new: Node<'v>) {
        let (old_properties, new_properties) = (old.properties(), new.properties());
        let kind = match (old.value(), new.value()) {
            (Some(Value::Array(_)), Some(Value::Array(_))) => {
                self.elements(old, new);
                None
            }
            (before, after) if before == after => None,
            (None, _) => Some(Kind::Added),
            (_, None) => Some(Kind::Removed),
            _ => Some(Kind::Changed),
        };
        if let Some(kind) = kind {
            let has_both = |node: Node, properties: &[_]| {
                node.value().is_some() && !<[(&str, Node)]>::is_empty(properties)
            };
            if !has_both(old, &old_properties) && !has_both(new, &new_properties) {
                return self.note(Kind::Changed, Some(old), Some(new), false);
            }
            self.note(kind, Some(old), Some(new), true);
        }

        // Most maps keep their keys in order, and then no key has to be looked up.
        let pairs = old_properties.iter().zip(&new_properties);
        let in_step = pairs.clone().take_while(|(old, new)| old.0 == new.0).count();
        for (&(name, before), &(_, after)) in pairs.take(in_step) {
            self.enter(Key::Name(name), Some(before), Some(after));
        }
        for &(name, before) in &old_properties[in_step..] {
            if new.child(Key::Name(name)).is_none() {
                self.enter(Key::Name(name), Some(before), None);
            }
        }
        for &(name, after) in &new_properties[in_step..] {
            self.enter(Key::Name(name), old.child(Key::Name(name)), Some(after));
        }
    }

    fn elements(&mut self, old: Node<'v>, new: Node<'v>) {
        let wanted = self.only.get(self.steps.len()).copied();
        for pair in &pair_elements(old, new, wanted) {
            self.steps.push(pair.step);
            if pair.has_moved {
                self.note_move(pair.old, pair.new);
            }
            self.visit(pair.old, pair.new);
            self.steps.pop();
        }
    }

    /// A move is an edit to the array, so the array explains it.
    fn note_move(&mut self, old: Option<Node<'v>>, new: Option<Node<'v>>) {
        self.note(Kind::Moved, old, new, false);
        if let Some(found) = self.found.last_mut() {
            found.old_path.pop();
            found.new_path.pop();
        }
    }

    fn note(
        &mut self,
        kind: Kind,
        old: Option<Node<'v>>,
        new: Option<Node<'v>>,
        is_own_value: bool,
    ) {
        let old_path = Vec::from_iter(self.steps.iter().map_while(|step| step.old));
        let new_path = Vec::from_iter(self.steps.iter().map_while(|step| step.new));
        let has_shifted = old.is_some() && new.is_some() && old_path != new_path;
        let datum = |node: Node| if is_own_value { node.value_datum() } else { Some(node.datum()) };
        let name = self.steps.iter().rev().find_map(|step| step.name);
        let difference = Difference {
            kind,
            path: show_path(if new.is_some() { &new_path } else { &old_path }),
            old_path: has_shifted.then(|| show_path(&old_path)),
            is_own_value,
            old: old.and_then(datum),
            new: new.and_then(datum),
            element: name.map(|(key, node)| (key, node.datum())),
        };
        self.found.push(Found { difference, old_path, new_path });
    }
}

/// Elements that stand for one another.
struct Pair<'v> {
    step: Step<'v>,
    old: Option<Node<'v>>,
    new: Option<Node<'v>>,
    has_moved: bool,
}

/// Kept out of the recursion, whose frames must fit the small stack of a JavaScript engine.
#[inline(never)]
fn pair_elements<'v>(old: Node<'v>, new: Node<'v>, wanted: Option<Key<'v>>) -> Vec<Pair<'v>> {
    let shared_names = FxHashSet::from_iter([old, new].into_iter().flat_map(shared_names_in));
    let (old, new) = (Elements::of(old, &shared_names), Elements::of(new, &shared_names));
    let mut pairs = Vec::new();
    for matched in align(&old.marks, &new.marks) {
        let (from, to) = match matched {
            Match::Removed(from) => (Some(from), None),
            Match::Added(to) => (None, Some(to)),
            Match::Kept(from, to) | Match::Moved(from, to) => (Some(from), Some(to)),
        };
        let key = |index: usize| Key::Index(index as u64);
        if wanted.is_some() && wanted != to.or(from).map(key) {
            continue;
        }
        let name = from.zip(to).and_then(|(_, to)| new.names[to]);
        pairs.push(Pair {
            step: Step { old: from.map(key), new: to.map(key), name },
            old: from.map(|at| old.nodes[at]),
            new: to.map(|at| new.nodes[at]),
            has_moved: matches!(matched, Match::Moved(..)),
        });
    }
    pairs
}

struct Elements<'v> {
    nodes: Vec<Node<'v>>,
    names: Vec<Option<Naming<'v>>>,
    marks: Vec<Mark>,
}

impl<'v> Elements<'v> {
    fn of(array: Node<'v>, shared_names: &FxHashSet<u128>) -> Self {
        let nodes = Vec::from_iter(array.elements());
        let (mut names, mut marks) = (Vec::new(), Vec::new());
        for &node in &nodes {
            let naming = naming_of(node).filter(|(_, name)| !shared_names.contains(&name.digest()));
            marks.push(match naming {
                Some((_, name)) => Mark::Name(name.digest()),
                None => Mark::Content(node.digest()),
            });
            names.push(naming);
        }
        Self { nodes, names, marks }
    }
}

/// A name that two elements share tells neither from the other.
fn shared_names_in(array: Node) -> Vec<u128> {
    let names = array.elements().filter_map(naming_of).map(|(_, name)| name.digest());
    let mut seen = FxHashSet::default();
    names.filter(|&name| !seen.insert(name)).collect()
}

fn naming_of(element: Node<'_>) -> Option<Naming<'_>> {
    NAMING_KEYS.into_iter().find_map(|key| {
        let name = element.child(Key::Name(key))?;
        matches!(name.value(), Some(Value::Scalar(_))).then_some((key, name))
    })
}
