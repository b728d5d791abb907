//! Writes files so that an interruption never loses their content.

mod attributes;
mod flush;
mod queue;

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use attributes::Attributes;
use flush::Flush;
pub use queue::Writer;
use tempfile::NamedTempFile;

use super::error::{FileError, is_held_open};
use super::leftovers::{backup_in, temporary_in};
use super::read::read_file;

/// New content for a file, to be written provided that it still has the old.
pub struct Replacement {
    pub path: PathBuf,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

/// The new content, in a temporary file beside the real path.
struct Staged {
    temporary: NamedTempFile,
    real_path: PathBuf,
    /// What both files had when it was made.
    attributes: Attributes,
}

#[derive(PartialEq, Eq)]
enum Commit {
    Done,
    /// The original's attributes have changed, or the temporary file is gone.
    Outdated,
}

fn replace(replacement: &Replacement) -> Result<(), FileError> {
    let _writing = super::interrupt::postpone();
    finish(replacement, stage(replacement, &mut Flush::each_at_once())?)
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
    replacements.iter().zip(staged).map(|(it, staged)| finish(it, staged?)).collect()
}

/// Commits what was staged. If that is outdated, the file gets one more try.
fn finish(replacement: &Replacement, staged: Option<Staged>) -> Result<(), FileError> {
    if commit(replacement, staged)? == Commit::Done {
        return Ok(());
    }
    match commit(replacement, stage(replacement, &mut Flush::each_at_once())?)? {
        Commit::Done => Ok(()),
        Commit::Outdated => Err(FileError::Changed),
    }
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
    let original =
        OpenOptions::new().read(true).write(true).open(&path).map_err(FileError::Write)?;
    let attributes = Attributes::of(&original);
    drop(original);

    let folder = folder_of(&path);
    let mut temporary = match temporary_in(folder) {
        Err(error)
            if error.kind() == ErrorKind::ReadOnlyFilesystem || is_mounted(folder, &metadata) =>
        {
            return overwrite(&path, &std::env::temp_dir(), old, new).map(|()| None);
        }
        result => result.map_err(FileError::Write)?,
    };
    temporary.as_file_mut().write_all(new).map_err(FileError::Write)?;
    match attributes {
        Ok(attributes) if takes_on(temporary.as_file(), &attributes) => {
            flush.add(temporary.as_file()).map_err(FileError::Write)?;
            Ok(Some(Staged { temporary, real_path: path, attributes }))
        }
        _ => {
            drop(temporary);
            overwrite(&path, folder, old, new).map(|()| None)
        }
    }
}

/// Copies the attributes, and says whether the file then has exactly those. Hard links cannot be copied.
fn takes_on(file: &File, attributes: &Attributes) -> bool {
    attributes.copy_to(file).is_ok() && has(file, attributes)
}

fn has(file: &File, attributes: &Attributes) -> bool {
    Attributes::of(file).is_ok_and(|own| own == *attributes)
}

fn commit(replacement: &Replacement, staged: Option<Staged>) -> Result<Commit, FileError> {
    let Replacement { old, new, .. } = replacement;
    let Some(Staged { temporary, real_path: path, attributes }) = staged else {
        return Ok(Commit::Done);
    };
    if !is_still(&path, old, new)? {
        return Ok(Commit::Done);
    }
    if !has(&File::open(&path)?, &attributes) {
        return Ok(Commit::Outdated);
    }
    // It is closed first, since on Windows its lock would keep readers from the renamed file.
    match temporary.into_temp_path().persist(&path).map_err(|failure| failure.error) {
        Ok(()) => Ok(Commit::Done),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Commit::Outdated),
        Err(error) if forbids_only_renaming(&error) => {
            overwrite(&path, folder_of(&path), old, new).map(|()| Commit::Done)
        }
        Err(error) => Err(FileError::Write(error)),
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
        || is_held_open(error)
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

fn fill(mut file: &File, content: &[u8]) -> io::Result<()> {
    file.write_all(content)?;
    file.set_len(content.len() as u64)?;
    file.sync_data()
}

/// Writes in place, with the old content safe in `backup_folder` until the new is on disk.
fn overwrite(path: &Path, backup_folder: &Path, old: &[u8], new: &[u8]) -> Result<(), FileError> {
    use std::io::Seek;
    let mut file = OpenOptions::new().write(true).open(path).map_err(FileError::Write)?;
    let backup = backup_in(backup_folder, path).map_err(FileError::Write)?;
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

    /// Formats a file, with `meddle` done between the staging and the rename.
    fn with_meddling(
        meddle: impl FnOnce(&Path, &Staged),
    ) -> (tempfile::TempDir, Result<(), FileError>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.motly");
        std::fs::write(&path, "old").unwrap();
        let replacement = Replacement { path: path.clone(), old: "old".into(), new: "new".into() };
        let staged = stage(&replacement, &mut Flush::each_at_once()).unwrap();
        meddle(&path, staged.as_ref().unwrap());
        (folder, finish(&replacement, staged))
    }

    #[test]
    fn a_link_made_while_a_file_is_staged_gets_the_new_content() {
        let (folder, outcome) =
            with_meddling(|path, _| std::fs::hard_link(path, path.with_file_name("twin")).unwrap());
        outcome.unwrap();
        assert_eq!(std::fs::read(folder.path().join("twin")).unwrap(), b"new");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[test]
    fn a_sweep_spares_a_staged_file() {
        let (_, outcome) = with_meddling(|path, staged| {
            crate::workspace::leftovers::sweep(folder_of(path));
            assert!(staged.temporary.path().exists());
        });
        outcome.unwrap();
    }

    #[cfg(unix)]
    #[test]
    fn a_temporary_file_that_vanishes_is_made_again() {
        let (folder, outcome) =
            with_meddling(|_, staged| std::fs::remove_file(staged.temporary.path()).unwrap());
        outcome.unwrap();
        assert_eq!(std::fs::read(folder.path().join("a.motly")).unwrap(), b"new");
    }

    #[cfg(unix)]
    #[test]
    fn a_mode_set_while_a_file_is_staged_is_kept() {
        use std::os::unix::fs::PermissionsExt;
        for (mode, content) in [(0o600, b"new"), (0o444, b"old")] {
            let (folder, outcome) = with_meddling(|path, _| {
                std::fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap()
            });
            let path = folder.path().join("a.motly");
            assert_eq!(matches!(outcome, Err(FileError::ReadOnly)), mode == 0o444);
            assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, mode);
            assert_eq!(std::fs::read(&path).unwrap(), content);
            assert_eq!(folder.path().read_dir().unwrap().count(), 1);
        }
    }
}
