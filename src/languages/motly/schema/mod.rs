//! MOTLY schemas: compiling one, checking a model against it, and exporting one.

mod compile;
pub mod export;
mod find;
mod flaw;
pub mod foreign;

mod lookup;

pub mod pattern_advice;
mod validate;
mod value_rules;

use std::sync::Arc;

pub use compile::{Compiled, compile};
pub use find::{CONFIG_SCHEMA, META_SCHEMA, Miss, built_in, find};
pub use flaw::{Flaw, FlawKind, LoaderFlaw};
use indexmap::IndexMap;

pub use validate::{Fault, Reading, Trial, Violation, validate, validate_node};

use motly_patterns::Pattern;

use super::syntax::literal::{self, date_parts};
use super::syntax::{Value, ValueKind};
use crate::text::{Source, Span};

pub const STRUCTURE: [&str; 5] = ["VALUE", "REQUIRED", "OPTIONAL", "ADDITIONAL", "ONEOF"];
pub const NOTES: [&str; 3] = ["DESCRIPTION", "DEFAULT", "DEPRECATED"];
pub const RELATIONS: [&str; 2] = ["EXCLUSIVE", "REQUIRES"];
pub const REFINEMENTS: [&str; 6] = ["ENUM", "MATCHES", "MIN_LENGTH", "MAX_LENGTH", "MIN", "MAX"];

/// An index into [`Schema::constraints`].
pub type ConstraintId = usize;

pub struct Schema {
    pub source: Arc<Source>,
    pub constraints: Vec<Constraint>,
    pub root: ConstraintId,
}

/// What a schema asks of one node.
#[derive(Default)]
pub struct Constraint {
    /// Where the schema says so. The built-in types have no place.
    pub span: Option<Span>,
    /// Set for a built-in type or an entry of `TYPES`.
    pub name: Option<String>,
    pub form: Form,
    pub description: Option<String>,
    pub default: Option<serde_json::Value>,
    /// Where `DEPRECATED` stands, and its message.
    pub deprecation: Option<(Span, Option<String>)>,
}

#[derive(Default)]
pub enum Form {
    #[default]
    Anything,
    /// Another constraint, and further refinements of its value.
    Reference(ConstraintId, Option<ValueRule>),
    /// An array of these, with any properties.
    Array(ConstraintId),
    Union(Vec<ConstraintId>),
    Node(Box<NodeRule>),
}

#[derive(Default)]
pub struct NodeRule {
    pub value: Option<ValueRule>,
    pub properties: IndexMap<String, Property>,
    /// What unlisted properties must be. Without it they are rejected.
    pub additional: Option<ConstraintId>,
    pub deleted: Vec<DeletedProperty>,
}

/// A property whose definition the schema deletes. Only the loader still lists it.
pub struct DeletedProperty {
    pub name: String,
    pub is_required: bool,
    pub span: Span,
}

pub struct Property {
    pub span: Span,
    pub is_required: bool,
    pub constraint: ConstraintId,
    pub exclusive_groups: Vec<(String, Span)>,
    pub requires: Vec<(String, Span)>,
}

