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

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Place, RuleInfo};
use crate::text::{Position, Source, Span};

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

impl Format {
    pub fn is_for_programs(self) -> bool {
        !matches!(self, Format::Text | Format::Concise)
    }
}

/// The findings from checking one file.
pub struct FileReport {
    pub source: Arc<Source>,
    pub diagnostics: Vec<Diagnostic>,
}

impl FileReport {
    /// A failure of a whole file, as a finding at its start.
    pub fn of_failure(name: &str, rule: &'static RuleInfo, cause: &str) -> Self {
        let diagnostic = Diagnostic::new(Span::default(), cause).of_rule(rule);
        Self { source: Arc::new(Source::new(name, String::new())), diagnostics: vec![diagnostic] }
    }
}

/// The paths to show in place of files' names.
type Paths<'r> = FxHashMap<&'r str, String>;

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
    paths: Option<&'r Paths<'r>>,
}

impl<'r> Finding<'r> {
    fn source_of(self, place: &'r Place) -> &'r Source {
        place.file.as_deref().unwrap_or(self.checked)
    }

    fn region_of(self, place: &'r Place) -> Region<'r> {
        let region = Region::of(self.source_of(place), place.span);
        let path = self.paths.and_then(|paths| paths.get(region.path));
        Region { path: path.map_or(region.path, String::as_str), ..region }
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
    fn of(source: &'r Source, span: Span) -> Self {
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

/// Whether this is the name of a remote schema.
fn is_url(name: &str) -> bool {
    name.starts_with("http://") || name.starts_with("https://")
}

fn paths_in<'r>(reports: &'r [FileReport], path_of: impl Fn(&str) -> String) -> Paths<'r> {
    let mut paths = Paths::default();
    for report in reports {
        let places = report.diagnostics.iter().flat_map(|diagnostic| {
            diagnostic.related.iter().map(|related| &related.place).chain([&diagnostic.place])
        });
        let names = places.map(|place| place.file.as_ref().unwrap_or(&report.source).name.as_str());
        for name in names.filter(|name| !is_url(name)) {
            paths.entry(name).or_insert_with(|| path_of(name));
        }
    }
    paths
}

/// `repository_path` turns a file's name into the path that a code host knows it by.
pub fn render(
    format: Format,
    reports: &[FileReport],
    is_coloured: bool,
    repository_path: impl Fn(&str) -> String,
) -> String {
    let is_for_code_host = matches!(format, Format::Sarif | Format::Github | Format::Gitlab);
    let paths = is_for_code_host.then(|| paths_in(reports, repository_path));
    let findings = reports.iter().flat_map(|report| {
        report.diagnostics.iter().map(|diagnostic| Finding {
            checked: &report.source,
            diagnostic,
            paths: paths.as_ref(),
        })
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
