//! Writes a MOTLY schema from a JSON Schema.
//!
//! The `reader` works out the cases that each schema allows, the `planner` chooses MOTLY types for
//! them, and the `writer` spells those. A step that cannot be exact allows more, and says so.

mod algebra;
mod blocks;
mod case;
mod document;
mod draft;
mod logic;
mod names;
mod notes;
mod objects;
mod pattern;
mod planner;
mod reader;
mod references;
mod refinements;
mod root;
mod spelling;
mod types;
mod values;
mod writer;

use super::scalar::Speller;
use super::{Converted, Format, json, once_for_each_kind};
use crate::diagnostic::{self, Diagnostic};
use crate::engine::Language;
use crate::engine::data::{Data, Value};
use crate::languages::motly::model::Model;
use crate::languages::motly::rules::evaluation_errors;
use crate::languages::motly::{Motly, schema, syntax};
use crate::limits::{Limit, MAX_SCHEMA_BYTES};
use crate::options::FormatOptions;
use crate::text::{Source, Span, code};
use document::Document;
use draft::Draft;
use reader::Reader;
use references::DEFINITIONS;

/// What a JSON Schema is written in, unless its name says otherwise.
pub const JSON: Format = Format::Foreign("json", json::read);

/// Writes the JSON Schema in `data`, which was read from `source`, and checks that the result compiles.
pub fn import(
    data: &Data,
    source: &Source,
    options: &FormatOptions,
) -> Result<Converted, Vec<Diagnostic>> {
    let start = Span::empty(data[data.root()].span.start());
    if !matches!(data.value(data.root()), Value::Map(_) | Value::Boolean(_)) {
        let message = "this is not a JSON Schema, which is an object or a boolean";
        return Err(vec![Diagnostic::syntax_error(start, message)]);
    }
    let mut reader = Reader::of(data);
    warn_of_doubtful_root(&mut reader.document, start);
    let plan = root::plan(&mut reader);
    reader.warn_of_overlapping_branches();

    let draft =
        writer::write(&plan, &Speller::of(data, source)).map_err(|it| vec![it.at(start)])?;
    let text = lay_out(&draft, options, start).map_err(|error| vec![*error])?;

    let losses = reader.document.losses.iter().map(|(span, message)| (*span, message.as_str()));
    let mut warnings = data.warnings.clone();
    warnings.extend(once_for_each_kind(losses.collect()));
    diagnostic::sort(&mut warnings);
    Ok(Converted { text, warnings })
}

/// Any object is a JSON Schema, so the wrong file would otherwise pass in silence.
fn warn_of_doubtful_root(document: &mut Document, start: Span) {
    let root = document.data.root();
    let is_telling = |name: &str| draft::is_constraint(name) || DEFINITIONS.contains(&name);
    if document.members(root).is_some()
        && !document.written_keywords(root).any(|it| is_telling(it.name))
    {
        let message =
            "this has no keyword such as `type` or `properties`, so the result allows everything";
        document.lose(start, message);
    }
    if let Some(keyword) = document.keyword(root, "$schema")
        && let Value::Text(address) = keyword.value
        && Draft::at(address).is_none()
        && !draft::is_unversioned(address)
    {
        let message = format!(
            "{} is none of the drafts from 4 to 2020-12, so the schema is read as one that names no draft",
            code(address)
        );
        document.lose(keyword.span, message);
    }
}

fn lay_out(draft: &str, options: &FormatOptions, start: Span) -> Result<String, Box<Diagnostic>> {
    let broken = || Diagnostic::internal_error(start, "the imported schema would not be valid");
    let text = Motly.format(draft, options).map_err(|_| broken())?;
    if text.len() as u64 > MAX_SCHEMA_BYTES {
        return Err(Limit::SchemaSize.at(start).into());
    }
    let documents = [syntax::parse(&text)];
    let model = Model::evaluate(&documents);
    if !evaluation_errors(&model).is_empty() || !schema::compile(&model).flaws.is_empty() {
        return Err(broken().into());
    }
    Ok(text)
}
