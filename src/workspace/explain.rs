//! The settings in force for one file, each with where it comes from.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::config::{Config, ConfigError, Layer, editorconfig, package};
use super::folders::Workspace;
use super::ignore_files::GitLists;
use super::paths::is_foreign;
use super::stacks::Project;
use super::surroundings::Surroundings;
use crate::engine::{Claim, Language, Resolver};
use crate::languages;
use crate::languages::motly::Motly;
use crate::languages::motly::directive::Directive;
use crate::languages::motly::schema::{self, Miss};
use crate::options::{Apps, FormatOptions, Target};
use crate::text::{Span, code};

const DEFAULT: &str = "default";

pub struct Setting {
    pub name: String,
    pub value: String,
    pub origin: String,
}

fn setting(name: &str, value: impl Into<String>, origin: impl Into<String>) -> Setting {
    Setting { name: name.to_owned(), value: value.into(), origin: origin.into() }
}

struct Explainer<'w> {
    workspace: &'w Workspace,
    real: &'w Path,
    config: Option<&'w Config>,
}

pub fn settings_of(workspace: &Workspace, path: &Path) -> Result<Vec<Setting>, Arc<ConfigError>> {
    let real = &workspace.disk.real_path(path);
    let apps = workspace.settings_at(real)?.lint.malloy.apps;
    let config = workspace.config_for(real);
    let explainer = Explainer { workspace, real, config: config.as_deref() };
    let mut settings = explainer.configurations();
    let exclusion =
        [real, &workspace.disk.absolute(path)].into_iter().find_map(|it| exclusion(workspace, it));
    if let Some(exclusion) = exclusion {
        settings.push(exclusion);
        return Ok(settings);
    }
    let Some(language) = workspace.language_of(path, Claim::WhenNamed) else {
        settings.push(setting("language", "none", "no language claims this name"));
        return Ok(settings);
    };
    settings.push(explainer.language(language));
    settings.extend(explainer.skipped_by_search(path));
    settings.extend(explainer.schemas_and_stacks(language));
    settings.extend(explainer.layered(language));
    if language.profile().is_host {
        settings.extend(explainer.malloy(apps));
    }
    Ok(settings)
}

/// The outermost folder that is excluded decides, or else the file itself.
fn exclusion(workspace: &Workspace, absolute: &Path) -> Option<Setting> {
    let excluded =
        absolute.ancestors().enumerate().filter(|&(up, it)| workspace.is_excluded(it, up > 0));
    let (up, path) = excluded.last()?;
    let folder = workspace.folder_of(path);
    let listed = folder.ignore_pattern_for(path, up > 0);
    let (pattern, origin) = match listed.filter(|pattern| !pattern.is_whitelist()) {
        Some(pattern) => (pattern.original(), workspace.disk.name_of(pattern.from()?)),
        None => {
            let (pattern, origin) =
                folder.config.as_ref()?.as_ref().ok()?.exclusion(path, up > 0)?;
            (pattern, origin.to_owned())
        }
    };
    Some(setting("excluded", format!("by {}", code(pattern)), origin))
}

