//! The MOTLY types that an import writes.

use super::case::Literal;
use super::notes::Notes;

/// An index into [`Plan::types`].
pub type TypeId = usize;

pub struct Plan<'d> {
    pub types: Vec<Type<'d>>,
    pub root: Use<'d>,
    /// The definitions that nothing refers to. They are written all the same.
    pub spare: Vec<TypeId>,
}

pub struct Type<'d> {
    pub body: Body<'d>,
    pub notes: Notes<'d>,
    /// What to call it, if it comes to need a name.
    pub label: String,
    /// Whether it gets its name even if it needs none.
    pub is_definition: bool,
    pub uses: usize,
}

/// A type, with what is said of it in one place.
#[derive(Clone, Copy)]
pub struct Use<'d> {
    pub target: TypeId,
    pub notes: Notes<'d>,
}

pub enum Body<'d> {
    /// A value type, such as `string`, with any refinements.
    Value(&'static str, Vec<Refinement<'d>>),
    /// `any` or `tag`.
    Open(&'static str),
    Flag,
    Array(TypeId),
    Block(Block<'d>),
    Union(Vec<TypeId>),
}

pub enum Refinement<'d> {
    Enum(Vec<Literal<'d>>),
    Matches(String),
    /// A directive that takes a number.
    Limit(&'static str, f64),
}

pub struct Block<'d> {
    pub fields: Vec<Field<'d>>,
    /// Without it, other keys are refused.
    pub additional: Option<Use<'d>>,
}

pub struct Field<'d> {
    pub name: &'d str,
    pub is_required: bool,
    pub definition: Use<'d>,
    pub exclusive_groups: Vec<String>,
    pub requires: Vec<&'d str>,
}
