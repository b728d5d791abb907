//! `motly diff`: what a change does to the values.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::console::Console;
use super::setup::{current_folder, report_config_error, show_warnings};
use super::stack_names::{is_chosen, unknown_stack};
use super::status::{Outcome, Status};
use crate::diagnostic::Diagnostic;
use crate::diff::Holder;
use crate::languages::malloy::inspection::query;
use crate::languages::motly::output::Query;
use crate::report::changes::{self, Format};
use crate::report::{FileReport, concise};
use crate::text::{code, display_name};
use crate::workspace::comparison::{Comparison, Failure, Pairs, Side, SideError};
use crate::workspace::{Kind, Location, kind_of};

const EXIT_CODES: &str = "\
Exit codes:
  0  no value has changed
  1  there are changes
  2  a side cannot be evaluated, or bad usage";

#[derive(clap::Args)]
#[command(after_help = EXIT_CODES)]
pub struct Arguments {
    /// A file or folder to compare with NEW. Without them, the work tree is compared with HEAD
    old: Option<PathBuf>,
    /// The file or folder after the change; one of the two may be `-`, standard input
    new: Option<PathBuf>,
    /// Compare with the commit where this branch left REF, such as `origin/main`
    #[arg(long, value_name = "REF", conflicts_with = "old")]
    base: Option<String>,
    /// Compare only this stack, or all that one `each` makes; may be repeated
    #[arg(long, value_name = "NAME")]
    stack: Vec<String>,
    /// Compare only this node, such as `servers[0].host`; may be repeated
    #[arg(long)]
    path: Vec<String>,
    /// Show which paths changed, but no value and no text of a file
    #[arg(long)]
    hide_values: bool,
    /// How to print the changes
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    output_format: Format,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let queries: Result<Vec<Query>, String> = arguments.path.iter().map(|it| query(it)).collect();
    let queries = queries.map_err(|error| console.fail(&error))?;
    let mut paths = Vec::from_iter(queries.iter().map(Query::keys));
    if paths.is_empty() {
        paths.push(Vec::new());
    }

    let (sides, files) = open_sides(arguments, console)?;
    let mut pairs = match files {
        Some(files) => Pairs::of_files(sides.each_ref(), files).map_err(|it| console.fail(&it))?,
        None => Pairs::of_projects(sides.each_ref()),
    };
    choose_stacks(&mut pairs, &arguments.stack, console)?;
    show_warnings(&sides[1].workspace, console);
    if pairs.is_empty() {
        console.warn("there is no MOTLY, LACL, Moon or Malloy file to compare");
    }

    let Comparison { summary, failures, has_path } = pairs.compare(&paths, arguments.hide_values);
    let report = changes::render(arguments.output_format, &summary, console.colours_output);
    if arguments.output_format == Format::Json {
        console.bytes(report.as_bytes());
    } else {
        console.report(&report);
    }
    for (path, _) in arguments.path.iter().zip(has_path).filter(|(_, is_there)| !is_there) {
        console.warn(&format!("nothing has the path {}, before or after", code(path)));
    }
    let status = report_failures(failures, &sides, arguments.hide_values, console);
    if summary.has_changes() && arguments.output_format == Format::Text {
        console.summary(&format!("\n{}", changes::totals(&summary)));
    }
    Ok(status.max(Status::Findings.when(summary.has_changes())))
}

