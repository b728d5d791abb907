//! Lists the files below a folder.

use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::ConfigError;
use super::folders::Workspace;
use super::ignore_files::{GitLists, IGNORE_FILE};
use super::leftovers::is_backup;
use super::run::map_in_parallel;
use super::{describe, display_name};

/// Folders that hold nobody's own configuration.
const NEVER_WALKED: [&str; 7] = [".git", ".hg", ".svn", ".jj", "node_modules", ".venv", ".tox"];

/// Marks a Python environment, whatever its name.
const PYTHON_ENVIRONMENT: &str = "pyvenv.cfg";

pub struct Entry {
    pub path: PathBuf,
    pub real_path: PathBuf,
    pub is_link: bool,
}

#[derive(Default)]
pub struct Walked {
    pub files: Vec<Entry>,
    /// Each folder that cannot be read, and why.
    pub failures: Vec<(String, String)>,
    /// The lists of patterns that cannot be read. Nothing below them has been walked.
    pub config_errors: Vec<Arc<ConfigError>>,
}

/// A folder that is still to be listed.
struct Pending {
    path: PathBuf,
    real_path: PathBuf,
    outer_lists: Arc<GitLists>,
}

#[derive(Default)]
struct Listing {
    files: Vec<Entry>,
    folders: Vec<Pending>,
}

enum Failure {
    Folder(io::Error),
    List(Arc<ConfigError>),
}

/// Skips FIFOs, dangling links such as editors' lock files, and links to folders.
///
/// The walker of the `ignore` crate panics if a thread cannot start, and reads its lists as UTF-8 alone.
pub fn walk(workspace: &Workspace, root: &Path) -> Walked {
    let real_path = workspace.real_path(root);
    let outer_lists = match GitLists::above(workspace, &real_path) {
        Ok(lists) => Arc::new(lists),
        Err(error) => return Walked { config_errors: vec![error], ..Walked::default() },
    };
    let mut walked = Walked::default();
    let mut level = vec![Pending { path: root.to_owned(), real_path, outer_lists }];
    while !level.is_empty() {
        let listings = map_in_parallel(&level, |folder| list(workspace, folder));
        for (folder, listing) in std::mem::take(&mut level).into_iter().zip(listings) {
            match listing {
                Ok(Listing { files, folders }) => {
                    walked.files.extend(files);
                    level.extend(folders);
                }
                Err(Failure::Folder(error)) => {
                    walked.failures.push((display_name(&folder.path), describe(&error)));
                }
                Err(Failure::List(error)) => walked.config_errors.push(error),
            }
        }
    }
    walked
}

fn list(workspace: &Workspace, folder: &Pending) -> Result<Listing, Failure> {
    let entries = entries_of(&folder.path).map_err(Failure::Folder)?;
    let holds = |wanted: &str| entries.iter().any(|(name, _)| name == wanted);
    let settings = workspace.folder_of(&folder.real_path.join(IGNORE_FILE));
    if let Some(error) = &settings.unreadable_ignore_file {
        return Err(Failure::List(Arc::clone(error)));
    }
    let lists = folder.outer_lists.within(workspace, &folder.real_path, holds);
    let lists = Arc::new(lists.map_err(Failure::List)?);

    let mut listing = Listing::default();
    for (name, kind) in &entries {
        let (path, real_path) = (folder.path.join(name), folder.real_path.join(name));
        if kind.is_file() && is_backup(name) {
            workspace.report_backup(&real_path);
        }
        let is_ignored = match settings.ignore_pattern_for(&real_path, kind.is_dir()) {
            Some(pattern) => !pattern.is_whitelist(),
            None => lists.ignoring(&real_path, kind.is_dir()).is_some(),
        };
        if is_ignored {
            continue;
        }
        if kind.is_dir() {
            if !is_foreign(&path) && !workspace.excludes_either(&path, &real_path, true) {
                listing.folders.push(Pending { path, real_path, outer_lists: Arc::clone(&lists) });
            }
        } else if (kind.is_file() || path.is_file()) && !is_apple_double(&path) {
            // No link to a folder is followed, so only a link itself needs resolving.
            let is_link = kind.is_symlink();
            let real_path = if is_link { workspace.real_path(&path) } else { real_path };
            listing.files.push(Entry { path, real_path, is_link });
        }
    }
    Ok(listing)
}

fn entries_of(folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        match entry.file_type() {
            Ok(kind) => entries.push((entry.file_name(), kind)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
    }
    Ok(entries)
}

/// macOS keeps a file's attributes in one of these, on a disk or in an archive that has none.
fn is_apple_double(file: &Path) -> bool {
    file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}

pub fn is_foreign(folder: &Path) -> bool {
    NEVER_WALKED.iter().any(|name| folder.ends_with(name))
        || folder.join(PYTHON_ENVIRONMENT).exists()
}
