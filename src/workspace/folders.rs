//! The settings for a path, from the files in the folders above it. Each folder is read once.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ignore::gitignore::{Gitignore, Glob};
use rustc_hash::FxHashMap;

use super::config::editorconfig::{self, EditorConfig};
use super::config::{self, Config, ConfigError, apps, package};
use super::ignore_files::{IGNORE_FILE, last_match};
use super::{display_name, paths};
use crate::diagnostic::RuleInfo;
use crate::engine::{Claim, Language};
use crate::languages;
use crate::options::{Apps, FormatOptions, LintOptions, MalloyOptions, Target};

type Loaded = Result<Arc<Config>, Arc<ConfigError>>;

/// What the command line sets. It wins over every file.
#[derive(Default)]
pub struct Overrides {
    pub config: Option<PathBuf>,
    /// The path that standard input stands for.
    pub stdin_filename: Option<PathBuf>,
    pub target: Option<Target>,
    pub schema: Option<PathBuf>,
    pub fetch_schemas: bool,
    /// Ask the server even for a schema that was fetched a moment ago.
    pub refetch_schemas: bool,
    pub schema_mode: crate::options::SchemaMode,
    pub select: Vec<&'static RuleInfo>,
    pub ignore: Vec<&'static RuleInfo>,
    /// Pass over a named file that a walk would not take.
    pub ignores_unknown: bool,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub format: FormatOptions,
    pub lint: LintOptions,
}

#[derive(Default)]
pub(super) struct Folder {
    pub config: Option<Loaded>,
    /// Its own configuration and all above it, since any of them may have a layer here.
    pub configs: Vec<Arc<Config>>,
    /// Outermost first.
    pub ignore_files: Vec<Arc<Gitignore>>,
    /// Then nobody can tell which files here are excluded.
    pub unreadable_ignore_file: Option<Arc<ConfigError>>,
    is_excluded: bool,
    /// Outermost first.
    pub editorconfigs: Vec<Arc<EditorConfig>>,
    unreadable_editorconfig: Option<Arc<ConfigError>>,
    package_target: OnceLock<Option<Target>>,
    apps: OnceLock<Apps>,
}

pub struct Workspace {
    pub(super) current_folder: PathBuf,
    pub(super) overrides: Overrides,
    pub(super) schemas: super::schemas::SchemaStore,
    pub(super) consulted: super::consulted::Consulted,
    pub(super) warnings: super::warnings::Warnings,
    is_current_folder_real: bool,
    named_config: Option<Arc<Config>>,
    folders: Mutex<FxHashMap<PathBuf, Arc<Folder>>>,
}

impl Workspace {
    pub fn new(current_folder: PathBuf, overrides: Overrides) -> Result<Self, Arc<ConfigError>> {
        let mut workspace = Self::with_defaults(current_folder, overrides);
        if let Some(path) = workspace.overrides.stdin_filename.clone() {
            workspace.expect_file(&path);
        }
        workspace.named_config = workspace
            .overrides
            .config
            .as_ref()
            .map(|path| Config::load(&workspace.in_real_folder(path), &workspace))
            .transpose()?;
        Ok(workspace)
    }

    /// A workspace in which each file has the configuration nearest above it.
    pub fn with_defaults(current_folder: PathBuf, overrides: Overrides) -> Self {
        let real = paths::real(&current_folder);
        // Windows gives it as it was typed: in any case, with short names, or by way of a link.
        let current_folder = if cfg!(windows) { real.clone() } else { current_folder };
        Self {
            is_current_folder_real: real == current_folder,
            current_folder,
            overrides,
            named_config: None,
            schemas: Default::default(),
            consulted: Default::default(),
            warnings: Default::default(),
            folders: Mutex::default(),
        }
    }

    /// With links followed. This is the path that decides a file's settings.
    pub fn real_path(&self, path: &Path) -> PathBuf {
        paths::real(&self.current_folder.join(path))
    }

    /// Follows all links but the file itself: a linked configuration rules the folder where it stands.
    pub(super) fn in_real_folder(&self, path: &Path) -> PathBuf {
        match path.parent().zip(path.file_name()) {
            Some((folder, name)) => self.real_path(folder).join(name),
            None => self.real_path(path),
        }
    }

    /// How a file that no argument names is shown. The path is absolute.
    pub fn name_of(&self, path: &Path) -> String {
        if let Ok(below) = path.strip_prefix(&self.current_folder) {
            return display_name(below);
        }
        // Out of a folder that is reached by a link, `..` leads elsewhere.
        match paths::relative(path, &self.current_folder) {
            Some(relative) if self.is_current_folder_real => display_name(&relative),
            _ => display_name(path),
        }
    }

