//! Writes files so that an interruption never loses their content.

mod flush;
mod queue;
mod stand_in;

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use flush::Flush;
pub use queue::{Writer, with_writer};
use stand_in::can_stand_in_for;
use tempfile::{NamedTempFile, TempPath};

use super::FileError;
use super::input::read_file;

/// New content for a file, to be written provided that it still has the old.
pub struct Replacement {
    pub path: PathBuf,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

/// The new content, in a temporary file beside the real path.
struct Staged {
    temporary: TempPath,
    real_path: PathBuf,
}

fn replace(replacement: &Replacement) -> Result<(), FileError> {
    let _writing = super::interrupt::postpone();
    stage(replacement, &mut Flush::each_at_once())?.map_or(Ok(()), |it| commit(replacement, it))
}

/// The outcome for each. No file is renamed before the content of all is on disk.
fn replace_all(replacements: &[Replacement]) -> Vec<Result<(), FileError>> {
    let writing = super::interrupt::postpone();
    let mut flush = Flush::for_batch_of(replacements.len());
    let staged = Vec::from_iter(replacements.iter().map(|it| stage(it, &mut flush)));
    if flush.finish().is_err() {
        // The error may be that of any file on the disk. One by one, each gets its own.
        drop((staged, writing));
        return replacements.iter().map(replace).collect();
    }
    let pairs = replacements.iter().zip(staged);
    pairs.map(|(it, staged)| staged?.map_or(Ok(()), |staged| commit(it, staged))).collect()
}

/// `None` if the file could not be replaced, and has been written in place.
fn stage(replacement: &Replacement, flush: &mut Flush) -> Result<Option<Staged>, FileError> {
    let Replacement { path, old, new } = replacement;
    let path = super::paths::canonical(path)?;
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(FileError::ReadOnly);
    }
    // A rename needs only the folder's permission, so ask for the file's too.
    OpenOptions::new().write(true).open(&path).map_err(FileError::Write)?;
    let folder = folder_of(&path);
    let mut temporary = match temporary_in(folder, ".tmp") {
        Err(error)
            if error.kind() == ErrorKind::ReadOnlyFilesystem || is_mounted(folder, &metadata) =>
        {
            return overwrite(&path, &std::env::temp_dir(), old, new).map(|()| None);
        }
        result => result.map_err(FileError::Write)?,
    };
    if !can_stand_in_for(temporary.as_file(), &path, &metadata) {
        drop(temporary);
        return overwrite(&path, folder, old, new).map(|()| None);
    }
    let file = temporary.as_file_mut();
    file.write_all(new)
        .and_then(|()| file.set_permissions(metadata.permissions()))
        .and_then(|()| flush.add(file))
        .map_err(FileError::Write)?;
    Ok(Some(Staged { temporary: temporary.into_temp_path(), real_path: path }))
}

fn commit(Replacement { old, new, .. }: &Replacement, staged: Staged) -> Result<(), FileError> {
    let Staged { temporary, real_path: path } = staged;
    if !is_still(&path, old, new)? {
        return Ok(());
    }
    match temporary.persist(&path).map_err(|failure| failure.error) {
        Err(error) if forbids_only_renaming(&error) => overwrite(&path, folder_of(&path), old, new),
        result => result.map_err(FileError::Write),
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

/// Nothing can be renamed over a bind-mounted file, nor on Windows over one that a program has open.
fn forbids_only_renaming(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    matches!(error.kind(), ErrorKind::ResourceBusy | ErrorKind::CrossesDevices)
        || cfg!(windows) && error.raw_os_error() == Some(ACCESS_DENIED)
        || super::is_held_open(error)
}

/// Whether the file is on another device than its folder.
#[cfg(unix)]
fn is_mounted(folder: &Path, file: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    folder.metadata().is_ok_and(|folder| folder.dev() != file.dev())
}

#[cfg(not(unix))]
fn is_mounted(_folder: &Path, _file: &Metadata) -> bool {
    false
}

/// False if another run has already written the same text.
fn is_still(path: &Path, old: &[u8], new: &[u8]) -> Result<bool, FileError> {
    match read_file(path)? {
        current if current == old => Ok(true),
        current if current == new => Ok(false),
        _ => Err(FileError::Changed),
    }
}

/// No language claims such a name, so a later run never picks up one that a crash left behind.
fn temporary_in(folder: &Path, suffix: &str) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".motly-").suffix(suffix).tempfile_in(folder)
}

fn fill(mut file: &File, content: &[u8]) -> io::Result<()> {
    file.write_all(content)?;
    file.set_len(content.len() as u64)?;
    file.sync_data()
}

/// Writes in place, with the old content safe in `backup_folder` until the new is on disk.
fn overwrite(path: &Path, backup_folder: &Path, old: &[u8], new: &[u8]) -> Result<(), FileError> {
    use std::io::Seek;
    let mut file = OpenOptions::new().write(true).open(path).map_err(FileError::Write)?;
    let backup = temporary_in(backup_folder, ".bak").map_err(FileError::Write)?;
    fill(backup.as_file(), old).map_err(FileError::Write)?;
    if !is_still(path, old, new)? {
        return Ok(());
    }
    let Err(cause) = fill(&file, new) else { return Ok(()) };
    if file.rewind().and_then(|()| fill(&file, old)).is_ok() {
        return Err(FileError::Write(cause));
    }
    let (_, backup) = backup.keep().map_err(|failure| FileError::Write(failure.error))?;
    Err(FileError::Damaged { cause, backup })
}

/// Writes a file that must not exist yet.
pub fn create_new(path: &Path, content: &str) -> Result<(), FileError> {
    let _writing = super::interrupt::postpone();
    let file = File::create_new(path)?;
    fill(&file, content.as_bytes()).map_err(|cause| {
        let _ = std::fs::remove_file(path);
        cause.into()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_made_since_the_read_is_kept() {
        for has_second_name in [false, true] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("a.motly");
            std::fs::write(&path, "edited").unwrap();
            if has_second_name {
                std::fs::hard_link(&path, folder.path().join("b.motly")).unwrap();
            }
            let replacement =
                Replacement { path: path.clone(), old: "read".into(), new: "formatted".into() };
            assert!(matches!(replace(&replacement), Err(FileError::Changed)));
            assert!(matches!(replace_all(&[replacement])[..], [Err(FileError::Changed)]));
            assert_eq!(std::fs::read(&path).unwrap(), b"edited");
            assert_eq!(folder.path().read_dir().unwrap().count(), 1 + usize::from(has_second_name));
        }
    }
}
