//! The texts of a project's other files, which the caller hands over in place of a disk.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::engine::{FolderEntry, SharedFile, normal_path};
use crate::text::Source;

pub struct Files {
    pub own_path: PathBuf,
    by_path: BTreeMap<PathBuf, Arc<SharedFile>>,
}

/// A caller on Windows may part its folders in either way.
fn path_named(name: &str) -> PathBuf {
    normal_path(Path::new(&name.replace('\\', "/")))
}

impl Files {
    /// The text being checked is one of them, whatever `others` has under its name.
    pub fn of(own: &Source, mut others: BTreeMap<String, String>) -> Self {
        let own_path = path_named(&own.name);
        others.retain(|name, _| path_named(name) != own_path);
        let all = others.into_iter().chain([(own.name.clone(), own.text.clone())]);
        let shared = |(name, text): (String, String)| {
            (path_named(&name), Arc::new(SharedFile::new(Source::new(name, text))))
        };
        Self { by_path: all.map(shared).collect(), own_path }
    }

    pub fn get(&self, path: &Path) -> Option<Arc<SharedFile>> {
        self.by_path.get(path).cloned()
    }

    pub fn entries(&self, folder: &Path) -> Arc<[FolderEntry]> {
        let entries = self.by_path.keys().filter_map(|path| {
            let mut parts = path.strip_prefix(folder).ok()?.iter();
            let name = parts.next()?.to_string_lossy().into_owned();
            Some(FolderEntry { name, is_folder: parts.next().is_some() })
        });
        BTreeSet::from_iter(entries).into_iter().collect()
    }
}
