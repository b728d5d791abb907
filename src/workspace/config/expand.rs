//! Lists the files that a path with wildcards names.

use std::path::{Path, PathBuf};

use globset::GlobBuilder;

use crate::workspace::consulted::Consulted;
use crate::workspace::walk::is_foreign;

pub fn has_wildcard(pattern: &str) -> bool {
    pattern.contains(['*', '?', '[', '{'])
}

/// In the order of their paths. As in a shell, a wildcard passes over names that start with a dot.
pub fn files(folder: &Path, pattern: &str, consulted: &Consulted) -> Result<Vec<PathBuf>, String> {
    let mut found = vec![folder.to_owned()];
    for part in Path::new(pattern).components() {
        let text = part.as_os_str().to_string_lossy();
        found = match &*text {
            "**" => found.iter().flat_map(|it| folders_from(it, consulted)).collect(),
            text if has_wildcard(text) => {
                let glob = GlobBuilder::new(text).build().map_err(|it| it.kind().to_string())?;
                let matcher = glob.compile_matcher();
                let entries =
                    found.iter().flat_map(|it| entries(it, text.starts_with('.'), consulted));
                entries
                    .filter(|it| it.file_name().is_some_and(|name| matcher.is_match(name)))
                    .collect()
            }
            _ => found.iter().map(|it| it.join(part)).collect(),
        };
    }
    found.retain(|path| consulted.note(path) && path.is_file());
    found.sort();
    found.dedup();
    Ok(found)
}

fn entries(folder: &Path, with_hidden: bool, consulted: &Consulted) -> Vec<PathBuf> {
    // A folder's stamp changes when a file comes or goes.
    consulted.note(folder);
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let shown =
        entries.filter(|it| with_hidden || !it.file_name().as_encoded_bytes().starts_with(b"."));
    shown.map(|entry| entry.path()).collect()
}

/// The folder and all below it. No link is followed, so this ends.
fn folders_from(top: &Path, consulted: &Consulted) -> Vec<PathBuf> {
    let (mut folders, mut next) = (vec![top.to_owned()], 0);
    while let Some(folder) = folders.get(next) {
        let below = entries(folder, false, consulted).into_iter();
        folders.extend(below.filter(|it| it.is_dir() && !it.is_symlink() && !is_foreign(it)));
        next += 1;
    }
    folders
}
