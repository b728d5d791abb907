//! Finds the files that a text imports or embeds.

use std::path::{Path, PathBuf};

use super::{Surroundings, read_named_file};
use crate::engine::{Anchor, Located};
use crate::workspace::paths::canonical;

impl Surroundings<'_> {
    pub(super) fn locate_linked(
        &self,
        anchor: Anchor,
        path: &str,
    ) -> Option<Result<Located, String>> {
        let folders = match anchor {
            Anchor::Beside(file) => {
                let file = file.as_ref().map_or(&self.file, |file| &file.real_path);
                [vec![file.parent()?.to_owned()], self.project_folders()].concat()
            }
            Anchor::Project => self.project_folders(),
            Anchor::Home => vec![std::env::home_dir()?],
        };
        let mut candidates = folders.iter().map(|folder| folder.join(path));
        let Some(found) = candidates.find_map(|path| {
            self.workspace.consulted.note(&path).then(|| canonical(&path).ok()).flatten()
        }) else {
            return Some(Err("there is no such file".to_owned()));
        };
        // Anything but a regular file is refused unopened, with a word on what it is.
        if !found.is_file()
            && let Err(cause) = read_named_file(&found)
        {
            return Some(Err(cause));
        }
        let is_checked_file = canonical(&self.file).is_ok_and(|own| own == found);
        Some(Ok(Located { real_path: found, is_checked_file }))
    }

    /// Where the file may be run from: here, or between it and the top of its project.
    fn project_folders(&self) -> Vec<PathBuf> {
        let current = self.workspace.current_folder.as_path();
        let above: Vec<&Path> = self.file.ancestors().skip(1).collect();
        let is_top = |folder: &&Path| {
            *folder == current
                || folder.join(".git").exists()
                || folder.join(super::config::FILE_NAME).exists()
        };
        let top = above.iter().rposition(is_top).unwrap_or(0);
        [current].into_iter().chain(above.into_iter().take(top + 1)).map(Path::to_owned).collect()
    }
}
