//! Turns the paths on the command line into the list of files to work on.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::ConfigError;
use super::error::{FileError, describe};
use super::folders::{Settings, Workspace};
use super::graph::{Stamp, stamp};
use super::input::{Input, Location};
use super::paths;
use super::run::map_in_parallel;
use super::walk::{Entry, Walked, walk};
use crate::engine::{Claim, Language};
use crate::languages::motly::Motly;
use crate::text::Source;

pub struct Task {
    pub location: Location,
    pub real_path: PathBuf,
    pub language: &'static dyn Language,
    pub settings: Settings,
    pub reach: Reach,
    /// It was not named, and counts only if it depends on a file that was.
    pub is_bystander: bool,
}

impl Task {
    pub fn read(&self, workspace: &Workspace) -> Result<Input, FileError> {
        // A hard link's file may have been fixed under another name since it was imported.
        let is_shared = self.language.profile().is_imported
            && !self.location.is_stdin()
            && self.reach != Reach::HardLink;
        if is_shared
            && let Some(content) =
                workspace.shared_files.own_content(&self.real_path, &workspace.disk)
        {
            let (text, encoding) = &*content;
            let source = Arc::new(Source::new(self.location.name(), text));
            return Ok(Input { source, encoding: *encoding });
        }
        self.location.read()
    }
}

/// How a file was come upon. Only one that was reached directly may be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Direct,
    /// A further hard link to the file of an earlier task.
    HardLink,
    /// Through a link that a walk met, and that leads out of what was walked.
    LinkOutOfWalk,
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

/// Differs from an earlier one if a file has come, gone or changed.
pub type Snapshot = Vec<(PathBuf, Stamp)>;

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
            identity: if location.is_stdin() { None } else { paths::identity(location.path()) },
            sort_key: location.name().replace('/', "\0"),
            settings: workspace.settings_of_either(location.path(), &real_path),
            is_walked_link: false,
            location,
            real_path,
            language,
        }
    }

    fn in_walk(workspace: &Workspace, entry: &Entry) -> Self {
        let location = Location::File(entry.path.clone());
        let found = Self::new(workspace, location, entry.real_path.clone(), entry.language);
        Self { is_walked_link: entry.is_link, ..found }
    }
}

impl Discovery {
    /// `language` is that of all the files that are named, if the user has said so.
    pub fn of(
        workspace: &Workspace,
        locations: Vec<Location>,
        language: Option<&'static dyn Language>,
    ) -> Self {
        let mut discovery = Discovery::default();
        let (mut found, mut walked) = (Vec::new(), Walked::default());
        let mut real_folders = FxHashMap::default();
        for location in locations {
            let path = location.path();
            let is_folder = !location.is_stdin() && path.is_dir();
            let real = real_path(workspace, path, is_folder, &mut real_folders);
            let is_nameless = location == Location::Stdin(None);
            if !is_nameless && workspace.excludes_either(path, &real, is_folder) {
                discovery.excluded.push(location);
            } else if is_folder {
                walk(workspace, path, &mut walked);
            } else if let Some(language) =
                language.or_else(|| language_of(workspace, &location, &real))
            {
                found.push(Found::new(workspace, location, real, language));
            } else {
                discovery.add_unknown(workspace, location);
            }
        }
        found.extend(map_in_parallel(&walked.files, |entry| Found::in_walk(workspace, entry)));
        for error in std::mem::take(&mut walked.config_errors) {
            discovery.add_config_error(error);
        }
        discovery.add_tasks(one_name_each(workspace, found), &walked);
        discovery.failures.append(&mut walked.failures);
        discovery.failures.sort();
        discovery.failures.dedup();
        discovery
    }

    /// Adds every other file below the current folder, as a bystander.
    pub fn with_bystanders(mut self, workspace: &Workspace) -> Self {
        let all = Self::of(workspace, vec![Location::File(".".into())], None);
        let named: FxHashSet<PathBuf> = self.tasks.iter().map(|it| it.real_path.clone()).collect();
        let named_files: FxHashSet<_> = named.iter().filter_map(|it| paths::identity(it)).collect();
        for mut task in all.tasks.into_iter().filter(|task| !named.contains(&task.real_path)) {
            task.is_bystander = true;
            if paths::identity(&task.real_path).is_some_and(|it| named_files.contains(&it)) {
                task.reach = Reach::HardLink;
            }
            self.tasks.push(task);
        }
        for error in all.config_errors {
            self.add_config_error(error);
        }
        self
    }

