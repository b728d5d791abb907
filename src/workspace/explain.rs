//! The settings in force for one file, each with where it comes from.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::config::{Config, ConfigError, Layer, editorconfig, package};
use super::ignore_files::GitLists;
use super::stacks::Project;
use super::walk::is_foreign;
use super::{Surroundings, Workspace};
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
    let real = &workspace.real_path(path);
    let apps = workspace.settings_at(real)?.lint.malloy.apps;
    let config = workspace.config_for(real);
    let explainer = Explainer { workspace, real, config: config.as_deref() };
    let mut settings = explainer.configurations();
    let exclusion =
        [real, &workspace.absolute(path)].into_iter().find_map(|it| exclusion(workspace, it));
    let language = workspace.language_of(path, Claim::WhenNamed);
    let Some(language) = language.filter(|_| exclusion.is_none()) else {
        settings.push(
            exclusion
                .unwrap_or_else(|| setting("language", "none", "no language claims this name")),
        );
        return Ok(settings);
    };
    settings.push(explainer.language(language));
    settings.extend(explainer.skipped_by_search(path));
    settings.extend(explainer.schemas_and_stacks(language));
    settings.extend(explainer.layered(language));
    settings
        .extend(language.profile().is_host.then(|| explainer.malloy(apps)).into_iter().flatten());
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
        Some(pattern) => (pattern.original(), workspace.name_of(pattern.from()?)),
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
        let chain = config.chain.iter().rev().map(|path| {
            let name = self.workspace.name_of(path);
            setting(
                "configuration",
                &name,
                std::mem::replace(&mut origin, format!("extended by {name}")),
            )
        });
        chain.collect()
    }

    fn language(&self, language: &dyn Language) -> Setting {
        let is_named_so = languages::of_path(self.real, Claim::Always)
            .is_some_and(|it| it.name() == language.name());
        let configured =
            self.config.and_then(|it| it.language_of(self.real)).filter(|_| !is_named_so);
        setting("language", language.name(), configured.map_or("its name", |(_, origin)| origin))
    }

    /// Why the file is checked only when it is named, if that is so.
    fn skipped_by_search(&self, path: &Path) -> Option<Setting> {
        let top = self.real.ancestors().position(|folder| folder.join(".git").exists());
        let folders = || self.real.ancestors().take(top.map_or(usize::MAX, |top| top + 1)).skip(1);
        let by_git = || {
            let mut entries = std::iter::once(self.real).chain(folders());
            entries.find_map(|entry| self.git_list_that_hides(entry))
        };
        let below_here = |folder: &&Path| !self.workspace.current_folder.starts_with(folder);
        let foreign = || {
            folders()
                .take_while(below_here)
                .find(|it| is_foreign(it))
                .map(|it| self.workspace.name_of(it))
        };
        let is_unclaimed = self.workspace.language_of(path, Claim::Always).is_none();
        let origin = is_unclaimed
            .then(|| "it is not in `languages`".to_owned())
            .or_else(by_git)
            .or_else(foreign)?;
        Some(setting("checked", "only when named", origin))
    }

    fn git_list_that_hides(&self, entry: &Path) -> Option<String> {
        let is_folder = entry != self.real;
        if self.workspace.folder_of(entry).ignore_pattern_for(entry, is_folder).is_some() {
            return None;
        }
        let lists = GitLists::above(self.workspace, entry).ok()?;
        Some(self.workspace.name_of(lists.ignoring(entry, is_folder)?))
    }

    fn schemas_and_stacks(&self, language: &dyn Language) -> Vec<Setting> {
        let stacks = self.workspace.stacks_holding(&[self.real]);
        if stacks.is_empty() {
            let surroundings = Surroundings::of(self.workspace, self.real);
            let source = self
                .workspace
                .read_source(self.real)
                .ok()
                .filter(|_| language.name() == Motly.name());
            let directive = source.as_ref().and_then(|it| Directive::read(&it.text, it.line(0)));
            let name = self.workspace.name_of(self.real);
            let (value, origin) = self.schema(self.real, &name, directive.as_ref(), &surroundings);
            return Vec::from_iter(
                (!language.profile().is_host).then(|| setting("schema", value, origin)),
            );
        }
        let project = Project::load(self.workspace, stacks, |_| None);
        let settings = project.stacks.iter().enumerate().flat_map(|(number, (stack, files))| {
            let name = stack.name.as_deref().unwrap_or_default();
            let layers = Vec::from_iter(files.iter().map(|&it| &*project.files[it].source.name));
            let (value, origin) = project.with_schema(number, |choice| {
                let Some(choice) = choice else { return ("none".to_owned(), DEFAULT.to_owned()) };
                let file = &project.files[files[choice.layer]];
                self.schema(
                    &file.real_path,
                    &file.source.name,
                    choice.directive.as_ref(),
                    choice.resolver,
                )
            });
            let origin = if stack.schema.is_some() { stack.origin.clone() } else { origin };
            [
                setting(&format!("stack {name}"), layers.join(", "), &stack.origin),
                setting("  schema", value, origin),
            ]
        });
        settings.collect()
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
            Err(Miss::NotASchema { span, name }) => (name, span),
        };
        let by_pattern = || {
            let config = self.workspace.config_for(real)?;
            let found =
                config.schemas.by_pattern.iter().rfind(|(files, ..)| files.matches(real, false));
            found.map(|(.., origin)| origin.clone()).filter(|_| !value.starts_with('<'))
        };
        let origin = match span == Span::default() {
            true => by_pattern().unwrap_or_else(|| "its name".to_owned()),
            false => format!("{name}:1"),
        };
        (value, origin)
    }

    /// The settings that several places can give, the last of which wins.
    fn layered(&self, language: &dyn Language) -> Vec<Setting> {
        let FormatOptions { line_width, indent, trailing_comma, line_ending, dialect } =
            Default::default();
        let defaults = Layer {
            target: Some(Target::default()),
            line_width: Some(line_width),
            indent: Some(indent),
            trailing_comma: Some(trailing_comma),
            line_ending: Some(line_ending),
            parenthesisless: Some(dialect.parenthesisless),
            ..Layer::default()
        };
        let mut layers = vec![(defaults, DEFAULT.to_owned())];
        let package = self
            .real
            .ancestors()
            .skip(1)
            .find_map(|it| Some((package::target_of(it, self.workspace)?, it)));
        layers.extend(package.map(|(target, folder)| {
            (
                Layer { target: Some(target), ..Layer::default() },
                self.workspace.name_of(&folder.join("package.json")),
            )
        }));
        let editorconfigs = &self.workspace.folder_of(self.real).editorconfigs;
        let in_force = editorconfig::layer_for(editorconfigs, self.real).values();
        let mut settings: [Option<Setting>; 6] = Default::default();
        let mut take = |values: [Option<String>; 6], origin: &dyn Fn(&str) -> String| {
            for ((slot, name), value) in settings.iter_mut().zip(Layer::NAMES).zip(values) {
                *slot = value.map(|value| setting(name, value, origin(name))).or(slot.take());
            }
        };
        layers.iter().for_each(|(layer, origin)| take(layer.values(), &|_| origin.clone()));
        for file in editorconfigs {
            let own = editorconfig::layer_for(std::slice::from_ref(file), self.real).values();
            let values = std::array::from_fn(|it| own[it].as_ref().and(in_force[it].clone()));
            take(values, &|_| self.workspace.name_of(&file.folder.join(editorconfig::FILE_NAME)));
        }
        let mut rules = BTreeMap::new();
        for layer in self.config.iter().flat_map(|config| config.layers_for(self.real)) {
            let origin = |name: &str| layer.origins.get(name).cloned().unwrap_or_default();
            take(layer.values(), &origin);
            for (rule, severity) in &layer.rules {
                let name = format!("rules.{rule}");
                rules.insert(
                    rule,
                    setting(&name, severity.map_or("off", |it| it.name()), origin(&name)),
                );
            }
        }
        let fixed = Layer { target: language.profile().target, ..Layer::default() };
        take(fixed.values(), &|_| "its language".to_owned());
        let applies = |it: &Setting| match it.name.split('.').next() {
            Some("format") => language.profile().is_formatted,
            Some("motion") => language.name() == "motion",
            _ => true,
        };
        settings.into_iter().flatten().filter(applies).chain(rules.into_values()).collect()
    }

    fn malloy(&self, apps: Apps) -> Vec<Setting> {
        let named = [(apps.publisher, "publisher"), (apps.dagster, "dagster")];
        let names = Vec::from_iter(named.iter().filter(|(is_on, _)| *is_on).map(|&(_, name)| name));
        let own =
            self.config.map(|config| self.workspace.name_of(&config.path)).unwrap_or_default();
        let origin =
            if self.config.is_some_and(|it| it.apps.is_some()) { &own } else { "inferred" };
        let mut settings = vec![setting("malloy.apps", format!("[{}]", names.join(", ")), origin)];
        let Some(options) = self.config.map(|config| &config.malloy) else { return settings };
        for (name, list) in [
            ("malloy.tags", options.tags.clone()),
            ("malloy.routes", options.routes.keys().cloned().collect()),
        ] {
            settings.extend(
                (!list.is_empty()).then(|| setting(name, format!("[{}]", list.join(", ")), &own)),
            );
        }
        let schema = options.tag_schema.as_ref().map(|it| self.workspace.name_of(Path::new(it)));
        settings.extend(schema.map(|schema| setting("malloy.tags", schema, &own)));
        settings
    }
}
