//! What `fmt` and `lint` share: finding the files, working on each, and delivering a changed text.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::PossibleValuesParser;

use super::progress::with_progress;
use super::{Console, Status};
use crate::diagnostic::general::{INVALID_CONFIGURATION, UNUSABLE_FILE};
use crate::languages::{self, LANGUAGES};
use crate::report::{self, FileReport};
use crate::workspace::config::ConfigError;
use crate::workspace::dependents::Named;
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{
    Discovery, Encoding, FileError, Input, Location, Overrides, Reach, Task, Workspace, Writer,
    describe, run, with_writer,
};

#[derive(clap::Args)]
pub struct FileArguments {
    /// Files and folders; `-` is standard input [default: the current folder]
    paths: Vec<PathBuf>,
    /// The path that standard input stands for, in settings and messages
    #[arg(long, value_name = "PATH", display_order = 90)]
    stdin_filename: Option<PathBuf>,
    /// Use this configuration in place of the nearest motly-config.motly
    #[arg(long, value_name = "FILE", display_order = 90)]
    pub config: Option<PathBuf>,
    /// Neither use nor update the cache of clean files, and fetch remote schemas again
    #[arg(long, display_order = 90)]
    pub no_cache: bool,
    /// Take the named files to be in this language, whatever their names
    #[arg(long, display_order = 90, value_parser = PossibleValuesParser::new(LANGUAGES.map(|language| language.name())))]
    language: Option<String>,
    /// Also check the files that depend on a named schema, layer or configuration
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

    pub fn overrides(&self, others: Overrides) -> Overrides {
        Overrides {
            config: self.config.clone(),
            stdin_filename: self.stdin_filename.clone(),
            ignores_unknown: self.ignore_unknown,
            ..others
        }
    }

    fn wants_dependents(&self) -> bool {
        (self.dependents || self.ignore_unknown) && !self.paths.is_empty()
    }

    pub fn discover(&self, workspace: &Workspace) -> Discovery {
        let language = self.language.as_deref().and_then(languages::named);
        let named = Discovery::of(workspace, self.locations(), language);
        if self.wants_dependents() { named.with_bystanders(workspace) } else { named }
    }

    /// Editors pipe in a new text with each keystroke, which is not worth remembering.
    pub fn verdicts(&self, command: &str, batch: &Batch) -> Verdicts {
        let is_wanted = !self.no_cache && !batch.reads_stdin();
        is_wanted
            .then(|| Verdicts::open(command, &batch.workspace.absolute(Path::new(""))))
            .flatten()
            .unwrap_or_default()
    }
}

pub struct Batch<'c> {
    console: &'c Console,
    pub workspace: Workspace,
    pub tasks: Vec<Task>,
    /// Set if there are bystanders among the tasks.
    pub named: Option<Named>,
    excluded: Vec<Location>,
    /// How many paths could not be read, written or worked on.
    pub failures: usize,
    /// The same failures, for the reports that programs read.
    pub failure_reports: Vec<FileReport>,
}

/// Why a batch cannot start. It has been printed, and is here for the reports that programs read.
pub struct Refusal(pub Vec<FileReport>);

impl Refusal {
    fn of_configurations(console: &Console, errors: &[Arc<ConfigError>]) -> Self {
        let report = |error: &Arc<ConfigError>| {
            report_config_error(console, error);
            match &**error {
                ConfigError::Unreadable { name, cause } => {
                    FileReport::of_failure(name, &INVALID_CONFIGURATION, cause)
                }
                ConfigError::Invalid { source, errors } => {
                    FileReport { source: source.clone(), diagnostics: errors.clone() }
                }
            }
        };
        Self(errors.iter().map(report).collect())
    }
}

impl From<Refusal> for Status {
    fn from(_: Refusal) -> Self {
        Status::Failure
    }
}

/// What is left to say, or to print, once a file's new text has been dealt with.
#[derive(Default)]
pub struct Delivery {
    diff: String,
    stdout: Option<Vec<u8>>,
    pub note: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Write,
    Check,
    Diff,
}

