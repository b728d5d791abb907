//! The settings for a path, from the files in the folders above it. Each folder is read once.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ignore::gitignore::{Gitignore, Glob};
use rustc_hash::FxHashMap;

use super::config::editorconfig::{self, EditorConfig};
use super::config::{self, Config, ConfigError, apps, package};
use super::disk::{Disk, Lookup};
use super::ignore_files::{IGNORE_FILE, last_match, read_motlyignore};
use super::repository::root_above;
use super::run;
use super::schemas::{Fetching, SchemaStore};
use super::shared_files::SharedFiles;
use crate::diagnostic::RuleInfo;
use crate::engine::{Claim, Language};
use crate::languages;
use crate::options::{Apps, FormatOptions, LintOptions, MalloyOptions, Target};

type Loaded = Result<Arc<Config>, Arc<ConfigError>>;

/// What the command line sets. It wins over every file.
#[derive(Clone, Default)]
pub struct Overrides {
    pub config: Option<PathBuf>,
    /// The path that standard input stands for.
    pub stdin_filename: Option<PathBuf>,
    pub target: Option<Target>,
    pub schema: Option<PathBuf>,
    pub fetching: Fetching,
    pub schema_mode: crate::options::SchemaMode,
    pub select: Vec<&'static RuleInfo>,
    pub ignore: Vec<&'static RuleInfo>,
    /// Pass over a named file that a walk would not take.
    pub ignores_unknown: bool,
    /// Read no manifest, since the style does not depend on one.
    pub needs_only_style: bool,
    /// Have a walk also take the files whose ending other languages use too, such as `.moon`.
    pub guesses_languages: bool,
}

impl Overrides {
    pub(super) fn walk_firmness(&self) -> Claim {
        if self.guesses_languages { Claim::WhenNamed } else { Claim::Always }
    }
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
    pub disk: Disk,
    pub schemas: SchemaStore,
    pub(super) shared_files: SharedFiles,
    pub(super) overrides: Overrides,
    named_config: Option<Arc<Config>>,
    folders: Mutex<FxHashMap<PathBuf, Arc<Folder>>>,
}

impl Workspace {
    /// Without a named configuration, each file has the one that is nearest above it.
    pub fn new(mut disk: Disk, overrides: Overrides) -> Self {
        if let Some(path) = &overrides.stdin_filename {
            disk.expect_file(path);
        }
        let (schemas, shared_files, folders) = Default::default();
        Self { disk, schemas, shared_files, overrides, named_config: None, folders }
    }

    /// One in which an edit can be tried out, by setting its texts as unsaved.
    pub fn fresh(&self) -> Self {
        Self {
            schemas: self.schemas.fresh(),
            ..Self::new(self.disk.fresh(), self.overrides.clone())
        }
    }

    /// The top of a file's repository, or else the folder of its outermost configuration, or else its own.
    pub fn project_folder(&self, real: &Path) -> PathBuf {
        let configs = &self.folder_of(real).configs;
        let configured = configs.first().and_then(|config| config.path.parent());
        root_above(real).or(configured).or(real.parent()).unwrap_or(real).to_owned()
    }

    /// The files that a path or a pattern stands for, from the folder of the file at `real`.
    pub fn files_named_in(&self, real: &Path, text: &str) -> Vec<PathBuf> {
        let folder = real.parent().unwrap_or(real);
        if self.disk.is_file(&folder.join(text)) {
            return vec![folder.join(text)];
        }
        config::expand::files(folder, text, self.disk.for_dependent(real)).unwrap_or_default()
    }

    /// Reads the one that `--config` names, if it is given.
    pub fn load_named_config(&mut self) -> Result<(), Arc<ConfigError>> {
        let Some(path) = &self.overrides.config else { return Ok(()) };
        let path = self.disk.in_real_folder(path);
        // The settings of all files depend on it.
        let root = self.disk.current_folder.ancestors().last().unwrap_or(&path);
        self.named_config = Some(Config::load(&path, self.disk.for_dependent(root))?);
        Ok(())
    }

