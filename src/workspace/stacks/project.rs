//! Some stacks, with each of their layers read once.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::engine::{Resolver, SchemaFile, SchemaLookup, SchemaRequest};
use crate::languages::motly::stack::SchemaChoice;
use crate::options::{LintOptions, Target};
use crate::text::Source;
use crate::workspace::config::Stack;
use crate::workspace::error::FileError;
use crate::workspace::folders::Workspace;
use crate::workspace::input::Input;
use crate::workspace::surroundings::Surroundings;

/// The name of a file that the user asked about, and what was read of it.
pub type Subject = (String, Result<Input, FileError>);

/// A layer of one or more stacks.
pub struct File {
    pub real_path: Arc<Path>,
    /// As it was read. `None` if it could not be.
    pub input: Option<Input>,
    /// Empty if it could not be read.
    pub source: Arc<Source>,
    pub options: LintOptions,
    /// Whether the user asked about this very file.
    pub is_subject: bool,
    /// Whether every stack that holds it is in the project.
    pub has_all_stacks: bool,
    /// Unset if it is here only so that another layer can be judged.
    pub is_reported: bool,
    pub(super) is_excluded: bool,
    /// Indexes into the project's stacks.
    pub stacks: Vec<usize>,
}

pub struct Project<'w> {
    pub workspace: &'w Workspace,
    pub files: Vec<File>,
    /// Each with the indexes of its files.
    pub stacks: Vec<(Arc<Stack>, Vec<usize>)>,
    /// The name of each layer that could not be read, and why.
    pub failures: Vec<(String, FileError)>,
    /// An editor shows only the open file's findings, so a wrong statement keeps its own.
    pub is_for_editor: bool,
    configured_holders: OnceLock<Vec<usize>>,
}

/// A layer's surroundings, where the stack's own schema wins over what the layer says.
struct StackResolver<'w> {
    surroundings: Surroundings<'w>,
    schema: Option<&'w Path>,
}

impl Resolver for StackResolver<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        let answer = self.surroundings.schema(request);
        match (request, self.schema) {
            (SchemaRequest::Imposed, Some(own)) if answer.is_none() => {
                Some(self.surroundings.local_schema(own))
            }
            _ => answer,
        }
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
        mut read_subject: impl FnMut(&Path) -> Option<Subject>,
    ) -> Self {
        let mut project = Self {
            workspace,
            files: Vec::new(),
            stacks: Vec::new(),
            failures: Vec::new(),
            is_for_editor: false,
            configured_holders: OnceLock::new(),
        };
        let mut indexes: FxHashMap<Arc<Path>, usize> = FxHashMap::default();
        for (number, stack) in stacks.into_iter().enumerate() {
            let mut files = Vec::new();
            for real in &stack.layers {
                let add = || project.add_file(real, read_subject(real));
                let file = *indexes.entry(Arc::clone(real)).or_insert_with(add);
                let holders = &mut project.files[file].stacks;
                if holders.last() != Some(&number) {
                    holders.push(number);
                }
                files.push(file);
            }
            project.stacks.push((stack, files));
        }
        project.share_targets();
        project
    }

    /// Gives the file's index.
    fn add_file(&mut self, real: &Arc<Path>, subject: Option<Subject>) -> usize {
        let (workspace, is_subject) = (self.workspace, subject.is_some());
        let (name, input) = subject.unwrap_or_else(|| {
            let read = workspace.disk.for_dependent(real).read_source(real);
            (
                workspace.disk.name_of(real),
                read.map(|(source, encoding)| Input { source, encoding }),
            )
        });
        let (source, input) = match input {
            Ok(input) => (Arc::clone(&input.source), Some(input)),
            Err(error) => {
                self.failures.push((name.clone(), error));
                (Arc::new(Source::new(name, "")), None)
            }
        };
        self.files.push(File {
            real_path: Arc::clone(real),
            input,
            source,
            options: workspace.settings_at(real).map(|it| it.lint).unwrap_or_default(),
            is_subject,
            has_all_stacks: is_subject,
            is_reported: true,
            is_excluded: !is_subject && workspace.is_excluded(real, false),
            stacks: Vec::new(),
        });
        self.files.len() - 1
    }

    /// Whoever reads one layer reads the others too.
    fn share_targets(&mut self) {
        let strictest = |targets: &mut dyn Iterator<Item = Target>| {
            targets.fold(Target::Spec, Target::stricter)
        };
        let mut by_stack = Vec::new();
        for (_, files) in &self.stacks {
            by_stack.push(strictest(&mut files.iter().map(|&it| self.files[it].options.target)));
        }
        for file in &mut self.files {
            file.options.target = strictest(&mut file.stacks.iter().map(|&stack| by_stack[stack]));
        }
    }

    fn resolvers(&self, stack: usize) -> Vec<StackResolver<'_>> {
        let (stack, files) = &self.stacks[stack];
        let resolver = |&file: &usize| {
            let real = &self.files[file].real_path;
            let surroundings =
                Surroundings::with_real_path(self.workspace, real, real.to_path_buf());
            StackResolver { surroundings, schema: stack.schema.as_deref() }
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

    pub fn schema_of(&self, stack: usize) -> Option<Arc<SchemaFile>> {
        self.with_schema(stack, |choice| choice.and_then(SchemaChoice::file))
    }

    /// For each file, how many stacks hold it, with those that are not in this project.
    pub(super) fn configured_holders(&self) -> &[usize] {
        self.configured_holders.get_or_init(|| {
            let is_configured = self.stacks.iter().all(|(stack, _)| stack.name.is_some());
            let paths = Vec::from_iter(self.files.iter().map(|file| &*file.real_path));
            let stacks =
                if is_configured { self.workspace.stacks_holding(&paths) } else { Vec::new() };
            let mut counts: FxHashMap<&Path, usize> = FxHashMap::default();
            for layer in stacks.iter().flat_map(|stack| &stack.layers) {
                *counts.entry(layer).or_default() += 1;
            }
            let count = |path: &Path| counts.get(path).copied().unwrap_or_default();
            self.files.iter().map(|file| count(&file.real_path).max(file.stacks.len())).collect()
        })
    }
}
