//! How a member is written, given what its key already holds.

use rustc_hash::FxHashMap;

use crate::engine::data::NodeId;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Operator {
    /// The key holds nothing that is in the way.
    #[default]
    Set,
    /// The key came with a clone in this file.
    ReplaceCloned,
    /// A lower layer gave the key a value, which a block would leave in place.
    ReplaceValue,
    /// A lower layer gave the key properties or deleted it, so only `:=` replaces it.
    Redefine,
    Delete,
}

/// Those of a layer's members that are not simply set, by their map and key.
pub type Operators<'d> = FxHashMap<(NodeId, &'d str), Operator>;

impl Operator {
    /// After `:=` a reference is a clone, and would be made too early for a link's purpose.
    pub fn takes_a_link(self) -> bool {
        self != Operator::Redefine
    }

    pub fn clears_a_value(self) -> bool {
        matches!(self, Operator::ReplaceValue | Operator::Redefine)
    }

    pub fn before_a_value(self) -> &'static str {
        if self == Operator::Redefine { " := " } else { " = " }
    }
}
