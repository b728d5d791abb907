//! The changes of all stacks and files, each once.

use std::sync::Arc;

use indexmap::IndexMap;

use super::cause::{Cause, Side};
use super::difference::Difference;
use crate::text::Span;

pub struct Change {
    pub difference: Difference,
    pub cause: Option<Cause>,
}

/// What has a value of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Stack(Arc<str>),
    /// A file that is in no stack.
    File(Arc<str>),
}

impl Holder {
    pub fn name(&self) -> &str {
        match self {
            Holder::Stack(name) | Holder::File(name) => name,
        }
    }

    pub fn is_stack(&self) -> bool {
        matches!(self, Holder::Stack(_))
    }
}

#[derive(Default)]
pub struct Entry {
    pub holders: Vec<Holder>,
    /// By the place of their statement. One change may have been made in many files.
    causes: IndexMap<(Side, String, Span), Cause>,
}

impl Entry {
    pub fn causes(&self) -> impl ExactSizeIterator<Item = &Cause> {
        self.causes.values()
    }
}

#[derive(Default)]
pub struct Summary {
    /// Then no difference has a value, and no statement may be quoted.
    pub hides_values: bool,
    pub entries: IndexMap<Difference, Entry>,
    pub added: Vec<Holder>,
    pub removed: Vec<Holder>,
    /// Those that a side could not evaluate.
    pub failed: Vec<Holder>,
    /// Those that both sides have, changed or not.
    pub kept: Vec<Holder>,
}

impl Summary {
    pub fn add(&mut self, holder: &Holder, Change { mut difference, cause }: Change) {
        if self.hides_values {
            (difference.old, difference.new, difference.element) = (None, None, None);
        }
        let entry = self.entries.entry(difference).or_default();
        if entry.holders.last() != Some(holder) {
            entry.holders.push(holder.clone());
        }
        if let Some(cause) = cause {
            let place = (cause.side, cause.statement.source.name.clone(), cause.statement.span);
            entry.causes.entry(place).or_insert(cause);
        }
    }

    pub fn has_changes(&self) -> bool {
        !(self.entries.is_empty() && self.added.is_empty() && self.removed.is_empty())
    }
}
