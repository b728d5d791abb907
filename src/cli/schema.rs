use std::path::{Path, PathBuf};

use super::console::Console;
use super::infer;
use super::setup::{open_workspace, report_config_error};
use super::status::{Outcome, Status};
use crate::convert::{self, Format, json_schema};
use crate::engine::NoFiles;
use crate::languages::motly::schema::{export, foreign};
use crate::languages::motly::schema_file;
use crate::report::{FileReport, json_text};
use crate::workspace::{Location, Overrides};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print a starter schema that each of the files or stacks passes
    Infer(infer::Arguments),
    /// Print a MOTLY schema that accepts all the data that a JSON Schema does
    Import {
        /// A JSON Schema, in JSON or in a `.yaml` file; `-` is standard input
        file: PathBuf,
    },
    /// Print a schema in another language, describing what `motly eval` prints
    Export {
        /// The language to print
        #[arg(long, value_name = "LANGUAGE", default_value = "json-schema")]
        to: Dialect,
        /// A schema file, or `motly-schema` or `motly-config`
        file: PathBuf,
    },
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Dialect {
    /// JSON Schema, draft 2020-12
    JsonSchema,
}

pub fn run(command: &Command, console: &Console) -> Outcome {
    match command {
        Command::Infer(arguments) => infer::run(arguments, console),
        Command::Import { file } => import(file, console),
        Command::Export { to: Dialect::JsonSchema, file } => export(file, console),
    }
}

fn import(path: &Path, console: &Console) -> Outcome {
    let workspace = open_workspace(Overrides::default(), console)?;
    let location = Location::of(path, None);
    let input = location.read();
    let source = input.map_err(|it| console.fail(&format!("{}: {it}", location.name())))?.source;
    let settings = workspace
        .settings(&location.path().with_extension("motly"))
        .map_err(|error| report_config_error(console, &error))?;
    let report = |diagnostics| {
        console.findings_aside(&FileReport { source: source.clone(), diagnostics });
    };
    let format = Format::of_path(path).filter(|format| format.name() == "yaml");
    let context = crate::languages::context(&settings.lint, &NoFiles);
    let imported = convert::read(format.unwrap_or(json_schema::JSON), &source.text, &context)
        .and_then(|data| json_schema::import(&data, &source, &settings.format));
    match imported {
        Ok(imported) => {
            console.document(&imported.text);
            report(imported.warnings);
            Ok(Status::Clean)
        }
        Err(errors) => {
            report(errors);
            Err(Status::Findings)
        }
    }
}

fn export(path: &Path, console: &Console) -> Outcome {
    let workspace = open_workspace(Overrides::default(), console)?;
    let file =
        workspace.named_schema(path).map_err(|failure| console.fail(&failure.to_string()))?;
    let loaded = schema_file::compiled(&file).ok_or_else(|| {
        console.fail(&format!("{} {}", file.source.name, foreign::verdict_on(&file.source.text)))
    })?;
    let Some(schema) = &loaded.schema else {
        console.findings_aside(&FileReport {
            source: file.source.clone(),
            diagnostics: loaded.findings.clone(),
        });
        return Err(Status::Findings);
    };
    console.document(&json_text(&export::json_schema(schema)));
    Ok(Status::Clean)
}
