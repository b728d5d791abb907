//! `motly convert`, and the reading of other languages' data that `motly eval` shares.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::console::Console;
use super::setup::open_workspace;
use super::status::{Outcome, Status};
use crate::convert::{self, Format};
use crate::diagnostic::Diagnostic;
use crate::engine::Claim;
use crate::engine::data::Data;
use crate::options::{FormatOptions, SchemaMode};
use crate::report::FileReport;
use crate::text::Source;
use crate::workspace::{Location, Overrides, Surroundings, Workspace};

#[derive(clap::Args)]
pub struct Arguments {
    /// A LACL, Moon, JSON, TOML or YAML file; `-` is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Take the file to be in this format, whatever its name
    #[arg(long, value_name = "FORMAT", value_parser = PossibleValuesParser::new(Format::all().map(Format::name)))]
    from: Option<String>,
    #[command(flatten)]
    schema: SchemaArguments,
}

#[derive(clap::Args)]
pub struct SchemaArguments {
    /// The schema that gives a LACL file's fields their types
    #[arg(long, value_name = "FILE")]
    pub schema: Option<PathBuf>,
    /// How closely a LACL file must follow its schema
    #[arg(long, value_name = "MODE", default_value = "strict")]
    schema_mode: SchemaMode,
}

impl clap::ValueEnum for SchemaMode {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Strict, Self::Tolerant, Self::Lax]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Strict => "strict",
            Self::Tolerant => "tolerant",
            Self::Lax => "lax",
        }))
    }
}

impl SchemaArguments {
    pub fn refuse(&self, console: &Console) -> Result<(), Status> {
        let message = "here `--schema` is for LACL files; `motly lint --schema` checks MOTLY";
        if self.schema.is_some() { Err(console.fail(message)) } else { Ok(()) }
    }

    pub fn open_workspace(&self, console: &Console) -> Result<Workspace, Status> {
        let (schema, schema_mode) = (self.schema.clone(), self.schema_mode);
        let workspace =
            open_workspace(Overrides { schema, schema_mode, ..Overrides::default() }, console)?;
        match self.schema.as_ref().map(|schema| workspace.named_schema(schema)) {
            Some(Err(failure)) => Err(console.fail(&failure.to_string())),
            _ => Ok(workspace),
        }
    }
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let Arguments { file, from, schema } = arguments;
    let workspace = schema.open_workspace(console)?;
    let by_name = || language_of(&workspace, file).or_else(|| Format::of_path(file));
    let format = from.as_deref().and_then(Format::named).or_else(by_name).ok_or_else(|| {
        console.fail(&format!(
            "{}: say what format this is: `--from` takes lacl, moon, json, toml or yaml",
            Location::of(file, None).name()
        ))
    })?;
    DataFile::read(file, format, schema, &workspace, console)?.print_motly()
}

/// The sibling language that the file is in, if it is one that holds data.
pub fn language_of(workspace: &Workspace, file: &Path) -> Option<Format> {
    Format::named(workspace.language_of(file, Claim::WhenNamed)?.name())
}

pub struct DataFile<'c> {
    pub data: Data,
    source: Arc<Source>,
    layout: FormatOptions,
    console: &'c Console,
}

impl<'c> DataFile<'c> {
    pub fn read(
        file: &Path,
        format: Format,
        schema: &SchemaArguments,
        workspace: &Workspace,
        console: &'c Console,
    ) -> Result<Self, Status> {
        if format.name() != "lacl" {
            schema.refuse(console)?;
        }
        let location = Location::of(file, None);
        let input = location.read();
        let source =
            input.map_err(|it| console.fail(&format!("{}: {it}", location.name())))?.source;
        let settings = |path: &Path| {
            workspace
                .settings(path)
                .map_err(|error| super::setup::report_config_error(console, &error))
        };
        let options = settings(location.path())?.lint;
        let layout = settings(&location.path().with_extension("motly"))?.format;
        let resolver = &Surroundings::of(workspace, location.path());
        let context = crate::languages::context(&options, resolver);
        let data = convert::read(format, &source.text, &context);
        let data = data.map_err(|errors| report(console, &source, errors))?;
        Ok(Self { data, source, layout, console })
    }

    pub fn print_motly(&self) -> Outcome {
        let converted = convert::to_motly(&self.data, &self.source, &self.layout)
            .map_err(|errors| self.fail(errors))?;
        self.print(&converted.text, converted.warnings)
    }

    pub fn fail(&self, errors: Vec<Diagnostic>) -> Status {
        report(self.console, &self.source, errors)
    }

    pub fn print(&self, text: &str, warnings: Vec<Diagnostic>) -> Outcome {
        self.console.document(text);
        report(self.console, &self.source, warnings);
        Ok(Status::Clean)
    }
}

fn report(console: &Console, source: &Arc<Source>, diagnostics: Vec<Diagnostic>) -> Status {
    console.findings_aside(&FileReport { source: Arc::clone(source), diagnostics });
    Status::Findings
}
