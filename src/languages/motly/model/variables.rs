//! What `@env` values have been found to stand for.

use std::collections::BTreeMap;

use super::{Environment, Model, NodeId};
use crate::languages::motly::syntax::{Value, ValueKind};

/// By name. `None` for one that is not set.
pub type Variables = BTreeMap<String, Option<String>>;

#[derive(PartialEq, Eq)]
pub enum Variable<'m> {
    Unread,
    Unset,
    Set(&'m str),
}

impl Model<'_> {
    /// Looks up every variable in the tree, and not only those that some output has needed.
    pub fn read_variables(&mut self, environment: Environment) {
        for slot in self.tree.subtree(NodeId::ROOT).filter_map(|node| self.tree[node].value) {
            if let ValueKind::Env(name) = slot.value().kind {
                self.variables.insert(name.text().to_owned(), environment(name.text()));
            }
        }
    }

    /// `None` unless the value is an `@env`.
    pub fn variable(&self, value: Value) -> Option<Variable<'_>> {
        let ValueKind::Env(name) = value.kind else { return None };
        Some(match self.variables.get(name.text()) {
            None => Variable::Unread,
            Some(None) => Variable::Unset,
            Some(Some(text)) => Variable::Set(text),
        })
    }
}
