//! Findings and diffs as output. Only this module knows the formats.

#[cfg(any(feature = "cli", feature = "js"))]
pub mod changes;
#[cfg(feature = "cli")]
pub mod concise;
#[cfg(feature = "cli")]
pub mod diff;
#[cfg(feature = "cli")]
mod excerpt;
#[cfg(feature = "cli")]
mod format;
#[cfg(feature = "cli")]
mod github;
#[cfg(feature = "cli")]
mod gitlab;
pub mod json;
#[cfg(feature = "cli")]
mod junit;
#[cfg(feature = "cli")]
mod sarif;
#[cfg(feature = "cli")]
pub mod statistics;
#[cfg(feature = "cli")]
pub mod text;

use std::sync::Arc;

use rustc_hash::FxHashMap;

#[cfg(feature = "cli")]
pub use format::{Format, render};
pub use json::to_text as json_text;

use crate::diagnostic::{Diagnostic, Place, RuleInfo};
use crate::text::{Position, Source, Span};

/// The findings from checking one file.
pub struct FileReport {
    pub source: Arc<Source>,
    pub diagnostics: Vec<Diagnostic>,
}

impl FileReport {
    pub fn findings(&self) -> impl Iterator<Item = Finding<'_>> {
        let finding = |diagnostic| Finding { checked: &self.source, diagnostic, paths: None };
        self.diagnostics.iter().map(finding)
    }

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
pub struct Finding<'r> {
    checked: &'r Source,
    diagnostic: &'r Diagnostic,
    paths: Option<&'r Paths<'r>>,
}

impl<'r> Finding<'r> {
    fn source_of(self, place: &'r Place) -> &'r Source {
        place.file.as_deref().unwrap_or(self.checked)
    }

    fn path_of(self, place: &'r Place) -> &'r str {
        let name = self.source_of(place).name.as_str();
        self.paths.and_then(|paths| paths.get(name)).map_or(name, String::as_str)
    }

    fn region_of(self, place: &'r Place) -> Region<'r> {
        Region { path: self.path_of(place), ..Region::of(self.source_of(place), place.span) }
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
