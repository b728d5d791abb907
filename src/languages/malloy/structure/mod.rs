//! What each annotation is on, and which fields each view outputs.
//!
//! This is no parser of Malloy. It follows the statements that take annotations, and passes over
//! the rest. Whatever it cannot tell stays unknown, and the rules then say nothing.

mod copies;
mod cursor;
mod expressions;
mod field_lists;
mod givens;
mod imports;
mod objects;
mod queries;
mod scopes;
mod statements;

use std::sync::Arc;

use copies::Copies;
use cursor::Cursor;
use indexmap::IndexSet;
pub use objects::{Base, Object, Output, Role, Stray, StrayFault, Type};
use rustc_hash::FxHashMap;
pub use scopes::{Address, AddressKey, Found, Members};
use scopes::{Origin, Scope};

use super::cuts::{Cut, Cuts, MAX_HOLDERS, MAX_OUTPUT_FIELDS};
use super::notes::Note;
use super::scanner::Scan;
use super::token::Kind;
use crate::text::{Source, Span};

/// An index into [`Outline::objects`].
pub type ObjectId = usize;
pub type Name = Arc<str>;
type ScopeId = usize;

/// The names that the file selects from its imports, and then those of whole imports.
const IMPORTED_NAMES: ScopeId = 0;
/// The file's own sources, queries and givens.
const MODEL: ScopeId = 1;

#[derive(Default)]
pub struct Outline {
    /// Each comes after the one that it inherits from.
    pub objects: Vec<Object>,
    /// One for each annotation, and then those of the objects that were copied from imports.
    pub notes: Vec<Note>,
    pub strays: Vec<Stray>,
    /// For each annotation, the first object that it is on.
    pub owners: Vec<Option<ObjectId>>,
    /// The object with the `##` annotations, if there are any here or in an import.
    pub model: Option<ObjectId>,
    pub cuts: Cuts,
    /// Whether a file that it reaches has an `artifact`, or cannot be seen.
    pub may_import_artifact: bool,
    has_artifact: bool,
    scopes: Vec<Scope>,
    /// The names in its `export` statements, if it has any.
    exports: Option<IndexSet<Name>>,
    copies: Copies,
    /// Those of all the outputs so far.
    output_fields: usize,
}

/// A file as its importers see it. One serves them all, and each copies only what it uses.
pub struct Module {
    pub source: Arc<Source>,
    pub outline: Outline,
}

/// An object in the file that defines it.
#[derive(Clone)]
pub struct Home {
    module: Arc<Module>,
    id: ObjectId,
}

/// What a text's `import` statements lead to.
#[derive(Default)]
pub struct Imports {
    /// By the span of the path. One that cannot be followed is left out.
    pub modules: FxHashMap<Span, Arc<Module>>,
    /// Each of those, with the reason as a verb phrase.
    pub unfollowed: Vec<(Span, &'static str)>,
    /// All that they reach, each after its own imports.
    pub reached: Vec<Arc<Module>>,
    /// Whether any of those has an import that cannot be followed, or the text itself has.
    pub has_gap: bool,
    pub cuts: Cuts,
}

struct Parser<'s, 'r> {
    cursor: Cursor<'s, 'r>,
    imports: &'r Imports,
    outline: Outline,
    /// How many blocks and parentheses are open.
    depth: usize,
    /// The givens that the definitions which are open have used so far.
    used_givens: Vec<ObjectId>,
}

impl Outline {
    /// `notes` has one for each annotation.
    pub fn of(text: &str, scan: &Scan, notes: Vec<Note>, imports: &Imports) -> Self {
        let (cuts, copies) = (imports.cuts.clone(), Copies::after(text));
        let is_artifact = |it: &Note| it.route.is_empty() && it.content.text.contains("artifact");
        let has_artifact = notes.iter().any(is_artifact);
        let may_import_artifact =
            imports.has_gap || imports.modules.values().any(|it| it.outline.may_reach_artifact());
        let mut outline =
            Self { notes, cuts, copies, may_import_artifact, has_artifact, ..Self::default() };
        outline.open(Origin::Modules(Vec::new()));
        outline.open(Origin::Scope(IMPORTED_NAMES));
        outline.scopes[MODEL].is_open = !is_balanced(scan);
        let cursor = Cursor::new(text, scan);
        let mut parser = Parser { cursor, imports, outline, depth: 0, used_givens: Vec::new() };
        parser.model();
        let mut outline = parser.outline;
        outline.note_holders();
        outline.note_retagged_queries();
        let imported_model = outline.copy_model_notes(imports);
        outline.note_owners(scan, imported_model);
        outline
    }

