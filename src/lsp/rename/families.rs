//! Finds all that must be renamed together.
//!
//! Files that share stacks form a *group*, and have their keys in common. A *family* is one key of a
//! group, with its namesakes in clones and links. A schema is a group too, and where it lists a key,
//! it ties that key's family to the one of its own declaration.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Edits;
use crate::engine::SchemaFile;
use crate::languages::motly::editing::declarations::{
    Part, listed_keys, rename_in_requirements, rename_type_uses,
};
use crate::languages::motly::editing::names::{Class, Mention, Names};
use crate::languages::motly::model::Model;
use crate::languages::motly::syntax::{self, Document};
use crate::lsp::layers::Layers;
use crate::lsp::project::path_of;
use crate::text::{Source, code};
use crate::workspace::stacks::Project;

/// A group's index, and a class of its names.
type Family = (usize, Class);

/// A family, and one of its mentions.
type Member<'f> = (Family, &'f Mention);

pub struct Families<'f> {
    layers: &'f Layers<'f>,
    documents: &'f [Document<'f>],
    groups: Vec<Group<'f>>,
    /// For each file, its group and its index there.
    places: Vec<(usize, usize)>,
    /// For each stack, its schema and that schema's file, if it is one of the project.
    schemas: Vec<Option<(Arc<SchemaFile>, Option<usize>)>>,
}

struct Group<'f> {
    files: Vec<usize>,
    names: Names<'f>,
}

/// Keys that a schema lists.
#[derive(Default)]
struct Ties<'f> {
    others: FxHashMap<Family, Vec<Member<'f>>>,
    /// The families that a schema lists which cannot be edited, each with that schema's name.
    fixed: FxHashMap<Family, String>,
    /// The stacks whose keys are not known.
    unknown: Vec<usize>,
}

