//! Turns the paths on the command line into the list of files to work on.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use ignore::{DirEntry, WalkBuilder, WalkState};
use rustc_hash::FxHashSet;

use super::config::ConfigError;
use super::folders::{IGNORE_FILE, Settings, Workspace};
use super::{Location, describe, display_name, paths};
use crate::engine::{Claim, Language};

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

/// A file, with all that takes time to learn about it, so that a walk can do that in parallel.
struct Found {
    location: Location,
    language: &'static dyn Language,
    /// Sorts as the path does, part by part.
    sort_key: String,
    identity: Option<paths::Identity>,
    settings: Result<Settings, Arc<ConfigError>>,
}

impl Found {
    fn new(workspace: &Workspace, location: Location, language: &'static dyn Language) -> Self {
        let identity = paths::identity(location.path()).filter(|_| !location.is_stdin());
        let (sort_key, settings) =
            (location.name().replace('/', "\0"), workspace.settings(location.path()));
        Self { location, language, sort_key, identity, settings }
    }
}

impl Discovery {
    pub fn of(
        workspace: &Workspace,
        locations: Vec<Location>,
        language: Option<&'static dyn Language>,
    ) -> Self {
        let mut discovery = Discovery::default();
        let mut found: Vec<Found> = Vec::new();
        for location in locations {
            let path = location.path();
            let is_folder = !location.is_stdin() && path.is_dir();
            if location != Location::Stdin(None) && workspace.is_excluded(path, is_folder) {
                discovery.excluded.push(location);
            } else if is_folder {
                found.extend(discovery.walk(workspace, path));
            } else if let Some(language) =
                language.or_else(|| workspace.language_of(path, Claim::WhenNamed))
            {
                found.push(Found::new(workspace, location, language));
            } else if location.is_stdin() {
                found.push(Found::new(workspace, location, &crate::languages::motly::Motly));
            } else {
                // Plain prose can parse as flags, so a stray `motly fmt *` must not take it for MOTLY.
                let unknown =
                    "motly does not know this file name; pass `--language motly` if it is MOTLY";
                let cause =
                    path.metadata().map_or_else(|error| describe(&error), |_| unknown.to_owned());
                discovery.failures.push((location.name(), cause));
            }
        }
        found.sort_by(|a, b| a.sort_key.cmp(&b.sort_key).then_with(|| a.location.cmp(&b.location)));
        discovery.add_tasks(found);
        discovery.failures.sort();
        discovery.failures.dedup();
        discovery
    }

    fn add_tasks(&mut self, found: Vec<Found>) {
        let (mut seen_files, mut seen_names) = (FxHashSet::default(), FxHashSet::default());
        for Found { location, language, sort_key, identity, settings } in found {
            let is_new = match identity {
                Some(identity) => seen_files.insert(identity),
                None => seen_names.insert(sort_key),
            };
            match settings {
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

    fn walk(&mut self, workspace: &Workspace, root: &Path) -> Vec<Found> {
        let results: Mutex<Vec<Result<Found, ignore::Error>>> = Mutex::default();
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
                    Ok(entry) if entry.depth() == 0 => None,
                    Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {
                        return enter(workspace, &entry);
                    }
                    other => other.map(|entry| take(workspace, entry)).transpose(),
                };
                results.lock().unwrap_or_else(PoisonError::into_inner).extend(result);
                WalkState::Continue
            })
        });
        let results = results.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter();
        results
            .filter_map(|result| {
                result.map_err(|error| self.failures.push(walk_failure(root, &error))).ok()
            })
            .collect()
    }
}

fn enter(workspace: &Workspace, folder: &DirEntry) -> WalkState {
    let is_skipped = NEVER_WALKED.iter().any(|name| folder.file_name() == *name)
        || workspace.is_excluded(folder.path(), true);
    if is_skipped { WalkState::Skip } else { WalkState::Continue }
}

/// A walk passes over FIFOs, dangling links such as editors' lock files, and links to folders.
fn take(workspace: &Workspace, entry: DirEntry) -> Option<Found> {
    let language = workspace.language_of(entry.path(), Claim::Always)?;
    let is_file = entry.file_type().is_some_and(|kind| kind.is_file()) || entry.path().is_file();
    (is_file && !workspace.is_excluded(entry.path(), false))
        .then(|| Found::new(workspace, Location::File(entry.into_path()), language))
}

fn walk_failure(path: &Path, error: &ignore::Error) -> (String, String) {
    match error {
        ignore::Error::WithPath { path, err } => walk_failure(path, err),
        ignore::Error::WithDepth { err, .. } => walk_failure(path, err),
        _ => (display_name(path), error.io_error().map_or_else(|| error.to_string(), describe)),
    }
}
