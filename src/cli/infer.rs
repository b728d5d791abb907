//! `motly schema infer`.

use std::path::PathBuf;
use std::sync::Arc;

use super::console::Console;
use super::layers::{LayerArguments, Layers};
use super::setup::{open_workspace, report_config_error, show_warnings};
use super::stack_names::{self, name_of};
use super::status::{Outcome, Status};
use crate::languages::motly::model::Model;
use crate::languages::motly::output::infer::Sample;
use crate::languages::motly::output::parse_layers;
use crate::languages::motly::rules::evaluation_errors;
use crate::report::FileReport;
use crate::text::code;
use crate::workspace::config::Stack;
use crate::workspace::run::WORKERS;
use crate::workspace::stacks::Project;
use crate::workspace::{Overrides, Workspace};

#[derive(clap::Args)]
#[command(mut_arg("files", |files| {
    files.required(false).required_unless_present("stack").help("MOTLY files, each taken alone; `-` is standard input")
}))]
pub struct Arguments {
    #[command(flatten)]
    files: LayerArguments,
    /// In place of files, the results of these stacks. Without a name, those of all stacks
    #[arg(long, value_name = "NAME", num_args = 0.., conflicts_with = "files")]
    stack: Option<Vec<String>>,
    /// Find the stacks in this configuration, and not in the nearest motly-config.motly
    #[arg(long, value_name = "FILE", requires = "stack")]
    config: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let sample = match &arguments.stack {
        None => sample_of_files(&arguments.files, console)?,
        Some(names) => {
            let overrides = Overrides { config: arguments.config.clone(), ..Overrides::default() };
            let workspace = open_workspace(overrides, console)?;
            sample_of_stacks(&workspace, chosen(names, &workspace, console)?, console)?
        }
    };
    let schema = sample.into_schema().map_err(|errors| {
        console.fail(&format!("the schema cannot be written: {}", errors[0].message))
    })?;
    console.document(&schema);
    Ok(Status::Clean)
}

fn sample_of_files(files: &LayerArguments, console: &Console) -> Result<Sample, Status> {
    let layers = Layers::read(files, console)?;
    let mut sample = Sample::default();
    for document in layers.parse()?.chunks(1) {
        let model = Model::evaluate(document);
        let errors = evaluation_errors(&model);
        if !errors.is_empty() {
            let status = layers.fail(errors);
            console.note("each file is evaluated alone; for the layers of a stack, pass `--stack`");
            return Err(status);
        }
        sample.add(&model);
    }
    Ok(sample)
}

fn chosen(
    names: &[String],
    workspace: &Workspace,
    console: &Console,
) -> Result<Vec<Arc<Stack>>, Status> {
    if !names.is_empty() {
        return stack_names::all_named(names, workspace, console);
    }
    let stacks =
        workspace.stacks_in_sight().map_err(|error| report_config_error(console, &error))?;
    show_warnings(workspace, console);
    if stacks.is_empty() {
        return Err(console.fail("no configuration here has `stacks`"));
    }
    Ok(stacks)
}

fn sample_of_stacks(
    workspace: &Workspace,
    stacks: Vec<Arc<Stack>>,
    console: &Console,
) -> Result<Sample, Status> {
    let project = Project::load(workspace, stacks, |_| None);
    if let Some((name, cause)) = project.failures.first() {
        return Err(console.fail(&format!("{name}: {cause}")));
    }
    let sources = Vec::from_iter(project.files.iter().map(|file| Arc::clone(&file.source)));
    let refuse = |diagnostics| {
        console.findings_aside(&FileReport { source: Arc::clone(&sources[0]), diagnostics });
        Status::Findings
    };
    let documents = parse_layers(WORKERS, &sources).map_err(refuse)?;
    let mut sample = Sample::default();
    for (stack, files) in &project.stacks {
        let model = Model::evaluate(files.iter().map(|&file| &documents[file]));
        let errors = evaluation_errors(&model);
        if !errors.is_empty() {
            let status = refuse(errors);
            console.note(&format!("that is in the stack {}", code(name_of(stack))));
            return Err(status);
        }
        sample.add(&model);
    }
    Ok(sample)
}