impl Explainer<'_> {
    fn configurations(&self) -> Vec<Setting> {
        let Some(config) = self.config else {
            return vec![setting("configuration", "none", "there is none in a folder above")];
        };
        let mut origin = match self.workspace.overrides.config {
            Some(_) => "--config".to_owned(),
            None => "the nearest".to_owned(),
        };
        let mut settings = Vec::new();
        for path in config.chain.iter().rev() {
            let name = self.workspace.disk.name_of(path);
            settings.push(setting("configuration", &name, origin));
            origin = format!("extended by {name}");
        }
        settings
    }

    fn language(&self, language: &dyn Language) -> Setting {
        let is_named_so = languages::of_path(self.real, Claim::Always)
            .is_some_and(|it| it.name() == language.name());
        let origin = match self.config.and_then(|config| config.language_of(self.real)) {
            Some((_, origin)) if !is_named_so => origin,
            _ => "its name",
        };
        setting("language", language.name(), origin)
    }

    /// Why the file is checked only when it is named, if that is so.
    fn skipped_by_search(&self, path: &Path) -> Option<Setting> {
        let top = self.real.ancestors().position(|folder| folder.join(".git").exists());
        let folders = || self.real.ancestors().take(top.map_or(usize::MAX, |top| top + 1)).skip(1);
        let by_git = || {
            let mut entries = std::iter::once(self.real).chain(folders());
            entries.find_map(|entry| self.git_list_that_hides(entry))
        };
        let below_here = |folder: &&Path| !self.workspace.disk.current_folder.starts_with(folder);
        let foreign = || {
            folders()
                .take_while(below_here)
                .find(|it| is_foreign(it, |name| it.join(name).exists()))
                .map(|it| self.workspace.disk.name_of(it))
        };
        let origin = match self.workspace.language_of(path, Claim::Always) {
            None => "it is not in `languages`".to_owned(),
            Some(_) => by_git().or_else(foreign)?,
        };
        Some(setting("checked", "only when named", origin))
    }

    fn git_list_that_hides(&self, entry: &Path) -> Option<String> {
        let is_folder = entry != self.real;
        if self.workspace.folder_of(entry).ignore_pattern_for(entry, is_folder).is_some() {
            return None;
        }
        let lists = GitLists::above(&self.workspace.disk, entry).ok()?;
        Some(self.workspace.disk.name_of(lists.ignoring(entry, is_folder)?))
    }

    fn schemas_and_stacks(&self, language: &dyn Language) -> Vec<Setting> {
        let stacks = self.workspace.stacks_holding(&[self.real]);
        if stacks.is_empty() {
            return Vec::from_iter(self.own_schema(language));
        }
        let project = Project::load(self.workspace, stacks, |_| None);
        let mut settings = Vec::new();
        for (number, (stack, files)) in project.stacks.iter().enumerate() {
            let name = stack.name.as_deref().unwrap_or_default();
            let layers = Vec::from_iter(files.iter().map(|&it| &*project.files[it].source.name));
            settings.push(setting(&format!("stack {name}"), layers.join(", "), &stack.origin));
            let (value, origin) = project.with_schema(number, |choice| {
                let Some(choice) = choice else { return ("none".to_owned(), DEFAULT.to_owned()) };
                let file = &project.files[files[choice.layer]];
                let directive = choice.directive.as_ref();
                self.schema(&file.real_path, &file.source.name, directive, choice.resolver)
            });
            let origin = if stack.schema.is_some() { stack.origin.clone() } else { origin };
            settings.push(setting("  schema", value, origin));
        }
        settings
    }

    /// That of a file which is in no stack.
    fn own_schema(&self, language: &dyn Language) -> Option<Setting> {
        if language.profile().is_host {
            return None;
        }
        let surroundings = Surroundings::of(self.workspace, self.real);
        let mut directive = None;
        if language.name() == Motly.name()
            && let Ok((source, _)) = surroundings.lookup().read_source(self.real)
        {
            directive = Directive::read(&source.text, source.line(0));
        }
        let name = self.workspace.disk.name_of(self.real);
        let (value, origin) = self.schema(self.real, &name, directive.as_ref(), &surroundings);
        Some(setting("schema", value, origin))
    }

    /// The schema that a file asks for, and where it does.
    fn schema(
        &self,
        real: &Path,
        name: &str,
        directive: Option<&Directive>,
        resolver: &dyn Resolver,
    ) -> (String, String) {
        let (value, span) = match schema::find(directive, resolver) {
            Ok(None) => return ("none".to_owned(), DEFAULT.to_owned()),
            Ok(Some((file, span))) => (file.source.name.clone(), span),
            Err(Miss::Unreadable { span, name, cause, .. }) => (format!("{name} ({cause})"), span),
            Err(Miss::NotFetched { span, host }) => {
                (format!("none ({host} is not in `schema_hosts`)"), span)
            }
            Err(Miss::UnknownCode(it)) => {
                (format!("none ({} is not in `schemas`)", code(&it.text)), it.span)
            }
            Err(Miss::NotASchema { span, name, .. }) => (name, span),
        };
        if span != Span::default() {
            return (value, format!("{name}:1"));
        }
        let is_built_in = value.starts_with('<');
        match self.pattern_origin(real) {
            Some(origin) if !is_built_in => (value, origin),
            _ => (value, "its name".to_owned()),
        }
    }

    /// Where the pattern is written that gives the file a schema.
    fn pattern_origin(&self, real: &Path) -> Option<String> {
        let config = self.workspace.config_for(real)?;
        let mut patterns = config.schemas.by_pattern.iter();
        patterns.rfind(|(files, ..)| files.matches(real, false)).map(|(.., origin)| origin.clone())
    }

    /// The settings that several places can give, the last of which wins.
    fn layered(&self, language: &dyn Language) -> Vec<Setting> {
        let disk = &self.workspace.disk;
        let mut latest = Latest::default();
        latest.take(defaults().values(), |_| DEFAULT.to_owned());

        let target_in =
            |folder| Some((package::target_of(folder, disk.for_dependent(folder))?, folder));
        if let Some((target, folder)) = self.real.ancestors().skip(1).find_map(target_in) {
            let layer = Layer { target: Some(target), ..Layer::default() };
            latest.take(layer.values(), |_| disk.name_of(&folder.join("package.json")));
        }

        let editorconfigs = &self.workspace.folder_of(self.real).editorconfigs;
        let in_force = editorconfig::layer_for(editorconfigs, self.real).values();
        for file in editorconfigs {
            let own = editorconfig::layer_for(std::slice::from_ref(file), self.real).values();
            let values = std::array::from_fn(|it| own[it].as_ref().and(in_force[it].clone()));
            latest.take(values, |_| disk.name_of(&file.folder.join(editorconfig::FILE_NAME)));
        }

        let mut rules = BTreeMap::new();
        for layer in self.config.iter().flat_map(|config| config.layers_for(self.real)) {
            let origin = |name: &str| layer.origins.get(name).cloned().unwrap_or_default();
            latest.take(layer.values(), origin);
            for (rule, severity) in &layer.rules {
                let name = format!("rules.{rule}");
                let value = severity.map_or("off", |it| it.name());
                rules.insert(rule, setting(&name, value, origin(&name)));
            }
        }

        let fixed = Layer { target: language.profile().target, ..Layer::default() };
        latest.take(fixed.values(), |_| "its language".to_owned());
        let applies = |it: &Setting| match it.name.split('.').next() {
            Some("format") => language.profile().is_formatted,
            Some("motion") => language.name() == "motion",
            _ => true,
        };
        latest.0.into_iter().flatten().filter(applies).chain(rules.into_values()).collect()
    }

    fn malloy(&self, apps: Apps) -> Vec<Setting> {
        let disk = &self.workspace.disk;
        let named =
            [(apps.publisher, "publisher"), (apps.malloyyo, "malloyyo"), (apps.dagster, "dagster")];
        let names = Vec::from_iter(named.iter().filter(|(is_on, _)| *is_on).map(|&(_, name)| name));
        let apps = format!("[{}]", names.join(", "));
        let Some(config) = self.config else {
            return vec![setting("malloy.apps", apps, "inferred")];
        };

        let own = disk.name_of(&config.path);
        let origin = if config.apps.is_some() { &own } else { "inferred" };
        let mut settings = vec![setting("malloy.apps", apps, origin)];
        let routes = Vec::from_iter(config.malloy.routes.keys().cloned());
        for (name, list) in [("malloy.tags", &config.malloy.tags), ("malloy.routes", &routes)] {
            if !list.is_empty() {
                settings.push(setting(name, format!("[{}]", list.join(", ")), &own));
            }
        }
        if let Some(schema) = &config.malloy.tag_schema {
            settings.push(setting("malloy.tags", disk.name_of(Path::new(schema)), &own));
        }
        settings
    }
}

fn defaults() -> Layer {
    let FormatOptions { line_width, indent, trailing_comma, line_ending, parsing } =
        Default::default();
    Layer {
        target: Some(Target::default()),
        line_width: Some(line_width),
        indent: Some(indent),
        trailing_comma: Some(trailing_comma),
        line_ending: Some(line_ending),
        parenthesisless: Some(parsing.parenthesisless),
        ..Layer::default()
    }
}

/// The last value given for each of [`Layer::NAMES`].
#[derive(Default)]
struct Latest([Option<Setting>; 6]);

impl Latest {
    fn take(&mut self, values: [Option<String>; 6], origin_of: impl Fn(&str) -> String) {
        for ((slot, name), value) in self.0.iter_mut().zip(Layer::NAMES).zip(values) {
            if let Some(value) = value {
                *slot = Some(setting(name, value, origin_of(name)));
            }
        }
    }
}
