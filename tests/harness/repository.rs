//! A sandbox that is a Git repository.

use std::process::Command;

use super::sandbox::{Run, Sandbox};

pub struct Repository(pub Sandbox);

impl Repository {
    /// With the files in its first commit, on the branch `main`.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let repository = Self(Sandbox::with(files));
        repository.git("init -q -b main");
        repository.git("add -Af");
        repository.commit();
        repository
    }

    pub fn git(&self, arguments: &str) -> String {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=a", "-c", "user.email=a@example.com"]);
        git.args(arguments.split(' ')).current_dir(self.0.path("")).env_clear();
        git.env("PATH", std::env::var_os("PATH").unwrap()).env("GIT_CONFIG_NOSYSTEM", "1");
        Run::of(&mut git, "").exits(0).stdout
    }

    pub fn commit(&self) {
        self.git("commit -q --allow-empty -m x");
    }

    pub fn commit_all(&self) {
        self.git("add -A");
        self.commit();
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.0.command(arguments);
        command.env("PATH", std::env::var_os("PATH").unwrap());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments), "")
    }

    pub fn run_in(&self, folder: &str, arguments: &str) -> Run {
        Run::of(self.command(arguments).current_dir(self.0.path(folder)), "")
    }
}
