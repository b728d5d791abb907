//! The files that `eval` and `why` read, each on top of those before it.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Console, Status};
use crate::diagnostic::Diagnostic;
use crate::engine::{Claim, Language};
use crate::languages;
use crate::languages::motly::syntax::{self, Document};
use crate::languages::motly::{Motly, rules};
use crate::report::FileReport;
use crate::text::Source;
use crate::workspace::Location;

#[derive(clap::Args)]
pub struct LayerArguments {
    /// MOTLY files, in order; `-` is standard input
    #[arg(required = true, value_name = "FILE", num_args = 1..=usize::from(u16::MAX))]
    pub files: Vec<PathBuf>,
}

pub struct Layers<'c> {
    console: &'c Console,
    sources: Vec<Arc<Source>>,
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
        Ok(Self { console, sources: results.into_iter().collect::<Result<_, _>>()? })
    }

    pub fn parse(&self) -> Result<Vec<Document<'_>>, Status> {
        let documents: Vec<Document> = self.sources.iter().map(syntax::parse_source).collect();
        let errors: Vec<Diagnostic> = documents.iter().flat_map(rules::syntax_errors).collect();
        if errors.is_empty() { Ok(documents) } else { Err(self.fail(errors)) }
    }

    pub fn report_of(&self, diagnostics: Vec<Diagnostic>) -> FileReport {
        FileReport { source: Arc::clone(&self.sources[0]), diagnostics }
    }

    pub fn fail(&self, errors: Vec<Diagnostic>) -> Status {
        self.console.findings_aside(&self.report_of(errors));
        Status::Findings
    }
}
