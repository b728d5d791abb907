//! Reads the text of a configuration file, and locates every mistake in it.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::{Config, Globs, Layer};
use crate::diagnostic::{Diagnostic, Scope, Severity};
use crate::language;
use crate::motly::model::{Model, NodeId};
use crate::motly::syntax::{self, Value, ValueKind};
use crate::options::{Indent, LineEnding, LintOptions, Target};
use crate::text::{Span, code, nearest};

const INVALID_CONFIGURATION: &str = "invalid-configuration";
const LAYER_KEYS: [&str; 3] = ["target", "format", "rules"];

pub fn read(text: &str, roots: &[PathBuf]) -> Result<Config, Vec<Diagnostic>> {
    let mut errors = crate::lint(text, &LintOptions::default());
    errors.retain(Diagnostic::is_error);
    if !errors.is_empty() {
        return Err(errors);
    }
    let documents = [syntax::parse(text)];
    let model = Model::evaluate(&documents);
    let mut reader = Reader { model: &model, roots, errors };
    let config = reader.config();
    crate::diagnostic::sort(&mut reader.errors);
    if reader.errors.is_empty() { Ok(config) } else { Err(reader.errors) }
}

struct Reader<'m, 'a> {
    model: &'m Model<'a>,
    roots: &'m [PathBuf],
    errors: Vec<Diagnostic>,
}

