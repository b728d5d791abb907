//! `eval` and `why` for a Malloy file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::console::Console;
use super::setup::{open_workspace, report_config_error};
use super::status::{Outcome, Status};
use crate::diagnostic::Diagnostic;
use crate::engine::{Claim, Language};
use crate::languages;
use crate::languages::malloy::Malloy;
use crate::languages::malloy::inspection::{Inspection, MODEL_PATH, Subject};
use crate::languages::motly::output::Query;
use crate::report::text::render_notes;
use crate::report::{FileReport, json_text};
use crate::text::{Source, visible};
use crate::workspace::{Location, Overrides, Surroundings, Workspace};

pub struct MalloyFile<'c> {
    location: Location,
    workspace: Workspace,
    console: &'c Console,
}

/// A model that has been read.
struct Session<'s> {
    inspection: Inspection<'s>,
    source: &'s Arc<Source>,
    console: &'s Console,
}

impl<'c> MalloyFile<'c> {
    /// `None` unless the files are Malloy. `language` is the one that the user has named.
    pub fn among(
        files: &[PathBuf],
        language: Option<&str>,
        console: &'c Console,
    ) -> Result<Option<Self>, Status> {
        // MOTLY needs no configuration, so it does not pay for reading one.
        let is_motly = |file: &PathBuf| {
            file == Path::new("-") || file.extension().is_some_and(|it| it == "motly")
        };
        if language.map_or_else(|| files.iter().all(is_motly), |name| name != Malloy.name()) {
            return Ok(None);
        }
        let workspace = open_workspace(Overrides::default(), console)?;
        let is_malloy = |file: &PathBuf| {
            workspace
                .language_of(file, Claim::WhenNamed)
                .is_some_and(|it| it.name() == Malloy.name())
        };
        match files {
            _ if language.is_none() && !files.iter().any(is_malloy) => Ok(None),
            [file] => Ok(Some(Self { location: Location::of(file, None), workspace, console })),
            _ => Err(console.fail("name one Malloy file; motly follows its imports")),
        }
    }

    pub fn eval(&self, path: Option<&str>) -> Outcome {
        self.inspect(|session| {
            let subjects = match path {
                Some(path) => vec![session.find(path)?],
                None => session.inspection.top_level(),
            };
            let entries =
                session.inspection.entries(subjects).map_err(|it| session.fail(vec![*it]))?;
            session.console.document(&json_text(&entries));
            Ok(Status::Clean)
        })
    }

    pub fn why(&self, path: &str) -> Outcome {
        self.inspect(|session| {
            let subject = session.find(path)?;
            let lines =
                session.inspection.conclusion(&subject).map_err(|it| session.fail(vec![*it]))?;
            let notes = report_of(session.source, session.inspection.history(&subject));
            session.console.report(&render_notes(&notes, session.console.colours_output));
            lines.iter().for_each(|line| session.console.report(&format!("{}\n", visible(line))));
            Ok(Status::Clean)
        })
    }

    fn inspect(&self, work: impl FnOnce(&mut Session) -> Outcome) -> Outcome {
        let Self { location, workspace, console } = self;
        let unreadable = |error| console.fail(&format!("{}: {error}", location.name()));
        let source = &location.read().map_err(unreadable)?.source;
        let settings = workspace.settings(location.path());
        let settings = settings.map_err(|error| report_config_error(console, &error))?;
        let resolver = Surroundings::of(workspace, location.path());
        let inspection =
            Inspection::of(&source.text, &languages::context(&settings.lint, &resolver));
        let inspection = inspection.map_err(|errors| fail(console, source, errors))?;
        for warning in &inspection.warnings {
            console.warn(&format!("{}: {warning}", location.name()));
        }
        work(&mut Session { inspection, source, console })
    }
}

impl Session<'_> {
    fn find(&mut self, path: &str) -> Result<Subject, Status> {
        if path == MODEL_PATH {
            return Ok(self.inspection.model());
        }
        let query = Query::parse(path).map_err(|error| self.console.fail(&error))?;
        let found = self.inspection.find(&query.keys());
        found.map_err(|cause| self.console.fail(&cause).min(Status::Findings))
    }

    fn fail(&self, errors: Vec<Diagnostic>) -> Status {
        fail(self.console, self.source, errors)
    }
}

fn report_of(source: &Arc<Source>, diagnostics: Vec<Diagnostic>) -> FileReport {
    FileReport { source: Arc::clone(source), diagnostics }
}

fn fail(console: &Console, source: &Arc<Source>, errors: Vec<Diagnostic>) -> Status {
    console.findings_aside(&report_of(source, errors));
    Status::Findings
}