impl<'f> Families<'f> {
    pub fn of(layers: &'f Layers<'f>, documents: &'f [Document<'f>]) -> Self {
        let project = &layers.project;
        let (mut groups, mut places) = (Vec::new(), vec![(0, 0); project.files.len()]);
        for files in joined_files(project) {
            for (index, &file) in files.iter().enumerate() {
                places[file] = (groups.len(), index);
            }
            groups.push(Group {
                names: Names::of(files.iter().map(|&file| &documents[file])),
                files,
            });
        }
        let files: FxHashMap<&Path, usize> =
            project.files.iter().map(|file| &*file.real_path).zip(0..).collect();
        let schema_of = |stack: usize| {
            let schema = layers.project.schema_of(stack)?;
            let path = path_of(project.workspace, &schema.source);
            Some((schema, path.and_then(|path| files.get(path.as_path()).copied())))
        };
        let schemas = (0..project.stacks.len()).map(schema_of).collect();
        Self { layers, documents, groups, places, schemas }
    }

    /// The edits, and the stacks that they concern. `None` if no name is at the cursor.
    pub fn rename(&self, offset: usize, new: &str) -> Result<Option<(Edits, Vec<usize>)>, String> {
        let own = self.layers.own;
        let (group, index) = self.places[own];
        let names = &self.groups[group].names;
        let Some(mention) = names.at_or_declaring(index, &self.documents[own], offset) else {
            return Ok(None);
        };
        let (old, ties) = (names.name_of(mention), self.ties(names.name_of(mention)));
        let members = ties.reached_from(((group, names.class_of(mention)), mention));
        if let Some(schema) = members.keys().find_map(|family| ties.fixed.get(family)) {
            return Err(format!("{} is declared in {schema}, which motly cannot edit", code(old)));
        }
        let groups = BTreeSet::from_iter(members.keys().map(|&(group, _)| group));
        let is_key_listed = members.len() > 1 || Part::at(&names.path(mention)) == Part::Key;
        let stacks = self.stacks_concerned(&groups, is_key_listed);
        self.refuse_unusable_files(&stacks, &ties)?;

        let mut edits = Edits::new();
        for (&(group, _), &mention) in &members {
            let Group { files, names } = &self.groups[group];
            let file = files[mention.file];
            let in_file = |cause: String| self.with_file_name(file, cause);
            for (index, edit) in names.rename(mention, new).map_err(in_file)? {
                edits.entry(files[index]).or_default().push(edit);
            }
            let further = match Part::at(&names.path(mention)) {
                Part::Type => rename_type_uses(&self.documents[file], old, new)?,
                Part::Key => {
                    self.refuse_schema_of_tags(file)?;
                    let text = &self.layers.project.files[file].source.text;
                    let schema = SchemaFile::new(Source::new("", text), true);
                    let is_renamed = |span| names.all_like(mention).any(|it| it.span == span);
                    rename_in_requirements(&schema, (old, new), is_renamed)
                }
                _ => Vec::new(),
            };
            edits.entry(file).or_default().extend(further);
        }
        for in_file in edits.values_mut() {
            in_file.sort_by_key(|edit| edit.span);
            in_file.dedup_by_key(|edit| edit.span);
        }
        Ok(Some((edits, stacks)))
    }

    fn member_at(&self, file: usize, offset: usize) -> Option<Member<'_>> {
        let (group, index) = self.places[file];
        let names = &self.groups[group].names;
        let mention = names.at(index, offset)?;
        Some(((group, names.class_of(mention)), mention))
    }

    fn ties(&self, name: &str) -> Ties<'_> {
        let mut ties = Ties::default();
        for (stack, (_, files)) in self.layers.project.stacks.iter().enumerate() {
            let Some((schema, schema_file)) = &self.schemas[stack] else { continue };
            let model = Model::evaluate(files.iter().map(|&file| &self.documents[file]));
            let Some(keys) = listed_keys(&model, schema, name) else {
                ties.unknown.push(stack);
                continue;
            };
            for listed in keys {
                let (file, span) = (files[usize::from(listed.written.0)], listed.written.1);
                let Some(key) = self.member_at(file, span.start()) else { continue };
                match schema_file.and_then(|file| self.member_at(file, listed.declared.start())) {
                    Some(declaration) => {
                        ties.others.entry(key.0).or_default().push(declaration);
                        ties.others.entry(declaration.0).or_default().push(key);
                    }
                    None => drop(ties.fixed.insert(key.0, schema.source.name.clone())),
                }
            }
        }
        ties
    }

    /// Those of the groups, and if a declaration is renamed, all that use its schema.
    fn stacks_concerned(&self, groups: &BTreeSet<usize>, is_key_listed: bool) -> Vec<usize> {
        let is_in_groups = |file: usize| groups.contains(&self.places[file].0);
        let is_concerned = |&stack: &usize| {
            let schema = self.schemas[stack].as_ref().and_then(|(_, file)| *file);
            self.layers.project.stacks[stack].1.iter().copied().any(is_in_groups)
                || (is_key_listed && schema.is_some_and(is_in_groups))
        };
        (0..self.schemas.len()).filter(is_concerned).collect()
    }

    fn refuse_unusable_files(&self, stacks: &[usize], ties: &Ties) -> Result<(), String> {
        let project = &self.layers.project;
        let files = BTreeSet::from_iter(stacks.iter().flat_map(|&stack| &project.stacks[stack].1));
        for source in files.into_iter().map(|&file| &project.files[file].source) {
            let name = &source.name;
            if let Some((_, cause)) = project.failures.iter().find(|(failed, _)| failed == name) {
                return Err(format!("{name} may mention this key, and cannot be read: {cause}"));
            }
            if !syntax::parse(&source.text).slips.is_empty() {
                return Err(format!(
                    "fix the syntax errors first: a broken line in {name} may mention this key"
                ));
            }
        }
        let unknown = ties.unknown.iter().find(|stack| stacks.contains(stack));
        match unknown.and_then(|&stack| self.schemas[stack].as_ref()) {
            Some((schema, _)) => Err(format!(
                "{} may declare this key, and cannot be applied: it has errors, or the data has no end",
                schema.source.name
            )),
            None => Ok(()),
        }
    }

    fn refuse_schema_of_tags(&self, file: usize) -> Result<(), String> {
        let (workspace, file) = (self.layers.project.workspace, &self.layers.project.files[file]);
        let malloy = &file.options.malloy;
        let mut schemas = malloy.routes.values().chain([&malloy.tag_schema]).flatten();
        if schemas.any(|path| *workspace.disk.real_path(Path::new(path)) == *file.real_path) {
            let name = &file.source.name;
            return Err(format!(
                "{name} is a schema of Malloy's tags, and motly does not rename in annotations"
            ));
        }
        Ok(())
    }

    fn with_file_name(&self, file: usize, cause: String) -> String {
        if self.places[file].0 == self.places[self.layers.own].0 {
            return cause;
        }
        format!("in {}, {cause}", self.layers.project.files[file].source.name)
    }
}

impl<'f> Ties<'f> {
    fn reached_from(&self, (family, mention): Member<'f>) -> IndexMap<Family, &'f Mention> {
        let (mut members, mut next) = (IndexMap::from([(family, mention)]), 0);
        while let Some((&family, _)) = members.get_index(next) {
            for &(other, mention) in self.others.get(&family).into_iter().flatten() {
                members.entry(other).or_insert(mention);
            }
            next += 1;
        }
        members
    }
}

/// Each file with all that share a stack with it, and so on.
fn joined_files(project: &Project) -> Vec<Vec<usize>> {
    let (mut groups, mut is_taken) = (Vec::new(), vec![false; project.files.len()]);
    for first in 0..project.files.len() {
        let (mut files, mut waiting) = (Vec::new(), vec![first]);
        while let Some(file) = waiting.pop() {
            if !std::mem::replace(&mut is_taken[file], true) {
                files.push(file);
                waiting.extend(
                    project.files[file].stacks.iter().flat_map(|&it| &project.stacks[it].1),
                );
            }
        }
        if !files.is_empty() {
            files.sort_unstable();
            groups.push(files);
        }
    }
    groups
}