    /// Each annotation as an object of its own, on nothing that is known.
    pub fn of_excerpt(text: &str, scan: &Scan, notes: Vec<Note>) -> Self {
        let objects = scan.annotations.iter().enumerate().map(|(index, annotation)| Object {
            role: if annotation.is_for_model() { Role::Model } else { Role::Unknown },
            notes: vec![index],
            base: Base::Unknown,
            ..Object::default()
        });
        let (owners, copies) = ((0..notes.len()).map(Some).collect(), Copies::after(text));
        Self { objects: objects.collect(), notes, owners, copies, ..Self::default() }
    }

    /// An outline of no text, with a copy of one object from another file.
    pub fn of_import(home: &Home) -> (Self, ObjectId) {
        let mut outline = Self { copies: Copies::after(""), ..Self::default() };
        let id = outline.local_id(&Address::Imported(home.clone()));
        (outline, id)
    }

    /// Whether we could follow all of the code at the top level.
    pub fn is_whole(&self) -> bool {
        !self.scopes[MODEL].is_open
    }

    pub fn may_reach_artifact(&self) -> bool {
        self.has_artifact || self.may_import_artifact
    }

    pub fn owner_of(&self, annotation: usize) -> Option<&Object> {
        self.owners[annotation].map(|id| &self.objects[id])
    }

    /// The object, and then each that it inherits from.
    pub fn lineage<'o>(&'o self, object: &'o Object) -> impl Iterator<Item = &'o Object> {
        std::iter::successors(Some(object), |heir| match heir.base {
            Base::Object(id) => Some(&self.objects[id]),
            Base::Nothing | Base::Unknown => None,
        })
    }

    /// Counts the output's fields, and notes at `place` the limits that they meet.
    fn can_afford(&mut self, output: &Output, place: Span) -> bool {
        if output.is_cut {
            self.cuts.note(Cut::Fields, place);
        }
        self.output_fields += output.fields.len();
        if self.output_fields > MAX_OUTPUT_FIELDS {
            self.cuts.note(Cut::OutputFields, place);
            return false;
        }
        true
    }

    fn add(&mut self, mut object: Object, place: Span) -> ObjectId {
        if object.output.as_ref().is_some_and(|output| !self.can_afford(output, place)) {
            object.output = Some(Output::unknown());
        }
        self.objects.push(object);
        self.objects.len() - 1
    }

    /// A copy stays as it is in its own file, so that it has the same findings as there.
    fn note_refinement_of(&mut self, id: ObjectId) {
        self.objects[id].is_refined |= !self.objects[id].is_imported;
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
            if let Base::Object(base) = heir.base
                && has_tags
                && self.objects[base].role == Role::Query
            {
                self.note_refinement_of(base);
            }
        }
    }

    /// Annotations that no statement took get an object too, so that their tags are checked.
    fn note_owners(&mut self, scan: &Scan, imported_model: Base) {
        self.owners = vec![None; scan.annotations.len()];
        for (id, object) in self.objects.iter().enumerate().filter(|(_, it)| !it.is_imported) {
            let is_first = |&note: &usize| self.owners[note].is_none();
            let shared = object.shared_notes.clone().take_while(is_first);
            for note in shared.chain(object.notes.iter().copied()).collect::<Vec<usize>>() {
                self.owners[note] = Some(id);
            }
        }
        let loose = (0..self.owners.len()).filter(|&note| self.owners[note].is_none());
        let (for_model, others): (Vec<usize>, Vec<usize>) =
            loose.partition(|&note| scan.annotations[note].is_for_model());
        if !for_model.is_empty() || imported_model != Base::Nothing {
            self.model = Some(self.add_owner(Role::Model, imported_model, for_model));
        }
        let place = |note: usize| scan.annotations[note].object;
        for notes in others.chunk_by(|&a, &b| place(a) == place(b)) {
            self.add_owner(Role::Unknown, Base::Unknown, notes.to_vec());
        }
    }

    fn add_owner(&mut self, role: Role, base: Base, notes: Vec<usize>) -> ObjectId {
        let id = self.objects.len();
        notes.iter().for_each(|&note| self.owners[note] = Some(id));
        self.objects.push(Object { role, base, notes, ..Object::default() });
        id
    }
}

/// Whether each bracket, string and block annotation is closed.
fn is_balanced(scan: &Scan) -> bool {
    let mut open = Vec::new();
    let tokens_are_balanced = scan.tokens.iter().all(|token| match token.kind {
        Kind::Mark(opener @ ('(' | '[' | '{')) => {
            open.push(opener);
            true
        }
        Kind::Mark(')') => open.pop() == Some('('),
        Kind::Mark(']') => open.pop() == Some('['),
        Kind::Mark('}') => open.pop() == Some('{'),
        Kind::Mark('"' | '\'' | '`') => false,
        Kind::End => open.is_empty(),
        _ => true,
    });
    tokens_are_balanced && scan.annotations.iter().all(|it| it.is_closed)
}
