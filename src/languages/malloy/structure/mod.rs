//! What each annotation is on, and which fields each view outputs.
//!
//! This is no parser of Malloy. It follows the statements that take annotations, and passes over
//! the rest. Whatever it cannot tell stays unknown, and the rules then say nothing.

mod cursor;
mod expressions;
mod queries;
mod scopes;
mod statements;

use std::ops::Range;
use std::rc::Rc;

use cursor::Cursor;
use scopes::{ScopeId, Scopes};

use super::cuts::{Cut, Cuts, MAX_HOLDERS};
use super::scanner::Scan;
use crate::text::Span;

/// An index into [`Outline::objects`].
pub type ObjectId = usize;

#[derive(Default)]
pub struct Outline<'s> {
    /// Each comes after the one that it inherits from.
    pub objects: Vec<Object<'s>>,
    pub strays: Vec<Stray>,
    /// For each annotation, the first object that it is on.
    pub owners: Vec<Option<ObjectId>>,
    pub cuts: Cuts,
}

#[derive(Clone, Default)]
pub struct Object<'s> {
    pub role: Role,
    pub name: &'s str,
    /// Its name, or its keyword if it has none.
    pub head: Span,
    /// All of its code, after the statement's keyword.
    pub extent: Span,
    /// Where its statement starts, if that holds nothing else.
    pub statement: Option<usize>,
    /// The annotations before the statement's keyword, which are on each object in it.
    pub shared_notes: Range<usize>,
    pub notes: Vec<usize>,
    pub base: Base,
    pub value: Type,
    /// For a view, a nest or a query.
    pub output: Option<Rc<Output>>,
    /// Whether this file adds to it, with `+` or with more tags on a query, so that it need not be whole by itself.
    pub is_refined: bool,
    /// The views that output this field.
    pub holders: Vec<ObjectId>,
    /// The fields of a source or a join.
    scope: Option<ScopeId>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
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
    /// Whether there may be more, as after `*` or with a view from another file.
    pub is_open: bool,
    /// Whether it is open because fields past the limit were left out.
    is_cut: bool,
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

impl Object<'_> {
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
        let noun = match self.role {
            Role::Model => return "the model".to_owned(),
            Role::Source => "source",
            Role::Join => "join",
            Role::Given => "given",
            Role::Query => "query",
            Role::View => "view",
            Role::Nest => "nest",
            Role::Dimension => "dimension",
            Role::Measure => "measure",
            Role::Unknown => "object",
        };
        match self.name {
            "" => format!("this {noun}"),
            name => format!("the {noun} {}", crate::text::code(name)),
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

    pub fn may_be_number(self) -> bool {
        matches!(self, Type::Unknown | Type::Scalar | Type::Number)
    }
}

struct Parser<'s, 'r> {
    cursor: Cursor<'s, 'r>,
    outline: Outline<'s>,
    scopes: Scopes<'s>,
    /// How many blocks and parentheses are open.
    depth: usize,
    /// Those of all the outputs so far.
    output_fields: usize,
}

impl<'s> Outline<'s> {
    pub fn of(text: &'s str, scan: &Scan<'s>) -> Self {
        let cursor = Cursor::new(text, scan);
        let mut parser = Parser {
            cursor,
            outline: Self::default(),
            scopes: Scopes::default(),
            depth: 0,
            output_fields: 0,
        };
        parser.model();
        let mut outline = parser.outline;
        outline.note_holders();
        outline.note_retagged_queries();
        outline.note_owners(scan);
        outline
    }

    /// Each annotation as an object of its own, on nothing that is known.
    pub fn of_excerpt(scan: &Scan<'s>) -> Self {
        let objects = scan.annotations.iter().enumerate().map(|(index, annotation)| Object {
            role: if annotation.is_for_model() { Role::Model } else { Role::Unknown },
            notes: vec![index],
            base: Base::Unknown,
            ..Object::default()
        });
        let owners = (0..scan.annotations.len()).map(Some).collect();
        Self { objects: objects.collect(), owners, ..Self::default() }
    }

    pub fn owner_of(&self, annotation: usize) -> Option<&Object<'s>> {
        self.owners[annotation].map(|id| &self.objects[id])
    }

    fn note_holders(&mut self) {
        for id in 0..self.objects.len() {
            let Some(output) = self.objects[id].output.clone() else { continue };
            for &field in &output.fields {
                let field = &mut self.objects[field];
                if field.holders.len() < MAX_HOLDERS {
                    field.holders.push(id);
                } else {
                    self.cuts.note(Cut::Holders, field.head);
                }
            }
        }
    }

    fn note_retagged_queries(&mut self) {
        for id in 0..self.objects.len() {
            let heir = &self.objects[id];
            let has_tags = heir.annotations().next().is_some();
            if let (Base::Object(base), true) = (heir.base, has_tags) {
                self.objects[base].is_refined |= self.objects[base].role == Role::Query;
            }
        }
    }

    /// Annotations that no statement took get an object too, so that their tags are checked.
    fn note_owners(&mut self, scan: &Scan) {
        self.owners = vec![None; scan.annotations.len()];
        for (id, object) in self.objects.iter().enumerate() {
            let is_first = |&note: &usize| self.owners[note].is_none();
            let shared = object.shared_notes.clone().take_while(is_first);
            for note in shared.chain(object.notes.iter().copied()).collect::<Vec<usize>>() {
                self.owners[note] = Some(id);
            }
        }
        let mut loose: Vec<usize> =
            (0..self.owners.len()).filter(|&note| self.owners[note].is_none()).collect();
        let place = |&note: &usize| {
            let annotation = &scan.annotations[note];
            (!annotation.is_for_model()).then_some(annotation.object)
        };
        loose.sort_by_key(place);
        for notes in loose.chunk_by(|a, b| place(a) == place(b)) {
            notes.iter().for_each(|&note| self.owners[note] = Some(self.objects.len()));
            let (role, base) = match place(&notes[0]) {
                None => (Role::Model, Base::Nothing),
                Some(_) => (Role::Unknown, Base::Unknown),
            };
            self.objects.push(Object { role, base, notes: notes.to_vec(), ..Object::default() });
        }
    }
}