    pub fn snapshot(&self) -> Snapshot {
        let broken_configs = self.config_errors.iter().map(|error| Path::new(error.name()));
        let paths = self.tasks.iter().map(|task| task.location.path()).chain(broken_configs);
        paths.map(|path| (path.to_owned(), stamp(path))).collect()
    }

    /// Takes a named file that is in no language.
    fn add_unknown(&mut self, workspace: &Workspace, location: Location) {
        if workspace.overrides.ignores_unknown {
            if location.is_stdin() {
                self.excluded.push(location);
            }
            return;
        }
        // Plain prose can parse as flags, so a stray `motly fmt *` must not take it for MOTLY.
        let cause = match location.path().metadata() {
            Err(error) if !location.is_stdin() => describe(&error),
            _ => {
                "motly does not know this file name; pass `--language motly` if it is MOTLY".into()
            }
        };
        self.failures.push((location.name(), cause));
    }

    fn add_config_error(&mut self, error: Arc<ConfigError>) {
        if self.config_errors.iter().all(|known| known.name() != error.name()) {
            self.config_errors.push(error);
        }
    }

    fn add_tasks(&mut self, found: Vec<Found>, walked: &Walked) {
        let is_walked = |real: &Path| {
            let filter = real.parent().and_then(|folder| walked.folders.get(folder));
            filter.is_some_and(|filter| !filter.ignores(real, false))
        };
        let mut seen = FxHashSet::default();
        for Found { location, real_path, language, is_walked_link, identity, settings, .. } in found
        {
            let reach = if is_walked_link && !is_walked(&real_path) {
                Reach::LinkOutOfWalk
            } else if identity.is_some_and(|identity| !seen.insert(identity)) {
                Reach::HardLink
            } else {
                Reach::Direct
            };
            match settings {
                Ok(settings) => self.tasks.push(Task {
                    location,
                    real_path,
                    language,
                    settings,
                    reach,
                    is_bystander: false,
                }),
                Err(error) => self.add_config_error(error),
            }
        }
    }
}

fn language_of(
    workspace: &Workspace,
    named: &Location,
    real: &Path,
) -> Option<&'static dyn Language> {
    let firmness =
        if workspace.overrides.ignores_unknown { Claim::Always } else { Claim::WhenNamed };
    let language = workspace.language_of_either(named.path(), real, firmness);
    if *named == Location::Stdin(None) { language.or(Some(&Motly)) } else { language }
}

/// Resolves each folder once, because a hook may name thousands of files.
fn real_path(
    workspace: &Workspace,
    path: &Path,
    is_folder: bool,
    folders: &mut FxHashMap<PathBuf, PathBuf>,
) -> PathBuf {
    let disk = &workspace.disk;
    let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
        return disk.real_path(path);
    };
    if is_folder || path.is_symlink() {
        return disk.real_path(path);
    }
    folders.entry(folder.to_owned()).or_insert_with(|| disk.real_path(folder)).join(name)
}

/// Keeps the most direct name for each real path, and sorts by it.
fn one_name_each(workspace: &Workspace, mut found: Vec<Found>) -> Vec<Found> {
    fn file(found: &Found) -> (&std::ffi::OsStr, bool) {
        (found.real_path.as_os_str(), found.location.is_stdin())
    }
    let by_name =
        |a: &Found, b: &Found| (&a.sort_key, &a.location).cmp(&(&b.sort_key, &b.location));
    let detour = |found: &Found| {
        (found.is_walked_link, workspace.disk.absolute(found.location.path()) != found.real_path)
    };
    found.sort_unstable_by(|a, b| {
        file(a).cmp(&file(b)).then_with(|| detour(a).cmp(&detour(b)).then(by_name(a, b)))
    });
    found.dedup_by(|a, b| file(a) == file(b));
    found.sort_unstable_by(by_name);
    found
}
