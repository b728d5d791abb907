//! What `fmt` and `lint` share: finding the files, and working on each.

use std::sync::Arc;

use super::console::Console;
use super::delivery::{Courier, Mode};
use super::file_arguments::FileArguments;
use super::progress::with_progress;
use super::setup::report_config_error;
use super::status::Status;
use crate::diagnostic::general::{INVALID_CONFIGURATION, UNUSABLE_FILE};
use crate::report::FileReport;
use crate::workspace::config::ConfigError;
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{
    Changes, Deletions, Discovery, FileError, Input, Location, Reach, Task, Workspace, Writer, run,
    sweep_beside,
};

pub struct Batch<'b> {
    console: &'b Console,
    pub workspace: &'b Workspace,
    pub tasks: Vec<Task>,
    /// Set if there are bystanders among the tasks.
    pub changes: Option<Changes>,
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
        let mut reports = Vec::new();
        for error in errors {
            report_config_error(console, error);
            reports.push(match &**error {
                ConfigError::Unreadable { name, cause } => {
                    FileReport::of_failure(name, &INVALID_CONFIGURATION, cause)
                }
                ConfigError::Invalid { source, errors } => {
                    FileReport { source: source.clone(), diagnostics: errors.clone() }
                }
            });
        }
        Self(reports)
    }
}

impl<'b> Batch<'b> {
    pub fn prepare(
        arguments: &FileArguments,
        workspace: &'b mut Workspace,
        console: &'b Console,
    ) -> Result<Self, Refusal> {
        if let Err(error) = workspace.load_named_config() {
            return Err(Refusal::of_configurations(console, &[error]));
        }
        if arguments.stdin_filename.is_some() && !arguments.reads_stdin() {
            console.fail(
                "`--stdin-filename` names standard input, so give `-` as the path, or no path",
            );
            return Err(Refusal(Vec::new()));
        }

        let deletions =
            arguments.wants_dependents().then(|| Deletions::ask(&workspace.disk.current_folder));
        let discovery = arguments.discover(workspace);
        let changes = deletions.map(|deletions| {
            let locations = arguments.locations();
            let named = discovery.tasks.iter().filter(|task| !task.is_bystander);
            let found = named.map(|task| &task.location);
            Changes::of(
                &workspace.disk,
                locations.iter().chain(found).map(Location::path),
                deletions,
            )
        });
        Self::of(discovery, changes, workspace, console)
    }

    pub fn of(
        Discovery { tasks, excluded, failures, config_errors }: Discovery,
        changes: Option<Changes>,
        workspace: &'b Workspace,
        console: &'b Console,
    ) -> Result<Self, Refusal> {
        if !config_errors.is_empty() {
            return Err(Refusal::of_configurations(console, &config_errors));
        }
        let mut batch = Self {
            console,
            workspace,
            tasks,
            changes,
            excluded,
            failures: 0,
            failure_reports: Vec::new(),
        };
        for (name, cause) in failures {
            batch.fail(&name, &cause);
        }
        Ok(batch)
    }

    pub fn fail(&mut self, name: &str, cause: &str) {
        self.console.fail(&format!("{name}: {cause}"));
        self.failure_reports.push(FileReport::of_failure(name, &UNUSABLE_FILE, cause));
        self.failures += 1;
    }

    pub fn cache(&self, command: &str, arguments: &FileArguments) -> Verdicts {
        // Editors pipe in a new text with each keystroke, which is not worth remembering.
        if arguments.no_cache || arguments.reads_stdin() {
            return Verdicts::default();
        }
        Verdicts::open(command, &self.workspace.disk).unwrap_or_default()
    }

