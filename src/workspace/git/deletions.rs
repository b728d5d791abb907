//! Asks Git what a commit deletes, since a hook is told only of the files that it adds or edits.

use std::path::{Path, PathBuf};
use std::process::Child;

use super::command::git_in;

/// `pre-commit` sets this when it checks a range of commits, as before a push.
const BASE_VARIABLE: &str = "PRE_COMMIT_FROM_REF";

/// A question that Git answers while we search the project. `None` outside a repository.
pub struct Deletions(Option<(PathBuf, Child)>);

impl Deletions {
    pub fn ask(folder: &Path) -> Self {
        let base = std::env::var_os(BASE_VARIABLE).filter(|base| !base.is_empty());
        let ask_in = |top: &Path| {
            let mut command = git_in(top);
            command.args(["diff-index", "--cached", "--name-only", "--diff-filter=D", "-z"]);
            command.arg("--end-of-options").arg(base.unwrap_or_else(|| "HEAD".into())).arg("--");
            Some((top.to_owned(), command.spawn().ok()?))
        };
        Self(folder.ancestors().find(|it| it.join(".git").exists()).and_then(ask_in))
    }

    /// The staged deletions, and those below `folders` that are not staged yet.
    /// `None` if Git cannot tell.
    pub fn answer(self, mut folders: Vec<PathBuf>) -> Option<Vec<PathBuf>> {
        let (top, staged) = self.0?;
        let mut deleted = paths_from(staged, &top)?;
        folders.retain(|folder| folder.starts_with(&top));
        folders.sort_unstable();
        folders.dedup_by(|inner, outer| inner.starts_with(outer));
        if !folders.is_empty() {
            let mut command = git_in(&top);
            command.args(["--literal-pathspecs", "ls-files", "--deleted", "-z", "--"]);
            for folder in folders {
                command.arg(Path::new(".").join(folder.strip_prefix(&top).ok()?));
            }
            deleted.extend(paths_from(command.spawn().ok()?, &top)?);
        }
        Some(deleted)
    }
}

fn paths_from(git: Child, top: &Path) -> Option<Vec<PathBuf>> {
    let output = git.wait_with_output().ok().filter(|output| output.status.success())?;
    let names = String::from_utf8_lossy(&output.stdout);
    Some(names.split_terminator('\0').map(|name| top.join(name)).collect())
}
