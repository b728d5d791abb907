//! Finds the stacks that hold some files, and reads each of their layers once.

mod checking;
mod merging;
mod placing;

use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use checking::Parsed;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::config::{Config, Stack};
use super::dependents::{Lookout, Named};
use super::{FileError, Input, Surroundings, Workspace};
use crate::engine::{Resolver, SchemaLookup, SchemaRequest};
use crate::languages::motly::schema;
use crate::languages::motly::stack::SchemaChoice;
use crate::options::{LintOptions, Target};
use crate::text::Source;

impl Workspace {
    /// The configurations above any of the real paths, or above the current folder, that have stacks.
    pub fn configs_with_stacks<'p>(
        &self,
        paths: impl Iterator<Item = &'p Path>,
    ) -> Vec<Arc<Config>> {
        let mut folders: Vec<&Path> = paths.filter_map(Path::parent).collect();
        folders.dedup();
        let here = self.real_path(Path::new(""));
        let mut seen = FxHashSet::default();
        let configs = folders
            .into_iter()
            .chain([&*here])
            .flat_map(|it| self.folder_of(&it.join("_")).configs.clone());
        configs
            .filter(|it| it.stacks.all().next().is_some() && seen.insert(Arc::as_ptr(it)))
            .collect()
    }

    /// Every stack that holds one of the real paths, in the order of the configurations.
    pub fn stacks_holding(&self, paths: &[&Path]) -> Vec<Arc<Stack>> {
        let configs = self.configs_with_stacks(paths.iter().copied());
        let wanted = std::cell::LazyCell::new(|| FxHashSet::from_iter(paths.iter().copied()));
        let stacks = configs.iter().flat_map(|config| config.stacks.all());
        let holding = stacks.filter(|stack| stack.layers.iter().any(|it| wanted.contains(&**it)));
        // A configuration that is extended gives its stacks to each heir.
        let mut seen = FxHashSet::default();
        holding.filter(|it| seen.insert((&it.origin, &it.name, &it.layers))).cloned().collect()
    }

    /// The stacks that hold the file, then those that share a layer with them, and so on.
    pub fn stacks_joined_to(&self, real: &Path) -> Vec<Arc<Stack>> {
        let mut stacks = self.stacks_holding(&[real]);
        loop {
            let layers: IndexSet<&Path> =
                stacks.iter().flat_map(|it| &it.layers).map(|it| &**it).collect();
            let joined = self.stacks_holding(&Vec::from_iter(layers));
            if joined.len() <= stacks.len() {
                return stacks;
            }
            stacks = joined;
        }
    }
}

/// A layer of one or more stacks.
pub struct File {
    pub real_path: Arc<Path>,
    /// As it was read. `None` if it could not be.
    pub input: Option<Input>,
    /// As it is now, after any fixes.
    pub source: Arc<Source>,
    pub options: LintOptions,
    /// Whether the user asked about this very file, so that all of its stacks are here.
    pub is_subject: bool,
    is_excluded: bool,
    /// Indexes into the project's stacks.
    pub stacks: Vec<usize>,
}

/// Some stacks, with all of their layers.
pub struct Project<'w> {
    pub workspace: &'w Workspace,
    pub files: Vec<File>,
    /// Each with the indexes of its files.
    pub stacks: Vec<(Arc<Stack>, Vec<usize>)>,
    /// The name of each layer that could not be read, and why.
    pub failures: Vec<(String, FileError)>,
    /// Set if even a subject has further stacks, which were left out to save time.
    pub is_sample: bool,
    /// An editor shows only the open file's findings, so a wrong statement keeps its own.
    pub is_for_editor: bool,
    configured_holders: OnceLock<Vec<usize>>,
}

/// A layer's surroundings, where the stack's own schema wins over what the layer says.
struct StackResolver<'w> {
    workspace: &'w Workspace,
    surroundings: Surroundings<'w>,
    schema: Option<&'w Path>,
}

impl Resolver for StackResolver<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        let own = self.schema.filter(|_| matches!(request, SchemaRequest::Imposed));
        self.surroundings.schema(request).or_else(|| Some(self.workspace.local_schema(own?)))
    }

    fn has_configuration(&self) -> bool {
        self.surroundings.has_configuration()
    }
}

