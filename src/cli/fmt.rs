use super::batch::{Batch, Delivery, FileArguments, Mode};
use super::{Console, Outcome, Status};
use crate::engine::{Formatted, NoFiles};
use crate::report::{FileReport, shown_path};
use crate::text::plural;
use crate::workspace::Overrides;
use crate::workspace::verdicts::Dependencies;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    files: FileArguments,
    /// Write nothing; list the files that would change, and exit with 1 if any would
    #[arg(long)]
    check: bool,
    /// Write nothing; print a unified diff, and exit with 1 if it is not empty
    #[arg(long)]
    diff: bool,
}

/// A Markdown file with a broken block can have both a change and errors.
#[derive(Default)]
struct Done {
    changed_name: Option<String>,
    delivery: Delivery,
    errors: Option<FileReport>,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let mode = match (arguments.diff, arguments.check) {
        (true, _) => Mode::Diff,
        (_, true) => Mode::Check,
        _ => Mode::Write,
    };
    let mut batch = Batch::prepare(&arguments.files, Overrides::default(), console)?;
    batch.keep_formatted_languages();
    if mode == Mode::Write {
        batch.echo_excluded_stdin()?;
    }
    let verdicts = arguments.files.verdicts("fmt", &batch);
    let results = batch.each(|workspace, task, input| {
        let key = verdicts.key(input.text(), task.language.name(), &task.settings.format);
        if verdicts.is_clean(key, &NoFiles) {
            return Ok(Done::default());
        }
        let mut done = Done::default();
        let diagnostics =
            match task.language.format_sound_parts(input.text(), &task.settings.format) {
                Ok(Formatted { text, errors }) => {
                    done.changed_name = (text != input.text()).then(|| input.source.name.clone());
                    if errors.is_empty() || done.changed_name.is_some() {
                        done.delivery =
                            Delivery::of(workspace, task, &input, &text, mode, console)?;
                    }
                    errors
                }
                Err(errors) => errors,
            };
        let is_clean = diagnostics.is_empty() && done.changed_name.is_none();
        verdicts.add(key, is_clean.then(Dependencies::default));
        done.errors =
            (!diagnostics.is_empty()).then_some(FileReport { source: input.source, diagnostics });
        Ok(done)
    });

    verdicts.save();

    let (mut changed, mut unchanged) = (0, 0);
    for Done { changed_name, delivery, errors } in &results {
        if let Some(name) = changed_name.as_ref().filter(|_| mode == Mode::Check) {
            console.report(&format!("Would reformat: {}\n", shown_path(name)));
        }
        delivery.show(console);
        if let Some(report) = errors {
            console.findings_aside(report);
            batch.failures += 1;
        }
        changed += usize::from(changed_name.is_some());
        unchanged += usize::from(changed_name.is_none() && errors.is_none());
    }
    let verb = if mode == Mode::Write { "reformatted" } else { "would be reformatted" };
    let counts = [(changed, verb), (unchanged, "already formatted")];
    let parts = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{} {what}", plural(*count, "file")));
    batch
        .summarise(parts.chain((changed + unchanged == 0).then(|| "No file formatted".to_owned())));
    Ok(Status::Failure
        .when(batch.failures > 0)
        .max(Status::Findings.when(changed > 0 && mode != Mode::Write)))
}
