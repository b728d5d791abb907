use std::sync::Arc;

use super::batch::{Batch, Delivery, FileArguments, Mode, Refusal, show_warnings};
use super::output::Output;
use super::{Console, Outcome, Status};
use crate::diagnostic::{Diagnostic, general};
use crate::engine::{Formatted, NoFiles};
use crate::report::{FileReport, Format, shown_path};
use crate::text::{Source, Span, common_ends, line_end, line_start, plural};
use crate::workspace::verdicts::Dependencies;
use crate::workspace::{Overrides, Reach};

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

/// A Markdown file with a broken block can have both a change and errors.
#[derive(Default)]
struct Done {
    change: Option<Change>,
    is_written: bool,
    delivery: Delivery,
    errors: Option<FileReport>,
}

struct Change {
    name: String,
    /// It keeps the text alive, so it is made only if it will be printed.
    report: Option<FileReport>,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let mode = match (arguments.diff, arguments.check) {
        (true, _) => Mode::Diff,
        (_, true) => Mode::Check,
        _ => Mode::Write,
    };
    let output = arguments.output_format.map(|format| Output { format, is_aside: false, console });
    let mut batch = Batch::prepare(&arguments.files, Overrides::default(), console)
        .map_err(|Refusal(reports)| output.map_or(Status::Failure, |it| it.refuse(&reports)))?;
    batch.keep_formatted_languages();
    if mode == Mode::Write {
        batch.echo_excluded_stdin()?;
        batch.sweep();
    }
    let verdicts = arguments.files.verdicts("fmt", &batch);
    let results = batch.each(mode, |workspace, task, input, writer| {
        let key = verdicts.key(input.text(), task.language.name(), &task.settings.format);
        if verdicts.is_clean(key, &NoFiles) {
            return Ok(Done::default());
        }
        // A file that nobody named is not written, and may not even be part of the commit.
        let mode =
            if mode == Mode::Write && task.reach == Reach::Bystander { Mode::Check } else { mode };
        let mut done = Done { is_written: mode == Mode::Write, ..Done::default() };
        let diagnostics =
            match task.language.format_sound_parts(input.text(), &task.settings.format) {
                Ok(Formatted { text, errors }) => {
                    done.change = (text != input.text()).then(|| Change {
                        name: input.source.name.clone(),
                        report: output.map(|_| unformatted(&input.source, &text)),
                    });
                    if errors.is_empty() || done.change.is_some() {
                        done.delivery =
                            Delivery::of(workspace, task, &input, &text, mode, writer, console)?;
                    }
                    errors
                }
                Err(errors) => errors,
            };
        let is_clean = diagnostics.is_empty() && done.change.is_none();
        verdicts.add(key, is_clean.then(Dependencies::default));
        done.errors =
            (!diagnostics.is_empty()).then_some(FileReport { source: input.source, diagnostics });
        Ok(done)
    });

    verdicts.save();
    show_warnings(&batch.workspace, console);

    let (mut written, mut pending, mut unchanged, mut reports) = (0, 0, 0, Vec::new());
    for Done { change, is_written, delivery, errors } in results {
        unchanged += usize::from(change.is_none() && errors.is_none());
        *(if is_written { &mut written } else { &mut pending }) += usize::from(change.is_some());
        batch.failures += usize::from(errors.is_some());
        if output.is_some() {
            reports.extend(change.and_then(|it| it.report).into_iter().chain(errors));
            continue;
        }
        if let Some(change) = change.filter(|_| !is_written && mode != Mode::Diff) {
            console.report(&format!("Would reformat: {}\n", shown_path(&change.name)));
        }
        delivery.show(console);
        errors.iter().for_each(|report| console.findings_aside(report));
    }
    if let Some(output) = output {
        reports.extend(batch.failure_reports.drain(..).filter(|_| output.format.is_for_programs()));
        output.print(&reports, &batch.workspace);
    }
    let counts = [
        (written, "reformatted"),
        (pending, "would be reformatted"),
        (unchanged, "already formatted"),
    ];
    let parts = counts.iter().filter(|(count, _)| *count > 0);
    let parts = parts.map(|(count, what)| format!("{} {what}", plural(*count, "file")));
    let checked = written + pending + unchanged;
    batch.summarise(checked, parts.chain((checked == 0).then(|| "No file formatted".to_owned())));
    Ok(Status::Failure.when(batch.failures > 0).max(Status::Findings.when(pending > 0)))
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