    /// The folder that holds the path.
    pub(super) fn folder_of(&self, absolute: &Path) -> Arc<Folder> {
        match absolute.parent() {
            Some(path) => self.folder_at(path, &|_| true),
            None => Arc::default(),
        }
    }

    /// `may_hold` is false for the names that the folder is known not to have.
    pub(super) fn folder_at(&self, path: &Path, may_hold: &dyn Fn(&str) -> bool) -> Arc<Folder> {
        let folders = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = folders().get(path) {
            return Arc::clone(known);
        }
        let folder = Arc::new(self.read_folder(path, may_hold));
        Arc::clone(folders().entry(path.to_owned()).or_insert(folder))
    }

    fn read_folder(&self, path: &Path, may_hold: &dyn Fn(&str) -> bool) -> Folder {
        let (parent, lookup) = (self.folder_of(path), self.disk.for_dependent(path));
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
        let find = |name: &str| {
            if may_hold(name) {
                return lookup.find(&path.join(name));
            }
            lookup.note_absence(path.join(name));
            None
        };
        if find(IGNORE_FILE).is_some_and(|it| !it.is_dir()) {
            folder.add_ignore_file(lookup);
        }
        if find(editorconfig::FILE_NAME).is_some_and(|it| !it.is_dir()) {
            folder.add_editorconfig(lookup);
        }
        if let Some(named) = &self.named_config {
            folder.config = Some(Ok(Arc::clone(named)));
            folder.configs = vec![Arc::clone(named)];
        } else if find(config::FILE_NAME).is_some() {
            folder.add_config(lookup);
        }
        folder
    }

    /// Whether the configuration or a `.motlyignore` excludes the path, or a folder above it.
    pub fn is_excluded(&self, path: &Path, is_folder: bool) -> bool {
        self.excludes_either(path, &self.disk.real_path(path), is_folder)
    }

    /// To exclude a link is enough, and so is to exclude what it leads to.
    pub(super) fn excludes_either(&self, name: &Path, real: &Path, is_folder: bool) -> bool {
        let excludes = |path: &Path| self.folder_of(path).excludes(path, is_folder);
        let name = self.disk.absolute(name);
        excludes(real) || (name != real && excludes(&name))
    }

    pub(super) fn config_for(&self, absolute: &Path) -> Option<Arc<Config>> {
        self.folder_of(absolute).config.clone()?.ok()
    }

