//! The files that others import, and the folders that they search. Each is read once in a run.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::decode::{Encoding, decode};
use super::disk::{Disk, Lookup};
use super::graph::{Dependency, State};
use super::paths;
use crate::engine::{FolderEntry, SharedFile};
use crate::text::Source;

/// A value for each key, which one thread makes while the others wait.
pub(super) struct OnceMap<Key, Value>(Mutex<FxHashMap<Key, Arc<OnceLock<Value>>>>);

impl<Key, Value> Default for OnceMap<Key, Value> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: Hash + Eq, Value: Clone> OnceMap<Key, Value> {
    pub fn get(&self, key: Key, make: impl FnOnce() -> Value) -> Value {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(slots.entry(key).or_default());
        drop(slots);
        slot.get_or_init(make).clone()
    }
}

/// `None` if the file cannot be read as text.
type Content = Option<Arc<(String, Encoding)>>;

/// The real path that a path leads to, and the file there.
type Destination = (PathBuf, Option<Arc<SharedFile>>);

#[derive(Default)]
pub struct SharedFiles {
    /// By real path.
    contents: OnceMap<PathBuf, (Content, State)>,
    /// By the path as it is imported, since a file's own imports start from there.
    destinations: OnceMap<PathBuf, Option<Destination>>,
    listings: OnceMap<PathBuf, Arc<[FolderEntry]>>,
}

impl SharedFiles {
    fn look_at(&self, real: &Path, disk: &Disk) -> (Content, State) {
        self.contents.get(real.to_owned(), || {
            let (bytes, state) = disk.look_at(real);
            (bytes.ok().and_then(|bytes| decode(bytes).ok()).map(Arc::new), state)
        })
    }

    /// For the file's own check. So its importers see it as it was, even once it has been fixed.
    pub(super) fn own_content(&self, real: &Path, disk: &Disk) -> Content {
        self.look_at(real, disk).0
    }

    pub(super) fn content(&self, real: &Path, lookup: Lookup) -> Content {
        let (content, state) = self.look_at(real, lookup.disk);
        lookup.note(Dependency::Content(real.to_owned()), state);
        content
    }

    pub(super) fn file(&self, path: &Path, lookup: Lookup) -> Option<Arc<SharedFile>> {
        let destination = self.destinations.get(path.to_owned(), || {
            let real = lookup.find(path)?;
            let file = self.content(&real, lookup).map(|content| {
                Arc::new(SharedFile::new(Source::new(lookup.disk.name_of(path), &content.0)))
            });
            Some((real, file))
        });
        // It may have been read for another file.
        let graph = &lookup.disk.graph;
        graph.share(lookup.dependent, &Dependency::Entry(path.to_owned()));
        let (real, file) = destination?;
        graph.share(lookup.dependent, &Dependency::Content(real));
        file
    }

    pub(super) fn entries(&self, folder: &Path, lookup: Lookup) -> Arc<[FolderEntry]> {
        lookup.note_listing(folder);
        self.listings.get(folder.to_owned(), || list(folder, lookup.disk).into())
    }
}

fn list(folder: &Path, disk: &Disk) -> Vec<FolderEntry> {
    let mut found = Vec::from_iter(disk.new_entries(folder).into_iter().map(|path| (path, false)));
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let (path, is_folder) = (entry.path(), entry.file_type().is_ok_and(|it| it.is_dir()));
        if !(is_folder && paths::is_foreign(&path, |name| path.join(name).exists())) {
            found.push((path, is_folder));
        }
    }
    let named = found.into_iter().filter_map(|(path, is_folder)| {
        Some(FolderEntry { name: path.file_name()?.to_str()?.to_owned(), is_folder })
    });
    let mut entries = Vec::from_iter(named);
    entries.sort_unstable();
    entries
}
