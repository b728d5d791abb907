//! How Meld and a resolver speak of the files that a text imports or embeds.

use std::path::PathBuf;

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
