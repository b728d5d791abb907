//! The tags in force on each object of a model, for `motly eval` and `motly why`.

mod history;
mod paths;
mod tagged;
mod values;

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Map, Value};

pub use tagged::{RouteTags, Tagged};

use super::cells;
use super::imports::{self, outline_of};
use super::notes::Sort;
use super::scanner::scan;
use super::structure::{Base, ObjectId, Outline, Role};
use crate::diagnostic::Diagnostic;
use crate::engine::{LintContext, merge_conflict};
use crate::languages::motly::output::Query;
use crate::limits::{Limit, MAX_ANNOTATIONS, MAX_LISTED_TAG_BYTES};
use crate::options::MalloyOptions;
use crate::text::Span;

/// The path of the model itself, which has the `##` annotations.
pub const MODEL_PATH: &str = "##";

/// A path that the user has typed, which may be [`MODEL_PATH`].
pub fn query(path: &str) -> Result<Query, String> {
    if path == MODEL_PATH { Query::parse(&format!("`{path}`")) } else { Query::parse(path) }
}

/// About what an entry with no tags takes in memory, and what each tag adds.
const ENTRY_BYTES: usize = 256;
const TAG_BYTES: usize = 64;

pub struct Inspection<'o> {
    outline: Outline,
    options: &'o MalloyOptions,
    /// What keeps the result from being all that the text means.
    pub warnings: Vec<String>,
    spent_bytes: usize,
}

/// An object under the path by which the file reaches it.
pub struct Subject {
    pub path: String,
    /// `None` for a model without annotations.
    id: Option<ObjectId>,
}

impl<'o> Inspection<'o> {
    pub fn of(text: &str, context: &LintContext<'o>) -> Result<Self, Vec<Diagnostic>> {
        merge_conflict::check(text)?;
        let scan = scan(text, &cells::of(text).code);
        if let Some(surplus) = scan.annotations.get(MAX_ANNOTATIONS) {
            return Err(vec![Limit::Annotations.at(surplus.span)]);
        }
        let imports = imports::of(text, &scan, context.resolver);
        let outline = outline_of(text, &scan, &imports);
        let mut warnings = Vec::new();
        for (span, cause) in &imports.unfollowed {
            warnings
                .push(format!("the import {} {cause}, so its names are unknown", span.of(text)));
        }
        if !outline.is_whole() {
            warnings.push("some of the code is not Malloy as motly knows it".to_owned());
        }
        if outline.notes.iter().any(|note| note.sort == Sort::Broken && outline.is_own(note.span)) {
            warnings.push(
                "an annotation does not parse, so Malloy discards it; `motly lint` shows it"
                    .to_owned(),
            );
        }
        warnings.extend(
            outline.cuts.0.iter().map(|(cut, _)| format!("not all is shown, because {cut}")),
        );
        Ok(Self { outline, options: &context.options.malloy, warnings, spent_bytes: 0 })
    }

    /// Each subject and all that it holds, by path.
    pub fn entries(&mut self, subjects: Vec<Subject>) -> Result<Value, Box<Diagnostic>> {
        let mut entries = Map::new();
        self.visit(subjects, |inspection, subject| {
            entries.insert(subject.path.clone(), inspection.entry(subject)?);
            Ok(())
        })?;
        Ok(Value::Object(entries))
    }

    /// Gives `work` each subject and all that it holds. A join's fields count under their source.
    fn visit(
        &mut self,
        mut subjects: Vec<Subject>,
        mut work: impl FnMut(&mut Self, &Subject) -> Result<(), Box<Diagnostic>>,
    ) -> Result<(), Box<Diagnostic>> {
        subjects.reverse();
        while let Some(subject) = subjects.pop() {
            self.spend(ENTRY_BYTES + subject.path.len() + self.lineage(&subject).count())?;
            work(self, &subject)?;
            if subject.id.is_some_and(|id| self.outline.objects[id].role != Role::Join) {
                subjects.extend(self.parts_of(&subject).into_iter().rev());
            }
        }
        Ok(())
    }

    fn entry(&mut self, subject: &Subject) -> Result<Value, Box<Diagnostic>> {
        let role = subject.id.map_or(Role::Model, |id| self.outline.objects[id].role);
        let mut routes = self.routes(subject)?;
        let tags = routes.shift_remove("").unwrap_or_else(|| Map::new().into());
        let mut entry =
            Map::from_iter([("kind".to_owned(), role.noun().into()), ("tags".to_owned(), tags)]);
        if !routes.is_empty() {
            entry.insert(
                "routes".to_owned(),
                routes.into_iter().map(|(k, v)| (k.to_string(), v)).collect(),
            );
        }
        let unknown = self.unknown(subject);
        if !unknown.is_empty() {
            entry.insert("unknown".to_owned(), unknown.into());
        }
        Ok(Value::Object(entry))
    }

    /// The tags on each route that has any.
    fn routes(&mut self, subject: &Subject) -> Result<IndexMap<Arc<str>, Value>, Box<Diagnostic>> {
        let mut by_route: IndexMap<Arc<str>, Vec<usize>> = IndexMap::new();
        for (_, index) in self.notes_of(subject) {
            self.spend(TAG_BYTES + self.outline.notes[index].content.text.len())?;
            let note = &self.outline.notes[index];
            if values::holds_tags(note, self.options) {
                by_route.entry((*note.route).into()).or_default().push(index);
            }
        }
        let mut routes = IndexMap::new();
        for (route, indexes) in by_route {
            let notes = indexes.iter().map(|&index| &self.outline.notes[index]);
            let room = (MAX_LISTED_TAG_BYTES - self.spent_bytes) / TAG_BYTES;
            let (value, nodes) = values::evaluate(notes, room).ok_or_else(too_many_tags)?;
            self.spend(nodes * TAG_BYTES)?;
            routes.insert(route, value);
        }
        Ok(routes)
    }

    /// Each annotation in the order in which it applies, with the object that it is written on.
    fn notes_of(&self, subject: &Subject) -> Vec<(ObjectId, usize)> {
        let mut lineage = Vec::from_iter(self.lineage(subject));
        lineage.reverse();
        let own = |id: ObjectId| self.outline.objects[id].annotations().map(move |note| (id, note));
        lineage.into_iter().flat_map(own).collect()
    }

    fn lineage(&self, subject: &Subject) -> impl Iterator<Item = ObjectId> {
        std::iter::successors(subject.id, |&id| match self.outline.objects[id].base {
            Base::Object(base) => Some(base),
            Base::Nothing | Base::Unknown => None,
        })
    }

    /// What there may be more of than we can see: `tags`, `fields` or `names`.
    fn unknown(&self, subject: &Subject) -> Vec<&'static str> {
        let mut unknown = Vec::new();
        let root = self.lineage(subject).last().map(|id| &self.outline.objects[id]);
        if root.is_some_and(|root| root.base == Base::Unknown) {
            unknown.push("tags");
        }
        if subject.path == MODEL_PATH {
            unknown.extend(self.outline.members().is_open.then_some("names"));
        } else {
            unknown.extend(self.members_of(subject).is_open.then_some("fields"));
        }
        unknown
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Box<Diagnostic>> {
        self.spent_bytes += bytes;
        if self.spent_bytes > MAX_LISTED_TAG_BYTES { Err(too_many_tags()) } else { Ok(()) }
    }
}

fn too_many_tags() -> Box<Diagnostic> {
    let help = "ask for one object with `--get`";
    Limit::ListedTags.at(Span::default()).with_help(help).into()
}
