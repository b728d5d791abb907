//! Temporary files and backups: their names, and what becomes of those that a killed run leaves.
//!
//! A run locks each of them while it needs it, so one that can be locked has been abandoned.

use std::ffi::OsStr;
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use xxhash_rust::xxh3::xxh3_64;

use super::disk::Disk;
use super::run::map_in_parallel;

// No language claims such names, so no run takes these files for sources.
const PREFIX: &str = ".motly-";
const TEMPORARY: &str = ".tmp";
const BACKUP: &str = ".bak";

const RANDOM_DIGITS: usize = 12;
/// Leaves a backup's name within 255 bytes.
const MAX_NAME_CHARACTERS: usize = 50;

pub fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    let random = format!("{:016x}", RandomState::new().hash_one(()));
    let name = temporary_name(&random[..RANDOM_DIGITS]);
    tempfile::Builder::new().prefix(&name).rand_bytes(0).tempfile_in(folder).inspect(lock)
}

pub fn backup_in(folder: &Path, original: &Path) -> io::Result<NamedTempFile> {
    let name = original.file_name().unwrap_or_default().to_string_lossy();
    let name: String = name.chars().take(MAX_NAME_CHARACTERS).collect();
    let prefix = format!("{PREFIX}{name}-");
    tempfile::Builder::new().prefix(&prefix).suffix(BACKUP).tempfile_in(folder).inspect(lock)
}

/// On a file system without locks, no file ever counts as abandoned.
fn lock(file: &NamedTempFile) {
    let _ = file.as_file().try_lock();
}

/// It ends in a checksum, which no name that a person chose has.
fn temporary_name(random: &str) -> String {
    format!("{PREFIX}{random}{:08x}{TEMPORARY}", xxh3_64(random.as_bytes()) as u32)
}

fn is_temporary(name: &OsStr) -> bool {
    let random = name.to_str().and_then(|name| name.strip_prefix(PREFIX)?.get(..RANDOM_DIGITS));
    random.is_some_and(|random| name == OsStr::new(&temporary_name(random)))
}

pub fn is_backup(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    name.starts_with(PREFIX.as_bytes()) && name.ends_with(BACKUP.as_bytes())
}

fn try_lock(path: &Path) -> io::Result<()> {
    Ok(File::open(path)?.try_lock_shared()?)
}

/// Removes the abandoned temporary files of a folder, and returns its backups.
pub fn sweep(folder: &Path) -> Vec<PathBuf> {
    let mut backups = Vec::new();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if !entry.file_type().is_ok_and(|kind| kind.is_file()) {
            continue;
        }
        let name = entry.file_name();
        if is_backup(&name) {
            backups.push(entry.path());
        } else if is_temporary(&name) && try_lock(&entry.path()).is_ok() {
            let _ = std::fs::remove_file(entry.path());
        }
    }
    backups
}

/// Clears up beside the files that a run may write. The paths are real.
pub fn sweep_beside<'p>(disk: &Disk, files: impl Iterator<Item = &'p Path>) {
    let mut folders: Vec<&Path> = files.filter_map(Path::parent).collect();
    folders.dedup();
    folders.sort_unstable_by_key(|folder| folder.as_os_str());
    folders.dedup();
    for backup in map_in_parallel(&folders, |folder| sweep(folder)).iter().flatten() {
        report_backup(disk, backup);
    }
}

/// It may be the only whole copy of someone's work, so it is never removed.
pub fn report_backup(disk: &Disk, backup: &Path) {
    use io::ErrorKind::{NotFound, WouldBlock};
    if try_lock(backup).is_err_and(|error| matches!(error.kind(), WouldBlock | NotFound)) {
        return;
    }
    disk.warn(format!(
        "{} is a backup from a run that did not finish. The file that it was writing may be \
             incomplete: compare the two, and then delete the backup",
        disk.name_of(backup)
    ));
}
