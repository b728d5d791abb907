//! What two versions disagree about at one path.

use super::datum::Datum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Added,
    Removed,
    Changed,
    /// An element has another place among those of its array.
    Moved,
}

/// What several stacks may have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Difference {
    pub kind: Kind,
    /// In the new data; for what is removed, in the old. Empty for the root.
    pub path: String,
    /// Set if an index on the path was another in the old data.
    pub old_path: Option<String>,
    /// Whether it is about only the value of a node that has properties too.
    pub is_own_value: bool,
    pub old: Option<Datum>,
    pub new: Option<Datum>,
    /// The `name` or `id` of the innermost element on the path that was matched by one.
    pub element: Option<(&'static str, Datum)>,
}
