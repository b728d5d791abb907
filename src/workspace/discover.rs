//! Turns the paths on the command line into the list of files to work on.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::ConfigError;
use super::folders::{Settings, Workspace};
use super::run::map_in_parallel;
use super::walk::{Entry, Walked, walk};
use super::{Location, describe, paths};
use crate::engine::{Claim, Language};

pub struct Task {
    pub location: Location,
    pub real_path: PathBuf,
    pub language: &'static dyn Language,
    pub settings: Settings,
    pub reach: Reach,
}

/// How a file was come upon. Only one that was reached directly may be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Direct,
    /// A further hard link to the file of an earlier task.
    HardLink,
    /// Through a link that a walk met, and that leads out of what was walked.
    LinkOutOfWalk,
    /// It was not named, and counts only if it depends on a file that was.
    Bystander,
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
    real_path: PathBuf,
    language: &'static dyn Language,
    is_walked_link: bool,
    /// Sorts as the path does, part by part.
    sort_key: String,
    identity: Option<paths::Identity>,
    settings: Result<Settings, Arc<ConfigError>>,
}

impl Found {
    fn new(
        workspace: &Workspace,
        location: Location,
        real_path: PathBuf,
        language: &'static dyn Language,
    ) -> Self {
        Self {
            identity: paths::identity(location.path()).filter(|_| !location.is_stdin()),
            sort_key: location.name().replace('/', "\0"),
            settings: workspace.settings_of_either(location.path(), &real_path),
            is_walked_link: false,
            location,
            real_path,
            language,
        }
    }

    fn in_walk(workspace: &Workspace, entry: &Entry) -> Option<Self> {
        let Entry { path, real_path, is_link } = entry;
        let language = workspace.language_of_either(path, real_path, Claim::Always)?;
        (!workspace.excludes_either(path, real_path, false)).then(|| Self {
            is_walked_link: *is_link,
            ..Self::new(workspace, Location::File(path.clone()), real_path.clone(), language)
        })
    }
}

impl Discovery {
    pub fn of(
        workspace: &Workspace,
        locations: Vec<Location>,
        language: Option<&'static dyn Language>,
    ) -> Self {
        let mut discovery = Discovery::default();
        let ignores_unknown = workspace.overrides.ignores_unknown;
        let firmness = if ignores_unknown { Claim::Always } else { Claim::WhenNamed };
        let (mut found, mut walked, mut real_folders) =
            (Vec::new(), Vec::new(), FxHashMap::default());
        for location in locations {
            let path = location.path();
            let is_folder = !location.is_stdin() && path.is_dir();
            let real = real_path(workspace, path, is_folder, &mut real_folders);
            let is_nameless = location == Location::Stdin(None);
            if !is_nameless && workspace.excludes_either(path, &real, is_folder) {
                discovery.excluded.push(location);
            } else if is_folder {
                let Walked { files, failures, config_errors } = walk(workspace, path);
                // Most files may be in no language, and a box keeps their answers small.
                let taken =
                    map_in_parallel(&files, |it| Found::in_walk(workspace, it).map(Box::new));
                found.extend(taken.into_iter().flatten().map(|file| *file));
                walked.extend(files.into_iter().filter(|it| !it.is_link).map(|it| it.real_path));
                discovery.failures.extend(failures);
                for error in config_errors {
                    discovery.add_config_error(error);
                }
            } else if let Some(language) = language
                .or_else(|| workspace.language_of_either(path, &real, firmness))
                .or(is_nameless.then_some(&crate::languages::motly::Motly))
            {
                found.push(Found::new(workspace, location, real, language));
            } else if ignores_unknown {
                discovery.excluded.extend(location.is_stdin().then_some(location));
            } else {
                // Plain prose can parse as flags, so a stray `motly fmt *` must not take it for MOTLY.
                let cause = match path.metadata() {
                    Err(error) if !location.is_stdin() => describe(&error),
                    _ => {
                        "motly does not know this file name; pass `--language motly` if it is MOTLY"
                            .to_owned()
                    }
                };
                discovery.failures.push((location.name(), cause));
            }
        }
        discovery.add_tasks(one_name_each(workspace, found), &walked);
        discovery.failures.sort();
        discovery.failures.dedup();
        discovery
    }

    /// Adds every other file below the current folder, as a bystander.
    pub fn with_bystanders(mut self, workspace: &Workspace) -> Self {
        let all = Self::of(workspace, vec![Location::File(".".into())], None);
        let named: FxHashSet<PathBuf> = self.tasks.iter().map(|it| it.real_path.clone()).collect();
        let others = all.tasks.into_iter().filter(|task| !named.contains(&task.real_path));
        self.tasks.extend(others.map(|task| Task { reach: Reach::Bystander, ..task }));
        for error in all.config_errors {
            self.add_config_error(error);
        }
        self
    }

    fn add_config_error(&mut self, error: Arc<ConfigError>) {
        if self.config_errors.iter().all(|known| known.name() != error.name()) {
            self.config_errors.push(error);
        }
    }

    /// `walked` has the real path of every file that a walk met, in any language or none.
    fn add_tasks(&mut self, found: Vec<Found>, walked: &[PathBuf]) {
        let walked = std::cell::LazyCell::new(|| walked.iter().collect::<FxHashSet<_>>());
        let mut seen = FxHashSet::default();
        for Found { location, real_path, language, is_walked_link, identity, settings, .. } in found
        {
            let reach = if is_walked_link && !walked.contains(&real_path) {
                Reach::LinkOutOfWalk
            } else if identity.is_some_and(|identity| !seen.insert(identity)) {
                Reach::HardLink
            } else {
                Reach::Direct
            };
            match settings {
                Ok(settings) => {
                    self.tasks.push(Task { location, real_path, language, settings, reach })
                }
                Err(error) => self.add_config_error(error),
            }
        }
    }
}

/// Resolves each folder once, because a hook may name thousands of files.
fn real_path(
    workspace: &Workspace,
    path: &Path,
    is_folder: bool,
    folders: &mut FxHashMap<PathBuf, PathBuf>,
) -> PathBuf {
    match path.parent().zip(path.file_name()).filter(|_| !path.is_symlink() && !is_folder) {
        Some((folder, name)) => folders
            .entry(folder.to_owned())
            .or_insert_with(|| workspace.real_path(folder))
            .join(name),
        None => workspace.real_path(path),
    }
}

/// Keeps the most direct name for each real path, and sorts by it.
fn one_name_each(workspace: &Workspace, mut found: Vec<Found>) -> Vec<Found> {
    fn file(found: &Found) -> (&std::ffi::OsStr, bool) {
        (found.real_path.as_os_str(), found.location.is_stdin())
    }
    let by_name =
        |a: &Found, b: &Found| (&a.sort_key, &a.location).cmp(&(&b.sort_key, &b.location));
    let detour = |found: &Found| {
        (found.is_walked_link, workspace.absolute(found.location.path()) != found.real_path)
    };
    found.sort_unstable_by(|a, b| {
        file(a).cmp(&file(b)).then_with(|| detour(a).cmp(&detour(b)).then(by_name(a, b)))
    });
    found.dedup_by(|a, b| file(a) == file(b));
    found.sort_unstable_by(by_name);
    found
}
