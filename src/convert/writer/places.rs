//! Where the writer is, and where it has written the nodes that references can name.

use rustc_hash::FxHashMap;

use crate::engine::data::NodeId;
use crate::languages::motly::syntax::literal::spell_name;

#[derive(Clone, Copy)]
pub enum Step<'d> {
    Key(&'d str),
    Index(usize),
}

/// An index into `Places::steps`, or `None` for the root.
pub type PathId = Option<usize>;

#[derive(Default)]
pub struct Places<'d> {
    /// Each step, with the path that leads to it.
    steps: Vec<(PathId, Step<'d>)>,
    pub current: PathId,
    /// Where each node was first written, if a reference can name that place.
    homes: FxHashMap<NodeId, PathId>,
}

impl<'d> Places<'d> {
    pub fn step_down(&mut self, step: Step<'d>) {
        let outer = self.current.replace(self.steps.len());
        self.steps.push((outer, step));
    }

    /// Makes the current place the node's home, unless it has one.
    pub fn settle(&mut self, node: NodeId) {
        if !self.homes.contains_key(&node) && self.has_name() {
            self.homes.insert(node, self.current);
        }
    }

    pub fn home(&self, node: NodeId) -> Option<PathId> {
        self.homes.get(&node).copied()
    }

    /// Whether the current place or `home` is inside a list.
    pub fn involves_a_list(&self, home: PathId) -> bool {
        let mut steps = self.steps_back_from(self.current).chain(self.steps_back_from(home));
        steps.any(|step| matches!(step, Step::Index(_)))
    }

    pub fn reference(&self, path: PathId) -> String {
        let steps: Vec<Step> = self.steps_back_from(path).collect();
        let mut reference = String::from("$");
        for step in steps.into_iter().rev() {
            match step {
                Step::Key(key) if reference == "$" => reference += &spell_name(key),
                Step::Key(key) => reference.extend([".", &spell_name(key)]),
                Step::Index(index) => reference += &format!("[{index}]"),
            }
        }
        reference
    }

    fn steps_back_from(&self, path: PathId) -> impl Iterator<Item = Step<'d>> {
        std::iter::successors(path, |&at| self.steps[at].0).map(|at| self.steps[at].1)
    }

    /// A reference cannot hold two indexes in a row.
    fn has_name(&self) -> bool {
        let steps = || self.steps_back_from(self.current);
        !steps().zip(steps().skip(1)).any(|pair| matches!(pair, (Step::Index(_), Step::Index(_))))
    }
}
