//! Reads a call's texts and options, and serves the schemas and files among them.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use serde_json::{Map, Value};

use super::files::Files;
use super::{Failure, findings, settings_text};
use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::{
    FolderEntry, Language, LintContext, Resolver, SchemaFailure, SchemaFile, SchemaLookup,
    SchemaRequest, SharedFile,
};
use crate::languages::motly::Motly;
use crate::languages::motly::model::Shape;
use crate::languages::motly::rules::schema::schema_not_found;
use crate::languages::motly::stack::SchemaChoice;
use crate::languages::{self, LANGUAGES};
use crate::limits::{Limit, MAX_FILE_BYTES, MAX_LAYERS};
use crate::options::{FormatOptions, LintOptions, SchemaMode};
use crate::report::FileReport;
use crate::text::{Source, Span, code, did_you_mean, nearest};

/// The settings of a configuration that name no files.
const SETTINGS: [&str; 5] = ["target", "format", "rules", "motion", "malloy"];
const OWN_OPTIONS: [&str; 12] = [
    "language",
    "path",
    "files",
    "schema",
    "schemas",
    "schema_mode",
    "unsafe_fixes",
    "env",
    "shape",
    "dates",
    "paths",
    "hide_values",
];

pub struct Request {
    pub call: String,
    /// Never empty. Only MOTLY has more than one.
    pub layers: Vec<Arc<Source>>,
    /// For `diff`, the same request with the old texts.
    pub old: Option<Box<Request>>,
    pub path: Option<String>,
    /// Where the cursor is, in UTF-16 code units.
    pub offset: usize,
    pub language: &'static dyn Language,
    pub format: FormatOptions,
    pub lint: LintOptions,
    pub unsafe_fixes: bool,
    pub environment: Option<BTreeMap<String, String>>,
    pub shape: Shape,
    pub wants_dates: bool,
    /// The nodes that `diff` is to compare. If there are none, it compares all.
    pub compared_paths: Vec<String>,
    pub hides_values: bool,
    pub schema: Option<Arc<SchemaFile>>,
    named_schemas: BTreeMap<String, Arc<SchemaFile>>,
    files: Option<Files>,
    /// One for each check that was skipped.
    pub warnings: RefCell<Vec<String>>,
}

struct Options(Map<String, Value>);

impl Request {
    pub fn read(json: &str) -> Result<Self, Failure> {
        let request = serde_json::from_str(json)
            .map_err(|error| Failure::Misuse(format!("the options cannot be read: {error}")))?;
        let request = Self::with_sides(request).map_err(Failure::Misuse)?;
        if let Some(old) = &request.old {
            old.check_sizes()?;
        }
        request.check_sizes()?;
        Ok(request)
    }

    /// Malloy and Markdown have no grammar to refuse a text that is too long.
    fn check_sizes(&self) -> Result<(), Failure> {
        match self.layers.iter().find(|layer| layer.text.len() > MAX_FILE_BYTES) {
            None => Ok(()),
            Some(layer) => Err(Failure::Refusal(findings::of(&FileReport {
                source: Arc::new(Source::new(&layer.name, "")),
                diagnostics: vec![Limit::FileSize.at(Span::default())],
            }))),
        }
    }

    fn with_sides(mut request: Map<String, Value>) -> Result<Self, String> {
        let Some(old_layers) = request.remove("old_layers") else {
            return Self::of(request, "<text>");
        };
        let mut old = request.clone();
        old.insert("layers".to_owned(), old_layers);
        let old = Box::new(Self::of(old, "<old>")?);
        Ok(Self { old: Some(old), ..Self::of(request, "<new>")? })
    }

    /// `lone_name` is for a single text that the caller has not named.
    fn of(request: Map<String, Value>, lone_name: &str) -> Result<Self, String> {
        let mut request = Options(request);
        let mut options = Options(request.take("options", "an object")?.unwrap_or_default());
        options.refuse_unknown()?;
        let path: Option<String> = options.take("path", "a string")?;
        let layers = request.layers(path.as_deref().unwrap_or(lone_name))?;
        let language = options.language()?;
        if layers.len() > 1 && language.name() != Motly.name() {
            return Err("only MOTLY texts can be layered".to_owned());
        }
        let files = options.take("files", "an object of strings")?;
        let named_schemas: BTreeMap<String, String> =
            options.take("schemas", "an object of strings")?.unwrap_or_default();
        let (format, mut lint) = options.settings()?;
        // The text may be sound, and its schema in a file that only the command can read.
        let not_found = schema_not_found::RULE.info.name.to_owned();
        lint.rules.entry(not_found).or_insert(Some(Severity::Warning));
        Ok(Self {
            call: request.take("call", "a string")?.unwrap_or_default(),
            offset: request.take("offset", "a whole number from 0 up")?.unwrap_or_default(),
            files: files.map(|others| Files::of(&layers[0], others)),
            layers,
            old: None,
            path,
            language,
            format,
            lint: LintOptions { schema_mode: options.schema_mode()?, ..lint },
            unsafe_fixes: options.take("unsafe_fixes", "a boolean")?.unwrap_or_default(),
            environment: options.take("env", "an object of strings")?,
            shape: options.shape()?,
            wants_dates: options.take("dates", "a boolean")?.unwrap_or_default(),
            compared_paths: options.take("paths", "a list of strings")?.unwrap_or_default(),
            hides_values: options.take("hide_values", "a boolean")?.unwrap_or_default(),
            schema: options.take("schema", "a string")?.map(|text| schema_file("schema", text)),
            named_schemas: named_schemas
                .into_iter()
                .map(|(name, text)| (name.clone(), schema_file(&name, text)))
                .collect(),
            warnings: RefCell::default(),
        })
    }

