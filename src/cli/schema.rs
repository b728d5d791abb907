use std::path::PathBuf;

use super::console::Console;
use super::layers::{LayerArguments, Layers};
use super::status::{Outcome, Status};
use crate::languages::motly::model::Model;
use crate::languages::motly::output::infer::Sample;
use crate::languages::motly::rules::evaluation_errors;
use crate::languages::motly::{schema::export, schema_file};
use crate::report::{FileReport, json_text};
use crate::workspace::Overrides;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print a starter schema that each of the files passes
    Infer(LayerArguments),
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
        Command::Infer(files) => infer(files, console),
        Command::Export { to: Dialect::JsonSchema, file } => export(file, console),
    }
}

fn infer(files: &LayerArguments, console: &Console) -> Outcome {
    let layers = Layers::read(files, console)?;
    let mut sample = Sample::default();
    for document in layers.parse()?.chunks(1) {
        let model = Model::evaluate(document);
        let errors = evaluation_errors(&model);
        if !errors.is_empty() {
            return Err(layers.fail(errors));
        }
        sample.add(&model);
    }
    let schema = sample.into_schema().map_err(|errors| {
        console.fail(&format!("the schema cannot be written: {}", errors[0].message))
    })?;
    console.document(&schema);
    Ok(Status::Clean)
}

fn export(path: &std::path::Path, console: &Console) -> Outcome {
    let workspace = super::setup::open_workspace(Overrides::default(), console)?;
    let file =
        workspace.named_schema(path).map_err(|failure| console.fail(&failure.to_string()))?;
    let loaded = schema_file::compiled(&file)
        .ok_or_else(|| console.fail(&format!("{} is not a MOTLY schema", file.source.name)))?;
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
