//! Compiles a schema file, once, and holds the built-in ones.

use std::sync::{Arc, LazyLock};

use super::compile::{STRUCTURE, compile};
use super::{INVALID_SCHEMA, Schema};
use crate::diagnostic::Diagnostic;
use crate::engine::suppression;
use crate::languages::SchemaFile;
use crate::languages::motly::model::Model;
use crate::languages::motly::rules::evaluation_errors;
use crate::languages::motly::syntax;
use crate::options::LintOptions;
use crate::text::Source;

pub const META_SCHEMA: &str = "motly-schema";
pub const CONFIG_SCHEMA: &str = "motly-config";

pub enum Loaded {
    /// The findings lie in the schema file. With an error among them there is no schema.
    Read { schema: Option<Schema>, findings: Vec<Diagnostic> },
    /// Nothing of its content may be shown: it could be any file on the machine.
    NotASchema,
}

pub fn built_in(code: &str) -> Option<Arc<SchemaFile>> {
    fn file(code: &str, text: &str) -> Arc<SchemaFile> {
        Arc::new(SchemaFile::new(Source::new(format!("<{code}>"), text), true))
    }
    static META: LazyLock<Arc<SchemaFile>> =
        LazyLock::new(|| file(META_SCHEMA, include_str!("motly-schema.motly")));
    static CONFIG: LazyLock<Arc<SchemaFile>> =
        LazyLock::new(|| file(CONFIG_SCHEMA, include_str!("motly-config.schema.motly")));
    match code {
        META_SCHEMA => Some(Arc::clone(&META)),
        CONFIG_SCHEMA => Some(Arc::clone(&CONFIG)),
        _ => None,
    }
}

pub fn compiled(file: &SchemaFile) -> &Loaded {
    file.compiled_once(|| load(file))
}

impl Loaded {
    pub fn schema(&self) -> Option<&Schema> {
        match self {
            Loaded::Read { schema, .. } => schema.as_ref(),
            Loaded::NotASchema => None,
        }
    }

    /// `None` if the file is no schema at all.
    pub fn findings(&self) -> Option<&[Diagnostic]> {
        match self {
            Loaded::Read { findings, .. } => Some(findings),
            Loaded::NotASchema => None,
        }
    }
}

fn looks_like_a_schema(text: &str) -> bool {
    let opens_directive = |line: &str| {
        let (word, rest) = line.split_at(syntax::literal::bare_length(line));
        let rest = rest.trim_start();
        let takes_block =
            ["REQUIRED", "OPTIONAL", "TYPES"].iter().any(|name| word.eq_ignore_ascii_case(name));
        if takes_block {
            rest.trim_start_matches([':', ' ']).starts_with(['{', '.'])
        } else {
            STRUCTURE[3..].contains(&word)
        }
    };
    let mut lines = text.trim_start_matches(crate::text::BOM).lines().map(str::trim_start);
    lines
        .any(|line| opens_directive(line) || (line.starts_with("#!") && line.contains(META_SCHEMA)))
}

fn load(file: &SchemaFile) -> Loaded {
    let documents = [syntax::parse_source(&file.source)];
    let is_motly = documents[0].slips.is_empty() && file.has_known_name;
    if !is_motly && !looks_like_a_schema(&file.source.text) {
        return Loaded::NotASchema;
    }
    let model = Model::evaluate(&documents);
    let errors = evaluation_errors(&model);
    if !errors.is_empty() {
        return Loaded::Read { schema: None, findings: errors };
    }
    let compiled = compile(&model);
    let is_sound = compiled.findings.iter().all(|finding| finding.info != INVALID_SCHEMA);
    let mut findings = compiled.findings;
    if is_sound {
        // The schema's own comments may suppress its warnings.
        let options = LintOptions {
            rules: [(suppression::UNUSED_RULE_NAME.to_owned(), None)].into(),
            ..LintOptions::default()
        };
        findings.iter_mut().for_each(|finding| finding.place.file = None);
        suppression::apply(
            &file.source.text,
            &syntax::suppressions::find(&documents[0]),
            &mut findings,
            &options,
        );
        findings.iter_mut().for_each(|finding| finding.place.file = Some(Arc::clone(&file.source)));
    }
    let schema = is_sound.then(|| Schema {
        source: Arc::clone(&file.source),
        constraints: compiled.constraints,
        root: compiled.root,
    });
    Loaded::Read { schema, findings }
}
