//! Lists the files below a folder.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use ignore::{WalkBuilder, WalkState};

use super::folders::{IGNORE_FILE, Workspace};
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

/// Gives each file to `take`, in parallel, and also lists each path that cannot be read, and why.
/// Passes over FIFOs, dangling links such as editors' lock files, and links to folders.
pub fn walk<T: Send>(
    workspace: &Workspace,
    root: &Path,
    take: impl Fn(Entry) -> T + Sync,
) -> (Vec<T>, Vec<(String, String)>) {
    let results = Mutex::new((Vec::new(), Vec::new()));
    let lock = || results.lock().unwrap_or_else(PoisonError::into_inner);
    let real_root = workspace.real_path(root);
    // Inside a repository, a `.gitignore` above its top must not count. Outside one, any does.
    let is_in_repository = real_root.ancestors().any(|folder| folder.join(".git").exists());
    let visit = |entry: ignore::DirEntry| {
        let Some(kind) = entry.file_type().filter(|_| entry.depth() > 0) else {
            return WalkState::Continue;
        };
        let path = entry.into_path();
        // No link to a folder is followed, so only a link itself needs resolving.
        let real_path = match path.strip_prefix(root) {
            Ok(below) if !kind.is_symlink() => real_root.join(below),
            _ => workspace.real_path(&path),
        };
        if kind.is_dir() {
            if is_foreign(&path) || workspace.excludes_either(&path, &real_path, true) {
                return WalkState::Skip;
            }
        } else if (kind.is_file() || path.is_file()) && !is_apple_double(&path) {
            let taken = take(Entry { path, real_path, is_link: kind.is_symlink() });
            lock().0.push(taken);
        }
        WalkState::Continue
    };
    let mut builder = WalkBuilder::new(root);
    builder
        .hidden(false)
        .ignore(false)
        .require_git(is_in_repository)
        .add_custom_ignore_filename(IGNORE_FILE);
    builder.build_parallel().run(|| {
        Box::new(|entry| {
            entry.map(&visit).unwrap_or_else(|error| {
                lock().1.extend(failures(root, &error));
                WalkState::Continue
            })
        })
    });
    results.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// macOS keeps a file's attributes in one of these, on a disk or in an archive that has none.
fn is_apple_double(file: &Path) -> bool {
    file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}

pub fn is_foreign(folder: &Path) -> bool {
    NEVER_WALKED.iter().any(|name| folder.ends_with(name))
        || folder.join(PYTHON_ENVIRONMENT).exists()
}

fn failures(path: &Path, error: &ignore::Error) -> Vec<(String, String)> {
    match error {
        ignore::Error::Partial(errors) => {
            errors.iter().flat_map(|error| failures(path, error)).collect()
        }
        // The only files that a walk reads are lists of patterns. Git too passes over a bad one.
        ignore::Error::WithPath { path, .. } if path.is_file() => Vec::new(),
        ignore::Error::WithPath { path, err } => failures(path, err),
        ignore::Error::WithDepth { err, .. } => failures(path, err),
        _ => {
            vec![(display_name(path), error.io_error().map_or_else(|| error.to_string(), describe))]
        }
    }
}
