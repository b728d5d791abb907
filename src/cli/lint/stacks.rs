//! Lints, and perhaps rewrites, the files that are layers of a stack.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::Arguments;
use super::linted::{Linted, draft_of, rewrite};
use crate::cli::batch::Batch;
use crate::cli::console::Console;
use crate::cli::setup::report_config_error;
use crate::cli::stack_names;
use crate::cli::status::Status;
use crate::engine::Language;
use crate::languages::motly::Motly;
use crate::workspace::config::Stack;
use crate::workspace::stacks::Project;
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{Discovery, Location, Task, Workspace, Writer};

/// Those that `--stack` names, if it is given.
pub fn chosen(
    arguments: &Arguments,
    workspace: &mut Workspace,
    console: &Console,
) -> Result<Option<Vec<Arc<Stack>>>, Status> {
    if arguments.stack.is_empty() {
        return Ok(None);
    }
    workspace.load_named_config().map_err(|error| report_config_error(console, &error))?;
    stack_names::all_named(&arguments.stack, workspace, console).map(Some)
}

/// The layers that no other stack holds. A fix to any other could change a stack that is not checked.
pub fn own_layers(stacks: &[Arc<Stack>], workspace: &Workspace) -> Discovery {
    let mut layers: IndexSet<&Path> =
        stacks.iter().flat_map(|it| &it.layers).map(|it| &**it).collect();
    let chosen: FxHashSet<_> = stacks.iter().map(|it| (&it.origin, &it.name)).collect();
    let holders = workspace.stacks_holding(&Vec::from_iter(layers.iter().copied()));
    let others = holders.iter().filter(|it| !chosen.contains(&(&it.origin, &it.name)));
    let shared: FxHashSet<&Path> = others.flat_map(|it| &it.layers).map(|it| &**it).collect();
    layers.retain(|layer| !shared.contains(layer));
    let locations = layers.iter().map(|it| Location::File(workspace.disk.name_of(it).into()));
    Discovery::of(workspace, locations.collect(), Some(&Motly))
}

/// Takes the layers out of the batch.
pub fn lint(
    arguments: &Arguments,
    chosen: Option<Vec<Arc<Stack>>>,
    batch: &mut Batch,
    cache: &Verdicts,
    console: &Console,
) -> Result<Vec<Linted>, Status> {
    let stacks = if let Some(stacks) = chosen {
        stacks
    } else if arguments.layers {
        vec![named_stack(arguments, batch, console)?]
    } else {
        let paths = batch.tasks.iter().filter(|task| is_motly(task)).map(|task| &*task.real_path);
        batch.workspace.stacks_holding(&Vec::from_iter(paths))
    };
    if stacks.is_empty() {
        return Ok(Vec::new());
    }
    let tasks = take_named_layers(batch, &stacks);
    let subjects: FxHashMap<&Path, &Task> = tasks.iter().map(|it| (&*it.real_path, it)).collect();
    let read = |path: &Path| subjects.get(path).map(|it| (it.location.name(), it.location.read()));
    let project = match &batch.changes {
        Some(changes) => Project::load_affected(batch.workspace, stacks, changes, read),
        None => Project::load(batch.workspace, stacks, read),
    };
    for (name, error) in &project.failures {
        batch.fail(name, &error.to_string());
    }

    let task_for = |real: &Path| subjects.get(real).copied();
    let drafts = project.with_parsed(cache, |parsed| {
        let mut drafts = Vec::new();
        for (file, verdict) in project.files.iter().zip(parsed.all_verdicts()) {
            drafts.push(draft_of(&file.source.text, verdict, task_for(&file.real_path)));
        }
        rewrite(arguments, parsed, &mut drafts);
        drafts
    });

    let courier = batch.courier(arguments.mode(), Writer::batching());
    let mut outcomes = Vec::new();
    for (file, draft) in project.files.iter().zip(drafts).filter(|(file, _)| file.is_reported) {
        let Some(input) = &file.input else { continue };
        let task = task_for(&file.real_path);
        outcomes.push((file, task, Linted::of(arguments, input, draft, task, &courier)));
    }
    let mut unwritten = courier.writer.finish();

    let mut results = Vec::new();
    for (file, task, outcome) in outcomes {
        match (outcome, task.and_then(|task| unwritten.remove(task.location.path()))) {
            (Ok(linted), None) => results.push(linted),
            (Err(error), _) | (_, Some(error)) => batch.fail(&file.source.name, &error.to_string()),
        }
    }
    Ok(results)
}

fn is_motly(task: &Task) -> bool {
    task.language.name() == Motly.name()
}

/// Takes all the layers out of the batch, and gives those that are not bystanders.
fn take_named_layers(batch: &mut Batch, stacks: &[Arc<Stack>]) -> Vec<Task> {
    let layers: FxHashSet<&Path> =
        stacks.iter().flat_map(|it| &it.layers).map(|it| &**it).collect();
    let taken = batch.tasks.extract_if(.., |task| layers.contains(&*task.real_path));
    taken.filter(|task| !task.is_bystander).collect()
}

/// The one that `--layers` makes of the named files.
fn named_stack(
    arguments: &Arguments,
    batch: &Batch,
    console: &Console,
) -> Result<Arc<Stack>, Status> {
    if let Some(other) = batch.tasks.iter().find(|task| !is_motly(task)) {
        let (name, language) = (other.location.name(), other.language.name());
        return Err(console.fail(&format!("{name}: this is {language}, and a layer must be MOTLY")));
    }
    // Without one of its layers, the findings in the others would be wrong.
    if batch.failures > 0 {
        return Err(arguments.output(console).refuse(&batch.failure_reports));
    }
    let locations = arguments.files.locations();
    let layers = locations.iter().map(|it| batch.workspace.disk.real_path(it.path()).into());
    Ok(Arc::new(Stack { layers: layers.collect(), ..Stack::default() }))
}
