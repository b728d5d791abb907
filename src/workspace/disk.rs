//! The files as one run sees them: from its folder, with an editor's unsaved texts, or in the past.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::hash::Hash;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::Xxh3Default;

use super::decode::{Encoding, decode};
use super::error::FileError;
use super::graph::{Dependency, Graph, State, stamp};
use super::past::Past;
use super::paths::{self, EntryKind};
use super::read::read_named_file;
use crate::text::{Source, display_name};

pub struct Disk {
    pub current_folder: PathBuf,
    is_current_folder_real: bool,
    pub(super) graph: Graph,
    /// An editor's texts, by real path. They stand in for the files.
    unsaved: FxHashMap<PathBuf, Arc<Source>>,
    /// The real paths of files that count as there, though they are not on the disk yet.
    new_files: Vec<PathBuf>,
    past: Option<Past>,
    /// What keeps the run from checking all that it was meant to, and does not fail it.
    warnings: Mutex<BTreeSet<String>>,
}

pub fn digest(value: impl Hash) -> u128 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

impl Disk {
    pub fn seen_from(current_folder: PathBuf) -> Self {
        let real = paths::real(&current_folder);
        // Windows gives it as it was typed: in any case, with short names, or by way of a link.
        let current_folder = if cfg!(windows) { real.clone() } else { current_folder };
        Self {
            is_current_folder_real: real == current_folder,
            current_folder,
            graph: Graph::default(),
            unsaved: FxHashMap::default(),
            new_files: Vec::new(),
            past: None,
            warnings: Mutex::default(),
        }
    }

    /// One that has the same unsaved texts, and has looked at nothing.
    pub(super) fn fresh(&self) -> Self {
        let (unsaved, new_files) = (self.unsaved.clone(), self.new_files.clone());
        Self { unsaved, new_files, ..Self::seen_from(self.current_folder.clone()) }
    }

    pub(super) fn in_past(self, past: Past) -> Self {
        Self { past: Some(past), ..self }
    }

    /// The absolute path with links followed, as far as it exists.
    pub(super) fn real(&self, path: &Path) -> PathBuf {
        match &self.past {
            Some(past) => past.real(path),
            None => paths::real(path),
        }
    }

    /// A link there is not followed.
    pub(super) fn kind_at(&self, path: &Path) -> Option<EntryKind> {
        match &self.past {
            Some(past) => past.kind_at(&self.in_real_folder(path)),
            None => EntryKind::at(path),
        }
    }

    /// With links followed.
    pub(super) fn is_file(&self, path: &Path) -> bool {
        match &self.past {
            Some(past) => past.kind_at(&self.real_path(path)) == Some(EntryKind::File),
            None => path.is_file(),
        }
    }

    pub(super) fn entries_of(&self, folder: &Path) -> std::io::Result<Vec<(OsString, EntryKind)>> {
        match &self.past {
            Some(past) => past.entries_of(&self.current_folder.join(folder)),
            None => paths::entries_of(folder),
        }
    }

    /// With links followed. This is the path that decides a file's settings.
    pub fn real_path(&self, path: &Path) -> PathBuf {
        self.real(&self.current_folder.join(path))
    }

    /// Follows all links but the file itself: a linked configuration rules the folder where it stands.
    pub fn in_real_folder(&self, path: &Path) -> PathBuf {
        match path.parent().zip(path.file_name()) {
            Some((folder, name)) => self.real_path(folder).join(name),
            None => self.real_path(path),
        }
    }

    /// How a file that no argument names is shown. The path is absolute.
    pub fn name_of(&self, path: &Path) -> String {
        if let Ok(below) = path.strip_prefix(&self.current_folder) {
            return display_name(below);
        }
        // Out of a folder that is reached by a link, `..` leads elsewhere.
        match paths::relative(path, &self.current_folder) {
            Some(relative) if self.is_current_folder_real => display_name(&relative),
            _ => display_name(path),
        }
    }

    pub fn absolute(&self, path: &Path) -> PathBuf {
        paths::absolute(&self.current_folder, path)
    }

    /// The path as a patch must name it: from the current folder, and not by way of a link.
    pub fn patch_path(&self, path: &Path) -> PathBuf {
        if let (Ok(real), Ok(folder)) = (path.canonicalize(), self.current_folder.canonicalize())
            && let Ok(inside) = real.strip_prefix(folder)
        {
            return inside.to_owned();
        }
        let is_name = |part: &_| matches!(part, Component::Normal(_) | Component::ParentDir);
        path.components().filter(is_name).collect()
    }

    /// The way to any file that the verdict or the settings at this real path depend on.
    pub(super) fn for_dependent<'d>(&'d self, dependent: &'d Path) -> Lookup<'d> {
        Lookup { disk: self, dependent }
    }

