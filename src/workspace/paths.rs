//! How paths are compared and shown.

use std::path::{Component, Path, PathBuf};

/// `path` from `base`, with `.` and `..` worked out by name.
pub fn absolute(base: &Path, path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in base.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(result.pop()),
            _ => result.push(component),
        }
    }
    result
}

/// The absolute `path` with links followed, as far as it exists.
pub fn real(path: &Path) -> PathBuf {
    let resolve =
        |known: &Path| Some(absolute(&known.canonicalize().ok()?, path.strip_prefix(known).ok()?));
    path.ancestors().find_map(resolve).unwrap_or_else(|| absolute(path, Path::new("")))
}

/// Equal for all the names of one file.
#[cfg(unix)]
pub type Identity = (u64, u64);
#[cfg(not(unix))]
pub type Identity = PathBuf;

#[cfg(unix)]
pub fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
pub fn identity(path: &Path) -> Option<Identity> {
    path.canonicalize().ok()
}
