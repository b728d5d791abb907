//! Which verdicts the files of a commit can have changed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::disk::Disk;
use super::git::Deletions;
use super::graph::Dependency;

#[derive(Default)]
pub struct Changes {
    /// Each file that was named or deleted, in its real folder. For a link, also its target.
    paths: FxHashSet<PathBuf>,
    /// Their last parts, which rule out most dependencies without a look at the disk.
    names: FxHashSet<OsString>,
    /// The folders that have lost an entry.
    shrunk_folders: FxHashSet<PathBuf>,
    knows_deletions: bool,
}

impl Changes {
    /// The configurations must have been read by now.
    pub fn of<'p>(
        disk: &Disk,
        named: impl Iterator<Item = &'p Path>,
        deletions: Deletions,
    ) -> Self {
        let deleted = deletions.answer(disk.graph.listed_folders());
        let mut changes = Self { knows_deletions: deleted.is_some(), ..Self::default() };
        for path in named {
            changes.add(disk.in_real_folder(path));
            changes.add(disk.real_path(path));
        }
        for path in deleted.iter().flatten() {
            // A folder may have gone with its last file.
            for gone in path.ancestors().take_while(|it| it.symlink_metadata().is_err()) {
                changes.add(gone.to_owned());
                changes.shrunk_folders.extend(gone.parent().map(Path::to_owned));
            }
        }
        changes
    }

    fn add(&mut self, path: PathBuf) {
        self.names.extend(path.file_name().map(OsString::from));
        self.paths.insert(path);
    }

    /// As far as the graph has been filled in.
    pub fn affected(&self, disk: &Disk) -> Affected {
        let dependents = disk.graph.dependents_of(|dependency| match dependency {
            Dependency::Entry(path) => {
                path.file_name().is_some_and(|name| self.names.contains(name))
                    && self.paths.contains(&disk.in_real_folder(path))
            }
            Dependency::Content(real) => self.paths.contains(real),
            // A file that a pattern gains is named, and is a layer itself.
            Dependency::Listing(folder) => self.shrunk_folders.contains(folder),
            Dependency::Download(..) => false,
            // This commit may be the one that deleted it.
            Dependency::Missing => true,
        });
        Affected { dependents, knows_deletions: self.knows_deletions }
    }
}

pub struct Affected {
    dependents: FxHashSet<PathBuf>,
    /// If not, a pattern may have lost a file unseen.
    pub knows_deletions: bool,
}

impl Affected {
    /// Whether the verdict or the settings at this real path may have changed.
    pub fn has(&self, real: &Path) -> bool {
        real.ancestors().any(|dependent| self.dependents.contains(dependent))
    }
}
