//! `motly convert`, and the reading of other languages' data that `motly eval` shares.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::console::Console;
use super::layers::{LayerArguments, Layers};
use super::setup::open_workspace;
use super::status::{Outcome, Status};
use crate::convert::{self, Format, YamlDocument};
use crate::diagnostic::Diagnostic;
use crate::engine::Claim;
use crate::engine::data::Data;
use crate::options::{FormatOptions, SchemaMode};
use crate::report::FileReport;
use crate::text::{Source, plural};
use crate::workspace::{Location, Overrides, Surroundings, Workspace};

#[derive(clap::Args)]
pub struct Arguments {
    /// A LACL, Moon, JSON, TOML or YAML file; `-` is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Take the file to be in this format, whatever its name
    #[arg(long, value_name = "FORMAT", value_parser = PossibleValuesParser::new(Format::all().map(Format::name)))]
    from: Option<String>,
    /// Write a layer that merges the file over this MOTLY file; repeat it for more, the lowest first
    #[arg(long, value_name = "FILE")]
    over: Vec<PathBuf>,
    /// Convert only this document of a YAML file, counting from 1
    #[arg(long, value_name = "N", value_parser = document_number)]
    document: Option<NonZeroUsize>,
    #[command(flatten)]
    schema: SchemaArguments,
}

fn document_number(typed: &str) -> Result<NonZeroUsize, &'static str> {
    typed.parse().map_err(|_| "it takes a whole number, and the first document is 1")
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
    let Arguments { file, from, over, document, schema } = arguments;
    let workspace = schema.open_workspace(console)?;
    let by_name = || language_of(&workspace, file).or_else(|| Format::of_path(file));
    let format = from.as_deref().and_then(Format::named).or_else(by_name).ok_or_else(|| {
        console.fail(&format!(
            "{}: say what format this is: `--from` takes lacl, moon, json, toml or yaml",
            Location::of(file, None).name()
        ))
    })?;
    let is_yaml = format.name() == "yaml";
    let part = match *document {
        Some(_) if !is_yaml => {
            return Err(console.fail(&format!(
                "{}: `--document` is for YAML, and this is {}",
                Location::of(file, None).name(),
                format.name()
            )));
        }
        Some(number) => Part::Document(number),
        None if is_yaml && !over.is_empty() => Part::OnlyDocument,
        None => Part::Whole,
    };
    let lower = read_lower_layers(arguments, console)?;
    let file = DataFile::read_part(file, format, part, schema, &workspace, console)?;
    match lower {
        Some(lower) => file.print_layer(&lower),
        None => file.print_motly(),
    }
}

fn read_lower_layers<'c>(
    Arguments { file, over, .. }: &Arguments,
    console: &'c Console,
) -> Result<Option<Layers<'c>>, Status> {
    if over.is_empty() {
        return Ok(None);
    }
    if over.iter().chain([file]).filter(|path| *path == Path::new("-")).count() > 1 {
        return Err(console.fail("only one of the files can be `-`, which is standard input"));
    }
    for path in over {
        if let Some(format) = Format::of_path(path) {
            return Err(console.fail(&format!(
                "{}: this is {}, and `--over` takes MOTLY; convert it first",
                Location::of(path, None).name(),
                format.name()
            )));
        }
    }
    Layers::read(&LayerArguments { files: over.clone() }, console).map(Some)
}

/// How much of a file is read. Only YAML has documents.
#[derive(Clone, Copy)]
enum Part {
    Whole,
    Document(NonZeroUsize),
    /// The one that is not empty.
    OnlyDocument,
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
        Self::read_part(file, format, Part::Whole, schema, workspace, console)
    }

    fn read_part(
        file: &Path,
        format: Format,
        part: Part,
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
        let data = match pick_document(&source, part, console)? {
            Some(document) => document.read(&source.text).map_err(|error| vec![*error]),
            None => convert::read(format, &source.text, &context),
        };
        let data = data.map_err(|errors| report(console, &source, errors))?;
        Ok(Self { data, source, layout, console })
    }

    pub fn print_motly(&self) -> Outcome {
        let converted = convert::to_motly(&self.data, &self.source, &self.layout)
            .map_err(|errors| self.fail(errors))?;
        self.print(&converted.text, converted.warnings)
    }

    fn print_layer(&self, lower: &Layers) -> Outcome {
        let converted = convert::to_layer(&self.data, &self.source, &lower.parse()?, &self.layout)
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

/// `None` if the whole file is to be read.
fn pick_document(
    source: &Arc<Source>,
    part: Part,
    console: &Console,
) -> Result<Option<YamlDocument>, Status> {
    let documents =
        || YamlDocument::all_in(&source.text).map_err(|it| report(console, source, vec![*it]));
    let refuse = |cause: String| Err(console.fail(&format!("{}: {cause}", source.name)));
    match part {
        Part::Whole => Ok(None),
        Part::Document(number) => {
            let documents = documents()?;
            let count = plural(documents.len(), "document");
            match documents.into_iter().nth(number.get() - 1) {
                None => refuse(format!("there is no document {number}; the file has {count}")),
                found => Ok(found),
            }
        }
        Part::OnlyDocument => {
            let documents = documents()?;
            if documents.iter().filter(|document| !document.is_empty).count() < 2 {
                return Ok(None);
            }
            refuse(format!(
                "the file has {} documents, and a layer is one; pick it with `--document N`",
                documents.len()
            ))
        }
    }
}

fn report(console: &Console, source: &Arc<Source>, diagnostics: Vec<Diagnostic>) -> Status {
    console.findings_aside(&FileReport { source: Arc::clone(source), diagnostics });
    Status::Findings
}
