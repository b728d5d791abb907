//! Lists the files that a path with wildcards names.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use globset::GlobBuilder;

use crate::workspace::walk::is_foreign;
use crate::workspace::{Workspace, describe};

pub fn has_wildcard(pattern: &str) -> bool {
    pattern.contains(['*', '?', '[', '{'])
}

/// In the order of their paths. As in a shell, a wildcard skips names that start with a dot.
pub fn files(folder: &Path, pattern: &str, workspace: &Workspace) -> Result<Vec<PathBuf>, String> {
    let mut found = vec![folder.to_owned()];
    for part in Path::new(pattern).components() {
        let text = part.as_os_str().to_string_lossy();
        found = match &*text {
            "**" => found.iter().flat_map(|it| folders_from(it, workspace)).collect(),
            text if has_wildcard(text) => {
                let glob = GlobBuilder::new(text).build().map_err(|it| it.kind().to_string())?;
                let matcher = glob.compile_matcher();
                let entries =
                    found.iter().flat_map(|it| entries(it, text.starts_with('.'), workspace));
                entries
                    .filter(|it| it.file_name().is_some_and(|name| matcher.is_match(name)))
                    .collect()
            }
            _ => found.iter().map(|it| it.join(part)).collect(),
        };
    }
    found.retain(|path| is_file(path, workspace));
    found.sort();
    found.dedup();
    Ok(found)
}

fn is_file(path: &Path, workspace: &Workspace) -> bool {
    workspace.consulted.note(path);
    match path.metadata() {
        Ok(metadata) => metadata.is_file(),
        Err(_) if workspace.consulted.is_new_file(path) => true,
        Err(error) if is_absence(&error) && !path.is_symlink() => false,
        Err(error) => {
            warn_of_gap(path, &error, workspace);
            false
        }
    }
}

fn is_absence(error: &std::io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn warn_of_gap(path: &Path, error: &std::io::Error, workspace: &Workspace) {
    let name = workspace.name_of(path);
    workspace.warn(format!("{name}: {}, so a stack's pattern skips it", describe(error)));
}

fn entries(folder: &Path, with_hidden: bool, workspace: &Workspace) -> Vec<PathBuf> {
    // A folder's stamp changes when a file comes or goes.
    workspace.consulted.note(folder);
    let mut entries = workspace.consulted.new_entries(folder);
    match folder.read_dir() {
        Ok(listing) => entries.extend(listing.flatten().map(|entry| entry.path())),
        Err(error) if is_absence(&error) || folder.is_file() => {}
        Err(error) => warn_of_gap(folder, &error, workspace),
    }
    let is_hidden =
        |path: &Path| path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    entries.retain(|entry| with_hidden || !is_hidden(entry));
    entries
}

/// The folder and all below it. No link is followed, so this ends.
fn folders_from(top: &Path, workspace: &Workspace) -> Vec<PathBuf> {
    let is_folder =
        |path: &Path| path.is_dir() || !workspace.consulted.new_entries(path).is_empty();
    let (mut folders, mut next) = (vec![top.to_owned()], 0);
    while let Some(folder) = folders.get(next) {
        let below = entries(folder, false, workspace).into_iter();
        folders.extend(below.filter(|it| is_folder(it) && !it.is_symlink() && !is_foreign(it)));
        next += 1;
    }
    folders
}