    pub fn courier(&self, mode: Mode, writer: Writer) -> Courier<'b> {
        Courier {
            mode,
            disk: &self.workspace.disk,
            writer,
            is_coloured: self.console.colours_output,
        }
    }

    /// Drops the files that `fmt` leaves alone. Standard input must still be echoed.
    pub fn keep_files_to_format(&mut self) {
        let is_wanted = self.wanted_so_far();
        for task in std::mem::take(&mut self.tasks) {
            if !task.language.profile().is_formatted {
                if task.location.is_stdin() {
                    self.excluded.push(task.location);
                }
            } else if task.reach == Reach::Direct && is_wanted(&task) {
                self.tasks.push(task);
            } else if task.reach == Reach::LinkOutOfWalk && is_wanted(&task) {
                self.console.note(&link_left_alone(&task));
            }
        }
    }

    /// A bystander is wanted if anything that it is known to depend on has changed.
    fn wanted_so_far(&self) -> impl Fn(&Task) -> bool + use<> {
        let affected = self.changes.as_ref().map(|changes| changes.affected(&self.workspace.disk));
        move |task| {
            !task.is_bystander || affected.as_ref().is_some_and(|it| it.has(&task.real_path))
        }
    }

    /// The steps before a run that writes.
    pub fn prepare_to_write(&self) -> Result<(), Status> {
        // An editor replaces its buffer with our output, so excluded text must come back as it is.
        if let Some(stdin) = self.excluded.iter().find(|location| location.is_stdin()) {
            let unreadable = |error| self.console.fail(&format!("{}: {error}", stdin.name()));
            self.console.bytes(&stdin.read_bytes().map_err(unreadable)?);
        }
        let is_written = |task: &&Task| {
            task.reach != Reach::LinkOutOfWalk && !task.is_bystander && !task.location.is_stdin()
        };
        let written = self.tasks.iter().filter(is_written).map(|task| task.real_path.as_path());
        sweep_beside(&self.workspace.disk, written);
        Ok(())
    }

    /// Reads each file and works on it, in parallel. Failures are reported and counted here, and
    /// bystanders that turn out not to be affected are left out.
    pub fn each<R: Send>(
        &mut self,
        mode: Mode,
        work: impl Fn(&Task, Input, &Courier) -> Result<R, FileError> + Sync,
    ) -> Vec<R> {
        let work_on = |task: &Task, courier: &Courier| -> Result<R, String> {
            let outcome = run::guard(|| work(task, task.read(self.workspace)?, courier))?;
            outcome.map_err(|error| error.to_string())
        };
        let courier = self.courier(mode, Writer::batching());
        let results = with_progress(self.tasks.len(), |count_one| {
            run::map_in_parallel(&self.tasks, |task| {
                // A hard link waits, because its file may now be half written under another name.
                let result = (task.reach != Reach::HardLink).then(|| work_on(task, &courier));
                count_one();
                result
            })
        });
        let mut unwritten = courier.writer.finish();

        let courier = self.courier(mode, Writer::default());
        let mut finished = Vec::with_capacity(results.len());
        for (task, result) in self.tasks.iter().zip(results) {
            finished.push(match unwritten.remove(task.location.path()) {
                Some(error) => Err(error.to_string()),
                None => result.unwrap_or_else(|| work_on(task, &courier)),
            });
        }

        let is_wanted = self.wanted_so_far();
        let (mut outcomes, mut failures) = (Vec::new(), Vec::new());
        for (task, result) in self.tasks.iter().zip(finished).filter(|(task, _)| is_wanted(task)) {
            match result {
                Ok(outcome) => outcomes.push(outcome),
                Err(cause) => failures.push((task.location.name(), cause)),
            }
        }
        for (name, cause) in failures {
            self.fail(&name, &cause);
        }
        outcomes
    }

    /// The summary line: the `parts`, then what was excluded or failed.
    pub fn summarise(&self, checked: usize, mut parts: Vec<String>) {
        if checked == 0 && self.tasks.iter().all(|task| task.is_bystander) {
            parts = vec!["No files to check".to_owned()];
        }
        if !self.excluded.is_empty() {
            parts.push(format!("{} excluded", self.excluded.len()));
        }
        if self.failures > 0 {
            parts.push(format!("{} failed", self.failures));
        }
        self.console.summary(&parts.join(", "));
    }
}

pub fn link_left_alone(task: &Task) -> String {
    format!(
        "{} links to a file outside the search, which is rewritten only if you name it",
        task.location.name()
    )
}
