use std::path::{Path, PathBuf};

use super::console::Console;
use super::setup::{open_workspace, report_config_error, show_warnings};
use super::stack_names::name_of;
use super::status::{Outcome, Status};
use crate::report::shown_path;
use crate::text::{display_name, visible};
use crate::workspace::explain::{Setting, settings_of};
use crate::workspace::{Kind, Overrides, Workspace, kind_of};

/// A longer value does not push all the origins to the right.
const MAX_ALIGNED_WIDTH: usize = 40;

#[derive(clap::Args)]
pub struct Arguments {
    /// The file to explain. Without one, the stacks and their layers are listed
    file: Option<PathBuf>,
    /// Use this configuration in place of the nearest motly-config.motly
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

pub fn run(Arguments { file, config }: &Arguments, console: &Console) -> Outcome {
    let workspace =
        open_workspace(Overrides { config: config.clone(), ..Overrides::default() }, console)?;
    match file {
        Some(file) => explain(file, &workspace, console),
        None => list_stacks(&workspace, console),
    }
}

fn list_stacks(workspace: &Workspace, console: &Console) -> Outcome {
    let stacks =
        workspace.stacks_in_sight().map_err(|error| report_config_error(console, &error))?;
    show_warnings(workspace, console);
    if stacks.is_empty() {
        console.note(
            "no configuration here has `stacks`; `motly config FILE` shows a file's settings",
        );
    }
    for stack in stacks {
        let mut lines = vec![format!("{}  # {}", name_of(&stack), stack.origin)];
        lines.extend(stack.layers.iter().map(|it| format!("  {}", workspace.disk.name_of(it))));
        lines.extend(
            stack.schema.iter().map(|it| format!("  schema: {}", workspace.disk.name_of(it))),
        );
        console.report(&String::from_iter(lines.iter().map(|line| shown_path(line) + "\n")));
    }
    Ok(Status::Clean)
}

fn explain(file: &Path, workspace: &Workspace, console: &Console) -> Outcome {
    let name = display_name(file);
    let kind = kind_of(file);
    if kind == Some(Kind::Folder) {
        return Err(console.fail(&format!("{name}: it is a folder, and settings belong to a file")));
    }
    if kind.is_none() {
        console.note(&format!("{name} does not exist; these would be its settings"));
    }
    let settings =
        settings_of(workspace, file).map_err(|error| report_config_error(console, &error))?;
    show_warnings(workspace, console);
    let width = |column: fn(&Setting) -> &str| {
        let widths = settings.iter().map(|it| column(it).chars().count());
        widths.filter(|&width| width <= MAX_ALIGNED_WIDTH).max().unwrap_or(0)
    };
    let (names, values) = (width(|it| &it.name), width(|it| &it.value));
    for Setting { name, value, origin } in &settings {
        console.report(&format!(
            "{}\n",
            visible(&format!("{name:names$}  {value:values$}  # {origin}"))
        ));
    }
    Ok(Status::Clean)
}
