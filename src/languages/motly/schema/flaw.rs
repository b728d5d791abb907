//! What can be wrong with a schema. The rules put these facts into words.

use super::ValueType;
use crate::languages::motly::model::NodeId;
use crate::text::Span;

pub struct Flaw<'a> {
    /// The definition or directive that holds it.
    pub node: NodeId,
    pub span: Span,
    pub kind: FlawKind<'a>,
}

pub enum FlawKind<'a> {
    RetiredLanguage,
    Link,
    BuiltInName,
    /// A key, and the directives that may stand in its place.
    Stray(&'a str, Vec<&'static str>),
    NotABlock,
    NotAString,
    NotAList,
    /// The refinement, which takes a number.
    NotANumber(&'static str),
    /// A member of an `ENUM` of this type.
    NotAMember(ValueType),
    /// The name, and the whole type that was probably meant.
    UnknownType(String, Option<String>),
    UnknownSibling(String, Option<String>),
    ListOfTypes,
    RequiredAndOptional,
    EndlessType,
    EndlessValue,
    TypeWithoutValue(String),
    EmptyRange,
    Inapplicable(&'static str, ValueType),
    /// The cause, and the advice on a form that JavaScript lacks.
    InvalidPattern(String, Option<String>),
    /// The schema is sound, and the loader does not read it as we do.
    Loader(LoaderFlaw),
}

pub enum LoaderFlaw {
    IgnoresAlias,
    IgnoresRefinement(&'static str),
    RefusesArrayValue,
}

impl Flaw<'_> {
    pub fn spoils_the_schema(&self) -> bool {
        !matches!(self.kind, FlawKind::Loader(_))
    }
}
