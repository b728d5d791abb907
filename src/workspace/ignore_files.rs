//! `.motlyignore`, and the lists that Git keeps.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder, Glob};

use super::config::ConfigError;
use super::decode::decode_lines;
use super::disk::{Disk, Lookup};
use super::read::read_file;

pub const IGNORE_FILE: &str = ".motlyignore";
const GIT_IGNORE_FILE: &str = ".gitignore";

type Read<T> = Result<T, Arc<ConfigError>>;

/// That of the folder which the lookup is for.
pub fn read_motlyignore(lookup: Lookup) -> Read<Gitignore> {
    // A NUL is the mark of UTF-16, which PowerShell's `>>` adds even to a UTF-8 file.
    let is_needed = |line: &[u8]| !line.starts_with(b"#") || line.contains(&0);
    read_patterns(&lookup.dependent.join(IGNORE_FILE), lookup, is_needed)
}

/// Git goes on after a line that is not text, so none stops a run.
fn read_git_list(file: &Path, lookup: Lookup) -> Read<Option<Arc<Gitignore>>> {
    if !lookup.disk.is_file(file) {
        return Ok(None);
    }
    Ok(Some(Arc::new(read_patterns(file, lookup, |_| false)?)))
}

fn read_patterns(file: &Path, lookup: Lookup, is_needed: fn(&[u8]) -> bool) -> Read<Gitignore> {
    let unreadable = |cause: String| ConfigError::unreadable(lookup.disk, file, cause);
    let bytes = lookup.read(file).map_err(|cause| unreadable(cause.to_string()))?;
    let text = decode_lines(bytes, is_needed).map_err(|cause| unreadable(cause.to_string()))?;
    let mut patterns = GitignoreBuilder::new(lookup.dependent);
    for line in text.lines() {
        // Git too skips a pattern that is not valid.
        let _ = patterns.add_line(Some(file.to_owned()), line);
    }
    patterns.build().map_err(|cause| unreadable(cause.to_string()))
}

/// Git's lists for the entries of one folder. All paths are real.
#[derive(Clone)]
pub struct GitLists {
    /// In a repository, the lists above its top do not count. Outside one, all do.
    is_in_repository: bool,
    /// Each `.gitignore`, outermost first.
    shared: Vec<Arc<Gitignore>>,
    /// The user's own list, then each `.git/info/exclude`. They yield to the others.
    private: Vec<Arc<Gitignore>>,
}

impl GitLists {
    /// The lists of the folders above this one.
    pub fn above(disk: &Disk, folder: &Path) -> Read<Self> {
        let top = folder.ancestors().position(|it| it.join(".git").exists());
        let (users_own, _) = GitignoreBuilder::new(&disk.current_folder).build_global();
        let mut lists = Self {
            is_in_repository: top.is_some(),
            shared: Vec::new(),
            private: vec![Arc::new(users_own)],
        };
        let count = top.unwrap_or(usize::MAX);
        let outer: Vec<&Path> = folder.ancestors().skip(1).take(count).collect();
        for outer in outer.into_iter().rev() {
            lists = lists.within(disk, outer, |name| disk.kind_at(&outer.join(name)).is_some())?;
        }
        Ok(lists)
    }

    /// Adds the lists of a folder. `holds` says whether it has an entry of some name.
    pub fn within(&self, disk: &Disk, folder: &Path, holds: impl Fn(&str) -> bool) -> Read<Self> {
        let (mut lists, lookup) = (self.clone(), disk.for_dependent(folder));
        let has_git = holds(".git");
        if self.is_in_repository && (has_git || holds(".jj")) {
            lists.shared.clear();
            lists.private.truncate(1);
        }
        if has_git {
            let exclude = git_folder_of(folder).join("info").join("exclude");
            lists.private.extend(read_git_list(&exclude, lookup)?);
        }
        if holds(GIT_IGNORE_FILE) {
            lists.shared.extend(read_git_list(&folder.join(GIT_IGNORE_FILE), lookup)?);
        } else {
            lookup.note_absence(folder.join(GIT_IGNORE_FILE));
        }
        Ok(lists)
    }

    /// The list that has Git ignore this very entry, if one does.
    pub fn ignoring(&self, entry: &Path, is_folder: bool) -> Option<&Path> {
        let pattern = last_match(&self.shared, entry, is_folder)
            .or_else(|| last_match(&self.private, entry, is_folder))?;
        if pattern.is_whitelist() { None } else { pattern.from() }
    }
}

/// The pattern that has the last word on an entry. The lists are outermost first.
pub fn last_match<'l>(
    lists: &'l [Arc<Gitignore>],
    entry: &Path,
    is_folder: bool,
) -> Option<&'l Glob> {
    lists.iter().rev().find_map(|list| list.matched(entry, is_folder).inner().copied())
}

/// In a submodule or a further work tree, `.git` is a file that points to the real folder.
fn git_folder_of(top: &Path) -> PathBuf {
    let pointer = |file: &Path| String::from_utf8(read_file(file).ok()?).ok();
    let mut folder = top.join(".git");
    if let Some(own) = pointer(&folder).as_deref().and_then(|it| it.strip_prefix("gitdir: ")) {
        folder = top.join(own.trim_end());
    }
    if let Some(common) = pointer(&folder.join("commondir")) {
        folder = folder.join(common.trim_end());
    }
    folder
}
