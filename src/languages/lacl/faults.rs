//! What went wrong while a document was worked out. The rules put these facts into words.

use std::mem::{Discriminant, discriminant};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::value::{self, Type};
use crate::diagnostic::Place;
use crate::text::{Span, Speller};

/// A span in a fault is that of the other name that takes part, and a place lies in the schema.
pub enum Fault {
    DuplicateField(Span),
    DuplicateSection(Span),
    DuplicateTemplate(Span),
    RecursiveTemplate(Span),
    UnknownTemplate,
    /// With the type that is wanted. In an expression the spelling gives the type.
    Value(value::Fault, Option<Type>),
    ListOperand,
    Mismatch {
        found: Type,
        wanted: Type,
        schema: Option<Place>,
    },
    NotAList(Place),
    Reference(Miss),
    /// A field where the schema has a section, or the other way round.
    WrongSort {
        is_field: bool,
    },
    /// The first few names that a section lacks, and how many it lacks in all.
    MissingNames(Vec<String>, usize),
    TooFewSections {
        found: usize,
        least: usize,
        schema: Place,
    },
    SurplusSection(Place),
    /// With the declared name that it is nearest to.
    NotInSchema(Option<String>),
    UnusableSchema(String),
}

/// Why a reference names no field above it.
pub enum Miss {
    OwnField,
    Below(Span),
    Section(Span),
    Ambiguous([String; 2]),
    /// With the path that was probably meant.
    Unknown(Option<String>),
}

/// Keeps one fault of a sort for each place, however often its template is inserted.
#[derive(Default)]
pub struct Faults {
    found: IndexMap<(Span, Discriminant<Fault>), Fault, FxBuildHasher>,
    pub speller: Speller,
}

impl Faults {
    pub fn note(&mut self, span: Span, fault: Fault) {
        self.found.entry((span, discriminant(&fault))).or_insert(fault);
    }

    /// Whether the reference's miss, which is costly to work out, is known already.
    pub fn has_miss(&self, reference: Span) -> bool {
        self.found.contains_key(&(reference, discriminant(&Fault::Reference(Miss::OwnField))))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Span, &Fault)> {
        self.found.iter().map(|(&(span, _), fault)| (span, fault))
    }
}