    pub fn absolute(&self, path: &Path) -> PathBuf {
        paths::absolute(&self.current_folder, path)
    }

    /// The path as a patch must name it: from the current folder, and not by way of a link.
    pub fn patch_path(&self, path: &Path) -> PathBuf {
        let real = path.canonicalize().ok().zip(self.current_folder.canonicalize().ok());
        let inside =
            real.and_then(|(path, folder)| Some(path.strip_prefix(folder).ok()?.to_owned()));
        inside.unwrap_or_else(|| {
            let is_name = |part: &_| matches!(part, Component::Normal(_) | Component::ParentDir);
            path.components().filter(is_name).collect()
        })
    }

    pub(super) fn folder_of(&self, absolute: &Path) -> Arc<Folder> {
        let Some(path) = absolute.parent() else { return Arc::default() };
        let folders = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = folders().get(path) {
            return Arc::clone(known);
        }
        let folder = Arc::new(self.read_folder(path));
        Arc::clone(folders().entry(path.to_owned()).or_insert(folder))
    }

    fn read_folder(&self, path: &Path) -> Folder {
        let parent = self.folder_of(path);
        let mut folder = Folder {
            config: parent.config.clone(),
            configs: parent.configs.clone(),
            ignore_files: parent.ignore_files.clone(),
            unreadable_ignore_file: parent.unreadable_ignore_file.clone(),
            is_excluded: parent.excludes(path, true),
            editorconfigs: parent.editorconfigs.clone(),
            unreadable_editorconfig: parent.unreadable_editorconfig.clone(),
            ..Folder::default()
        };
        self.add_ignore_file(&mut folder, path);
        self.add_editorconfig(&mut folder, path);
        self.add_config(&mut folder, path);
        folder
    }

    /// A link to nothing counts, so that it is reported.
    fn is_present(&self, file: &Path) -> bool {
        self.consulted.note(file) || file.is_symlink()
    }

    fn add_ignore_file(&self, folder: &mut Folder, path: &Path) {
        let file = path.join(IGNORE_FILE);
        if !self.is_present(&file) || file.is_dir() {
            return;
        }
        match self.read_motlyignore(path) {
            Ok(patterns) => folder.ignore_files.push(Arc::new(patterns)),
            Err(error) => folder.unreadable_ignore_file = Some(error),
        }
    }

    fn add_editorconfig(&self, folder: &mut Folder, path: &Path) {
        let file = path.join(editorconfig::FILE_NAME);
        if !self.is_present(&file) || file.is_dir() {
            return;
        }
        match EditorConfig::read(path) {
            Ok(own) if own.is_root => {
                folder.editorconfigs = vec![Arc::new(own)];
                folder.unreadable_editorconfig = None;
            }
            Ok(own) => folder.editorconfigs.push(Arc::new(own)),
            Err(cause) => folder.unreadable_editorconfig = Some(self.unreadable(&file, cause)),
        }
    }

    fn add_config(&self, folder: &mut Folder, path: &Path) {
        if let Some(named) = &self.named_config {
            folder.config = Some(Ok(Arc::clone(named)));
            folder.configs = vec![Arc::clone(named)];
            return;
        }
        let file = path.join(config::FILE_NAME);
        if !self.is_present(&file) {
            return;
        }
        let own = Config::load(&file, self);
        // A broken configuration that is excluded, as a test's fixture may be, counts as absent.
        if own.is_ok() || !folder.excludes(&file, false) {
            folder.configs.extend(own.clone().ok());
            folder.config = Some(own);
        }
    }

    pub(super) fn unreadable(&self, file: &Path, cause: impl Display) -> Arc<ConfigError> {
        Arc::new(ConfigError::Unreadable { name: self.name_of(file), cause: cause.to_string() })
    }

    /// Whether the configuration or a `.motlyignore` excludes the path, or a folder above it.
    pub fn is_excluded(&self, path: &Path, is_folder: bool) -> bool {
        self.excludes_either(path, &self.real_path(path), is_folder)
    }

    /// To exclude a link is enough, and so is to exclude what it leads to.
    pub(super) fn excludes_either(&self, name: &Path, real: &Path, is_folder: bool) -> bool {
        let excludes = |path: &Path| self.folder_of(path).excludes(path, is_folder);
        let name = self.absolute(name);
        excludes(real) || (name != real && excludes(&name))
    }

    pub(super) fn config_for(&self, absolute: &Path) -> Option<Arc<Config>> {
        self.folder_of(absolute).config.clone()?.ok()
    }

