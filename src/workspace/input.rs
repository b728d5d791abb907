//! Reads a file or standard input.

use std::fs::{File, Metadata};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::{Encoding, decode};
use super::write::{Replacement, Writer};
use super::{FileError, display_name};
use crate::limits::{Limit, MAX_FILE_BYTES};
use crate::text::{BOM, Source};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    /// With the path that it stands for, if one was given.
    Stdin(Option<PathBuf>),
    File(PathBuf),
}

impl Location {
    pub fn of(argument: &Path, stdin_filename: Option<&Path>) -> Self {
        if argument == Path::new("-") {
            Location::Stdin(stdin_filename.map(Path::to_owned))
        } else {
            Location::File(argument.to_owned())
        }
    }

    pub fn path(&self) -> &Path {
        match self {
            Location::File(path) | Location::Stdin(Some(path)) => path,
            Location::Stdin(None) => Path::new("<stdin>"),
        }
    }

    pub fn name(&self) -> String {
        display_name(self.path())
    }

    pub fn is_stdin(&self) -> bool {
        matches!(self, Location::Stdin(_))
    }

    pub fn read(&self) -> Result<Input, FileError> {
        let (text, encoding) = decode(self.read_bytes()?)?;
        Ok(Input { source: Arc::new(Source::new(self.name(), text)), encoding })
    }

    pub fn read_bytes(&self) -> Result<Vec<u8>, FileError> {
        match self {
            Location::Stdin(_) => read_up_to_limit(std::io::stdin().lock(), 0),
            Location::File(path) => read_file(path),
        }
    }
}

/// Checks before opening, because opening a FIFO waits for a writer.
pub fn read_file(path: &Path) -> Result<Vec<u8>, FileError> {
    let metadata = path.metadata().map_err(|error| {
        match path.is_symlink() && error.kind() == std::io::ErrorKind::NotFound {
            true => FileError::NotRegular("a link to nothing"),
            false => error.into(),
        }
    })?;
    if !metadata.is_file() {
        return Err(FileError::NotRegular(sort_of(&metadata)));
    }
    if metadata.len() > MAX_FILE_BYTES as u64 {
        return Err(Limit::FileSize.into());
    }
    read_up_to_limit(File::open(path)?, metadata.len() as usize)
}

fn read_up_to_limit(reader: impl Read, expected: usize) -> Result<Vec<u8>, FileError> {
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

pub struct Input {
    pub source: Arc<Source>,
    pub encoding: Encoding,
}

impl Input {
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// Replaces the file at `path`, from which this was read.
    pub fn write_back(&self, path: &Path, text: &str, writer: &Writer) -> Result<(), FileError> {
        let [old, new] = [self.text(), text].map(|it| self.encoding.encode(it).into_owned());
        writer.replace(Replacement { path: path.to_owned(), old, new })
    }

    /// The encoding that writing `text` turns into plain UTF-8, if it does.
    pub fn encoding_left_by(&self, text: &str) -> Option<&'static str> {
        let name =
            if self.encoding == Encoding::Utf8 { "UTF-8 with a byte-order mark" } else { "UTF-16" };
        (self.text().starts_with(BOM) && !text.starts_with(BOM)).then_some(name)
    }
}
