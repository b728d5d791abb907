//! How paths are compared and shown.

use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};

use crate::engine::normal_path;
use crate::text::without_verbatim_prefix;

/// `path` from `base`, with `.` and `..` worked out by name.
pub fn absolute(base: &Path, path: &Path) -> PathBuf {
    normal_path(&base.join(path))
}

/// `path` as seen from `base`, unless the two have only the root in common. Both are absolute.
pub fn relative(path: &Path, base: &Path) -> Option<PathBuf> {
    let mut climb = PathBuf::new();
    for folder in base.ancestors().filter(|folder| folder.parent().is_some()) {
        if let Ok(below) = path.strip_prefix(folder) {
            return Some(climb.join(below));
        }
        climb.push("..");
    }
    None
}

/// The path of an existing file, with links followed.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    let path = path.canonicalize()?;
    if !cfg!(windows) {
        return Ok(path);
    }
    // Windows answers in a form that is equal to no path a user types. A few odd names need it.
    let usual = path.to_str().and_then(without_verbatim_prefix);
    let is_same_file = |usual: &PathBuf| std::path::absolute(usual).is_ok_and(|it| it == *usual);
    Ok(usual.map(PathBuf::from).filter(is_same_file).unwrap_or(path))
}

/// The absolute `path` with links followed, as far as it exists.
pub fn real(path: &Path) -> PathBuf {
    let resolve =
        |known: &Path| Some(absolute(&canonical(known).ok()?, path.strip_prefix(known).ok()?));
    path.ancestors().find_map(resolve).unwrap_or_else(|| absolute(path, Path::new("")))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Folder,
    /// Also a link to nothing.
    File,
}

/// `None` if nothing is there.
pub fn kind_of(path: &Path) -> Option<Kind> {
    if path.is_dir() {
        Some(Kind::Folder)
    } else {
        path.symlink_metadata().ok().map(|_| Kind::File)
    }
}

/// What a folder's entry is, with no link followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Folder,
    Link,
    /// Such as a FIFO.
    Special,
}

impl EntryKind {
    pub fn at(path: &Path) -> Option<Self> {
        path.symlink_metadata().ok().map(|metadata| Self::of(metadata.file_type()))
    }

    fn of(kind: FileType) -> Self {
        if kind.is_symlink() {
            Self::Link
        } else if kind.is_dir() {
            Self::Folder
        } else if kind.is_file() {
            Self::File
        } else {
            Self::Special
        }
    }
}

pub fn entries_of(folder: &Path) -> io::Result<Vec<(OsString, EntryKind)>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        match entry.file_type() {
            Ok(kind) => entries.push((entry.file_name(), EntryKind::of(kind))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
    }
    Ok(entries)
}

/// Whether a folder holds nobody's own configuration. `holds` says if it has an entry of some name.
pub fn is_foreign(folder: &Path, holds: impl FnOnce(&str) -> bool) -> bool {
    const NAMES: [&str; 7] = [".git", ".hg", ".svn", ".jj", "node_modules", ".venv", ".tox"];
    // It marks a Python environment, whatever that is called.
    const MARKER: &str = "pyvenv.cfg";
    NAMES.iter().any(|name| folder.ends_with(name)) || holds(MARKER)
}

/// A device, and a file's number on it. Equal for all the names of one file.
pub type Identity = (u64, u64);

#[cfg(unix)]
pub fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(windows)]
pub fn identity(path: &Path) -> Option<Identity> {
    use std::os::windows::fs::OpenOptionsExt;
    // Without access to the content, this works whoever holds the file open.
    let file = std::fs::OpenOptions::new().access_mode(0).open(path).ok()?;
    let information = winapi_util::file::information(&file).ok()?;
    // Some network drives number no file.
    Some((information.volume_serial_number(), information.file_index())).filter(|it| it.1 != 0)
}