impl<'a> Reader<'_, 'a> {
    fn config(&mut self) -> Config {
        let mut config =
            Config { exclude: Globs::none(), base: Layer::default(), overrides: Vec::new() };
        for (key, node) in
            self.section(NodeId::ROOT, &[&LAYER_KEYS[..], &["exclude", "overrides"]].concat())
        {
            match key {
                "exclude" => config.exclude = self.globs(node),
                "overrides" => {
                    config.overrides = self
                        .elements(node, "an array of blocks")
                        .into_iter()
                        .map(|entry| self.override_entry(entry))
                        .collect()
                }
                _ => self.layer_key(&mut config.base, key, node),
            }
        }
        config
    }

    fn override_entry(&mut self, entry: NodeId) -> (Globs, Layer) {
        let (mut files, mut layer) = (None, Layer::default());
        for (key, node) in self.section(entry, &[&LAYER_KEYS[..], &["files"]].concat()) {
            match key {
                "files" => files = Some(self.globs(node)),
                _ => self.layer_key(&mut layer, key, node),
            }
        }
        if files.is_none() {
            self.report(
                Diagnostic::new(self.model.tree[entry].origin, "this override has no `files`")
                    .with_help("add `files = [\"pattern\"]`"),
            );
        }
        (files.unwrap_or_else(Globs::none), layer)
    }

    fn layer_key(&mut self, layer: &mut Layer, key: &str, node: NodeId) {
        match key {
            "target" => {
                layer.target = self.scalar(node, "`spec` or `\"0.9\"`", |value| {
                    Target::named(&value.string().unwrap_or(value.raw.into()))
                })
            }
            "format" => self.format(layer, node),
            _ => self.rules(layer, node),
        }
    }

    fn format(&mut self, layer: &mut Layer, section: NodeId) {
        for (key, node) in
            self.section(section, &["line_width", "indent", "trailing_comma", "line_ending"])
        {
            match key {
                "line_width" => {
                    layer.line_width =
                        self.scalar(node, "a whole number from 1 to 10000", |value| {
                            whole_number(value, 1..=10_000)
                        })
                }
                "indent" => {
                    layer.indent =
                        self.scalar(node, "a whole number from 1 to 16, or `tab`", |value| {
                            one_of(value, &[("tab", Indent::Tab)]).or_else(|| {
                                Some(Indent::Spaces(whole_number(value, 1..=16)? as u8))
                            })
                        });
                }
                "trailing_comma" => {
                    layer.trailing_comma =
                        self.scalar(node, "`@true` or `@false`", |value| match value.kind {
                            ValueKind::Boolean(truth) => Some(truth),
                            _ => None,
                        });
                }
                _ => {
                    let endings = [
                        ("auto", LineEnding::Auto),
                        ("lf", LineEnding::Lf),
                        ("crlf", LineEnding::CrLf),
                    ];
                    layer.line_ending = self
                        .scalar(node, "`auto`, `lf` or `crlf`", |value| one_of(value, &endings));
                }
            }
        }
    }

    fn rules(&mut self, layer: &mut Layer, section: NodeId) {
        let severities =
            [("error", Some(Severity::Error)), ("warning", Some(Severity::Warning)), ("off", None)];
        for (key, node) in self.properties(section) {
            let name = self.model.tree[node].origin;
            let severity = self
                .scalar(node, "`error`, `warning` or `off`", |value| one_of(value, &severities));
            match language::find_rule(&key.replace('_', "-")) {
                Ok(rule)
                    if rule.scope == Scope::Fatal && severity != Some(Some(Severity::Error)) =>
                {
                    self.report(
                        Diagnostic::new(name, format!("`{}` is always an error", rule.name))
                            .with_help("to skip a file, list it in `exclude`"),
                    );
                }
                Ok(rule) => {
                    layer.rules.extend(severity.map(|severity| (rule.name.to_owned(), severity)))
                }
                Err(error) => {
                    self.report(Diagnostic::new(name, error.to_string()).with_help(error.help()))
                }
            }
        }
    }

    fn globs(&mut self, node: NodeId) -> Globs {
        let elements = self.elements(node, "an array of patterns");
        let patterns: Vec<String> = elements
            .iter()
            .map(|&element| {
                self.scalar(element, "a string", Value::string).unwrap_or_default().into_owned()
            })
            .collect();
        Globs::new(&patterns, self.roots).unwrap_or_else(|(index, cause)| {
            self.report(Diagnostic::new(
                self.value_span(elements.get(index).copied().unwrap_or(node)),
                format!("this pattern is not valid: {cause}"),
            ));
            Globs::none()
        })
    }

    fn report(&mut self, error: Diagnostic) {
        self.errors.push(error.of_rule(INVALID_CONFIGURATION));
    }

    fn value_span(&self, node: NodeId) -> Span {
        self.model.value(node).map_or(self.model.tree[node].origin, |slot| slot.value.span)
    }

    fn expected(&mut self, node: NodeId, what: &str) {
        self.report(Diagnostic::new(
            self.value_span(node),
            format!("{} must be {what}", self.model.path(node)),
        ));
    }

    fn properties(&mut self, node: NodeId) -> Vec<(&'a str, NodeId)> {
        if self.model.value(node).is_some() {
            self.expected(node, "a block, without a value");
        }
        self.model
            .properties(node)
            .into_iter()
            .map(|child| (self.model.tree[child].key.name(), child))
            .collect()
    }

    /// The node's properties that have one of the `known` keys. Any other is a mistake.
    fn section(&mut self, node: NodeId, known: &[&str]) -> Vec<(&'a str, NodeId)> {
        let (properties, unknown) =
            self.properties(node).into_iter().partition(|(key, _)| known.contains(key));
        for (key, child) in unknown as Vec<(&str, NodeId)> {
            let help = nearest(key, known.iter().copied()).map_or_else(
                || format!("the settings here are `{}`", known.join("`, `")),
                |near| format!("did you mean `{near}`?"),
            );
            self.report(
                Diagnostic::new(
                    self.model.tree[child].origin,
                    format!("there is no setting {}", code(key)),
                )
                .with_help(help),
            );
        }
        properties
    }

    fn scalar<T>(
        &mut self,
        node: NodeId,
        what: &str,
        convert: impl Fn(&'a Value<'a>) -> Option<T>,
    ) -> Option<T> {
        let converted = self
            .model
            .value(node)
            .filter(|_| self.model.properties(node).is_empty())
            .and_then(|slot| convert(slot.value));
        if converted.is_none() {
            self.expected(node, what);
        }
        converted
    }

    fn elements(&mut self, node: NodeId, what: &str) -> Vec<NodeId> {
        let is_array = self.scalar(node, what, Value::elements).is_some();
        self.model
            .value(node)
            .filter(|_| is_array)
            .map(|slot| slot.elements().collect())
            .unwrap_or_default()
    }
}

fn whole_number(value: &Value, range: RangeInclusive<usize>) -> Option<usize> {
    value
        .number()
        .filter(|number| number.fract() == 0.0)
        .map(|number| number as usize)
        .filter(|number| range.contains(number))
}

fn one_of<T: Copy>(value: &Value, choices: &[(&str, T)]) -> Option<T> {
    let text = value.string()?;
    choices.iter().find(|(name, _)| *name == text).map(|&(_, choice)| choice)
}