#[derive(Clone)]
pub struct ValueRule {
    pub span: Option<Span>,
    pub kind: ValueType,
    pub refinements: Vec<(Refinement, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueType {
    String,
    Number,
    Integer,
    Boolean,
    Date,
    Array(ConstraintId),
}

pub const VALUE_TYPES: [(&str, ValueType); 5] = [
    ("string", ValueType::String),
    ("number", ValueType::Number),
    ("integer", ValueType::Integer),
    ("boolean", ValueType::Boolean),
    ("date", ValueType::Date),
];

#[derive(Clone)]
pub enum Refinement {
    Enum(Arc<[Scalar]>),
    Matches(Arc<Pattern>),
    MinLength(usize),
    MaxLength(usize),
    Min(f64),
    Max(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    String(String),
    Number(f64),
    Boolean(bool),
    /// As typed, without its `@`.
    Date(String),
}

impl ValueType {
    pub fn admits(self, value: Value) -> bool {
        match self {
            ValueType::String => matches!(
                value.kind,
                ValueKind::Bare | ValueKind::Escaped(_) | ValueKind::Raw(_) | ValueKind::Heredoc
            ),
            ValueType::Number => matches!(value.kind, ValueKind::Number),
            ValueType::Integer => value.number().is_some_and(|number| number.fract() == 0.0),
            ValueType::Boolean => matches!(value.kind, ValueKind::Boolean(_)),
            ValueType::Date => matches!(value.kind, ValueKind::Date),
            ValueType::Array(_) => value.elements().is_some(),
        }
    }

    /// The value as one of this type, for a reader that goes by its text.
    pub fn coerce(self, value: Value) -> Option<Scalar> {
        let text = value.as_text()?;
        let number = || text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
        match self {
            ValueType::String => Some(Scalar::String(text.into_owned())),
            ValueType::Number => number().map(Scalar::Number),
            ValueType::Integer => number().filter(|it| it.fract() == 0.0).map(Scalar::Number),
            _ => Scalar::of(value).filter(|_| self.admits(value)),
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            ValueType::String => "a string",
            ValueType::Number => "a number",
            ValueType::Integer => "an integer",
            ValueType::Boolean => "a boolean",
            ValueType::Date => "a date",
            ValueType::Array(_) => "an array",
        }
    }
}

impl Scalar {
    pub fn of(value: Value) -> Option<Self> {
        match value.kind {
            ValueKind::Number => value.number().map(Scalar::Number),
            ValueKind::Boolean(truth) => Some(Scalar::Boolean(truth)),
            ValueKind::Date => Some(Scalar::Date(value.raw[1..].to_owned())),
            _ => value.string().map(|text| Scalar::String(text.into_owned())),
        }
    }

    /// Two dates are the same if they name one instant. A time without a zone counts as UTC.
    pub fn is_same(&self, other: &Scalar) -> bool {
        let instant = |text: &str| {
            let parts = date_parts(text)?;
            let time = if parts.hour_and_minute.is_empty() { "T00:00" } else { "" };
            format!("{text}{time}{}", if parts.zone.is_empty() { "Z" } else { "" })
                .parse::<jiff::Timestamp>()
                .ok()
        };
        self == other
            || matches!((self, other), (Scalar::Date(a), Scalar::Date(b)) if instant(a).is_some_and(|a| Some(a) == instant(b)))
    }

    /// As it is written in MOTLY.
    pub fn spelt(&self) -> String {
        match self {
            Scalar::String(text)
                if literal::is_bare(text)
                    && !text.starts_with(|c: char| c.is_ascii_digit())
                    && !["true", "false", "null"].contains(&&*text.to_lowercase()) =>
            {
                text.clone()
            }
            Scalar::String(text) => literal::quote(text),
            Scalar::Number(number) => number.to_string(),
            Scalar::Boolean(truth) => format!("@{truth}"),
            Scalar::Date(text) => format!("@{text}"),
        }
    }
}

impl Schema {
    /// The constraint, then each one that it refers to in turn.
    pub fn references(&self, id: ConstraintId) -> impl Iterator<Item = &Constraint> {
        std::iter::successors(self.constraints.get(id), |constraint| match constraint.form {
            Form::Reference(target, _) => self.constraints.get(target),
            _ => None,
        })
    }

    /// The constraint as a schema would name it.
    pub fn type_name(&self, id: ConstraintId) -> String {
        let named =
            self.references(id).find_map(|constraint| match (&constraint.name, &constraint.form) {
                (Some(name), _) => Some(name.clone()),
                (None, Form::Array(element)) => Some(format!("{}[]", self.type_name(*element))),
                (None, Form::Union(members)) => Some(
                    members
                        .iter()
                        .map(|&member| self.type_name(member))
                        .collect::<Vec<_>>()
                        .join(" | "),
                ),
                (None, Form::Node(rule)) => VALUE_TYPES
                    .iter()
                    .find(|(_, kind)| rule.value.as_ref().is_some_and(|value| value.kind == *kind))
                    .map(|(name, _)| (*name).to_owned()),
                _ => None,
            });
        named.unwrap_or_else(|| "block".to_owned())
    }
}