    /// The language that the configuration gives the file, or else the one that claims its name.
    pub fn language_of(&self, path: &Path, firmness: Claim) -> Option<&'static dyn Language> {
        self.language_of_either(path, &self.disk.real_path(path), firmness)
    }

    /// A link's own name counts only if the real one says nothing.
    pub(super) fn language_of_either(
        &self,
        name: &Path,
        real: &Path,
        firmness: Claim,
    ) -> Option<&'static dyn Language> {
        self.language_at(real, firmness).or_else(|| {
            let name = Some(self.disk.absolute(name)).filter(|name| name != real)?;
            self.language_at(&name, firmness)
        })
    }

    fn language_at(&self, absolute: &Path, firmness: Claim) -> Option<&'static dyn Language> {
        self.folder_of(absolute).language_of(absolute, firmness)
    }

    fn package_target(&self, path: &Path) -> Option<Target> {
        let folder = path.parent()?;
        *self.folder_of(path).package_target.get_or_init(|| {
            package::target_of(folder, self.disk.for_dependent(folder))
                .or_else(|| self.package_target(folder))
        })
    }

    fn inferred_apps(&self, path: &Path) -> Apps {
        let Some(folder) = path.parent() else { return Apps::default() };
        *self.folder_of(path).apps.get_or_init(|| {
            apps::within(folder, self.inferred_apps(folder), self.disk.for_dependent(folder))
        })
    }

    pub fn settings(&self, path: &Path) -> Result<Settings, Arc<ConfigError>> {
        self.settings_of_either(path, &self.disk.real_path(path))
    }

    /// The real path decides them, but a list beside a link could have excluded the file.
    pub(super) fn settings_of_either(
        &self,
        name: &Path,
        real: &Path,
    ) -> Result<Settings, Arc<ConfigError>> {
        let name = self.disk.absolute(name);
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
        let mut target = self.overrides.target.or(layer.target);
        if !self.overrides.needs_only_style {
            malloy.apps = apps.unwrap_or_else(|| self.inferred_apps(real));
            target = target.or_else(|| self.package_target(real));
        }
        let mut format = layer.format_options();
        format.parsing.workers = run::WORKERS;
        let parsing = format.parsing;
        Ok(Settings {
            format,
            lint: LintOptions {
                target: target.unwrap_or_default(),
                schema_mode: self.overrides.schema_mode,
                parsing,
                malloy,
                rules: self.choose_rules(layer.rules),
            },
        })
    }

    fn choose_rules(&self, mut rules: config::Severities) -> config::Severities {
        let Overrides { select, ignore, .. } = &self.overrides;
        if !select.is_empty() {
            let mut chosen = config::Severities::new();
            chosen.extend(languages::RULES.all().map(|rule| (rule.name.to_owned(), None)));
            for rule in select {
                let configured = rules.get(rule.name).copied().flatten();
                chosen.insert(rule.name.to_owned(), configured.or(Some(rule.severity)));
            }
            rules = chosen;
        }
        rules.extend(ignore.iter().map(|rule| (rule.name.to_owned(), None)));
        rules
    }
}

impl Folder {
    fn add_ignore_file(&mut self, lookup: Lookup) {
        match read_motlyignore(lookup) {
            Ok(patterns) => self.ignore_files.push(Arc::new(patterns)),
            Err(error) => self.unreadable_ignore_file = Some(error),
        }
    }

    fn add_editorconfig(&mut self, lookup: Lookup) {
        match EditorConfig::read(lookup) {
            Ok(own) if own.is_root => {
                self.editorconfigs = vec![Arc::new(own)];
                self.unreadable_editorconfig = None;
            }
            Ok(own) => self.editorconfigs.push(Arc::new(own)),
            Err(cause) => {
                let file = lookup.dependent.join(editorconfig::FILE_NAME);
                self.unreadable_editorconfig =
                    Some(ConfigError::unreadable(lookup.disk, &file, cause));
            }
        }
    }

    fn add_config(&mut self, lookup: Lookup) {
        let file = lookup.dependent.join(config::FILE_NAME);
        let own = Config::load(&file, lookup);
        // A broken configuration that is excluded, as a test's fixture may be, counts as absent.
        if own.is_ok() || !self.excludes(&file, false) {
            self.configs.extend(own.clone().ok());
            self.config = Some(own);
        }
    }

    /// The language that the configuration gives an entry, or else the one that claims its name.
    pub fn language_of(&self, child: &Path, firmness: Claim) -> Option<&'static dyn Language> {
        if let Some(Ok(config)) = &self.config
            && let Some((language, _)) = config.language_of(child)
        {
            return Some(language);
        }
        languages::of_path(child, firmness)
    }

    /// The pattern in a `.motlyignore` that has the last word on an entry. It may be one with `!`.
    pub fn ignore_pattern_for(&self, child: &Path, is_folder: bool) -> Option<&Glob> {
        last_match(&self.ignore_files, child, is_folder)
    }

    pub fn excludes(&self, child: &Path, is_folder: bool) -> bool {
        self.is_excluded
            || self.ignore_pattern_for(child, is_folder).is_some_and(|it| !it.is_whitelist())
            || matches!(&self.config, Some(Ok(config)) if config.exclusion(child, is_folder).is_some())
    }

    fn unreadable_file(&self) -> Option<&Arc<ConfigError>> {
        self.unreadable_ignore_file.as_ref().or(self.unreadable_editorconfig.as_ref())
    }
}
