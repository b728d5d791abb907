//! The user's cache folder. Nothing in it is needed, so no failure here is an error.

use std::io::Write;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use super::leftovers;

pub fn cache_folder() -> Option<PathBuf> {
    match std::env::var_os("MOTLY_CACHE_DIR").filter(|folder| !folder.is_empty()) {
        Some(folder) => Some(folder.into()),
        None => Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("motly")),
    }
}

/// Writes by renaming, so that a reader or another run never sees half an entry.
pub fn store(path: &Path, content: &[u8]) -> Option<()> {
    let folder = path.parent()?;
    std::fs::create_dir_all(folder).ok()?;
    super::interrupt::survive_size_limit();
    leftovers::sweep(folder);
    let mut file = leftovers::temporary_in(folder).ok()?;
    file.write_all(content).ok()?;
    file.into_temp_path().persist(path).ok()
}

/// Saves a page for an editor to open, and gives its path.
pub fn save_page(name: &str, text: &str) -> Option<PathBuf> {
    let path = std::path::absolute(cache_folder()?.join("pages").join(name)).ok()?;
    store(&path, text.as_bytes())?;
    Some(path)
}
