//! Findings and diffs as output. Only this module knows the formats.

mod concise;
pub mod diff;
mod excerpt;
mod github;
mod gitlab;
mod json;
mod junit;
mod sarif;
pub mod text;

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Place};
use crate::text::{Position, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With source excerpts
    Text,
    /// One line a finding
    Concise,
    /// An array of findings
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
    /// A GitLab Code Quality report
    Gitlab,
    /// JUnit XML
    Junit,
}

/// The findings from checking one file.
pub struct FileReport {
    pub source: Arc<Source>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A place, as lines and columns of a named file.
struct Region<'r> {
    path: &'r str,
    start: Position,
    end: Position,
}

/// One finding, with the file that was being checked.
#[derive(Clone, Copy)]
struct Finding<'r> {
    checked: &'r Source,
    diagnostic: &'r Diagnostic,
}

impl<'r> Finding<'r> {
    fn source_of(self, place: &'r Place) -> &'r Source {
        place.file.as_deref().unwrap_or(self.checked)
    }

    fn region_of(self, place: &'r Place) -> Region<'r> {
        Region::of(self.source_of(place), place.span)
    }

    fn source(self) -> &'r Source {
        self.source_of(&self.diagnostic.place)
    }

    fn region(self) -> Region<'r> {
        self.region_of(&self.diagnostic.place)
    }

    fn summary(self) -> String {
        self.diagnostic.summary()
    }

    /// The summary, then a line for each other place and for the help.
    fn full_text(self) -> Vec<String> {
        let related = self
            .diagnostic
            .related
            .iter()
            .map(|related| format!("{}: {}", self.region_of(&related.place), related.message));
        let help = self.diagnostic.help.iter().map(|help| format!("help: {help}"));
        let lines = std::iter::once(self.summary()).chain(related).chain(help);
        lines.map(|line| crate::text::visible(&line).into_owned()).collect()
    }
}

impl<'r> Region<'r> {
    fn of(source: &'r Source, span: crate::text::Span) -> Self {
        Self {
            path: &source.name,
            start: source.position(span.start()),
            end: source.position(span.end()),
        }
    }
}

impl std::fmt::Display for Region<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}:{}:{}", shown_path(self.path), self.start.line, self.start.column)
    }
}

/// A file name that is safe at the start of a line: CI runners take `::` there for a command.
pub fn shown_path(name: &str) -> String {
    let prefix = if name.trim_start().starts_with("::") { "./" } else { "" };
    format!("{prefix}{}", crate::text::visible(name))
}

pub fn render(format: Format, reports: &[FileReport], is_coloured: bool) -> String {
    let findings = reports.iter().flat_map(|report| {
        report.diagnostics.iter().map(|diagnostic| Finding { checked: &report.source, diagnostic })
    });
    match format {
        Format::Text => reports.iter().map(|report| text::render(report, is_coloured)).collect(),
        Format::Concise => findings.map(|finding| concise::render(finding, is_coloured)).collect(),
        Format::Json => json::render(findings),
        Format::Sarif => sarif::render(findings),
        Format::Github => findings.map(github::render).collect(),
        Format::Gitlab => gitlab::render(findings),
        Format::Junit => junit::render(findings),
    }
}

pub use json::to_text as json_text;
