//! Lists the files below a folder that are in one of our languages.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::config::ConfigError;
use super::error::describe;
use super::folders::{Folder, Workspace};
use super::ignore_files::GitLists;
use super::leftovers::{is_backup, report_backup};
use super::paths::{EntryKind, is_foreign};
use super::run::map_in_parallel;
use crate::engine::Language;
use crate::text::display_name;

pub struct Entry {
    pub path: PathBuf,
    pub real_path: PathBuf,
    pub is_link: bool,
    pub language: &'static dyn Language,
}

#[derive(Default)]
pub struct Walked {
    pub files: Vec<Entry>,
    /// Each folder that was listed, by its real path.
    pub folders: FxHashMap<PathBuf, Filter>,
    /// Each folder that cannot be read, and why.
    pub failures: Vec<(String, String)>,
    /// The lists of patterns that cannot be read. Nothing below them has been walked.
    pub config_errors: Vec<Arc<ConfigError>>,
}

/// Decides which of a folder's entries a walk ignores.
pub struct Filter {
    settings: Arc<Folder>,
    git_lists: Arc<GitLists>,
}

impl Filter {
    pub fn ignores(&self, real_path: &Path, is_folder: bool) -> bool {
        match self.settings.ignore_pattern_for(real_path, is_folder) {
            Some(pattern) => !pattern.is_whitelist(),
            None => self.git_lists.ignoring(real_path, is_folder).is_some(),
        }
    }
}

/// A folder that is still to be listed.
struct Pending {
    path: PathBuf,
    real_path: PathBuf,
    outer_lists: Arc<GitLists>,
    is_root: bool,
    /// Whether no link lies on its path, so that its entries have no second name.
    is_reached_directly: bool,
}

struct Listing {
    files: Vec<Entry>,
    folders: Vec<Pending>,
    filter: Filter,
}

enum Failure {
    Folder(io::Error),
    List(Arc<ConfigError>),
}

/// Skips FIFOs, dangling links such as editors' lock files, and links to folders.
///
/// The walker of the `ignore` crate panics if a thread cannot start, and reads its lists as UTF-8 alone.
pub fn walk(workspace: &Workspace, root: &Path, walked: &mut Walked) {
    let real_path = workspace.disk.real_path(root);
    let outer_lists = match GitLists::above(&workspace.disk, &real_path) {
        Ok(lists) => Arc::new(lists),
        Err(error) => return walked.config_errors.push(error),
    };
    let is_reached_directly = workspace.disk.absolute(root) == real_path;
    let path = root.to_owned();
    let mut level =
        vec![Pending { path, real_path, outer_lists, is_root: true, is_reached_directly }];
    while !level.is_empty() {
        let listings = map_in_parallel(&level, |folder| list(workspace, folder));
        for (folder, listing) in std::mem::take(&mut level).into_iter().zip(listings) {
            match listing {
                Ok(Some(Listing { files, folders, filter })) => {
                    walked.files.extend(files);
                    walked.folders.insert(folder.real_path, filter);
                    level.extend(folders);
                }
                Ok(None) => {}
                Err(Failure::Folder(error)) => {
                    walked.failures.push((display_name(&folder.path), describe(&error)));
                }
                Err(Failure::List(error)) => walked.config_errors.push(error),
            }
        }
    }
}

/// `None` for a folder that turns out to be nobody's own.
fn list(workspace: &Workspace, folder: &Pending) -> Result<Option<Listing>, Failure> {
    let entries = workspace.disk.entries_of(&folder.path).map_err(Failure::Folder)?;
    let holds = |wanted: &str| entries.iter().any(|(name, _)| name == wanted);
    if !folder.is_root && is_foreign(&folder.path, holds) {
        return Ok(None);
    }
    // Some file systems ignore case.
    let may_hold = |wanted: &str| entries.iter().any(|(name, _)| name.eq_ignore_ascii_case(wanted));
    let settings = workspace.folder_at(&folder.real_path, &may_hold);
    if let Some(error) = &settings.unreadable_ignore_file {
        return Err(Failure::List(Arc::clone(error)));
    }
    let git_lists = folder.outer_lists.within(&workspace.disk, &folder.real_path, holds);
    let filter = Filter { settings, git_lists: Arc::new(git_lists.map_err(Failure::List)?) };

    let (mut files, mut folders) = (Vec::new(), Vec::new());
    for (name, kind) in &entries {
        if *kind == EntryKind::Folder {
            folders.extend(subfolder(workspace, folder, &filter, name));
        } else if *kind == EntryKind::File && is_backup(name) {
            report_backup(&workspace.disk, &folder.real_path.join(name));
        } else if !is_apple_double(name) {
            files.extend(file(workspace, folder, &filter, name, *kind));
        }
    }
    Ok(Some(Listing { files, folders, filter }))
}

fn subfolder(
    workspace: &Workspace,
    parent: &Pending,
    filter: &Filter,
    name: &OsStr,
) -> Option<Pending> {
    let (path, real_path) = (parent.path.join(name), parent.real_path.join(name));
    let is_skipped = is_foreign(&path, |_| false)
        || filter.ignores(&real_path, true)
        || workspace.excludes_either(&path, &real_path, true);
    if is_skipped {
        return None;
    }
    let outer_lists = Arc::clone(&filter.git_lists);
    Some(Pending { path, real_path, outer_lists, is_root: false, ..*parent })
}

fn file(
    workspace: &Workspace,
    folder: &Pending,
    filter: &Filter,
    name: &OsStr,
    kind: EntryKind,
) -> Option<Entry> {
    let (is_file, firmness) = (kind == EntryKind::File, workspace.overrides.walk_firmness());
    let own_real_path = folder.real_path.join(name);
    // Most files are in no language, so that is asked first.
    if is_file && folder.is_reached_directly {
        filter.settings.language_of(&own_real_path, firmness)?;
    }
    let path = folder.path.join(name);
    if filter.ignores(&own_real_path, false) || !(is_file || workspace.disk.is_file(&path)) {
        return None;
    }
    // No link to a folder is followed, so only a link itself needs resolving.
    let is_link = kind == EntryKind::Link;
    let real_path = if is_link { workspace.disk.real_path(&path) } else { own_real_path };
    let language = workspace.language_of_either(&path, &real_path, firmness)?;
    if workspace.excludes_either(&path, &real_path, false) {
        return None;
    }
    Some(Entry { path, real_path, is_link, language })
}

/// macOS keeps a file's attributes in one of these, on a disk or in an archive that has none.
fn is_apple_double(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b"._")
}