    /// The bytes at a real path, or an editor's text for it, and how the graph would record them.
    pub(super) fn look_at(&self, real: &Path) -> (Result<Vec<u8>, FileError>, State) {
        let stamp = stamp(real);
        let former = || self.past.as_ref()?.content(real);
        let bytes = match self.unsaved.get(real) {
            Some(source) => Ok(source.text.clone().into_bytes()),
            None => former().unwrap_or_else(|| read_named_file(real)),
        };
        let digest = Some(digest(bytes.as_ref().map_err(ToString::to_string)));
        (bytes, State { stamp, digest })
    }

    /// The text at a real path, for a caller whose result nobody keeps.
    pub fn source_at(&self, real: &Path) -> Result<Arc<Source>, FileError> {
        let (text, _) = decode(self.look_at(real).0?)?;
        Ok(Arc::new(Source::new(self.name_of(real), text)))
    }

    pub fn set_unsaved(&mut self, path: &Path, source: Arc<Source>) {
        self.unsaved.insert(self.real_path(path), source);
        self.expect_file(path);
    }

    /// Has patterns and lists of layers take the file, even if it does not exist.
    pub(super) fn expect_file(&mut self, path: &Path) {
        let real = self.real_path(path);
        if !real.exists() && !self.new_files.contains(&real) {
            self.new_files.push(real);
        }
    }

    pub fn is_new_file(&self, path: &Path) -> bool {
        !self.new_files.is_empty() && self.new_files.contains(&paths::real(path))
    }

    /// The entries that a folder would gain if the new files were saved.
    pub(super) fn new_entries(&self, folder: &Path) -> Vec<PathBuf> {
        if self.new_files.is_empty() {
            return Vec::new();
        }
        let real = paths::real(folder);
        let names =
            self.new_files.iter().filter_map(|it| it.strip_prefix(&real).ok()?.iter().next());
        names.map(|name| folder.join(name)).filter(|entry| !entry.exists()).collect()
    }

    /// Whether any verdict depends on the file.
    pub fn is_depended_on(&self, path: &Path) -> bool {
        self.graph.has(&Dependency::Content(self.real_path(path)))
            || self.graph.has(&Dependency::Entry(self.in_real_folder(path)))
    }

    /// Whether anything that a verdict depends on has changed.
    pub fn is_stale(&self) -> bool {
        self.graph.is_stale()
    }

    fn warnings(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn warn(&self, warning: String) {
        self.warnings().insert(warning);
    }

    /// Each once, in sorted order.
    pub fn take_warnings(&self) -> BTreeSet<String> {
        std::mem::take(&mut self.warnings())
    }
}

/// Looks at files for one dependent, and notes each look in the graph. All paths are absolute.
#[derive(Clone, Copy)]
pub struct Lookup<'d> {
    pub disk: &'d Disk,
    pub dependent: &'d Path,
}

impl Lookup<'_> {
    pub fn note(self, dependency: Dependency, state: State) {
        self.disk.graph.add(self.dependent, dependency, state);
    }

    /// The real path of what is there. A link to nothing counts, so that it can be reported.
    pub fn find(self, path: &Path) -> Option<PathBuf> {
        if self.disk.kind_at(path).is_none() && !self.disk.is_new_file(path) {
            self.note_absence(path.to_owned());
            return None;
        }
        let (stamp, real) = (stamp(path), self.disk.real(path));
        let digest = Some(digest((&real, real.is_file())));
        self.note(Dependency::Entry(path.to_owned()), State { stamp, digest });
        Some(real)
    }

    /// For a caller that has just listed the folder.
    pub fn note_absence(self, path: PathBuf) {
        self.note(Dependency::Entry(path), State { stamp: None, digest: Some(0) });
    }

    /// For a file that a text names in vain.
    pub fn note_missing(self) {
        self.note(Dependency::Missing, State { stamp: None, digest: Some(0) });
    }

    pub fn note_listing(self, folder: &Path) {
        let listing = Dependency::Listing(paths::real(folder));
        if !self.disk.graph.share(self.dependent, &listing) {
            self.note(listing, State { stamp: stamp(folder), digest: None });
        }
    }

    pub fn content(self, real: &Path) -> Result<Vec<u8>, FileError> {
        let (bytes, state) = self.disk.look_at(real);
        self.note(Dependency::Content(real.to_owned()), state);
        bytes
    }

    pub fn read(self, path: &Path) -> Result<Vec<u8>, FileError> {
        self.content(&self.find(path).unwrap_or_else(|| self.disk.real(path)))
    }

    pub fn read_source(self, path: &Path) -> Result<(Arc<Source>, Encoding), FileError> {
        let (text, encoding) = decode(self.read(path)?)?;
        Ok((Arc::new(Source::new(self.disk.name_of(path), text)), encoding))
    }
}