impl<'c> Batch<'c> {
    pub fn prepare(
        arguments: &FileArguments,
        overrides: Overrides,
        console: &'c Console,
    ) -> Result<Self, Refusal> {
        let folder = current_folder(console).map_err(|_| Refusal(Vec::new()))?;
        let workspace = Workspace::new(folder, arguments.overrides(overrides))
            .map_err(|error| Refusal::of_configurations(console, &[error]))?;
        if arguments.stdin_filename.is_some()
            && !arguments.locations().iter().any(Location::is_stdin)
        {
            console.fail(
                "`--stdin-filename` names standard input, so give `-` as the path, or no path",
            );
            return Err(Refusal(Vec::new()));
        }

        let Discovery { tasks, excluded, failures, config_errors } = arguments.discover(&workspace);
        if !config_errors.is_empty() {
            return Err(Refusal::of_configurations(console, &config_errors));
        }
        let failure_reports =
            failures.iter().map(|(name, cause)| fail(console, name, cause)).collect();
        let named =
            arguments.wants_dependents().then(|| Named::of(&workspace, &arguments.locations()));
        let failures = failures.len();
        Ok(Self { console, workspace, tasks, named, excluded, failures, failure_reports })
    }

    pub fn fail(&mut self, name: &str, cause: &str) {
        self.failure_reports.push(fail(self.console, name, cause));
        self.failures += 1;
    }

    /// Drops the files that `fmt` leaves alone. Standard input must still be echoed.
    pub fn keep_formatted_languages(&mut self) {
        let others = self.tasks.extract_if(.., |task| !task.language.profile().is_formatted);
        self.excluded.extend(others.map(|task| task.location).filter(Location::is_stdin));
        let is_dependent = |task: &Task| {
            task.reach == Reach::Bystander
                && self
                    .named
                    .as_ref()
                    .is_some_and(|it| it.governs(&self.workspace, &task.real_path))
        };
        for task in self.tasks.extract_if(.., |it| it.reach != Reach::Direct && !is_dependent(it)) {
            if task.reach == Reach::LinkOutOfWalk {
                self.console.note(&link_left_alone(&task));
            }
        }
    }

    /// Removes what killed runs have left beside the files that this one may write.
    pub fn sweep(&self) {
        let is_written = |task: &&Task| {
            matches!(task.reach, Reach::Direct | Reach::HardLink) && !task.location.is_stdin()
        };
        let written = self.tasks.iter().filter(is_written);
        self.workspace.sweep_beside(written.map(|task| task.real_path.as_path()));
    }

    pub fn reads_stdin(&self) -> bool {
        self.tasks.iter().map(|task| &task.location).chain(&self.excluded).any(Location::is_stdin)
    }

    /// An editor replaces its buffer with our output, so excluded text must come back as it is.
    pub fn echo_excluded_stdin(&self) -> Result<(), Status> {
        if let Some(stdin) = self.excluded.iter().find(|location| location.is_stdin()) {
            self.console.bytes(
                &stdin
                    .read_bytes()
                    .map_err(|error| self.console.fail(&format!("{}: {error}", stdin.name())))?,
            );
        }
        Ok(())
    }

    /// Reads each file and works on it, in parallel. Failures are reported and counted here.
    pub fn each<R: Send>(
        &mut self,
        mode: Mode,
        work: impl Fn(&Workspace, &Task, Input, &Writer) -> Result<R, FileError> + Sync,
    ) -> Vec<R> {
        let workspace = &self.workspace;
        let work_on = |task: &Task, writer: &Writer| {
            task.location.read().and_then(|input| work(workspace, task, input, writer))
        };
        let most_writes = if mode == Mode::Write { self.tasks.len() } else { 0 };
        let (results, mut unwritten) = with_progress(self.tasks.len(), |count_one| {
            with_writer(most_writes, |writer| {
                run::in_parallel(&self.tasks, |task| {
                    // A hard link waits, because its file may now be half written under another name.
                    let result = (task.reach != Reach::HardLink).then(|| work_on(task, writer));
                    count_one();
                    result
                })
            })
        });
        let mut outcomes = Vec::with_capacity(results.len());
        for (task, result) in self.tasks.iter().zip(results) {
            let result = match unwritten.remove(task.location.path()) {
                Some(error) => Ok(Err(error)),
                None => result
                    .transpose()
                    .unwrap_or_else(|| run::guard(|| work_on(task, &Writer::IMMEDIATE))),
            };
            match result.and_then(|result| result.map_err(|error| error.to_string())) {
                Ok(outcome) => outcomes.push(outcome),
                Err(_) if task.reach == Reach::Bystander => {}
                Err(cause) => {
                    self.failure_reports.push(fail(self.console, &task.location.name(), &cause));
                    self.failures += 1;
                }
            }
        }
        outcomes
    }

