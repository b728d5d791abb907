//! Reads a file or standard input.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::{Encoding, decode};
use super::error::FileError;
use super::read::{read_file, read_up_to_limit};
use super::write::{Replacement, Writer};
use crate::text::{BOM, Source, display_name};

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
        let loses_mark = self.text().starts_with(BOM) && !text.starts_with(BOM);
        if !loses_mark {
            return None;
        }
        Some(if self.encoding == Encoding::Utf8 {
            "UTF-8 with a byte-order mark"
        } else {
            "UTF-16"
        })
    }
}
