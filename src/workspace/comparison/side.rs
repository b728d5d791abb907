//! The stacks and the lone files that one side has, by its own configuration.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::convert::Format;
use crate::engine::{Claim, Language};
use crate::languages::malloy::Malloy;
use crate::languages::motly::Motly;
use crate::text::display_name;
use crate::workspace::config::{self, ConfigError, Stack};
use crate::workspace::discover::Discovery;
use crate::workspace::disk::Disk;
use crate::workspace::folders::{Overrides, Workspace};
use crate::workspace::git::Revision;
use crate::workspace::input::Location;
use crate::workspace::past::Past;
use crate::workspace::paths;
use crate::workspace::stacks::each_once;

pub struct Side {
    pub workspace: Workspace,
    /// As a message names it.
    pub name: String,
    /// The real path that its files are named from.
    pub(super) root: PathBuf,
    pub(super) stacks: Vec<SideStack>,
    /// By their paths from the root.
    pub(super) lone_files: IndexMap<String, LoneFile>,
}

pub(super) struct SideStack {
    pub stack: Arc<Stack>,
    /// Whether it is configured at or below the root, or holds a file there.
    pub is_in_scope: bool,
}

#[derive(Clone)]
pub(super) struct LoneFile {
    pub location: Location,
    pub real_path: Arc<Path>,
    pub syntax: Syntax,
    /// Other languages use its ending too, so it counts only if it evaluates.
    pub is_guess: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Motly,
    Malloy,
    Data(Format),
}

pub enum SideError {
    Configuration(Arc<ConfigError>),
    /// A path that cannot be used, and why.
    Path(String, String),
}

impl Syntax {
    pub fn of(language: &dyn Language) -> Option<Self> {
        match language.name() {
            name if name == Motly.name() => Some(Self::Motly),
            name if name == Malloy.name() => Some(Self::Malloy),
            name => Format::named(name).map(Self::Data),
        }
    }
}

impl Side {
    /// One that has found no file yet.
    pub fn on_disk(folder: PathBuf, name: String) -> Self {
        Self::of(Disk::seen_from(folder), name)
    }

    /// `HEAD`, or the commit at which it left `base`.
    pub fn in_git(folder: PathBuf, base: Option<&str>) -> Result<Self, String> {
        let revision = Revision::find(&folder, base)?;
        let past = Past::of(revision.differences()?);
        Ok(Self::of(Disk::seen_from(folder).in_past(past), revision.name))
    }

    fn of(disk: Disk, name: String) -> Self {
        let overrides =
            Overrides { needs_only_style: true, guesses_languages: true, ..Overrides::default() };
        let root = disk.real_path(Path::new(""));
        let workspace = Workspace::new(disk, overrides);
        Self { workspace, name, root, stacks: Vec::new(), lone_files: IndexMap::new() }
    }

    /// Finds what the folder holds. `other_folder` is that of the other side, if it has another.
    pub fn search(&mut self, folder: &Path, other_folder: Option<&Path>) -> Result<(), SideError> {
        let workspace = &self.workspace;
        self.root = workspace.disk.real_path(folder);
        let in_root = self.root.join(config::FILE_NAME);
        workspace.settings_at(&in_root).map_err(SideError::Configuration)?;
        let mut discovery = Discovery::of(workspace, vec![Location::File(folder.into())], None);
        if let Some(error) = discovery.config_errors.pop() {
            return Err(SideError::Configuration(error));
        }
        if let Some((name, cause)) = discovery.failures.pop() {
            return Err(SideError::Path(name, cause));
        }
        if !discovery.excluded.is_empty() {
            let cause = "it is excluded, so there is nothing to compare".to_owned();
            return Err(SideError::Path(display_name(folder), cause));
        }

        let mut found = Vec::from_iter(discovery.tasks.iter().map(|task| &*task.real_path));
        found.push(&in_root);
        let other_root = other_folder.map(|folder| workspace.disk.real_path(folder));
        self.stacks = self.stacks_around(&found, other_root.as_deref());
        let without_data = self.layers_and_settings(&found);
        for task in discovery.tasks.iter().filter(|task| !without_data.contains(&task.real_path)) {
            let Some(syntax) = Syntax::of(task.language) else { continue };
            let path = task.location.path();
            let name = display_name(path.strip_prefix(folder).unwrap_or(path));
            let is_guess =
                workspace.language_of_either(path, &task.real_path, Claim::Always).is_none();
            let (location, real_path) = (task.location.clone(), task.real_path.as_path().into());
            self.lone_files.insert(name, LoneFile { location, real_path, syntax, is_guess });
        }
        Ok(())
    }

    fn stacks_around(&self, found: &[&Path], other_root: Option<&Path>) -> Vec<SideStack> {
        let files = FxHashSet::from_iter(found.iter().copied());
        let mut stacks = Vec::new();
        for stack in each_once(self.workspace.configs_above(found).iter()) {
            let is_inside = stack.folder.starts_with(&self.root);
            // A stack from above both folders is the same for both, and says nothing about either.
            let is_shared =
                !is_inside && other_root.is_some_and(|it| it.starts_with(&stack.folder));
            if !is_shared {
                let is_in_scope = is_inside || stack.layers.iter().any(|it| files.contains(&**it));
                stacks.push(SideStack { stack, is_in_scope });
            }
        }
        stacks
    }

    /// The real paths of the layers, the configurations and the schemas that those name.
    fn layers_and_settings(&self, found: &[&Path]) -> FxHashSet<PathBuf> {
        let mut paths = FxHashSet::default();
        for SideStack { stack, .. } in &self.stacks {
            paths.extend(stack.layers.iter().map(|layer| layer.to_path_buf()));
            paths.extend(stack.schema.clone());
        }
        for config in self.workspace.configs_above(found) {
            let by_pattern = config.schemas.by_pattern.iter().map(|(_, schema, _)| schema);
            let named =
                config.chain.iter().chain(config.schemas.by_name.values()).chain(by_pattern);
            paths.extend(named.map(|path| self.workspace.disk.real(path)));
        }
        paths
    }

    /// The same for a file on both sides, wherever their roots are.
    pub(super) fn name_from_root(&self, real: &Path) -> String {
        display_name(&paths::relative(real, &self.root).unwrap_or_else(|| real.to_owned()))
    }

    pub(super) fn has_file(&self, name_from_root: &str) -> bool {
        self.workspace.disk.is_file(&self.root.join(name_from_root))
    }
}
