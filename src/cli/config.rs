use std::path::PathBuf;

use super::console::Console;
use super::setup::{open_workspace, report_config_error, show_warnings};
use super::status::{Outcome, Status};
use crate::text::{display_name, visible};
use crate::workspace::explain::{Setting, settings_of};
use crate::workspace::{Kind, Overrides, kind_of};

/// A longer value does not push all the origins to the right.
const MAX_ALIGNED_WIDTH: usize = 40;

#[derive(clap::Args)]
pub struct Arguments {
    /// The file to explain
    file: PathBuf,
    /// Use this configuration in place of the nearest motly-config.motly
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

pub fn run(Arguments { file, config }: &Arguments, console: &Console) -> Outcome {
    let name = display_name(file);
    let kind = kind_of(file);
    if kind == Some(Kind::Folder) {
        return Err(console.fail(&format!("{name}: it is a folder, and settings belong to a file")));
    }
    if kind.is_none() {
        console.note(&format!("{name} does not exist; these would be its settings"));
    }
    let workspace =
        open_workspace(Overrides { config: config.clone(), ..Overrides::default() }, console)?;
    let settings =
        settings_of(&workspace, file).map_err(|error| report_config_error(console, &error))?;
    show_warnings(&workspace, console);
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
