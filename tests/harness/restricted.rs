//! Runs the built binary as a user whom permissions and limits bind, which root is not.

use std::fs::Permissions;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::sandbox::{MOTLY, Sandbox};

/// No other process has this user, so a limit on its threads counts only ours.
const STRANGER: u32 = 54_321;

impl Sandbox {
    pub fn set_mode(&self, name: &str, mode: u32) {
        std::fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// A shell script in which `motly` is the program. Its user owns all that is in the sandbox.
    pub fn script(&self, script: &str) -> Command {
        let (top, program) = (self.path(".."), self.path("../motly"));
        let succeeds = |command: &mut Command| assert!(command.status().unwrap().success());
        // Another user may not reach the build folder. A child copies it, since a file that one
        // of our threads has open for writing cannot be run.
        if !program.exists() {
            succeeds(Command::new("cp").arg(MOTLY).arg(&program));
        }
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.path("")).env_clear();
        command.env("PATH", format!("{}:{}", top.display(), std::env::var("PATH").unwrap()));
        command.env("HOME", &top).env("MOTLY_CACHE_DIR", self.cache());
        if [0, STRANGER].contains(&top.metadata().unwrap().uid()) {
            succeeds(Command::new("chown").args(["-hR", &STRANGER.to_string()]).arg(&top));
            command.uid(STRANGER);
        }
        command
    }
}
