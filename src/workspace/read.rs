//! Reads bytes, within the limit on a file's size.

use std::fs::{File, Metadata};
use std::io::Read;
use std::path::Path;

use super::error::FileError;
use crate::limits::{Limit, MAX_FILE_BYTES};

/// Checks before opening, because opening a FIFO waits for a writer.
pub fn read_file(path: &Path) -> Result<Vec<u8>, FileError> {
    let metadata = path.metadata().map_err(|error| {
        let is_dangling = error.kind() == std::io::ErrorKind::NotFound && path.is_symlink();
        if is_dangling { FileError::NotRegular("a link to nothing") } else { error.into() }
    })?;
    if !metadata.is_file() {
        return Err(FileError::NotRegular(sort_of(&metadata)));
    }
    if metadata.len() > MAX_FILE_BYTES as u64 {
        return Err(Limit::FileSize.into());
    }
    read_up_to_limit(File::open(path)?, metadata.len() as usize)
}

/// Reads a file that another file names, and that may therefore be anything.
pub fn read_named_file(path: &Path) -> Result<Vec<u8>, FileError> {
    // The kernel's own files look empty, and reading some of them never ends.
    let is_empty = path.metadata().is_ok_and(|it| it.is_file() && it.len() == 0);
    if is_empty { Ok(Vec::new()) } else { read_file(path) }
}

pub fn read_up_to_limit(reader: impl Read, expected: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::with_capacity(expected + 1);
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES { Err(Limit::FileSize.into()) } else { Ok(bytes) }
}

fn sort_of(metadata: &Metadata) -> &'static str {
    #[cfg(unix)]
    if std::os::unix::fs::FileTypeExt::is_fifo(&metadata.file_type()) {
        return "a FIFO";
    }
    if metadata.is_dir() { "a folder" } else { "a device or socket" }
}
