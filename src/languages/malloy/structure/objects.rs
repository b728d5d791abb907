//! The things that annotations are on: sources, views, fields and the like.

use std::ops::Range;
use std::sync::Arc;

use super::{Home, Name, ObjectId, ScopeId};
use crate::text::Span;

#[derive(Clone, Default)]
pub struct Object {
    pub role: Role,
    pub name: Name,
    /// Its name, or its keyword if it has none.
    pub head: Span,
    /// All of its code, after the statement's keyword.
    pub extent: Span,
    /// Where its statement starts, if that holds nothing else.
    pub statement: Option<usize>,
    /// The annotations before the statement's keyword, which are on each object in it.
    pub shared_notes: Range<usize>,
    /// Indexes into [`Outline::notes`](super::Outline::notes).
    pub notes: Vec<usize>,
    pub base: Base,
    pub value: Type,
    /// For a view, a nest or a query.
    pub output: Option<Arc<Output>>,
    /// Whether this file adds to it, with `+` or with more tags on a query, so that it need not be whole by itself.
    pub is_refined: bool,
    /// The views that output this field.
    pub holders: Vec<ObjectId>,
    /// Whether it is `private` or `internal`.
    pub is_restricted: bool,
    /// The givens that it surely filters by. It may use more.
    pub givens: Vec<ObjectId>,
    /// Whether it stands for something in another file. Its spans then lie past this file's end.
    pub is_imported: bool,
    /// What it is a copy of.
    pub(super) home: Option<Home>,
    /// The fields of a source or a join.
    pub(super) scope: Option<ScopeId>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// The whole file, which has the `##` annotations.
    Model,
    Source,
    Join,
    Given,
    /// A `query:` or a `run:`.
    Query,
    View,
    Nest,
    Dimension,
    /// Also a calculation.
    Measure,
    #[default]
    Unknown,
}

/// What an object takes its first tags from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Base {
    #[default]
    Nothing,
    Object(ObjectId),
    Unknown,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Type {
    /// It may even be a nested table.
    #[default]
    Unknown,
    Scalar,
    Number,
    Text,
    Boolean,
    Time,
    /// A time that is cut to its year.
    Year,
}

#[derive(Clone, Default)]
pub struct Output {
    pub fields: Vec<ObjectId>,
    /// Whether there may be more, as after `*` or with a view that we cannot see.
    pub is_open: bool,
    /// Whether it is open because fields past the limit were left out.
    pub(super) is_cut: bool,
}

/// Annotations that are on nothing.
pub struct Stray {
    pub notes: Range<usize>,
    pub fault: StrayFault,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StrayFault {
    /// This code follows, and takes no annotation. Inside a source, Malloy lets that pass.
    Before { next: Span, compiles: bool },
    /// A `##` inside braces.
    NotAtTop,
}

impl Object {
    pub fn annotations(&self) -> impl Iterator<Item = usize> {
        self.shared_notes.clone().chain(self.notes.iter().copied())
    }

    pub fn is_table(&self) -> bool {
        matches!(self.role, Role::Query | Role::View | Role::Nest)
    }

    pub fn is_field(&self) -> bool {
        matches!(self.role, Role::Dimension | Role::Measure)
    }

    pub fn is_scalar(&self) -> bool {
        self.is_field() && self.value != Type::Unknown
    }

    /// Whether what it outputs is rendered as it stands. A named view may be only a part.
    pub fn is_final(&self) -> bool {
        matches!(self.role, Role::Query | Role::Nest) && !self.is_refined
    }

    /// As a message names it.
    pub fn described(&self) -> String {
        let noun = self.role.noun();
        match &*self.name {
            _ if self.role == Role::Model => "the model".to_owned(),
            "" => format!("this {noun}"),
            name => format!("the {noun} {}", crate::text::code(name)),
        }
    }
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Role::Model => "model",
            Role::Source => "source",
            Role::Join => "join",
            Role::Given => "given",
            Role::Query => "query",
            Role::View => "view",
            Role::Nest => "nest",
            Role::Dimension => "dimension",
            Role::Measure => "measure",
            Role::Unknown => "object",
        }
    }
}

impl Type {
    /// `None` if it is not known well enough to contradict a tag.
    pub fn noun(self) -> Option<&'static str> {
        match self {
            Type::Unknown | Type::Scalar => None,
            Type::Number => Some("a number"),
            Type::Text => Some("a string"),
            Type::Boolean => Some("a boolean"),
            Type::Time | Type::Year => Some("a date or time"),
        }
    }

    pub fn may_be_text(self) -> bool {
        matches!(self, Type::Unknown | Type::Scalar | Type::Text)
    }

    pub fn may_be_number(self) -> bool {
        matches!(self, Type::Unknown | Type::Scalar | Type::Number)
    }
}
