//! Flags that would have no effect on the files at hand.

use std::path::Path;

use super::arguments::Arguments;
use crate::cli::batch::Batch;
use crate::cli::console::Console;
use crate::diagnostic::Scope;
use crate::options::Target;
use crate::text::plural;
use crate::workspace::Task;

/// Fails if the schema cannot be read, or if it would check nothing. Warns if it skips some files.
pub fn check_schema_flag(schema: &Path, batch: &Batch, console: &Console) -> Result<(), String> {
    batch.workspace.named_schema(schema).map_err(|failure| failure.to_string())?;
    let chosen = batch.tasks.iter().filter(|task| !task.is_bystander);
    let (taken, skipped): (Vec<&Task>, Vec<&Task>) =
        chosen.partition(|task| task.language.profile().takes_schema);
    let Some(first) = skipped.first() else { return Ok(()) };
    let mut names = first.location.name();
    if skipped.len() > 1 {
        names += &format!(" or {}", plural(skipped.len() - 1, "other file"));
    }
    let message = format!("`--schema` applies only to MOTLY and LACL files, and not to {names}");
    // A hook names whichever files a commit has.
    if taken.is_empty() && batch.changes.is_none() {
        return Err(message);
    }
    console.warn(&message);
    Ok(())
}

pub fn warn_of_idle_flags(arguments: &Arguments, batch: &Batch, console: &Console) {
    let has_loader_target = batch.tasks.iter().any(|task| {
        task.settings.lint.target == Target::Loader09
            || task.language.profile().target == Some(Target::Loader09)
    });
    for rule in &arguments.select {
        if rule.scope == Scope::Loader && !has_loader_target {
            console.warn(&format!("`{}` runs only under `--target 0.9`", rule.name));
        }
    }
    for rule in &arguments.ignore {
        if rule.scope == Scope::Fatal {
            let name = rule.name;
            console
                .warn(&format!("`{name}` cannot be ignored, because such a file is not checked"));
        }
    }
}