impl<'w> Project<'w> {
    /// `read_subject` gives the files that the user asked about. The others are read here.
    pub fn load(
        workspace: &'w Workspace,
        stacks: Vec<Arc<Stack>>,
        mut read_subject: impl FnMut(&Path) -> Option<(String, Result<Input, FileError>)>,
    ) -> Self {
        let (mut files, mut failures) = (IndexMap::<Arc<Path>, File>::new(), Vec::new());
        let mut read = |real: &Arc<Path>| {
            let subject = read_subject(real);
            let is_subject = subject.is_some();
            let (name, input) =
                subject.unwrap_or_else(|| (workspace.name_of(real), workspace.read_input(real)));
            let input = input.map_err(|error| failures.push((name.clone(), error))).ok();
            File {
                real_path: Arc::clone(real),
                source: input
                    .as_ref()
                    .map_or_else(|| Source::new(name, "").into(), |it| Arc::clone(&it.source)),
                input,
                options: workspace.settings_at(real).map(|it| it.lint).unwrap_or_default(),
                is_subject,
                is_excluded: !is_subject && workspace.is_excluded(real, false),
                stacks: Vec::new(),
            }
        };
        let numbered = stacks.into_iter().enumerate().map(|(number, stack)| {
            let indexes = stack.layers.iter().map(|real| {
                let entry = files.entry(Arc::clone(real));
                let index = entry.index();
                let holders = &mut entry.or_insert_with(|| read(real)).stacks;
                holders.extend((holders.last() != Some(&number)).then_some(number));
                index
            });
            let indexes = indexes.collect();
            (stack, indexes)
        });
        let stacks = numbered.collect();
        let mut project = Self {
            workspace,
            files: files.into_values().collect(),
            stacks,
            failures,
            is_sample: false,
            is_for_editor: false,
            configured_holders: OnceLock::new(),
        };
        project.share_targets();
        project
    }

    /// Whoever reads one layer reads the others too.
    fn share_targets(&mut self) {
        let target_of = |(_, files): &(_, Vec<usize>)| {
            files
                .iter()
                .fold(Target::Spec, |target, &it| target.stricter(self.files[it].options.target))
        };
        let targets: Vec<Target> = self.stacks.iter().map(target_of).collect();
        for file in &mut self.files {
            file.options.target =
                file.stacks.iter().fold(Target::Spec, |it, &stack| it.stricter(targets[stack]));
        }
    }

    fn resolvers(&self, stack: usize) -> Vec<StackResolver<'_>> {
        let (stack, files) = &self.stacks[stack];
        let resolver = |&file: &usize| {
            let (workspace, real) = (self.workspace, &self.files[file].real_path);
            let surroundings = Surroundings::with_real_path(workspace, real, real.to_path_buf());
            StackResolver { workspace, surroundings, schema: stack.schema.as_deref() }
        };
        files.iter().map(resolver).collect()
    }

    /// Gives `work` the way in which the stack finds its schema, if it has one.
    pub fn with_schema<R>(&self, stack: usize, work: impl FnOnce(Option<&SchemaChoice>) -> R) -> R {
        let (resolvers, files) = (self.resolvers(stack), &self.stacks[stack].1);
        let layers = files
            .iter()
            .zip(&resolvers)
            .map(|(&file, it)| (&*self.files[file].source, it as &dyn Resolver));
        work(SchemaChoice::of(&Vec::from_iter(layers)).as_ref())
    }

    /// The stacks that have a named layer, schema or configuration.
    pub fn dependent_stacks(
        &self,
        named: &Named,
        is_subject: impl Fn(&Path) -> bool,
    ) -> Vec<Arc<Stack>> {
        let is_touched = |file: &File| {
            is_subject(&file.real_path)
                || named.has(&file.real_path)
                || named.governs(self.workspace, &file.real_path)
        };
        let touched: Vec<bool> = self.files.iter().map(is_touched).collect();
        let has_named_schema = |choice: Option<&SchemaChoice>| {
            choice.is_some_and(|choice| {
                let (inner, workspace) = (choice.resolver, self.workspace);
                let lookout = Lookout { inner, workspace, named, has_seen: false.into() };
                let _ = schema::find(choice.directive.as_ref(), &lookout);
                lookout.has_seen.get()
            })
        };
        let dependent = self.stacks.iter().enumerate().filter(|(number, (_, files))| {
            files.iter().any(|&file| touched[file]) || self.with_schema(*number, has_named_schema)
        });
        dependent.map(|(_, (stack, _))| Arc::clone(stack)).collect()
    }
}
