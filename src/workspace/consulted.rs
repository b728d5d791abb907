//! Which files the settings and schemas came from, so that a long-lived process sees them change.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use super::decode::decode;
use super::input::read_file;
use super::{Encoding, FileError, Input, paths};
use crate::text::Source;

/// Changes when a file does. `None` if there is no such file.
pub type Stamp = Option<(Option<SystemTime>, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

#[derive(Default)]
pub struct Consulted {
    stamps: Mutex<FxHashMap<PathBuf, Stamp>>,
    /// An editor's texts, which stand in for the files.
    unsaved: FxHashMap<PathBuf, Arc<Source>>,
    /// The real paths of files that count as there, though they are not on the disk yet.
    new_files: Vec<PathBuf>,
}

impl Consulted {
    fn stamps(&self) -> MutexGuard<'_, FxHashMap<PathBuf, Stamp>> {
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that a result depends on this path, and says whether anything is there.
    pub fn note(&self, path: &Path) -> bool {
        let stamp = stamp(path);
        self.stamps().entry(path.to_owned()).or_insert(stamp);
        stamp.is_some() || self.unsaved.contains_key(path) || self.is_new_file(path)
    }

    pub fn is_new_file(&self, path: &Path) -> bool {
        !self.new_files.is_empty() && self.new_files.contains(&paths::real(path))
    }

    /// The entries that a folder would gain if the new files were saved.
    pub fn new_entries(&self, folder: &Path) -> Vec<PathBuf> {
        if self.new_files.is_empty() {
            return Vec::new();
        }
        let real = paths::real(folder);
        let names =
            self.new_files.iter().filter_map(|it| it.strip_prefix(&real).ok()?.iter().next());
        names.map(|name| folder.join(name)).filter(|entry| !entry.exists()).collect()
    }

    pub fn unsaved(&self, path: &Path) -> Option<&str> {
        self.unsaved.get(path).map(|source| source.text.as_str())
    }
}

impl super::Workspace {
    pub fn set_unsaved(&mut self, path: &Path, source: Arc<Source>) {
        // Schemas and configurations are known by their real paths.
        let paths = [path.to_owned(), self.real_path(path)];
        self.consulted.unsaved.extend(paths.map(|path| (path, Arc::clone(&source))));
        self.expect_file(path);
    }

    /// Has patterns and lists of layers take the file, even if it does not exist.
    pub(super) fn expect_file(&mut self, path: &Path) {
        let real = self.real_path(path);
        if !real.exists() && !self.consulted.new_files.contains(&real) {
            self.consulted.new_files.push(real);
        }
    }

    /// A file that others depend on, or an editor's text for it. The path is absolute.
    pub(super) fn read_input(&self, path: &Path) -> Result<Input, FileError> {
        self.consulted.note(path);
        let (text, encoding) = match self.consulted.unsaved(path) {
            Some(text) => (text.to_owned(), Encoding::Utf8),
            None => decode(read_file(path)?)?,
        };
        Ok(Input { source: Arc::new(Source::new(self.name_of(path), text)), encoding })
    }

    pub(super) fn read_source(&self, path: &Path) -> Result<Arc<Source>, FileError> {
        Ok(self.read_input(path)?.source)
    }

    pub fn is_new_file(&self, path: &Path) -> bool {
        self.consulted.is_new_file(path)
    }

    pub fn has_consulted(&self, path: &Path) -> bool {
        let stamps = self.consulted.stamps();
        stamps.contains_key(path) || stamps.contains_key(&self.real_path(path))
    }

    pub fn is_stale(&self) -> bool {
        self.consulted.stamps().iter().any(|(path, known)| stamp(path) != *known)
    }
}
