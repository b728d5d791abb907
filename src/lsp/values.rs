//! Evaluated values: as hints in the text, and whole.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use lsp_server::ErrorCode;
use lsp_types::{InlayHint, InlayHintParams, Label};
use serde_json::Value;

use super::buffer::Buffer;
use super::layers::Layers;
use super::requests::Refusal;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::editing::hints::hints;
use crate::languages::motly::model::{Json, Model, NodeId, Shape};
use crate::languages::motly::output::check_expansion;
use crate::languages::motly::{rules, syntax};
use crate::limits::Limit;
use crate::report::{fits_as_json, json_text};
use crate::text::code;
use crate::workspace::Workspace;

/// Where stacks disagree, a hint gives this many of their answers.
const MAX_ALTERNATIVES: usize = 3;

pub fn inlay_hints(
    workspace: &Workspace,
    buffer: &Buffer,
    params: InlayHintParams,
) -> Result<Vec<InlayHint>, Refusal> {
    let (layers, visible) =
        (Layers::around(workspace, buffer), buffer.positions.span(params.range));
    let mut found: BTreeMap<_, IndexSet<String>> = BTreeMap::new();
    layers.with_documents(|documents| {
        for hint in
            layers.evaluated(documents).flat_map(|stack| hints(&stack.model, stack.own, visible))
        {
            found.entry((hint.offset, hint.lead)).or_default().insert(hint.text);
        }
    });
    let convert = |((offset, lead), texts): ((usize, &str), IndexSet<String>)| {
        let more = if texts.len() > MAX_ALTERNATIVES { " | …" } else { "" };
        let shown = Vec::from_iter(texts.into_iter().take(MAX_ALTERNATIVES)).join(" | ");
        InlayHint {
            position: buffer.positions.position(offset),
            label: Label::String(format!("{lead} {shown}{more}")),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        }
    };
    Ok(found.into_iter().map(convert).collect())
}

/// The names of the stacks that hold the buffer.
pub fn stacks(workspace: &Workspace, buffer: &Buffer, _: Value) -> Result<Vec<String>, Refusal> {
    let stacks = workspace.stacks_holding(&[&workspace.real_path(&buffer.path)]);
    Ok(stacks.iter().filter_map(|stack| stack.name.as_deref().map(str::to_owned)).collect())
}

/// What `motly eval` would print for the buffer, or for its `stack`, if everything were saved.
pub fn evaluate(workspace: &Workspace, buffer: &Buffer, params: Value) -> Result<String, Refusal> {
    let refuse = |message: String| Refusal::new(ErrorCode::RequestFailed, message);
    let name = params["stack"].as_str();
    let layers = Layers::in_stack(workspace, buffer, name).ok_or_else(|| {
        refuse(format!("no stack {} holds this file", code(name.unwrap_or_default())))
    })?;
    let project = &layers.project;
    if let Some((name, cause)) = project.failures.first() {
        return Err(refuse(format!("{name}: {cause}")));
    }
    let files = project.stacks.iter().flat_map(|(_, files)| files);
    let documents =
        Vec::from_iter(files.map(|&file| syntax::parse_source(&project.files[file].source)));
    let explain = |error: &Diagnostic| {
        let file = error.place.file.as_ref().unwrap_or(&project.files[layers.own].source);
        refuse(format!(
            "{}:{}: {}",
            file.name,
            file.position(error.span().start()).line,
            error.message
        ))
    };
    let model = Model::evaluate(&documents);
    let mut errors =
        documents.iter().flat_map(rules::syntax_errors).chain(rules::evaluation_errors(&model));
    if let Some(error) = errors.next() {
        return Err(explain(&error));
    }
    check_expansion(&model, NodeId::ROOT).map_err(|error| explain(&error))?;
    let json = Json { model: &model, node: NodeId::ROOT, shape: Shape::Data, environment: None };
    fits_as_json(&json).then(|| json_text(&json)).ok_or_else(|| refuse(Limit::JsonSize.to_string()))
}