    /// The language that the configuration gives the file, or else the one that claims its name.
    pub fn language_of(&self, path: &Path, firmness: Claim) -> Option<&'static dyn Language> {
        self.language_of_either(path, &self.real_path(path), firmness)
    }

    /// A link's own name counts only if the real one says nothing.
    pub(super) fn language_of_either(
        &self,
        name: &Path,
        real: &Path,
        firmness: Claim,
    ) -> Option<&'static dyn Language> {
        self.language_at(real, firmness).or_else(|| {
            let name = Some(self.absolute(name)).filter(|name| name != real)?;
            self.language_at(&name, firmness)
        })
    }

    fn language_at(&self, absolute: &Path, firmness: Claim) -> Option<&'static dyn Language> {
        let configured =
            self.config_for(absolute).and_then(|config| Some(config.language_of(absolute)?.0));
        configured.or_else(|| languages::of_path(absolute, firmness))
    }

    fn package_target(&self, path: &Path) -> Option<Target> {
        let folder = path.parent()?;
        *self.folder_of(path).package_target.get_or_init(|| {
            package::target_of(folder, self).or_else(|| self.package_target(folder))
        })
    }

    fn inferred_apps(&self, path: &Path) -> Apps {
        let Some(folder) = path.parent() else { return Apps::default() };
        *self
            .folder_of(path)
            .apps
            .get_or_init(|| apps::within(folder, self.inferred_apps(folder), self))
    }

    pub fn settings(&self, path: &Path) -> Result<Settings, Arc<ConfigError>> {
        self.settings_of_either(path, &self.real_path(path))
    }

    /// The real path decides them, but a list beside a link could have excluded the file.
    pub(super) fn settings_of_either(
        &self,
        name: &Path,
        real: &Path,
    ) -> Result<Settings, Arc<ConfigError>> {
        let name = self.absolute(name);
        if name != real
            && let Some(error) = &self.folder_of(&name).unreadable_ignore_file
        {
            return Err(Arc::clone(error));
        }
        self.settings_at(real)
    }

    pub(super) fn settings_at(&self, real: &Path) -> Result<Settings, Arc<ConfigError>> {
        let folder = self.folder_of(real);
        if let Some(error) = folder.unreadable_file() {
            return Err(Arc::clone(error));
        }
        let mut layer = editorconfig::layer_for(&folder.editorconfigs, real);
        let (mut malloy, mut apps) = (MalloyOptions::default(), None);
        if let Some(config) = folder.config.clone().transpose()? {
            (malloy, apps) = (config.malloy.clone(), config.apps);
            config.layers_for(real).for_each(|upper| layer.apply(upper));
        }
        malloy.apps = apps.unwrap_or_else(|| self.inferred_apps(real));
        let target = self
            .overrides
            .target
            .or(layer.target)
            .or_else(|| self.package_target(real))
            .unwrap_or_default();
        let format = layer.format_options();
        Ok(Settings {
            format,
            lint: LintOptions {
                target,
                schema_mode: self.overrides.schema_mode,
                dialect: layer.format_options().dialect,
                malloy,
                rules: self.choose_rules(layer.rules),
            },
        })
    }

    fn choose_rules(&self, mut rules: config::Severities) -> config::Severities {
        let Overrides { select, ignore, .. } = &self.overrides;
        if !select.is_empty() {
            let severity = |rule: &RuleInfo| {
                let configured = rules.get(rule.name).copied().flatten();
                select
                    .iter()
                    .any(|selected| selected.name == rule.name)
                    .then(|| configured.unwrap_or(rule.severity))
            };
            rules = crate::languages::RULES
                .all()
                .map(|rule| (rule.name.to_owned(), severity(rule)))
                .collect::<BTreeMap<_, _>>();
        }
        rules.extend(ignore.iter().map(|rule| (rule.name.to_owned(), None)));
        rules
    }
}

impl Folder {
    /// The pattern in a `.motlyignore` that has the last word on an entry. It may be one with `!`.
    pub fn ignore_pattern_for(&self, child: &Path, is_folder: bool) -> Option<&Glob> {
        last_match(&self.ignore_files, child, is_folder)
    }

    fn excludes(&self, child: &Path, is_folder: bool) -> bool {
        self.is_excluded
            || self.ignore_pattern_for(child, is_folder).is_some_and(|it| !it.is_whitelist())
            || matches!(&self.config, Some(Ok(config)) if config.exclusion(child, is_folder).is_some())
    }

    fn unreadable_file(&self) -> Option<&Arc<ConfigError>> {
        self.unreadable_ignore_file.as_ref().or(self.unreadable_editorconfig.as_ref())
    }
}
