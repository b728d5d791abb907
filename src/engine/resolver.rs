//! How a language reaches other files without doing I/O itself.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::memo::Memo;
use crate::text::Source;

/// Answers a language's questions about the files around the one being checked.
pub trait Resolver {
    /// `None` if nothing is set up for this request.
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup>;

    /// Whether there is a configuration in which a user could map a schema code.
    fn has_configuration(&self) -> bool {
        false
    }

    /// Finds a regular file that a text names, or says why not. `None` if we cannot look.
    fn locate(&self, _anchor: Anchor, _path: &str) -> Option<Result<Located, String>> {
        None
    }

    /// The text of a located file, or else a cause that quotes none of it.
    fn read(&self, _file: &Located) -> Result<String, String> {
        Err("files cannot be read here".to_owned())
    }

    /// Where the file being checked stands.
    fn own_path(&self) -> Option<&Path> {
        None
    }

    /// The text at a [`normal_path`], which is read once in a run. `None` if there is none.
    fn shared_file(&self, _path: &Path) -> Option<Arc<SharedFile>> {
        None
    }

    /// What a folder holds, in order of name. `None` if we cannot look.
    fn entries(&self, _folder: &Path) -> Option<Arc<[FolderEntry]>> {
        None
    }
}

/// With `.` and `..` worked out by name, as in a URL.
pub fn normal_path(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(normal.pop()),
            _ => normal.push(component),
        }
    }
    normal
}

/// A file that many others may import.
pub struct SharedFile {
    pub source: Arc<Source>,
    pub memo: Memo,
}

impl SharedFile {
    pub fn new(source: Source) -> Self {
        Self { source: Arc::new(source), memo: Memo::default() }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct FolderEntry {
    pub name: String,
    /// A link to a folder is none, so that no search goes in a circle.
    pub is_folder: bool,
}

/// For a text that is not a file.
pub struct NoFiles;

impl Resolver for NoFiles {
    fn schema(&self, _request: SchemaRequest) -> Option<SchemaLookup> {
        None
    }
}

#[derive(Clone, Copy)]
pub enum SchemaRequest<'r> {
    /// The schema that wins over whatever the file says.
    Imposed,
    /// A path from the file's folder, or a URL.
    Url(&'r str),
    Code(&'r str),
    /// The schema that the configuration gives to files at this path.
    ByPath,
}

pub type SchemaLookup = Result<Arc<SchemaFile>, SchemaFailure>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum SchemaFailure {
    #[error("{name}: {cause}")]
    Unreadable { name: String, cause: String },
    #[error("fetching from {host} is not allowed")]
    NotAllowed { host: String },
    /// Where no file can be read, the caller must hand over the text.
    #[cfg_attr(not(feature = "js"), expect(dead_code))]
    #[error("the `schemas` option does not have its text")]
    NotSupplied { name: String },
}

/// A schema's text, and what a language has made of it.
pub struct SchemaFile {
    pub source: Arc<Source>,
    /// Whether its real name is that of a file in one of our languages.
    pub has_known_name: bool,
    /// Changes whenever what is made of the file could.
    pub digest: u128,
    pub memo: Memo,
}

impl SchemaFile {
    pub fn new(source: Source, has_known_name: bool) -> Self {
        let digest =
            xxhash_rust::xxh3::xxh3_128_with_seed(source.text.as_bytes(), has_known_name.into());
        Self { source: Arc::new(source), digest, has_known_name, memo: Memo::default() }
    }
}

/// The folder that a path starts from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// That of this file, or else that of the one being checked.
    Beside(Option<Located>),
    Project,
    Home,
}

/// Equal for all the paths that lead to one file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Located {
    pub real_path: PathBuf,
    pub is_checked_file: bool,
}