    /// The summary line: the `parts` that are there, then what was excluded or failed.
    pub fn summarise(&self, checked: usize, parts: impl IntoIterator<Item = String>) {
        let mut parts: Vec<String> =
            if checked == 0 && self.tasks.iter().all(|it| it.reach == Reach::Bystander) {
                vec!["No files to check".to_owned()]
            } else {
                parts.into_iter().collect()
            };
        parts.extend(
            (!self.excluded.is_empty()).then(|| format!("{} excluded", self.excluded.len())),
        );
        parts.extend((self.failures > 0).then(|| format!("{} failed", self.failures)));
        self.console.summary(&parts.join(", "));
    }
}

fn fail(console: &Console, name: &str, cause: &str) -> FileReport {
    console.fail(&format!("{name}: {cause}"));
    FileReport::of_failure(name, &UNUSABLE_FILE, cause)
}

pub fn link_left_alone(task: &Task) -> String {
    format!(
        "{} links to a file outside the search, which is rewritten only if you name it",
        task.location.name()
    )
}

pub fn current_folder(console: &Console) -> Result<PathBuf, Status> {
    std::env::current_dir()
        .map_err(|error| console.fail(&format!("the current folder: {}", describe(&error))))
}

pub fn open_workspace(overrides: Overrides, console: &Console) -> Result<Workspace, Status> {
    Workspace::new(current_folder(console)?, overrides)
        .map_err(|error| report_config_error(console, &error))
}

pub fn show_warnings(workspace: &Workspace, console: &Console) {
    workspace.take_warnings().iter().for_each(|warning| console.warn(warning));
}

pub fn report_config_error(console: &Console, error: &ConfigError) -> Status {
    match error {
        ConfigError::Unreadable { name, cause } => console.fail(&format!("{name}: {cause}")),
        ConfigError::Invalid { source, errors } => {
            console.findings_aside(&FileReport {
                source: source.clone(),
                diagnostics: errors.clone(),
            });
            console.fail(&format!(
                "{}: the configuration is not valid, so nothing was checked",
                source.name
            ))
        }
    }
}

impl Delivery {
    /// Writes `text` back, or prepares what stands in for that in this mode.
    pub fn of(
        workspace: &Workspace,
        task: &Task,
        input: &Input,
        text: &str,
        mode: Mode,
        writer: &Writer,
        console: &Console,
    ) -> Result<Self, FileError> {
        let mut delivery = Delivery::default();
        let (name, is_changed) = (&input.source.name, text != input.text());
        if let Some(encoding) = input.encoding_left_by(text) {
            let verb = if mode == Mode::Write { "was" } else { "would be" };
            delivery.note = Some(format!("{name} {verb} rewritten from {encoding} to plain UTF-8"));
        }
        match (mode, &task.location) {
            (Mode::Write, Location::Stdin(_)) => {
                delivery.stdout = Some(input.encoding.encode(text).into_owned())
            }
            (Mode::Write, Location::File(path)) if is_changed => {
                input.write_back(path, text, writer)?
            }
            (Mode::Diff, location) if is_changed && input.encoding == Encoding::Utf8 => {
                delivery.diff = report::diff::render(
                    &workspace.patch_path(location.path()),
                    input.text(),
                    text,
                    console.colours_output,
                );
            }
            // One patch that cannot apply would make `git apply` refuse all the others.
            (Mode::Diff, _) if is_changed => {
                let change = delivery.note.take().unwrap_or_else(|| format!("{name} would change"));
                delivery.note = Some(format!("{change}; a diff cannot show changes to UTF-16"));
            }
            _ => {}
        }
        Ok(delivery)
    }

    pub fn show(&self, console: &Console) {
        if !self.diff.is_empty() {
            console.diff(&self.diff);
        }
        match self.stdout.as_deref().map(|bytes| (bytes, std::str::from_utf8(bytes))) {
            Some((_, Ok(text))) => console.document(text),
            Some((bytes, Err(_))) => console.bytes(bytes),
            None => {}
        }
        if let Some(note) = &self.note {
            console.note(note);
        }
    }
}
