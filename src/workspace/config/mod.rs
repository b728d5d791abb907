//! `motly-config.motly`, and the other files that supply settings.

pub mod apps;
pub mod editorconfig;
pub mod expand;
mod globs;
mod load;
mod manifest;
pub mod package;
mod read;
mod reader;
mod stacks;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use globs::Globs;
pub use stacks::{Stack, Stacks};

use crate::diagnostic::Diagnostic;
use crate::engine::{Claim, Language};
use crate::languages::motly::Motly;
use crate::options::{Apps, MalloyOptions};
pub use crate::settings::{Layer, Severities};
use crate::text::Source;
use crate::workspace::disk::{Disk, digest};

pub const FILE_NAME: &str = "motly-config.motly";
pub const STARTER: &str = include_str!("starter.motly");

#[derive(Debug)]
pub enum ConfigError {
    Unreadable { name: String, cause: String },
    Invalid { source: Arc<Source>, errors: Vec<Diagnostic> },
}

impl ConfigError {
    pub fn unreadable(disk: &Disk, file: &Path, cause: impl Display) -> Arc<Self> {
        Arc::new(Self::Unreadable { name: disk.name_of(file), cause: cause.to_string() })
    }

    pub fn name(&self) -> &str {
        match self {
            ConfigError::Unreadable { name, .. } => name,
            ConfigError::Invalid { source, .. } => &source.name,
        }
    }
}

#[derive(Default)]
pub struct Schemas {
    /// By code or URL.
    pub by_name: BTreeMap<String, PathBuf>,
    /// Each with the place where it is written.
    pub by_pattern: Vec<(Globs, PathBuf, String)>,
    pub hosts: Vec<String>,
}

/// One configuration, with all that it extends. In each list, later entries win.
#[derive(Default)]
pub struct Config {
    pub path: PathBuf,
    /// The files that it comes from, its own last.
    pub chain: Vec<PathBuf>,
    /// Of their paths and texts.
    pub digest: u128,
    /// The patterns, each list with the place where it is written.
    excludes: Vec<(Globs, String)>,
    pub schemas: Schemas,
    languages: Vec<(Globs, &'static dyn Language, String)>,
    pub malloy: MalloyOptions,
    /// Unset, they are inferred from the files around.
    pub apps: Option<Apps>,
    /// One without patterns is for all files.
    layers: Vec<(Option<Globs>, Layer)>,
    pub stacks: Stacks,
}

impl Config {
    /// Puts this configuration on top of one that it extends.
    fn over(self, mut base: Config) -> Self {
        base.chain.extend(self.chain);
        base.excludes.extend(self.excludes);
        base.schemas.by_name.extend(self.schemas.by_name);
        base.schemas.by_pattern.extend(self.schemas.by_pattern);
        base.schemas.hosts.extend(self.schemas.hosts);
        base.languages.extend(self.languages);
        base.malloy.routes.extend(self.malloy.routes);
        base.malloy.tags.extend(self.malloy.tags);
        base.malloy.tag_schema = self.malloy.tag_schema.or(base.malloy.tag_schema);
        base.layers.extend(self.layers);
        let stacks = self.stacks.over(base.stacks);
        let digest = digest((self.digest, base.digest));
        Self { path: self.path, digest, apps: self.apps.or(base.apps), stacks, ..base }
    }

    /// The pattern that excludes the path, and where it is written.
    pub fn exclusion(&self, path: &Path, is_folder: bool) -> Option<(&str, &str)> {
        let mut lists = self.excludes.iter().rev();
        let (pattern, origin) =
            lists.find_map(|(it, origin)| Some((it.deciding(path, is_folder)?, origin)))?;
        if pattern.is_whitelist() { None } else { Some((pattern.original(), origin)) }
    }

    /// The language that it gives a file, and where it says so.
    ///
    /// A pattern for a folder takes only the language's own files in it, and not the pictures beside them.
    pub fn language_of(&self, path: &Path) -> Option<(&'static dyn Language, &str)> {
        let is_named_as = |language: &dyn Language| {
            crate::languages::of_path(path, Claim::WhenNamed)
                .is_some_and(|own| own.name() == language.name())
        };
        let listed = self.languages.iter().rfind(|(files, language, _)| {
            files.matches_file(path) || (is_named_as(*language) && files.matches(path, false))
        });
        if let Some((_, language, origin)) = listed {
            return Some((*language, origin));
        }
        Some((&Motly, &self.stacks.holding(path).next()?.origin))
    }

    /// The layers that apply to a file, lowest first.
    pub fn layers_for(&self, path: &Path) -> impl Iterator<Item = &Layer> {
        let applies =
            move |files: &Option<Globs>| files.as_ref().is_none_or(|it| it.matches(path, false));
        self.layers.iter().filter(move |(files, _)| applies(files)).map(|(_, layer)| layer)
    }
}
