//! Turns the paths on the command line into the list of files to work on.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ignore::{DirEntry, WalkBuilder, WalkState};
use rustc_hash::FxHashSet;

use super::config::ConfigError;
use super::folders::{IGNORE_FILE, Settings, Workspace};
use super::{Location, describe, display_name, paths};
use crate::language::{Claim, Language};

/// Folders that hold nobody's own configuration.
const NEVER_WALKED: [&str; 6] = [".git", ".hg", ".svn", ".jj", "node_modules", ".venv"];

pub struct Task {
    pub location: Location,
    pub language: &'static dyn Language,
    pub settings: Settings,
}

#[derive(Default)]
pub struct Discovery {
    /// In the order of their paths.
    pub tasks: Vec<Task>,
    /// What was named, and is excluded.
    pub excluded: Vec<Location>,
    /// Each path that cannot be worked on, and why.
    pub failures: Vec<(String, String)>,
    /// Each broken configuration, once.
    pub config_errors: Vec<Arc<ConfigError>>,
}

impl Discovery {
    pub fn of(
        workspace: &Workspace,
        locations: Vec<Location>,
        language: Option<&'static dyn Language>,
    ) -> Self {
        let mut discovery = Discovery::default();
        let mut found: Vec<(Location, &dyn Language)> = Vec::new();
        for location in locations {
            let path = location.path();
            let is_folder = !location.is_stdin() && path.is_dir();
            if location != Location::Stdin(None) && workspace.is_excluded(path, is_folder) {
                discovery.excluded.push(location);
            } else if is_folder {
                let files = discovery.walk(workspace, path).into_iter();
                found.extend(files.filter_map(|path| {
                    workspace
                        .language_of(&path, Claim::Always)
                        .map(|language| (Location::File(path), language))
                }));
            } else if let Some(language) =
                language.or_else(|| workspace.language_of(path, Claim::WhenNamed))
            {
                found.push((location, language));
            } else if location.is_stdin() {
                found.push((location, &crate::motly::Motly));
            } else {
                // Plain prose can parse as flags, so a stray `motly fmt *` must not take it for MOTLY.
                let unknown =
                    "motly does not know this file name; pass `--language motly` if it is MOTLY";
                discovery.failures.push((
                    location.name(),
                    path.metadata().map_or_else(|error| describe(&error), |_| unknown.to_owned()),
                ));
            }
        }
        found.sort_by_cached_key(|(location, _)| PathBuf::from(location.name()));
        discovery.add_tasks(workspace, found);
        discovery.failures.sort();
        discovery.failures.dedup();
        discovery
    }

    fn add_tasks(&mut self, workspace: &Workspace, found: Vec<(Location, &'static dyn Language)>) {
        let (mut seen_files, mut seen_names) = (FxHashSet::default(), FxHashSet::default());
        for (location, language) in found {
            let is_new = match paths::identity(location.path()).filter(|_| !location.is_stdin()) {
                Some(identity) => seen_files.insert(identity),
                None => seen_names.insert(location.name()),
            };
            match workspace.settings(location.path()) {
                Ok(settings) if is_new => self.tasks.push(Task { location, language, settings }),
                Err(error)
                    if !self.config_errors.iter().any(|known| known.name() == error.name()) =>
                {
                    self.config_errors.push(error)
                }
                Ok(_) | Err(_) => {}
            }
        }
    }

    fn walk(&mut self, workspace: &Workspace, root: &Path) -> Vec<PathBuf> {
        let results: Mutex<Vec<Result<PathBuf, ignore::Error>>> = Mutex::default();
        // Inside a repository, a `.gitignore` above its top must not count. Outside one, any does.
        let is_in_repository =
            workspace.absolute(root).ancestors().any(|folder| folder.join(".git").exists());
        let mut builder = WalkBuilder::new(root);
        builder
            .hidden(false)
            .ignore(false)
            .require_git(is_in_repository)
            .add_custom_ignore_filename(IGNORE_FILE);
        builder.build_parallel().run(|| {
            Box::new(|entry| {
                let result = match entry {
                    Ok(entry) if entry.depth() == 0 => return WalkState::Continue,
                    Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {
                        return enter(workspace, &entry);
                    }
                    Ok(entry) if !is_wanted(workspace, &entry) => return WalkState::Continue,
                    other => other.map(DirEntry::into_path),
                };
                results.lock().unwrap_or_else(PoisonError::into_inner).push(result);
                WalkState::Continue
            })
        });
        let mut files = Vec::new();
        for result in results.into_inner().unwrap_or_else(PoisonError::into_inner) {
            match result {
                Ok(path) => files.push(path),
                Err(error) => self.failures.push(walk_failure(root, &error)),
            }
        }
        files
    }
}

fn enter(workspace: &Workspace, folder: &DirEntry) -> WalkState {
    let is_skipped = NEVER_WALKED.iter().any(|name| folder.file_name() == *name)
        || workspace.is_excluded(folder.path(), true);
    if is_skipped { WalkState::Skip } else { WalkState::Continue }
}

/// A walk passes over FIFOs, dangling links such as editors' lock files, and links to folders.
fn is_wanted(workspace: &Workspace, entry: &DirEntry) -> bool {
    workspace.language_of(entry.path(), Claim::Always).is_some()
        && (entry.file_type().is_some_and(|kind| kind.is_file()) || entry.path().is_file())
        && !workspace.is_excluded(entry.path(), false)
}

fn walk_failure(path: &Path, error: &ignore::Error) -> (String, String) {
    match error {
        ignore::Error::WithPath { path, err } => walk_failure(path, err),
        ignore::Error::WithDepth { err, .. } => walk_failure(path, err),
        _ => (display_name(path), error.io_error().map_or_else(|| error.to_string(), describe)),
    }
}
