//! The one record of what each verdict depends on.
//!
//! A *dependent* is a real path. That of a file stands for its verdict, and that of a folder for the
//! settings of all below it. The cache, the hooks, `--watch` and the server all read this record.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dependency {
    /// Whether anything is at this absolute path, and where it leads.
    Entry(PathBuf),
    /// The content of the file at this real path.
    Content(PathBuf),
    /// Which entries the folder at this real path has.
    Listing(PathBuf),
    /// The schema at a URL, if fetched with this list of allowed hosts.
    Download(String, Vec<String>),
    /// A file that a text names, and that cannot be found or read.
    Missing,
}

impl Dependency {
    fn path(&self) -> Option<&Path> {
        match self {
            Self::Entry(path) | Self::Content(path) | Self::Listing(path) => Some(path),
            Self::Download(..) | Self::Missing => None,
        }
    }
}

/// Changes when a file does. `None` if there is no such file.
pub type Stamp = Option<(Option<SystemTime>, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

/// What a dependency was like when it was first looked at.
#[derive(Clone, Copy, Default)]
pub struct State {
    /// Taken before the look, so that no later change is missed.
    pub stamp: Stamp,
    /// Of what was found. `None` if that cannot be told again, or has changed since.
    pub digest: Option<u128>,
}

#[derive(Default)]
pub struct Graph(Mutex<Edges>);

#[derive(Default)]
struct Edges {
    states: FxHashMap<Arc<Dependency>, State>,
    by_dependent: FxHashMap<PathBuf, FxHashSet<Arc<Dependency>>>,
}

impl Edges {
    fn link(&mut self, dependent: &Path, dependency: Arc<Dependency>) {
        if let Some(known) = self.by_dependent.get_mut(dependent) {
            known.insert(dependency);
        } else {
            self.by_dependent.insert(dependent.to_owned(), FxHashSet::from_iter([dependency]));
        }
    }
}

impl Graph {
    fn edges(&self) -> MutexGuard<'_, Edges> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, dependent: &Path, dependency: Dependency, state: State) {
        let mut edges = self.edges();
        let entry = edges.states.entry(Arc::new(dependency));
        let dependency = Arc::clone(entry.key());
        let first = entry.or_insert(state);
        if first.digest != state.digest {
            first.digest = None;
        }
        edges.link(dependent, dependency);
    }

    /// Adds the edge if the dependency has been looked at already. Says whether it has.
    pub fn share(&self, dependent: &Path, dependency: &Dependency) -> bool {
        let mut edges = self.edges();
        let Some((known, _)) = edges.states.get_key_value(dependency) else { return false };
        let known = Arc::clone(known);
        edges.link(dependent, known);
        true
    }

    pub fn digest_of(&self, dependency: &Dependency) -> Option<u128> {
        self.edges().states.get(dependency)?.digest
    }

    /// Its own, without those of the folders above it. They are sorted.
    pub fn dependencies_of(&self, dependent: &Path) -> Vec<Arc<Dependency>> {
        let edges = self.edges();
        let mut own =
            Vec::from_iter(edges.by_dependent.get(dependent).into_iter().flatten().cloned());
        own.sort_unstable();
        own
    }

    /// The dependents of all the dependencies that pass the test.
    pub fn dependents_of(&self, is_changed: impl Fn(&Dependency) -> bool) -> FxHashSet<PathBuf> {
        let mut dependents = FxHashSet::default();
        for (dependent, own) in &self.edges().by_dependent {
            if own.iter().any(|dependency| is_changed(dependency)) {
                dependents.insert(dependent.clone());
            }
        }
        dependents
    }

    /// The folders whose entries a pattern has read.
    pub fn listed_folders(&self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for dependency in self.edges().states.keys() {
            if let Dependency::Listing(folder) = &**dependency {
                folders.push(folder.clone());
            }
        }
        folders
    }

    pub fn has(&self, dependency: &Dependency) -> bool {
        self.edges().states.contains_key(dependency)
    }

    /// Whether anything has changed on the disk since it was looked at.
    pub fn is_stale(&self) -> bool {
        let has_changed = |(dependency, state): (&Arc<Dependency>, &State)| {
            dependency.path().is_some_and(|path| stamp(path) != state.stamp)
        };
        self.edges().states.iter().any(has_changed)
    }
}
