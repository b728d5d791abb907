//! Lists the files that a path with wildcards names.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use globset::GlobBuilder;

use crate::workspace::disk::Lookup;
use crate::workspace::error::describe;
use crate::workspace::paths::{EntryKind, is_foreign};

pub fn has_wildcard(pattern: &str) -> bool {
    pattern.contains(['*', '?', '[', '{'])
}

/// In the order of their paths. As in a shell, a wildcard skips names that start with a dot.
pub fn files(folder: &Path, pattern: &str, lookup: Lookup) -> Result<Vec<PathBuf>, String> {
    let mut found = vec![folder.to_owned()];
    for part in Path::new(pattern).components() {
        let text = part.as_os_str().to_string_lossy();
        found = match &*text {
            "**" => found.iter().flat_map(|it| folders_from(it, lookup)).collect(),
            text if has_wildcard(text) => {
                let glob = GlobBuilder::new(text).build().map_err(|it| it.kind().to_string())?;
                let matcher = glob.compile_matcher();
                let entries =
                    found.iter().flat_map(|it| entries(it, text.starts_with('.'), lookup));
                entries
                    .filter(|it| it.file_name().is_some_and(|name| matcher.is_match(name)))
                    .collect()
            }
            _ => found.iter().map(|it| it.join(part)).collect(),
        };
    }
    found.retain(|path| is_file(path, lookup));
    found.sort();
    found.dedup();
    Ok(found)
}

fn is_file(path: &Path, lookup: Lookup) -> bool {
    lookup.note_listing(path.parent().unwrap_or(path));
    if lookup.disk.is_file(path) || lookup.disk.is_new_file(path) {
        return true;
    }
    if let Err(error) = path.metadata()
        && (!is_absence(&error) || path.is_symlink())
    {
        warn_of_gap(path, &error, lookup);
    }
    false
}

fn is_absence(error: &std::io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn warn_of_gap(path: &Path, error: &std::io::Error, lookup: Lookup) {
    let name = lookup.disk.name_of(path);
    lookup.disk.warn(format!("{name}: {}, so a stack's pattern skips it", describe(error)));
}

fn entries(folder: &Path, with_hidden: bool, lookup: Lookup) -> Vec<PathBuf> {
    lookup.note_listing(folder);
    let mut entries = lookup.disk.new_entries(folder);
    match lookup.disk.entries_of(folder) {
        Ok(listing) => entries.extend(listing.into_iter().map(|(name, _)| folder.join(name))),
        Err(error) if is_absence(&error) || folder.is_file() => {}
        Err(error) => warn_of_gap(folder, &error, lookup),
    }
    let is_hidden =
        |path: &Path| path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    entries.retain(|entry| with_hidden || !is_hidden(entry));
    entries
}

/// The folder and all below it. No link is followed, so this ends.
fn folders_from(top: &Path, lookup: Lookup) -> Vec<PathBuf> {
    let is_folder = |path: &Path| match lookup.disk.kind_at(path) {
        Some(kind) => kind == EntryKind::Folder,
        None => !lookup.disk.new_entries(path).is_empty(),
    };
    let (mut folders, mut next) = (vec![top.to_owned()], 0);
    while let Some(folder) = folders.get(next) {
        let below = entries(folder, false, lookup).into_iter();
        folders.extend(
            below.filter(|it| is_folder(it) && !is_foreign(it, |name| it.join(name).exists())),
        );
        next += 1;
    }
    folders
}
