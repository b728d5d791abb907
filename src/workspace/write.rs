//! Writes files so that an interruption never loses their content.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::FileError;
use super::input::read_file;

/// Replaces the content of `path`, provided that it is still `old`.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<(), FileError> {
    let path = super::paths::canonical(path)?;
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(FileError::ReadOnly);
    }
    // A rename needs only the folder's permission, so ask for the file's too.
    OpenOptions::new().write(true).open(&path).map_err(FileError::Write)?;
    let _writing = super::interrupt::postpone();
    let folder = path.parent().unwrap_or(Path::new("."));
    let temporary = match temporary_in(folder, ".tmp") {
        Err(error)
            if error.kind() == ErrorKind::ReadOnlyFilesystem || is_mounted(folder, &metadata) =>
        {
            return overwrite(&path, &std::env::temp_dir(), old, new);
        }
        result => result.map_err(FileError::Write)?,
    };
    if !can_stand_in_for(temporary.as_file(), &path, &metadata) {
        drop(temporary);
        return overwrite(&path, folder, old, new);
    }
    fill(temporary.as_file(), new)
        .and_then(|()| temporary.as_file().set_permissions(metadata.permissions()))
        .map_err(FileError::Write)?;
    if !is_still(&path, old, new)? {
        return Ok(());
    }
    match temporary.persist(&path).map_err(|failure| failure.error) {
        Err(error) if forbids_only_renaming(&error) => overwrite(&path, folder, old, new),
        result => result.map(drop).map_err(FileError::Write),
    }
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

/// Gives `substitute` the original's owner and attributes. A rename cannot keep hard links.
#[cfg(unix)]
fn can_stand_in_for(substitute: &File, path: &Path, original: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;
    let copy_attribute = |name: std::ffi::OsString| match xattr::get(path, &name) {
        Ok(Some(value)) => {
            substitute.get_xattr(&name).is_ok_and(|own| own.as_ref() == Some(&value))
                || substitute.set_xattr(&name, &value).is_ok()
        }
        _ => false,
    };
    original.nlink() == 1
        && fchown(substitute, Some(original.uid()), Some(original.gid())).is_ok()
        && xattr::list(path).map_or(true, |mut names| names.all(copy_attribute))
}

/// Whether a rename would keep the original's hard links, attributes, owner and access list.
#[cfg(windows)]
fn can_stand_in_for(substitute: &File, path: &Path, original: &Metadata) -> bool {
    use std::os::windows::fs::MetadataExt;

    use windows_permissions::constants::{SeObjectType, SecurityInformation};
    use windows_permissions::wrappers;

    const HIDDEN_OR_SYSTEM: u32 = 0x2 | 0x4;
    /// A new file has these if its folder does.
    const COMPRESSED_OR_ENCRYPTED: u32 = 0x800 | 0x4000;

    let traits = |file: &File| -> io::Result<_> {
        let parts = SecurityInformation::Owner | SecurityInformation::Dacl;
        let security = wrappers::GetSecurityInfo(file, SeObjectType::SE_FILE_OBJECT, parts)?;
        Ok((
            wrappers::ConvertSecurityDescriptorToStringSecurityDescriptor(&security, parts)?,
            winapi_util::file::information(file)?.number_of_links(),
            file.metadata()?.file_attributes() & COMPRESSED_OR_ENCRYPTED,
        ))
    };
    let are_alike = || io::Result::Ok(traits(&File::open(path)?)? == traits(substitute)?);
    original.file_attributes() & HIDDEN_OR_SYSTEM == 0 && are_alike().unwrap_or(false)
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
            assert!(matches!(replace(&path, b"read", b"formatted"), Err(FileError::Changed)));
            assert_eq!(std::fs::read(&path).unwrap(), b"edited");
            assert_eq!(folder.path().read_dir().unwrap().count(), 1 + usize::from(has_second_name));
        }
    }
}
