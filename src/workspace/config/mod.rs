//! `motly-config.motly`, and the other files that supply settings.

pub mod apps;
pub mod editorconfig;
mod globs;
pub mod package;
mod read;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use globs::Globs;

use super::Location;
use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::{Claim, Language};
use crate::options::{Apps, Dialect, FormatOptions, Indent, LineEnding, MalloyOptions, Target};
use crate::text::Source;

pub const FILE_NAME: &str = "motly-config.motly";
pub const STARTER: &str = include_str!("starter.motly");

pub type Severities = BTreeMap<String, Option<Severity>>;

#[derive(Debug)]
pub enum ConfigError {
    Unreadable { name: String, cause: String },
    Invalid { source: Arc<Source>, errors: Vec<Diagnostic> },
}

impl ConfigError {
    pub fn name(&self) -> &str {
        match self {
            ConfigError::Unreadable { name, .. } => name,
            ConfigError::Invalid { source, .. } => &source.name,
        }
    }
}

/// Settings from one place. What it leaves unset comes from the layer below.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub target: Option<Target>,
    pub line_width: Option<usize>,
    pub indent: Option<Indent>,
    pub trailing_comma: Option<bool>,
    pub line_ending: Option<LineEnding>,
    pub parenthesisless: Option<bool>,
    pub rules: Severities,
}

impl Layer {
    pub fn apply(&mut self, upper: &Layer) {
        self.target = upper.target.or(self.target);
        self.line_width = upper.line_width.or(self.line_width);
        self.indent = upper.indent.or(self.indent);
        self.trailing_comma = upper.trailing_comma.or(self.trailing_comma);
        self.line_ending = upper.line_ending.or(self.line_ending);
        self.parenthesisless = upper.parenthesisless.or(self.parenthesisless);
        self.rules.extend(upper.rules.clone());
    }

    pub fn format_options(&self) -> FormatOptions {
        let default = FormatOptions::default();
        FormatOptions {
            line_width: self.line_width.unwrap_or(default.line_width),
            indent: self.indent.unwrap_or(default.indent),
            trailing_comma: self.trailing_comma.unwrap_or(default.trailing_comma),
            line_ending: self.line_ending.unwrap_or(default.line_ending),
            dialect: Dialect { parenthesisless: self.parenthesisless.unwrap_or_default() },
        }
    }
}

#[derive(Default)]
pub struct Schemas {
    /// By code or URL.
    pub by_name: BTreeMap<String, PathBuf>,
    pub by_pattern: Vec<(Globs, PathBuf)>,
    pub hosts: Vec<String>,
}

pub struct Config {
    pub path: PathBuf,
    pub exclude: Globs,
    pub schemas: Schemas,
    languages: Vec<(Globs, &'static dyn Language)>,
    pub malloy: MalloyOptions,
    /// Unset, they are inferred from the files around.
    pub apps: Option<Apps>,
    base: Layer,
    overrides: Vec<(Globs, Layer)>,
}

impl Config {
    /// Both paths are absolute. An editor's `unsaved` text stands in for the file.
    pub fn load(
        path: &Path,
        unsaved: Option<&str>,
        current_folder: &Path,
    ) -> Result<Arc<Self>, Arc<ConfigError>> {
        let name = super::display_name(path.strip_prefix(current_folder).unwrap_or(path));
        let read = || Location::File(path.to_owned()).read().map(|input| input.text().to_owned());
        let text = unsaved.map_or_else(read, |text| Ok(text.to_owned())).map_err(|error| {
            ConfigError::Unreadable { name: name.clone(), cause: error.to_string() }
        })?;
        let source = Arc::new(Source::new(name, text));
        match read::read(&source.text, path, current_folder) {
            Ok(config) => Ok(Arc::new(config)),
            Err(errors) => Err(Arc::new(ConfigError::Invalid { source, errors })),
        }
    }

    /// A pattern for a folder takes only the language's own files in it, and not the pictures beside them.
    pub fn language_of(&self, path: &Path) -> Option<&'static dyn Language> {
        let is_named_as = |language: &dyn Language| {
            crate::languages::of_path(path, Claim::WhenNamed)
                .is_some_and(|own| own.name() == language.name())
        };
        let (_, language) = self.languages.iter().rfind(|(files, language)| {
            files.matches_file(path) || (is_named_as(*language) && files.matches(path, false))
        })?;
        Some(*language)
    }

    /// The layers that apply to a file, lowest first.
    pub fn layers_for(&self, path: &Path) -> impl Iterator<Item = &Layer> {
        let matching = self.overrides.iter().filter(move |(files, _)| files.matches(path, false));
        std::iter::once(&self.base).chain(matching.map(|(_, layer)| layer))
    }
}
