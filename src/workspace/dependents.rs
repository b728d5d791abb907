//! Whether a file's verdict depends on one of those that a hook has named.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::config::{self, apps, editorconfig};
use super::ignore_files::{GIT_IGNORE_FILE, IGNORE_FILE};
use super::{Location, Workspace};
use crate::engine::{Anchor, Located, Resolver, SchemaFailure, SchemaLookup, SchemaRequest};

/// Each has a say in the files below its folder.
const SETTINGS_FILES: [&str; 6] = [
    config::FILE_NAME,
    IGNORE_FILE,
    GIT_IGNORE_FILE,
    editorconfig::FILE_NAME,
    "package.json",
    "publisher.json",
];

#[derive(Default)]
pub struct Named {
    files: FxHashSet<PathBuf>,
    /// Those of the settings files among them.
    folders: Vec<PathBuf>,
}

impl Named {
    pub fn of(workspace: &Workspace, locations: &[Location]) -> Self {
        let paths = || locations.iter().map(Location::path);
        let is_settings = |path: &&Path| {
            SETTINGS_FILES.iter().chain(&apps::PYTHON_MANIFESTS).any(|it| path.ends_with(it))
        };
        let folders = paths().filter(is_settings).filter_map(Path::parent);
        Self {
            files: paths().map(|path| workspace.real_path(path)).collect(),
            folders: folders.map(|folder| workspace.real_path(folder)).collect(),
        }
    }

    pub fn has(&self, real: &Path) -> bool {
        self.files.contains(real)
    }

    /// Whether one of them gives the file its settings.
    pub fn governs(&self, workspace: &Workspace, real: &Path) -> bool {
        let is_in_chain = |config: &config::Config| {
            config.chain.iter().any(|it| self.has(&workspace.real_path(it)))
        };
        self.folders.iter().any(|folder| real.starts_with(folder))
            || workspace
                .folder_of(real)
                .configs
                .iter()
                .any(|it| it.chain.len() > 1 && is_in_chain(it))
            || workspace
                .overrides
                .config
                .as_ref()
                .is_some_and(|it| self.has(&workspace.real_path(it)))
    }
}

/// Passes requests on, and notes whether an answer came from a named file.
pub struct Lookout<'r> {
    pub inner: &'r dyn Resolver,
    pub workspace: &'r Workspace,
    pub named: &'r Named,
    pub has_seen: Cell<bool>,
}

impl Lookout<'_> {
    fn note(&self, is_named: bool) {
        self.has_seen.update(|has_seen| has_seen || is_named);
    }
}

impl Resolver for Lookout<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        let answer = self.inner.schema(request)?;
        match &answer {
            Ok(file) => {
                self.note(self.named.has(&self.workspace.real_path(Path::new(&file.source.name))))
            }
            // A hook is not told of a file that a commit deletes.
            Err(SchemaFailure::Unreadable { name, .. }) => self.note(!name.contains("://")),
            Err(SchemaFailure::NotAllowed { .. } | SchemaFailure::NotSupplied { .. }) => {}
        }
        Some(answer)
    }

    fn has_configuration(&self) -> bool {
        self.inner.has_configuration()
    }

    fn locate(&self, anchor: Anchor, path: &str) -> Option<Result<Located, String>> {
        let answer = self.inner.locate(anchor, path)?;
        self.note(answer.as_ref().map_or(true, |file| self.named.has(&file.real_path)));
        Some(answer)
    }

    fn read(&self, file: &Located) -> Result<String, String> {
        self.inner.read(file)
    }
}
