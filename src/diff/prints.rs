//! Tells whether a statement also stands in another version of its file, however that is laid out.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::node::motly_value;
use crate::languages::motly::model::Key;
use crate::languages::motly::syntax::{Document, Kind, Statement};

/// Stands for the names on a path. Indexes do not count, since an insertion shifts them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct PathPrint(u64);

impl PathPrint {
    pub fn then(self, key: Key) -> Self {
        match key {
            Key::Name(name) => Self(print_of((self.0, name))),
            Key::Index(_) => self,
        }
    }
}

/// For each statement of a document, a number that stands for its path, its kind and its value.
#[derive(Default)]
pub struct Prints<'d> {
    by_start: FxHashMap<usize, u64>,
    all: FxHashSet<u64>,
    /// The statements that drop what a path had.
    resets: FxHashMap<PathPrint, Vec<&'d Statement<'d>>>,
}

impl<'d> Prints<'d> {
    pub fn of(document: &'d Document<'d>) -> Self {
        let mut prints = Self::default();
        prints.add_list(&document.statements, PathPrint::default());
        prints
    }

    /// Whether `other` has a statement like this one of ours.
    pub fn shares(&self, statement: &Statement, other: &Prints) -> bool {
        self.by_start.get(&statement.span.start()).is_some_and(|print| other.all.contains(print))
    }

    pub fn resets_of(&self, path: PathPrint) -> &[&'d Statement<'d>] {
        self.resets.get(&path).map_or(&[], Vec::as_slice)
    }

    /// Gives a print of all that the list holds.
    fn add_list(&mut self, list: &'d [Statement<'d>], holder: PathPrint) -> u64 {
        list.iter().fold(0, |earlier, statement| print_of((earlier, self.add(statement, holder))))
    }

    fn add(&mut self, statement: &'d Statement<'d>, holder: PathPrint) -> u64 {
        let path =
            statement.path.iter().fold(holder, |path, name| path.then(Key::Name(name.text())));
        let value = match (statement.reference(), statement.value()) {
            (Some(reference), _) => {
                print_of((reference.ups, Vec::from_iter(reference.segments.iter().map(Key::of))))
            }
            (None, value) => print_of(value.map(motly_value)),
        };
        let elements = self.add_list(statement.elements(), path);
        let head = print_of((path, statement.kind as u8, value, elements));
        let whole = print_of((head, self.add_list(statement.properties(), path)));
        // An element has no name, so only its content tells it from its neighbours.
        let print = if statement.kind == Kind::Element { whole } else { head };
        self.by_start.insert(statement.span.start(), print);
        self.all.insert(print);
        if matches!(statement.kind, Kind::Redefine | Kind::Replace | Kind::Delete | Kind::Clear) {
            self.resets.entry(path).or_default().push(statement);
        }
        whole
    }
}

fn print_of(value: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
}
