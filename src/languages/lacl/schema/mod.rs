//! LACL schemas: what they declare, and how a file is held against one.

mod compile;
mod matching;

pub use compile::Schema;
use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::Member;
use super::value::Type;
use crate::diagnostic::Place;

#[derive(Clone)]
pub struct Declaration {
    pub kind: Type,
    pub is_list: bool,
    pub place: Place,
}

/// What the schema says about one file. Empty if there is no schema.
#[derive(Default)]
pub struct Expectations {
    declarations: FxHashMap<usize, Declaration>,
    ignored: FxHashSet<Member>,
}

impl Expectations {
    pub fn declaration(&self, field: usize) -> Option<&Declaration> {
        self.declarations.get(&field)
    }

    /// Whether the member is left out of the data.
    pub fn ignores(&self, member: Member) -> bool {
        self.ignored.contains(&member)
    }
}
