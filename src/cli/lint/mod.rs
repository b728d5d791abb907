//! `motly lint`: its arguments, and the run as a whole.

mod files;
mod stacks;
mod summary;

use std::path::{Path, PathBuf};

use super::batch::{Batch, Delivery, FileArguments, Mode, Refusal, show_warnings};
use super::output::Output;
use super::{Console, Outcome, Status};
use crate::diagnostic::general::UNUSABLE_FILE;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope};
use crate::options::{SchemaMode, Target};
use crate::report::{FileReport, Format};
use crate::text::{Source, display_name, plural};
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{Location, Overrides, Reach, Task, Workspace};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    pub files: FileArguments,
    /// Take the named files to be one stack, each on top of those before it
    #[arg(long, requires = "paths", conflicts_with_all = ["dependents", "ignore_unknown"])]
    layers: bool,
    /// Apply the fixes that keep each file's meaning
    #[arg(long)]
    fix: bool,
    /// Apply those, and also the fixes that guess what was meant
    #[arg(long)]
    unsafe_fixes: bool,
    /// Write a suppression comment for each finding
    #[arg(long, conflicts_with_all = ["fix", "unsafe_fixes"])]
    add_ignores: bool,
    /// Write nothing; print the fixes as a unified diff
    #[arg(long, conflicts_with = "output_format")]
    diff: bool,
    /// Who reads the files: `spec`, or `0.9` for the published loader
    #[arg(long, value_parser = |name: &str| Target::named(name).ok_or("the targets are `spec` and `0.9`"))]
    target: Option<Target>,
    /// Run only these rules, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = super::rule::by_name)]
    select: Vec<&'static RuleInfo>,
    /// Do not run these rules, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = super::rule::by_name)]
    ignore: Vec<&'static RuleInfo>,
    /// Check every MOTLY or LACL file against this schema, whatever its `#!` line says
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// How closely LACL files must follow their schema
    #[arg(long, value_name = "MODE", default_value = "strict")]
    schema_mode: SchemaMode,
    /// Allow schemas to be downloaded from any host
    #[arg(long)]
    fetch_schemas: bool,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// In place of the findings, print how many each rule has
    #[arg(long)]
    statistics: bool,
    /// Keep running, and check again whenever a file changes
    #[arg(long)]
    watch: bool,
    /// How to print the findings
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    output_format: Format,
}

#[derive(Default)]
struct Linted {
    name: String,
    report: Option<FileReport>,
    fixes: usize,
    delivery: Delivery,
}

/// What the work on every file shares.
#[derive(Clone, Copy)]
struct Run<'r> {
    arguments: &'r Arguments,
    verdicts: &'r Verdicts,
    console: &'r Console,
}

impl Arguments {
    fn mode(&self) -> Mode {
        match (self.diff, self.fix || self.unsafe_fixes || self.add_ignores) {
            (true, _) => Mode::Diff,
            (_, true) => Mode::Write,
            _ => Mode::Check,
        }
    }

    fn output<'c>(&self, console: &'c Console) -> Output<'c> {
        let reads_stdin = self.files.locations().iter().any(Location::is_stdin);
        let is_aside = self.mode() == Mode::Diff || (self.mode() == Mode::Write && reads_stdin);
        Output { format: self.output_format, is_aside, console }
    }
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    if arguments.statistics
        && !matches!(arguments.output_format, Format::Text | Format::Concise | Format::Json)
    {
        return Err(console.fail("`--statistics` prints text or JSON"));
    }
    if arguments.layers && arguments.files.locations().iter().any(|it| it.path().is_dir()) {
        return Err(console.fail("`--layers` takes files, in the order in which they are loaded"));
    }
    if !arguments.watch {
        return check(arguments, &mut prepare(arguments, console)?, console);
    }
    super::watch::forever(&arguments.files, console, || {
        let mut batch = prepare(arguments, console).ok()?;
        // The outcome has been printed, and the next change may mend it.
        let _ = check(arguments, &mut batch, console);
        Some(batch.workspace)
    })
}

fn prepare<'c>(arguments: &Arguments, console: &'c Console) -> Result<Batch<'c>, Status> {
    let overrides = Overrides {
        target: arguments.target,
        select: arguments.select.clone(),
        ignore: arguments.ignore.clone(),
        schema: arguments.schema.clone(),
        fetch_schemas: arguments.fetch_schemas,
        refetch_schemas: arguments.files.no_cache,
        schema_mode: arguments.schema_mode,
        ..Overrides::default()
    };
    Batch::prepare(&arguments.files, overrides, console)
        .map_err(|Refusal(reports)| arguments.output(console).refuse(&reports))
}

