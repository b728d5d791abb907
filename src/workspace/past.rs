//! The files as they were in a commit: the work tree, with Git's differences laid over it.
//!
//! Nothing is checked out. So what Git does not track, such as an installed package that a
//! configuration extends, is the same on both sides.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::error::FileError;
use super::git::Former;
use super::paths::{self, EntryKind};

/// As on Linux.
const MAX_LINKS_FOLLOWED: usize = 40;

/// All paths are absolute.
pub struct Past {
    /// By real folder and name.
    differences: FxHashMap<PathBuf, Former>,
    /// For each folder above a former file, the names on the way to such files.
    former_names: FxHashMap<PathBuf, BTreeSet<OsString>>,
    /// Whether a link differs, so that the system cannot tell where a path led.
    has_other_links: bool,
}

impl Past {
    pub fn of(differences: Vec<(PathBuf, Former)>) -> Self {
        let differences = FxHashMap::from_iter(differences);
        let mut former_names: FxHashMap<PathBuf, BTreeSet<OsString>> = FxHashMap::default();
        let mut has_other_links = false;
        for (path, former) in &differences {
            if matches!(former, Former::Absent) {
                continue;
            }
            has_other_links |= matches!(former, Former::Link(_)) || path.is_symlink();
            for (folder, name) in path.ancestors().filter_map(|it| it.parent().zip(it.file_name()))
            {
                former_names.entry(folder.to_owned()).or_default().insert(name.to_owned());
            }
        }
        Self { differences, former_names, has_other_links }
    }

    /// With links followed as they were.
    pub fn real(&self, path: &Path) -> PathBuf {
        if !self.has_other_links {
            return paths::real(path);
        }
        let mut real = PathBuf::new();
        self.follow(path, &mut real, &mut 0);
        real
    }

    fn follow(&self, path: &Path, real: &mut PathBuf, links_followed: &mut usize) {
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => drop(real.pop()),
                _ => real.push(component),
            }
            if *links_followed < MAX_LINKS_FOLLOWED
                && let Some(target) = self.link_target(real)
            {
                *links_followed += 1;
                real.pop();
                self.follow(&target, real, links_followed);
            }
        }
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        match self.differences.get(path) {
            Some(Former::Link(target)) => Some(target.clone()),
            Some(_) => None,
            None => path.read_link().ok(),
        }
    }

    /// What was at a path in a real folder. A link there is not followed.
    pub fn kind_at(&self, path: &Path) -> Option<EntryKind> {
        self.known_kind(path).unwrap_or_else(|| EntryKind::at(path))
    }

    /// `None` if it is as on the disk.
    fn known_kind(&self, path: &Path) -> Option<Option<EntryKind>> {
        if self.former_names.contains_key(path) {
            return Some(Some(EntryKind::Folder));
        }
        match self.differences.get(path) {
            Some(Former::File(_)) => Some(Some(EntryKind::File)),
            Some(Former::Link(_)) => Some(Some(EntryKind::Link)),
            Some(Former::Absent) => Some(None),
            // Git names a new repository within this one, but not its files.
            None if self.is_below_a_difference(path) => Some(None),
            None => None,
        }
    }

    fn is_below_a_difference(&self, path: &Path) -> bool {
        path.ancestors().skip(1).any(|folder| self.differences.contains_key(folder))
    }

    pub fn entries_of(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryKind)>> {
        let folder = self.real(folder);
        let former_names = self.former_names.get(&folder);
        let present = match paths::entries_of(&folder) {
            Err(_) if former_names.is_some() && !folder.is_dir() => Vec::new(),
            listing => listing?,
        };
        let mut kinds =
            FxHashMap::from_iter(present.into_iter().map(|(name, it)| (name, Some(it))));
        for name in former_names.into_iter().flatten() {
            kinds.entry(name.clone()).or_default();
        }
        let as_it_was = |(name, kind): (OsString, Option<EntryKind>)| {
            let kind = self.known_kind(&folder.join(&name)).unwrap_or(kind)?;
            Some((name, kind))
        };
        Ok(kinds.into_iter().filter_map(as_it_was).collect())
    }

    /// The bytes at a real path. `None` if they are as on the disk.
    pub fn content(&self, real: &Path) -> Option<Result<Vec<u8>, FileError>> {
        if let Some(Former::File(blob)) = self.differences.get(real) {
            return Some(blob.read());
        }
        Some(Err(match self.known_kind(real)? {
            Some(EntryKind::Folder) => FileError::NotRegular("a folder"),
            _ => io::Error::new(io::ErrorKind::NotFound, "no such file or directory").into(),
        }))
    }
}