/// With the two files, if the user has named files.
fn open_sides(
    arguments: &Arguments,
    console: &Console,
) -> Result<([Side; 2], Option<[Location; 2]>), Status> {
    let folder = current_folder(console)?;
    let search = |side: &mut Side, own: &Path, other: Option<&Path>| {
        side.search(own, other).map_err(|error| report_side_error(error, side, console))
    };
    let Some(old) = &arguments.old else {
        let before = Side::in_git(folder.clone(), arguments.base.as_deref());
        let before = before.map_err(|cause| console.fail(&cause))?;
        let mut sides = [before, Side::on_disk(folder, "the work tree".to_owned())];
        for side in sides.iter_mut().rev() {
            search(side, Path::new("."), None)?;
        }
        return Ok((sides, None));
    };
    let Some(new) = &arguments.new else {
        return Err(console.fail(&format!(
            "name two files or two folders; to compare with a commit, write {}",
            code(&format!("--base {}", display_name(old)))
        )));
    };
    let mut sides = [old, new].map(|it| Side::on_disk(folder.clone(), code(&display_name(it))));
    let locations = [old, new].map(|path| Location::of(path, None));
    if are_folders(&locations).map_err(|cause| console.fail(&cause))? {
        search(&mut sides[0], old, Some(new))?;
        search(&mut sides[1], new, Some(old))?;
        return Ok((sides, None));
    }
    if !arguments.stack.is_empty() {
        return Err(console.fail("two files are compared alone; for `--stack`, name two folders"));
    }
    for location in &locations {
        let settings = sides[1].workspace.settings(location.path());
        settings.map_err(|error| report_config_error(console, &error))?;
    }
    Ok((sides, Some(locations)))
}

fn are_folders(locations: &[Location; 2]) -> Result<bool, String> {
    if locations.iter().all(Location::is_stdin) {
        return Err("only one side can be standard input".to_owned());
    }
    let is_folder = |location: &Location| match kind_of(location.path()) {
        _ if location.is_stdin() => Ok(false),
        Some(kind) => Ok(kind == Kind::Folder),
        None => Err(format!("{}: no such file or directory", location.name())),
    };
    let (old, new) = (is_folder(&locations[0])?, is_folder(&locations[1])?);
    if old == new { Ok(old) } else { Err("name two files or two folders, not one of each".into()) }
}

fn choose_stacks(pairs: &mut Pairs, wanted: &[String], console: &Console) -> Result<(), Status> {
    let names = pairs.stack_names();
    if let Some(unknown) = wanted.iter().find(|it| !names.iter().any(|name| is_chosen(name, it))) {
        return Err(console.fail(&unknown_stack(unknown, &names)));
    }
    if !wanted.is_empty() {
        pairs.keep_stacks(|name| wanted.iter().any(|it| is_chosen(name, it)));
    }
    Ok(())
}

fn report_side_error(error: SideError, side: &Side, console: &Console) -> Status {
    match error {
        SideError::Path(name, cause) => console.fail(&format!("{name}: {cause}")),
        SideError::Configuration(error) => {
            report_config_error(console, &error);
            console.fail(&format!("that is the configuration in {}", side.name))
        }
    }
}

/// A fault in a shared layer is shown once.
fn report_failures(
    failures: Vec<(Holder, Failure)>,
    sides: &[Side; 2],
    hides_values: bool,
    console: &Console,
) -> Status {
    let mut status = Status::Clean;
    for (index, side) in sides.iter().enumerate() {
        let (mut names, mut causes, mut errors) = (Vec::new(), IndexSet::new(), IndexMap::new());
        for (holder, failure) in failures.iter().filter(|(_, failure)| failure.side == index) {
            names.push(holder.name());
            causes.extend(&failure.cause);
            for error in &failure.errors {
                let file = error.place.file.as_ref().map(Arc::as_ptr);
                errors.insert((file, error.span(), &error.message), error);
            }
        }
        for error in errors.into_values() {
            show_error(error, hides_values, console);
        }
        for cause in causes {
            console.fail(cause);
        }
        if !names.is_empty() {
            let names = changes::listed(&names, &code);
            status = console.fail(&format!("cannot evaluate {names} in {}", side.name));
        }
    }
    status
}

fn show_error(error: &Diagnostic, hides_values: bool, console: &Console) {
    let Some(source) = error.place.file.clone() else { return };
    let report = FileReport { source, diagnostics: vec![error.clone()] };
    if hides_values {
        console.aside(&String::from_iter(report.findings().map(concise::render_without_message)));
    } else {
        console.findings_aside(&report);
    }
}