fn check(arguments: &Arguments, batch: &mut Batch, console: &Console) -> Outcome {
    if let Some(schema) = &arguments.schema
        && let Err(cause) = check_schema_flag(schema, batch, console)
    {
        console.fail(&cause);
        let report = FileReport::of_failure(&display_name(schema), &UNUSABLE_FILE, &cause);
        return Err(arguments.output(console).refuse(&[report]));
    }
    warn_of_idle_flags(arguments, batch, console);
    let mode = arguments.mode();
    if mode == Mode::Write {
        batch.echo_excluded_stdin()?;
        batch.sweep();
    }
    let verdicts = arguments.files.verdicts("lint", batch);
    let run = Run { arguments, verdicts: &verdicts, console };
    let mut results = run.lint_stacks(batch)?;
    let has_stacks = !results.is_empty();
    results.extend(run.lint_files(batch));
    if has_stacks || batch.named.is_some() {
        results.sort_by_cached_key(|linted| linted.name.replace('/', "\0"));
    }
    verdicts.save();
    show_warnings(&batch.workspace, console);

    let (checked, fixes) = (results.len(), results.iter().map(|linted| linted.fixes).sum());
    results.iter().for_each(|linted| linted.delivery.show(console));
    let mut reports: Vec<FileReport> =
        results.into_iter().filter_map(|linted| linted.report).collect();
    report_shared_files_once(&mut reports, &batch.workspace);
    let with_findings = reports.len();
    if arguments.output_format.is_for_programs() {
        reports.append(&mut batch.failure_reports);
    }
    match arguments.statistics {
        true => arguments
            .output(console)
            .write(|_| summary::statistics(&reports, arguments.output_format)),
        false => arguments.output(console).print(&reports, &batch.workspace),
    }

    let findings: Vec<&Diagnostic> =
        reports[..with_findings].iter().flat_map(|report| &report.diagnostics).collect();
    batch.summarise(checked, summary::parts(arguments, checked, fixes, &findings));
    let has_failed =
        batch.failures > 0 || findings.iter().any(|finding| finding.info.scope == Scope::Command);
    let fails_check = findings.iter().any(|finding| finding.is_error() || arguments.deny_warnings)
        || (mode == Mode::Diff && fixes > 0);
    Ok(Status::Failure.when(has_failed).max(Status::Findings.when(fails_check)))
}

/// A fault in a schema is met by each file that uses it, and again if the schema itself is checked.
fn report_shared_files_once(reports: &mut [FileReport], workspace: &Workspace) {
    let real_path = |source: &Source| workspace.real_path(Path::new(&source.name));
    if reports
        .iter()
        .flat_map(|report| &report.diagnostics)
        .all(|finding| finding.place.file.is_none())
    {
        return;
    }
    let mut seen = rustc_hash::FxHashSet::default();
    for report in reports.iter() {
        let path = real_path(&report.source);
        seen.extend(
            report
                .diagnostics
                .iter()
                .filter(|finding| finding.place.file.is_none())
                .map(|finding| (path.clone(), finding.span(), finding.rule)),
        );
    }
    for report in reports {
        report.diagnostics.retain(|finding| {
            finding
                .place
                .file
                .as_ref()
                .is_none_or(|file| seen.insert((real_path(file), finding.span(), finding.rule)))
        });
    }
}

/// Fails if the schema cannot be read, or if it would check nothing. Warns if it skips some files.
fn check_schema_flag(schema: &Path, batch: &Batch, console: &Console) -> Result<(), String> {
    batch.workspace.named_schema(schema).map_err(|failure| failure.to_string())?;
    let chosen = batch.tasks.iter().filter(|task| task.reach != Reach::Bystander);
    let (taken, skipped): (Vec<&Task>, Vec<&Task>) =
        chosen.partition(|task| task.language.profile().takes_schema);
    let Some(first) = skipped.first() else { return Ok(()) };
    let mut names = first.location.name();
    if skipped.len() > 1 {
        names += &format!(" or {}", plural(skipped.len() - 1, "other file"));
    }
    let message = format!("`--schema` applies only to MOTLY and LACL files, and not to {names}");
    // A hook names whichever files a commit has.
    if taken.is_empty() && batch.named.is_none() {
        return Err(message);
    }
    console.warn(&message);
    Ok(())
}

fn warn_of_idle_flags(arguments: &Arguments, batch: &Batch, console: &Console) {
    let has_loader_target = batch.tasks.iter().any(|task| {
        task.settings.lint.target == Target::Loader09
            || task.language.profile().target == Some(Target::Loader09)
    });
    for rule in
        arguments.select.iter().filter(|rule| rule.scope == Scope::Loader && !has_loader_target)
    {
        console.warn(&format!("`{}` runs only under `--target 0.9`", rule.name));
    }
    for rule in arguments.ignore.iter().filter(|rule| rule.scope == Scope::Fatal) {
        console.warn(&format!(
            "`{}` cannot be ignored, because such a file is not checked",
            rule.name
        ));
    }
}
