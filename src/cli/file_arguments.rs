//! The arguments with which `fmt` and `lint` choose their files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;

use crate::languages::{self, LANGUAGES};
use crate::workspace::{Discovery, Location, Overrides, Workspace, kind_of};

#[derive(clap::Args)]
pub struct FileArguments {
    /// Files and folders; `-` is standard input [default: the current folder]
    paths: Vec<PathBuf>,
    /// The path that standard input stands for, in settings and messages
    #[arg(long, value_name = "PATH", display_order = 90)]
    pub stdin_filename: Option<PathBuf>,
    /// Use this configuration in place of the nearest motly-config.motly
    #[arg(long, value_name = "FILE", display_order = 90)]
    pub config: Option<PathBuf>,
    /// Neither use nor update the cache of clean files, and fetch remote schemas again
    #[arg(long, display_order = 90)]
    pub no_cache: bool,
    /// Take the named files to be in this language, whatever their names
    #[arg(long, display_order = 90, value_parser = PossibleValuesParser::new(LANGUAGES.map(|language| language.name())))]
    language: Option<String>,
    /// Also take the files that depend on a named or deleted schema, layer or configuration
    #[arg(long, display_order = 90)]
    dependents: bool,
    /// For hooks: pass over named files that a search would not take. Implies --dependents
    #[arg(long, display_order = 90)]
    ignore_unknown: bool,
    /// Print only findings and failures, with no summary or notes
    #[arg(long, short, display_order = 90)]
    pub quiet: bool,
}

impl FileArguments {
    pub fn locations(&self) -> Vec<Location> {
        let stdin_filename = self.stdin_filename.as_deref();
        let default = [PathBuf::from(if stdin_filename.is_some() { "-" } else { "." })];
        let paths = if self.paths.is_empty() { &default[..] } else { &self.paths };
        paths.iter().map(|path| Location::of(path, stdin_filename)).collect()
    }

    pub fn reads_stdin(&self) -> bool {
        self.locations().iter().any(Location::is_stdin)
    }

    pub fn overrides(&self, others: Overrides) -> Overrides {
        Overrides {
            config: self.config.clone(),
            stdin_filename: self.stdin_filename.clone(),
            ignores_unknown: self.ignore_unknown,
            ..others
        }
    }

    pub fn wants_dependents(&self) -> bool {
        (self.dependents || self.ignore_unknown) && !self.paths.is_empty()
    }

    pub fn discover(&self, workspace: &Workspace) -> Discovery {
        let language = self.language.as_deref().and_then(languages::named);
        let named = Discovery::of(workspace, self.locations(), language);
        if self.wants_dependents() { named.with_bystanders(workspace) } else { named }
    }
}

/// A hook puts the names of files after its flags, with no `--`, and a name may start with a dash.
pub fn with_hook_paths_marked(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let Some(flag) = arguments.iter().position(|it| it == "--ignore-unknown") else {
        return arguments;
    };
    let reads_stdin =
        arguments.iter().any(|it| it.as_encoded_bytes().starts_with(b"--stdin-filename"));
    for argument in &mut arguments[flag + 1..] {
        let is_stdin = reads_stdin && argument == "-";
        let has_dash = argument.as_encoded_bytes().starts_with(b"-");
        if has_dash && !is_stdin && kind_of(Path::new(argument)).is_some() {
            *argument = Path::new(".").join(&argument).into();
        }
    }
    arguments
}
