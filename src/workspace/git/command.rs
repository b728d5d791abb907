//! Starts `git`.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::workspace::error::describe;

/// A hook sets these for the outer repository.
const REPOSITORY_VARIABLES: [&str; 3] = ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"];

pub fn git_in(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(folder).env("GIT_OPTIONAL_LOCKS", "0");
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    command
}

#[derive(Clone)]
pub struct Repository {
    pub top: PathBuf,
    pub is_submodule: bool,
}

impl Repository {
    pub fn command(&self) -> Command {
        let mut command = git_in(&self.top);
        if self.is_submodule {
            for variable in REPOSITORY_VARIABLES {
                command.env_remove(variable);
            }
        }
        command
    }

    /// What Git prints, or else what it says of its failure.
    pub fn ask(&self, arguments: &[&str]) -> Result<Vec<u8>, String> {
        let output = self.command().args(arguments).stderr(Stdio::piped()).output();
        let output = output.map_err(|error| failure_to_start(&error))?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let message = String::from_utf8_lossy(&output.stderr);
        let first_line = message.lines().next().unwrap_or("it failed");
        Err(format!("`git {}`: {}", arguments[0], first_line.trim_start_matches("fatal: ")))
    }

    /// An answer of one line.
    pub fn ask_line(&self, arguments: &[&str]) -> Result<String, String> {
        Ok(String::from_utf8_lossy(&self.ask(arguments)?).trim_end().to_owned())
    }
}

pub fn failure_to_start(error: &std::io::Error) -> String {
    if error.kind() == ErrorKind::NotFound {
        return "`git` is not on the PATH".to_owned();
    }
    format!("`git` cannot be run: {}", describe(error))
}

/// A path as Git prints it with `-z`.
pub fn path_of(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let name: OsString = std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec());
    #[cfg(not(unix))]
    let name: OsString = String::from_utf8_lossy(bytes).replace('/', "\\").into();
    name.into()
}
