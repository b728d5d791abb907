//! Reads the text of a configuration file, and locates every mistake in it.

use std::path::{Path, PathBuf};

use super::globs::Roots;
use super::reader::Reader;
use super::{Config, Globs, Schemas};
use crate::diagnostic::Diagnostic;
use crate::engine::{Claim, Language};
use crate::languages::motly::model::NodeId;
use crate::text::{Source, Span, code, nearest};
use crate::workspace::disk::Lookup;
use crate::{languages, settings};

/// The file that a configuration extends, and where it names it.
type Extended = Option<(PathBuf, Span)>;

/// The configuration's own settings. The path is absolute.
pub fn read(
    source: &Source,
    path: &Path,
    roots: &Roots,
    lookup: Lookup,
) -> Result<(Config, Extended), Vec<Diagnostic>> {
    settings::read(source, |settings| {
        let extends = settings.at(NodeId::ROOT, "extends");
        let place = settings.value(extends).map(|value| value.span);
        let mut reader = Reader { settings, roots, lookup };
        (reader.config(path), reader.file(extends).zip(place))
    })
}

impl Reader<'_, '_, '_> {
    fn config(&mut self, path: &Path) -> Config {
        let root = NodeId::ROOT;
        let mut layers = vec![(None, self.settings.layer(root))];
        for entry in self.settings.elements(self.settings.at(root, "overrides")) {
            layers.push((
                Some(self.globs(self.settings.at(entry, "files"))),
                self.settings.layer(entry),
            ));
        }
        let exclude = self.settings.at(root, "exclude");
        Config {
            path: path.to_owned(),
            chain: vec![path.to_owned()],
            digest: 0,
            excludes: vec![(self.globs(exclude), self.settings.origin(exclude))],
            layers,
            stacks: self.stacks(),
            schemas: self.schemas(),
            languages: self.languages(),
            malloy: self.settings.malloy(&self.roots.own),
            apps: self.settings.apps(),
        }
    }

    fn globs(&mut self, node: Option<NodeId>) -> Globs {
        let mut patterns = Vec::new();
        for element in self.settings.elements(node) {
            let (text, value) =
                (self.settings.text(Some(element)), self.settings.value(Some(element)));
            if let Some((text, value)) = text.zip(value) {
                self.check_reach(element, &text);
                patterns.push((text, value.span));
            }
        }
        self.compile(&patterns)
    }

    fn check_reach(&self, node: NodeId, pattern: &str) {
        if self.roots.is_out_of_reach(pattern) {
            let message = format!(
                "{} has a `/`, so it matches only below this file's folder; move it to the \
                 configuration that extends this one",
                code(pattern)
            );
            self.warn(node, &message);
        }
    }

    fn check_takes_schema(&self, node: NodeId, pattern: &str) {
        let language = languages::of_path(Path::new(pattern), Claim::WhenNamed);
        if let Some(language) = language.filter(|it| !it.profile().takes_schema) {
            let (pattern, language) = (code(pattern), language.name());
            self.warn(
                node,
                &format!("{pattern} has no effect, because {language} files take no schema"),
            );
        }
    }

    fn compile(&mut self, patterns: &[(String, Span)]) -> Globs {
        Globs::new(&Vec::from_iter(patterns.iter().map(|(pattern, _)| &**pattern)), self.roots)
            .unwrap_or_else(|(index, cause)| {
                self.settings.report(Diagnostic::new(
                    patterns.get(index).map(|&(_, span)| span).unwrap_or_default(),
                    format!("this pattern is not valid: {cause}"),
                ));
                Globs::default()
            })
    }

    fn schemas(&mut self) -> Schemas {
        let mut schemas = Schemas::default();
        for (key, span, node) in self.settings.entries(self.settings.at(NodeId::ROOT, "schemas")) {
            let Some(file) = self.file(Some(node)) else { continue };
            if !key.contains("://") && key.contains(['*', '?', '[', '/', '.']) {
                self.check_reach(node, key);
                self.check_takes_schema(node, key);
                let files = self.compile(&[(key.to_owned(), span)]);
                schemas.by_pattern.push((files, file.clone(), self.settings.origin(Some(node))));
            }
            schemas.by_name.insert(key.to_owned(), file);
        }
        for element in self.settings.elements(self.settings.at(NodeId::ROOT, "schema_hosts")) {
            let Some(host) = self.settings.text(Some(element)) else { continue };
            if host.contains('/') {
                self.settings.report(
                    Diagnostic::new(
                        self.settings.model.tree[element].origin,
                        "this is a URL, not a host",
                    )
                    .with_help("write `example.com`, `example.com:8443` or `*.example.com`"),
                );
            }
            schemas.hosts.push(host);
        }
        schemas
    }

    fn languages(&mut self) -> Vec<(Globs, &'static dyn Language, String)> {
        let mut languages = Vec::new();
        for (name, span, node) in self.settings.entries(self.settings.at(NodeId::ROOT, "languages"))
        {
            if let Some(language) = languages::named(name) {
                languages.push((
                    self.globs(Some(node)),
                    language,
                    self.settings.origin(Some(node)),
                ));
                continue;
            }
            let names = languages::LANGUAGES.map(|language| language.name());
            let error = Diagnostic::new(span, format!("there is no language {}", code(name)))
                .with_help(format!("the languages are `{}`", names.join("`, `")));
            self.settings.report(error.did_you_mean(nearest(name, names)));
        }
        languages
    }
}
