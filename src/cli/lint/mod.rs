//! `motly lint`: the run as a whole.

mod arguments;
mod files;
mod flags;
mod linted;
mod stacks;
mod summary;

use std::path::Path;

pub use arguments::Arguments;
use linted::Linted;
use rustc_hash::FxHashSet;

use super::batch::{Batch, Refusal};
use super::console::Console;
use super::delivery::Mode;
use super::setup::{new_workspace, show_warnings};
use super::status::{Outcome, Status};
use crate::diagnostic::general::UNUSABLE_FILE;
use crate::diagnostic::{Diagnostic, Scope};
use crate::report::{FileReport, Format, statistics};
use crate::text::{Source, display_name};
use crate::workspace::{Disk, Kind, Location, Workspace, kind_of};

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let has_statistics =
        matches!(arguments.output_format, Format::Text | Format::Concise | Format::Json);
    if arguments.statistics && !has_statistics {
        return Err(console.fail("`--statistics` prints text or JSON"));
    }
    let is_folder = |location: &Location| kind_of(location.path()) == Some(Kind::Folder);
    if arguments.layers && arguments.files.locations().iter().any(is_folder) {
        return Err(console.fail("`--layers` takes files, in the order in which they are loaded"));
    }
    if !arguments.watch {
        return check(arguments, &mut new_workspace(arguments.overrides(), console)?, console);
    }
    super::watch::forever(&arguments.files, &arguments.overrides(), console, |workspace| {
        // The outcome has been printed, and the next change may fix it.
        let _ = check(arguments, workspace, console);
    })
}

fn check(arguments: &Arguments, workspace: &mut Workspace, console: &Console) -> Outcome {
    let output = arguments.output(console);
    let chosen = stacks::chosen(arguments, workspace, console)?;
    let batch = match &chosen {
        Some(stacks) => Batch::of(stacks::own_layers(stacks, workspace), None, workspace, console),
        None => Batch::prepare(&arguments.files, workspace, console),
    };
    let mut batch = batch.map_err(|Refusal(reports)| output.refuse(&reports))?;
    if let Some(schema) = &arguments.schema
        && let Err(cause) = flags::check_schema_flag(schema, &batch, console)
    {
        console.fail(&cause);
        let report = FileReport::of_failure(&display_name(schema), &UNUSABLE_FILE, &cause);
        return Err(output.refuse(&[report]));
    }
    flags::warn_of_idle_flags(arguments, &batch, console);
    if arguments.mode() == Mode::Write {
        batch.prepare_to_write()?;
    }

    let cache = batch.cache("lint", &arguments.files);
    let mut results = stacks::lint(arguments, chosen, &mut batch, &cache, console)?;
    let is_out_of_order = !results.is_empty() || batch.changes.is_some();
    results.extend(files::lint(arguments, &mut batch, &cache));
    if is_out_of_order {
        results.sort_by_cached_key(|linted| linted.name.replace('/', "\0"));
    }
    cache.save();
    show_warnings(batch.workspace, console);
    Ok(report(arguments, results, &mut batch, console))
}

fn report(
    arguments: &Arguments,
    results: Vec<Linted>,
    batch: &mut Batch,
    console: &Console,
) -> Status {
    let checked = results.len();
    let fixes: usize = results.iter().map(|linted| linted.fixes).sum();
    let mut reports = Vec::new();
    for linted in results {
        linted.delivery.show(console);
        reports.extend(linted.report);
    }
    report_shared_files_once(&mut reports, &batch.workspace.disk);

    let findings: Vec<&Diagnostic> = reports.iter().flat_map(|it| &it.diagnostics).collect();
    let summary = summary::parts(arguments, checked, fixes, &findings);
    let has_failed =
        batch.failures > 0 || findings.iter().any(|it| it.info.scope == Scope::Command);
    let fails_check = findings.iter().any(|it| it.is_error() || arguments.deny_warnings)
        || (arguments.mode() == Mode::Diff && fixes > 0);

    let output = arguments.output(console);
    if output.format.is_for_programs() {
        reports.append(&mut batch.failure_reports);
    }
    if arguments.statistics {
        output.write(|_| statistics::render(&reports, output.format));
    } else {
        output.print(&reports, &batch.workspace.disk);
    }
    batch.summarise(checked, summary);
    Status::Failure.when(has_failed).max(Status::Findings.when(fails_check))
}

/// A fault in a schema is met by each file that uses it, and again if the schema itself is checked.
fn report_shared_files_once(reports: &mut [FileReport], disk: &Disk) {
    let is_own = |finding: &Diagnostic| finding.place.file.is_none();
    if reports.iter().flat_map(|report| &report.diagnostics).all(is_own) {
        return;
    }
    let real_path = |source: &Source| disk.real_path(Path::new(&source.name));
    let mut seen = FxHashSet::default();
    for report in reports.iter() {
        let path = real_path(&report.source);
        for finding in report.diagnostics.iter().filter(|it| is_own(it)) {
            seen.insert((path.clone(), finding.span(), finding.rule));
        }
    }
    for report in reports {
        report.diagnostics.retain(|finding| match &finding.place.file {
            Some(file) => seen.insert((real_path(file), finding.span(), finding.rule)),
            None => true,
        });
    }
}
