//! Checks the text of a configuration, takes settings from it, and locates every mistake.

use std::collections::BTreeMap;
use std::path::Path;

use super::Layer;
use crate::diagnostic::{Diagnostic, Scope, Severity, general};
use crate::engine::{Findings, Language, Resolver, SchemaLookup, SchemaRequest};
use crate::languages;
use crate::languages::motly::model::{Key, Model, NodeId};
use crate::languages::motly::schema::{CONFIG_SCHEMA, built_in};
use crate::languages::motly::syntax::{self, Value, ValueKind};
use crate::languages::motly::{Motly, schema_file};
use crate::options::{Apps, Indent, LineEnding, LintOptions, MalloyOptions, Target};
use crate::text::{Source, Span};

struct ConfigSchema;

impl Resolver for ConfigSchema {
    fn schema(&self, _request: SchemaRequest) -> Option<SchemaLookup> {
        built_in(CONFIG_SCHEMA).map(Ok)
    }
}

/// What `take` makes of the text, unless it or the configuration's schema finds a mistake.
pub fn read<T>(source: &Source, take: impl FnOnce(&mut Reader) -> T) -> Result<T, Vec<Diagnostic>> {
    let text = &*source.text;
    let documents = [syntax::parse(text)];
    let model = Model::evaluate(&documents);
    // A comment in the file cannot excuse a setting that we would not understand.
    let options = LintOptions::default();
    let context = crate::languages::context(&options, &ConfigSchema);
    let mut errors = crate::languages::motly::rules::evaluation_errors(&model);
    if errors.is_empty() {
        errors = Motly.lint(text, &context).findings;
        errors.retain(Diagnostic::is_error);
    }
    if errors.is_empty() {
        let mut findings = Findings::for_lint(&options);
        schema_file::check(&model, None, &context, &mut findings);
        errors = findings.into_all();
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut reader = Reader { model: &model, source, errors };
    let taken = take(&mut reader);
    crate::diagnostic::sort(&mut reader.errors);
    if reader.errors.is_empty() { Ok(taken) } else { Err(reader.errors) }
}

/// Takes settings from a model that has passed the schema, and checks what a schema cannot.
pub struct Reader<'m, 'a> {
    pub model: &'m Model<'a>,
    source: &'m Source,
    errors: Vec<Diagnostic>,
}

impl<'a> Reader<'_, 'a> {
    /// The options of a text for which no file, pattern or flag has a say.
    #[cfg(feature = "js")]
    pub fn options(&mut self) -> (crate::options::FormatOptions, LintOptions) {
        let layer = self.layer(NodeId::ROOT);
        let format = layer.format_options();
        let apps = self.apps().unwrap_or_default();
        let lint = LintOptions {
            target: layer.target.unwrap_or_default(),
            rules: layer.rules,
            parsing: format.parsing,
            malloy: MalloyOptions { apps, ..self.malloy(Path::new("")) },
            ..LintOptions::default()
        };
        (format, lint)
    }

    /// The file and line that a node is written on.
    pub fn origin(&self, node: Option<NodeId>) -> String {
        let start = node.map_or(0, |node| self.model.tree[node].origin.start());
        format!("{}:{}", self.source.name, self.source.line_of(start) + 1)
    }

    pub fn at(&self, node: NodeId, path: &str) -> Option<NodeId> {
        path.split('.').try_fold(node, |node, name| self.model.child(node, Key::Name(name)))
    }

    pub fn value(&self, node: Option<NodeId>) -> Option<Value<'a>> {
        Some(self.model.value(node?)?.value())
    }

    fn boolean(&self, node: Option<NodeId>) -> Option<bool> {
        self.value(node).map(|value| matches!(value.kind, ValueKind::Boolean(true)))
    }

    /// A string, or a number as typed.
    pub fn text(&mut self, node: Option<NodeId>) -> Option<String> {
        let value = self.value(node)?;
        if matches!(value.kind, ValueKind::Env(_)) {
            self.report(
                Diagnostic::new(value.span, "a setting cannot come from the environment")
                    .with_help("write the value itself"),
            );
            return None;
        }
        value.string().map(|text| text.into_owned()).or_else(|| Some(value.number()?.to_string()))
    }

    pub fn elements(&self, node: Option<NodeId>) -> Vec<NodeId> {
        node.and_then(|node| self.model.value(node))
            .map(|slot| slot.elements().collect())
            .unwrap_or_default()
    }

    /// Each property of a section, with the span of its key.
    pub fn entries(&mut self, section: Option<NodeId>) -> Vec<(&'a str, Span, NodeId)> {
        self.refuse_value(section);
        let tree = &self.model.tree;
        section
            .iter()
            .flat_map(|&section| self.model.properties(section))
            .map(|node| (tree[node].key.name(), tree[node].origin, node))
            .collect()
    }

    /// A schema cannot forbid a value, and `format = 4` must not pass in silence.
    pub fn refuse_value(&mut self, section: Option<NodeId>) {
        if let Some((node, value)) = section.zip(self.value(section)) {
            self.report(Diagnostic::new(
                value.span,
                format!("{} takes a block, not a value", self.model.path(node)),
            ));
        }
    }

    pub fn report(&mut self, error: Diagnostic) {
        self.errors.push(error.of_rule(&general::INVALID_CONFIGURATION));
    }

    pub fn layer(&mut self, node: NodeId) -> Layer {
        self.refuse_value(self.at(node, "format"));
        self.refuse_value(self.at(node, "motion"));
        let indent = self.text(self.at(node, "format.indent"));
        let line_ending = self.text(self.at(node, "format.line_ending"));
        let rules = self.entries(self.at(node, "rules"));
        let of_rules =
            rules.iter().map(|&(key, _, it)| (format!("rules.{}", key.replace('_', "-")), it));
        let of_others =
            Layer::NAMES.iter().filter_map(|&name| Some((name.to_owned(), self.at(node, name)?)));
        Layer {
            origins: of_others
                .chain(of_rules)
                .map(|(name, it)| (name, self.origin(Some(it))))
                .collect(),
            target: self.text(self.at(node, "target")).and_then(|name| Target::named(&name)),
            line_width: self
                .value(self.at(node, "format.line_width"))
                .and_then(Value::number)
                .map(|width| width as usize),
            indent: indent.map(|indent| indent.parse().map_or(Indent::Tab, Indent::Spaces)),
            trailing_comma: self.boolean(self.at(node, "format.trailing_comma")),
            parenthesisless: self.boolean(self.at(node, "motion.parenthesisless")),
            line_ending: line_ending.map(|name| match name.as_str() {
                "lf" => LineEnding::Lf,
                "crlf" => LineEnding::CrLf,
                _ => LineEnding::Auto,
            }),
            rules: rules
                .into_iter()
                .filter_map(|(key, span, node)| self.severity(key, span, node))
                .collect(),
        }
    }

    fn severity(
        &mut self,
        key: &str,
        span: Span,
        node: NodeId,
    ) -> Option<(String, Option<Severity>)> {
        let name = self.text(Some(node))?;
        let severity = [Severity::Error, Severity::Warning]
            .into_iter()
            .find(|severity| severity.name() == name);
        let error =
            match languages::RULES.find_for_lint(&key.replace('_', "-"), &Default::default()) {
                Ok(rule) if rule.scope == Scope::Fatal && severity != Some(Severity::Error) => {
                    Diagnostic::new(span, format!("`{}` is always an error", rule.name))
                        .with_help("to skip a file, list it in `exclude`")
                }
                Ok(rule) => return Some((rule.name.to_owned(), severity)),
                Err(error) => {
                    // As a key, the name would need backticks or underscores, so there is no fix.
                    error.at(span, None)
                }
            };
        self.report(error);
        None
    }

    /// The paths of schemas are taken from `folder`.
    pub fn malloy(&mut self, folder: &Path) -> MalloyOptions {
        let tags = self.at(NodeId::ROOT, "malloy.tags");
        let names = self.elements(tags).into_iter().filter_map(|name| self.text(Some(name)));
        MalloyOptions {
            tags: names.collect(),
            tag_schema: self.schema_path(tags, folder),
            routes: self.routes(folder),
            apps: Apps::default(),
        }
    }

    fn schema_path(&mut self, node: Option<NodeId>, folder: &Path) -> Option<String> {
        self.text(node).map(|path| folder.join(path).to_string_lossy().into_owned())
    }

    pub fn apps(&mut self) -> Option<Apps> {
        let list = self.at(NodeId::ROOT, "malloy.apps")?;
        let names = self.elements(Some(list)).into_iter().filter_map(|it| self.text(Some(it)));
        let names: Vec<String> = names.collect();
        let has = |app: &str| names.iter().any(|name| name == app);
        Some(Apps {
            publisher: has("publisher"),
            malloyyo: has("malloyyo"),
            dagster: has("dagster"),
        })
    }

    fn routes(&mut self, folder: &Path) -> BTreeMap<String, Option<String>> {
        let routes = self.entries(self.at(NodeId::ROOT, "malloy.routes")).into_iter().map(
            |(name, _, node)| {
                self.refuse_value(Some(node));
                (name.to_owned(), self.schema_path(self.at(node, "schema"), folder))
            },
        );
        routes.collect()
    }
}