    pub fn text(&self) -> &str {
        &self.layers[0].text
    }

    pub fn context(&self) -> LintContext<'_> {
        languages::context(&self.lint, self)
    }

    pub fn schema_choice(&self) -> Option<SchemaChoice<'_>> {
        let layers = self.layers.iter().map(|layer| (&**layer, self as &dyn Resolver));
        SchemaChoice::of(&Vec::from_iter(layers))
    }

    pub fn report_of(&self, diagnostics: Vec<Diagnostic>) -> FileReport {
        FileReport { source: Arc::clone(&self.layers[0]), diagnostics }
    }

    pub fn warn(&self, message: String) {
        self.warnings.borrow_mut().push(message);
    }

    pub fn refuse(&self, errors: Vec<Diagnostic>) -> Failure {
        Failure::Refusal(findings::of(&self.report_of(errors)))
    }
}

pub fn layer_name(index: usize) -> String {
    format!("<layer {index}>")
}

fn schema_file(name: &str, text: String) -> Arc<SchemaFile> {
    Arc::new(SchemaFile::new(Source::new(name, text), true))
}

impl Resolver for Request {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        let named = |name: &str| self.named_schemas.get(name).cloned();
        match request {
            SchemaRequest::Imposed => self.schema.clone().map(Ok),
            SchemaRequest::Url(url) => {
                Some(named(url).ok_or_else(|| SchemaFailure::NotSupplied { name: url.to_owned() }))
            }
            SchemaRequest::Code(code) => named(code).map(Ok),
            SchemaRequest::ByPath => None,
        }
    }

    fn has_configuration(&self) -> bool {
        true
    }

    fn own_path(&self) -> Option<&Path> {
        Some(&self.files.as_ref()?.own_path)
    }

    fn shared_file(&self, path: &Path) -> Option<Arc<SharedFile>> {
        self.files.as_ref()?.get(path)
    }

    fn entries(&self, folder: &Path) -> Option<Arc<[FolderEntry]>> {
        Some(self.files.as_ref()?.entries(folder))
    }
}

impl Options {
    fn take<T: serde::de::DeserializeOwned>(
        &mut self,
        name: &str,
        sort: &str,
    ) -> Result<Option<T>, String> {
        let value = self.0.remove(name).map(serde_json::from_value);
        value.transpose().map_err(|_| format!("`{name}` must be {sort}"))
    }

    fn refuse_unknown(&self) -> Result<(), String> {
        let known = || OWN_OPTIONS.into_iter().chain(SETTINGS);
        let Some(name) = self.0.keys().find(|&name| !known().any(|it| it == name)) else {
            return Ok(());
        };
        let hint = nearest(name, known()).map(|near| format!("; {}", did_you_mean(near)));
        Err(format!("there is no option {}{}", code(name), hint.unwrap_or_default()))
    }

    fn layers(&mut self, lone_name: &str) -> Result<Vec<Arc<Source>>, String> {
        let layers: Vec<(Option<String>, String)> =
            self.take("layers", "texts, each with a string as its `path`")?.unwrap_or_default();
        if layers.is_empty() {
            return Err("there must be at least one layer".to_owned());
        }
        if layers.len() > MAX_LAYERS {
            return Err(format!("there can be at most {MAX_LAYERS} layers"));
        }
        let is_alone = layers.len() == 1;
        let sources = layers.into_iter().enumerate().map(|(index, (name, text))| {
            let unnamed = || if is_alone { lone_name.to_owned() } else { layer_name(index) };
            Arc::new(Source::new(name.unwrap_or_else(unnamed), text))
        });
        Ok(sources.collect())
    }

    fn shape(&mut self) -> Result<Shape, String> {
        const SHAPES: &str = "`data` or `tree`";
        match self.take::<String>("shape", SHAPES)?.as_deref() {
            None | Some("data") => Ok(Shape::Data),
            Some("tree") => Ok(Shape::Tree),
            Some(_) => Err(format!("`shape` must be {SHAPES}")),
        }
    }

    fn language(&mut self) -> Result<&'static dyn Language, String> {
        let name = self.take("language", "a string")?.unwrap_or_else(|| "motly".to_owned());
        languages::named(&name).ok_or_else(|| {
            let names = LANGUAGES.map(|language| language.name()).join("`, `");
            format!("there is no language {}; the languages are `{names}`", code(&name))
        })
    }

    fn schema_mode(&mut self) -> Result<SchemaMode, String> {
        const MODES: &str = "`strict`, `tolerant` or `lax`";
        match self.take::<String>("schema_mode", MODES)?.as_deref() {
            None | Some("strict") => Ok(SchemaMode::Strict),
            Some("tolerant") => Ok(SchemaMode::Tolerant),
            Some("lax") => Ok(SchemaMode::Lax),
            Some(_) => Err(format!("`schema_mode` must be {MODES}")),
        }
    }

    /// The configuration's own reader checks them, so they mean what they mean in a file.
    fn settings(&self) -> Result<(FormatOptions, LintOptions), String> {
        let given = &mut self.0.iter().filter(|(name, _)| SETTINGS.contains(&name.as_str()));
        let text = settings_text::of(given)?;
        if text.is_empty() {
            return Ok(Default::default());
        }
        crate::settings::read(&Source::new("options", text), |reader| reader.options()).map_err(
            |errors| {
                let messages = Vec::from_iter(errors.iter().map(Diagnostic::summary));
                format!("in the options, {}", messages.join("; "))
            },
        )
    }
}
