use std::sync::Arc;

use super::batch::{Batch, Refusal};
use super::console::Console;
use super::delivery::{Courier, Delivery, Mode};
use super::file_arguments::FileArguments;
use super::output::Output;
use super::setup::{new_workspace, show_warnings};
use super::status::{Outcome, Status};
use crate::diagnostic::{Diagnostic, general};
use crate::engine::Formatted;
use crate::report::{FileReport, Format, shown_path};
use crate::text::{Source, Span, common_ends, line_end, line_start, plural};
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{FileError, Input, Overrides, Task};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    pub files: FileArguments,
    /// Write nothing; list the files that would change, and exit with 1 if any would
    #[arg(long)]
    check: bool,
    /// Write nothing; print a unified diff, and exit with 1 if it is not empty
    #[arg(long)]
    diff: bool,
    /// With --check, report each file that would change as a finding, in this format
    #[arg(long, value_name = "FORMAT", requires = "check", conflicts_with = "diff")]
    output_format: Option<Format>,
}

impl Arguments {
    fn mode(&self) -> Mode {
        match (self.diff, self.check) {
            (true, _) => Mode::Diff,
            (_, true) => Mode::Check,
            _ => Mode::Write,
        }
    }
}

/// A Markdown file with a broken block can have both a change and errors.
#[derive(Default)]
struct Done {
    change: Option<Change>,
    delivery: Delivery,
    errors: Option<FileReport>,
}

struct Change {
    name: String,
    is_bystander: bool,
    /// It keeps the text alive, so it is made only if it will be printed.
    report: Option<FileReport>,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let mode = arguments.mode();
    let output = arguments.output_format.map(|format| Output { format, is_aside: false, console });
    let overrides = Overrides { needs_only_style: true, ..Overrides::default() };
    let mut workspace = new_workspace(arguments.files.overrides(overrides), console)?;
    let mut batch = Batch::prepare(&arguments.files, &mut workspace, console)
        .map_err(|Refusal(reports)| output.map_or(Status::Failure, |it| it.refuse(&reports)))?;
    batch.keep_files_to_format();
    if mode == Mode::Write {
        batch.prepare_to_write()?;
    }

    let cache = batch.cache("fmt", &arguments.files);
    let results = batch
        .each(mode, |task, input, courier| format_file(arguments, task, input, courier, &cache));
    cache.save();
    show_warnings(batch.workspace, console);

    let changes = Vec::from_iter(results.iter().filter_map(|done| done.change.as_ref()));
    let changed = changes.len();
    // A commit lacks the files that its hook has rewritten unasked.
    let needs_action = changes.iter().any(|change| mode != Mode::Write || change.is_bystander);
    let unchanged = results.iter().filter(|it| it.change.is_none() && it.errors.is_none()).count();
    batch.failures += results.iter().filter(|done| done.errors.is_some()).count();
    match output {
        Some(output) => print_findings(results, output, &mut batch),
        None => results.iter().for_each(|done| print_plainly(done, mode, console)),
    }
    batch.summarise(changed + unchanged, summary(mode, changed, unchanged));
    Ok(Status::Failure.when(batch.failures > 0).max(Status::Findings.when(needs_action)))
}

fn format_file(
    arguments: &Arguments,
    task: &Task,
    input: Input,
    courier: &Courier,
    cache: &Verdicts,
) -> Result<Done, FileError> {
    let mut done = Done::default();
    let key = cache.key((input.text(), task.language.name(), &task.settings.format));
    if cache.is_clean(key, None) {
        return Ok(done);
    }
    let formatted = task.language.format_sound_parts(input.text(), &task.settings.format);
    let Formatted { new_text, errors } =
        formatted.unwrap_or_else(|errors| Formatted { new_text: None, errors });
    if errors.is_empty() || new_text.is_some() {
        done.delivery = courier.deliver(&task.location, &input, new_text.as_deref())?;
    }
    if let Some(text) = &new_text {
        done.change = Some(Change {
            name: input.source.name.clone(),
            is_bystander: task.is_bystander,
            report: arguments.output_format.map(|_| unformatted(&input.source, text)),
        });
    }
    if !errors.is_empty() {
        done.errors = Some(FileReport { source: input.source, diagnostics: errors });
    } else if new_text.is_none() {
        cache.add_clean(key, None);
    }
    Ok(done)
}

fn print_plainly(done: &Done, mode: Mode, console: &Console) {
    if let Some(Change { name, is_bystander, .. }) = &done.change {
        let name = shown_path(name);
        if mode == Mode::Check {
            console.report(&format!("Would reformat: {name}\n"));
        } else if mode == Mode::Write && *is_bystander {
            console.report(&format!("Reformatted, since its settings changed: {name}\n"));
        }
    }
    done.delivery.show(console);
    if let Some(errors) = &done.errors {
        console.findings_aside(errors);
    }
}

fn print_findings(results: Vec<Done>, output: Output, batch: &mut Batch) {
    let mut reports = Vec::new();
    for done in results {
        reports.extend(done.change.and_then(|change| change.report));
        reports.extend(done.errors);
    }
    if output.format.is_for_programs() {
        reports.append(&mut batch.failure_reports);
    }
    output.print(&reports, &batch.workspace.disk);
}

fn summary(mode: Mode, changed: usize, unchanged: usize) -> Vec<String> {
    let mut parts = Vec::new();
    if changed > 0 {
        let verb = if mode == Mode::Write { "reformatted" } else { "would be reformatted" };
        parts.push(format!("{} {verb}", plural(changed, "file")));
    }
    if unchanged > 0 {
        parts.push(format!("{} already formatted", plural(unchanged, "file")));
    }
    if parts.is_empty() {
        parts.push("No file formatted".to_owned());
    }
    parts
}

fn unformatted(source: &Arc<Source>, formatted: &str) -> FileReport {
    let (start, _) = common_ends(&source.text, formatted);
    let line = Span::new(line_start(&source.text, start), line_end(&source.text, start));
    let finding = Diagnostic::new(line, "this file is not formatted")
        .labelled("the first change is on this line")
        .with_help("run `motly fmt`");
    FileReport {
        source: Arc::clone(source),
        diagnostics: vec![finding.of_rule(&general::UNFORMATTED)],
    }
}
