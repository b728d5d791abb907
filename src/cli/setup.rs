//! Opens the workspace, and prints what goes wrong with it.

use std::path::PathBuf;

use super::console::Console;
use super::status::Status;
use crate::report::FileReport;
use crate::workspace::config::ConfigError;
use crate::workspace::{Disk, Overrides, Workspace, describe};

pub fn current_folder(console: &Console) -> Result<PathBuf, Status> {
    std::env::current_dir()
        .map_err(|error| console.fail(&format!("the current folder: {}", describe(&error))))
}

/// One that has read nothing yet.
pub fn new_workspace(overrides: Overrides, console: &Console) -> Result<Workspace, Status> {
    Ok(Workspace::new(Disk::seen_from(current_folder(console)?), overrides))
}

pub fn open_workspace(overrides: Overrides, console: &Console) -> Result<Workspace, Status> {
    let mut workspace = new_workspace(overrides, console)?;
    workspace.load_named_config().map_err(|error| report_config_error(console, &error))?;
    Ok(workspace)
}

pub fn show_warnings(workspace: &Workspace, console: &Console) {
    for warning in workspace.disk.take_warnings() {
        console.warn(&warning);
    }
}

pub fn report_config_error(console: &Console, error: &ConfigError) -> Status {
    match error {
        ConfigError::Unreadable { name, cause } => console.fail(&format!("{name}: {cause}")),
        ConfigError::Invalid { source, errors } => {
            console.findings_aside(&FileReport {
                source: source.clone(),
                diagnostics: errors.clone(),
            });
            console.fail(&format!(
                "{}: the configuration is not valid, so nothing was checked",
                source.name
            ))
        }
    }
}
