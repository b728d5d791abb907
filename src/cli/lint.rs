use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::batch::{Batch, Delivery, FileArguments, Mode, Refusal, link_left_alone};
use super::{Console, Outcome, Status};
use crate::diagnostic::general::UNUSABLE_FILE;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope};
use crate::engine::LintContext;
use crate::engine::fix::{Fixed, fix};
use crate::options::{SchemaMode, Target};
use crate::report::{self, FileReport, Format};
use crate::text::{Source, display_name, plural};
use crate::workspace::verdicts::{Recorder, Verdicts};
use crate::workspace::{
    FileError, Input, Location, Overrides, Reach, Surroundings, Task, Workspace,
};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    files: FileArguments,
    /// Apply the fixes that keep each file's meaning
    #[arg(long)]
    fix: bool,
    /// Apply those, and also the fixes that guess what was meant
    #[arg(long)]
    unsafe_fixes: bool,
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
    /// Check every file against this schema, whatever its `#!` line says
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
    /// Keep running, and check again whenever a file changes
    #[arg(long)]
    watch: bool,
    /// How to print the findings
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    output_format: Format,
}

#[derive(Default)]
struct Linted {
    report: Option<FileReport>,
    fixes: usize,
    delivery: Delivery,
}

impl Arguments {
    fn mode(&self) -> Mode {
        match (self.diff, self.fix || self.unsafe_fixes) {
            (true, _) => Mode::Diff,
            (_, true) => Mode::Write,
            _ => Mode::Check,
        }
    }
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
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
        .map_err(|Refusal(reports)| refuse(arguments, &reports, console))
}

/// Tells programs why nothing was checked. People have been told already.
fn refuse(arguments: &Arguments, reports: &[FileReport], console: &Console) -> Status {
    if arguments.output_format.is_for_programs() && !reports.is_empty() {
        let folder = std::env::current_dir().unwrap_or_default();
        print(arguments, reports, &Workspace::with_defaults(folder, Overrides::default()), console);
    }
    Status::Failure
}

fn print(arguments: &Arguments, reports: &[FileReport], workspace: &Workspace, console: &Console) {
    let (format, mode) = (arguments.output_format, arguments.mode());
    let render = |is_coloured| {
        report::render(format, reports, is_coloured, |name| workspace.repository_path(name))
    };
    let reads_stdin = || arguments.files.locations().iter().any(Location::is_stdin);
    // Standard output is then for a diff or the fixed text.
    if mode == Mode::Diff || (mode == Mode::Write && reads_stdin()) {
        console.aside(&render(console.colours_messages));
    } else if format.is_for_programs() {
        console.bytes(render(false).as_bytes());
    } else {
        console.report(&render(console.colours_output));
    }
}

fn check(arguments: &Arguments, batch: &mut Batch, console: &Console) -> Outcome {
    if let Some(schema) = &arguments.schema
        && let Err(failure) = batch.workspace.named_schema(schema)
    {
        let cause = failure.to_string();
        console.fail(&cause);
        let report = FileReport::of_failure(&display_name(schema), &UNUSABLE_FILE, &cause);
        return Err(refuse(arguments, &[report], console));
    }
    warn_of_idle_flags(arguments, batch, console);
    let mode = arguments.mode();
    if mode == Mode::Write {
        batch.echo_excluded_stdin()?;
    }
    let verdicts = arguments.files.verdicts("lint", batch);
    let results = batch.each(|workspace, task, input| {
        lint_file(arguments, workspace, &verdicts, task, input, console)
    });
    verdicts.save();
    batch.workspace.take_schema_warnings().iter().for_each(|warning| console.warn(warning));

    let (checked, fixes) = (results.len(), results.iter().map(|linted| linted.fixes).sum());
    results.iter().for_each(|linted| linted.delivery.show(console));
    let mut reports: Vec<FileReport> =
        results.into_iter().filter_map(|linted| linted.report).collect();
    report_shared_files_once(&mut reports, &batch.workspace);
    let with_findings = reports.len();
    if arguments.output_format.is_for_programs() {
        reports.append(&mut batch.failure_reports);
    }
    print(arguments, &reports, &batch.workspace, console);

    let findings: Vec<&Diagnostic> =
        reports[..with_findings].iter().flat_map(|report| &report.diagnostics).collect();
    batch.summarise(summary(arguments, checked, fixes, &findings));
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

fn lint_file(
    arguments: &Arguments,
    workspace: &Workspace,
    verdicts: &Verdicts,
    task: &Task,
    input: Input,
    console: &Console,
) -> Result<Linted, FileError> {
    let resolver =
        Surroundings::with_real_path(workspace, task.location.path(), task.real_path.clone());
    let context = crate::languages::context(&task.settings.lint, &resolver);
    let key = verdicts.key(input.text(), task.language.name(), &task.settings.lint);
    if verdicts.is_clean(key, &resolver) {
        return Ok(Linted::default());
    }
    let recorder = Recorder::around(&resolver);
    let mut verdict =
        task.language.lint(input.text(), &LintContext { resolver: &recorder, ..context });
    verdicts.add(key, recorder.dependencies().filter(|_| verdict.findings.is_empty()));
    let mut source = Arc::clone(&input.source);
    let mut linted = Linted::default();
    let mode = arguments.mode();
    if mode != Mode::Check
        && task.reach == Reach::LinkOutOfWalk
        && verdict.findings.iter().any(|finding| finding.fix.is_some())
    {
        linted.delivery.note = Some(link_left_alone(task));
    }
    if mode != Mode::Check && task.reach == Reach::Direct {
        let fixed = fix(task.language, input.text(), &verdict, &context, arguments.unsafe_fixes)
            .unwrap_or_else(|error| {
                verdict.findings.push(*error);
                None
            });
        let text = fixed.as_ref().map_or(input.text(), |fixed| &fixed.text);
        linted.delivery = Delivery::of(workspace, task, &input, text, mode, console)?;
        if let Some(Fixed { text, applied, remaining }) = fixed {
            (source, linted.fixes, verdict.findings) =
                (Arc::new(Source::new(&source.name, text)), applied, remaining);
        }
    }
    let diagnostics = verdict.findings;
    linted.report = (!diagnostics.is_empty()).then_some(FileReport { source, diagnostics });
    Ok(linted)
}

fn summary(
    arguments: &Arguments,
    checked: usize,
    fixes: usize,
    findings: &[&Diagnostic],
) -> Vec<String> {
    let count =
        |test: fn(&Diagnostic) -> bool| findings.iter().filter(|finding| test(finding)).count();
    let errors = count(Diagnostic::is_error);
    let counts = [(errors, "error"), (findings.len() - errors, "warning")];
    let mut parts: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|&(count, noun)| plural(count, noun))
        .collect();
    if parts.is_empty() {
        parts.push("no findings".to_owned());
    }
    parts[0] = format!("{} checked: {}", plural(checked, "file"), parts[0]);
    if fixes > 0 {
        parts.push(format!(
            "{} {}",
            plural(fixes, "fix"),
            if arguments.diff { "to apply" } else { "applied" }
        ));
    }
    let safe = count(|finding| finding.fix.as_ref().is_some_and(|fix| fix.is_safe));
    let guessed = count(|finding| finding.fix.is_some()) - safe;
    if safe > 0 && arguments.mode() == Mode::Check {
        parts.push(format!("{safe} fixable with --fix"));
    }
    if guessed > 0 && !arguments.unsafe_fixes {
        parts.push(format!("{guessed} fixable with --unsafe-fixes"));
    }
    parts
}
