//! The files that `eval` and `why` read, each on top of those before it.

use std::path::PathBuf;
use std::sync::Arc;

use super::console::Console;
use super::setup::open_workspace;
use super::stack_names;
use super::status::Status;
use crate::diagnostic::Diagnostic;
use crate::engine::{Claim, Language};
use crate::languages;
use crate::languages::motly::Motly;
use crate::languages::motly::output::parse_layers;
use crate::languages::motly::syntax::Document;
use crate::report::FileReport;
use crate::text::Source;
use crate::workspace::config::Stack;
use crate::workspace::run::WORKERS;
use crate::workspace::{Location, Overrides, Workspace};

#[derive(clap::Args)]
pub struct LayerArguments {
    /// MOTLY files, in order; `-` is standard input
    #[arg(required = true, value_name = "FILE", num_args = 1..=usize::from(u16::MAX))]
    pub files: Vec<PathBuf>,
}

#[derive(clap::Args)]
#[command(mut_arg("files", |files| files.required(false).required_unless_present("stack")))]
pub struct StackArguments {
    #[command(flatten)]
    pub layers: LayerArguments,
    /// In place of files, the layers of this stack in the configuration
    #[arg(long, value_name = "NAME", conflicts_with = "files")]
    stack: Option<String>,
    /// Find the stack in this configuration, and not in the nearest motly-config.motly
    #[arg(long, value_name = "FILE", requires = "stack")]
    config: Option<PathBuf>,
}

impl StackArguments {
    /// The layers of the stack, if one is named.
    pub fn read_stack<'c>(&self, console: &'c Console) -> Result<Option<Layers<'c>>, Status> {
        let Some(name) = &self.stack else { return Ok(None) };
        let overrides = Overrides { config: self.config.clone(), ..Overrides::default() };
        let workspace = open_workspace(overrides, console)?;
        let stack = stack_names::one_named(name, &workspace, console)?;
        let layers = Layers::of_stack(stack, &workspace, console)?;
        Ok(Some(Layers { config: self.config.clone(), ..layers }))
    }
}

pub struct Layers<'c> {
    console: &'c Console,
    pub sources: Vec<Arc<Source>>,
    /// One for each source.
    pub paths: Vec<PathBuf>,
    /// The stack that `--stack` names, and the file that `--config` does.
    pub stack: Option<Arc<Stack>>,
    pub config: Option<PathBuf>,
}

impl<'c> Layers<'c> {
    pub fn read(arguments: &LayerArguments, console: &'c Console) -> Result<Self, Status> {
        for path in &arguments.files {
            let language = languages::of_path(path, Claim::WhenNamed).map(|it| it.name());
            if let Some(other) = language.filter(|&name| name != Motly.name()) {
                let name = Location::of(path, None).name();
                return Err(
                    console.fail(&format!("{name}: this is {other}, and MOTLY is needed here"))
                );
            }
        }
        Self::read_as_motly(arguments, console)
    }

    pub fn of_stack(
        stack: Arc<Stack>,
        workspace: &Workspace,
        console: &'c Console,
    ) -> Result<Self, Status> {
        let files = stack.layers.iter().map(|path| workspace.disk.name_of(path).into()).collect();
        Ok(Self { stack: Some(stack), ..Self::read_as_motly(&LayerArguments { files }, console)? })
    }

    /// Reads the files whatever their names.
    pub fn read_as_motly(arguments: &LayerArguments, console: &'c Console) -> Result<Self, Status> {
        let read = |path: &PathBuf| {
            let location = Location::of(path, None);
            location
                .read()
                .map(|input| input.source)
                .map_err(|error| console.fail(&format!("{}: {error}", location.name())))
        };
        let results: Vec<Result<Arc<Source>, Status>> = arguments.files.iter().map(read).collect();
        let sources = results.into_iter().collect::<Result<_, _>>()?;
        Ok(Self { console, sources, paths: arguments.files.clone(), stack: None, config: None })
    }

    pub fn parse(&self) -> Result<Vec<Document<'_>>, Status> {
        parse_layers(WORKERS, &self.sources).map_err(|errors| self.fail(errors))
    }

    pub fn report_of(&self, diagnostics: Vec<Diagnostic>) -> FileReport {
        FileReport { source: Arc::clone(&self.sources[0]), diagnostics }
    }

    pub fn fail(&self, errors: Vec<Diagnostic>) -> Status {
        self.console.findings_aside(&self.report_of(errors));
        Status::Findings
    }
}
