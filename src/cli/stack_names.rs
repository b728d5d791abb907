//! Finds the stacks that `--stack` names.

use std::sync::Arc;

use super::console::Console;
use super::setup::{report_config_error, show_warnings};
use super::status::Status;
use crate::text::{code, did_you_mean, nearest};
use crate::workspace::Workspace;
use crate::workspace::config::Stack;

/// Whether `--stack wanted` takes this stack. The name of an `each` takes all that it makes.
pub fn is_chosen(stack: &str, wanted: &str) -> bool {
    stack.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

pub fn name_of(stack: &Stack) -> &str {
    stack.name.as_deref().unwrap_or_default()
}

/// All stacks that any of the names takes, each once.
pub fn all_named(
    names: &[String],
    workspace: &Workspace,
    console: &Console,
) -> Result<Vec<Arc<Stack>>, Status> {
    let mut stacks: Vec<Arc<Stack>> = Vec::new();
    for name in names {
        let mut found = search(name, is_chosen, workspace, console)?;
        found.retain(|stack| !stacks.iter().any(|known| Arc::ptr_eq(known, stack)));
        stacks.append(&mut found);
    }
    Ok(stacks)
}

pub fn one_named(
    name: &str,
    workspace: &Workspace,
    console: &Console,
) -> Result<Arc<Stack>, Status> {
    Ok(search(name, |stack, wanted| stack == wanted, workspace, console)?.swap_remove(0))
}

/// At least one. The nearest configuration above decides, or else the only one below that has the name.
fn search(
    name: &str,
    takes: fn(&str, &str) -> bool,
    workspace: &Workspace,
    console: &Console,
) -> Result<Vec<Arc<Stack>>, Status> {
    let is_taken = |stack: &Arc<Stack>| takes(name_of(stack), name);
    let above = workspace.stacks_above().map_err(|error| report_config_error(console, &error))?;
    let is_above = above.iter().any(is_taken);
    let mut stacks = above;
    if !is_above {
        stacks =
            workspace.stacks_in_sight().map_err(|error| report_config_error(console, &error))?;
    }
    show_warnings(workspace, console);
    let Some(first) = stacks.iter().find(|it| is_taken(it)).cloned() else {
        return Err(console
            .fail(&unknown_stack(name, &Vec::from_iter(stacks.iter().map(|it| name_of(it))))));
    };
    stacks.retain(is_taken);
    if !is_above && let Some(other) = stacks.iter().find(|it| it.folder != first.folder) {
        return Err(console.fail(&format!(
            "{} and {} both have a stack {}; run motly in the folder of one, or pass `--config`",
            first.origin,
            other.origin,
            code(name)
        )));
    }
    stacks.retain(|stack| stack.folder == first.folder);
    Ok(stacks)
}

pub fn unknown_stack(name: &str, names: &[&str]) -> String {
    format!("there is no stack {}; {}", code(name), hint(name, names))
}

fn hint(name: &str, names: &[&str]) -> String {
    const MAX_LISTED: usize = 10;
    let member = names.iter().copied().find(|it| is_chosen(it, name));
    let listed = Vec::from_iter(names.iter().take(MAX_LISTED).map(|it| code(it))).join(", ");
    match member.or_else(|| nearest(name, names.iter().copied())) {
        Some(near) => did_you_mean(near),
        None if names.is_empty() => "no configuration here has `stacks`".to_owned(),
        None => format!("there are {listed}{}", if names.len() > MAX_LISTED { ", …" } else { "" }),
    }
}
