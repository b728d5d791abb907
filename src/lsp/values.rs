//! Evaluated values: as hints in the text, and whole.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;
use lsp_types::{InlayHint, InlayHintParams, Label};
use serde_json::Value;

use super::buffer::Buffer;
use super::layers::Layers;
use super::refusal::Refusal;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::editing::hints::{Hint, hints, overrides};
use crate::languages::motly::model::Model;
use crate::languages::motly::output::{self, Wanted};
use crate::report::json_text;
use crate::text::code;
use crate::workspace::Workspace;
use crate::workspace::run::WORKERS;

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
        let in_stacks =
            layers.evaluated(documents).flat_map(|it| hints(&it.model, it.own, visible));
        let over_lower = layers
            .lower_layers(documents)
            .into_iter()
            .flat_map(|lower| overrides(&Model::evaluate(lower), &documents[layers.own], visible));
        for Hint { offset, lead, path, value } in in_stacks.chain(over_lower) {
            found.entry((offset, lead, path)).or_default().extend(value);
        }
    });
    let convert =
        |((offset, lead, path), values): ((usize, &str, Option<String>), IndexSet<String>)| {
            let more = if values.len() > MAX_ALTERNATIVES { " | …" } else { "" };
            let values = Vec::from_iter(values.into_iter().take(MAX_ALTERNATIVES)).join(" | ");
            let shown = match path {
                Some(path) if values.is_empty() => path,
                Some(path) => format!("{path} = {values}"),
                None => values,
            };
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
    let stacks = workspace.stacks_holding(&[&workspace.disk.real_path(&buffer.path)]);
    Ok(stacks.iter().filter_map(|stack| stack.name.as_deref().map(str::to_owned)).collect())
}

/// What `motly eval` would print for the buffer, or for its `stack`, if everything were saved.
pub fn evaluate(workspace: &Workspace, buffer: &Buffer, params: Value) -> Result<String, Refusal> {
    let name = params["stack"].as_str();
    let Some(layers) = Layers::in_stack(workspace, buffer, name) else {
        let name = code(name.unwrap_or_default());
        return Err(Refusal::failed(format!("no stack {name} holds this file")));
    };
    let project = &layers.project;
    if let Some((name, cause)) = project.failures.first() {
        return Err(Refusal::failed(format!("{name}: {cause}")));
    }
    let files = project.stacks.iter().flat_map(|(_, files)| files);
    let sources = Vec::from_iter(files.map(|&file| Arc::clone(&project.files[file].source)));
    let wanted = Wanted { workers: WORKERS, ..Wanted::default() };
    let write = |value: output::Value| Ok(json_text(&value.into_json()?));
    output::evaluate(&sources, &wanted, write, |data, _| data.output).map_err(|refusal| {
        let describe = |error: &Diagnostic| {
            let file = error.place.file.as_ref().unwrap_or(&project.files[layers.own].source);
            format!("{}:{}: {}", file.name, file.position(error.span().start()).line, error.message)
        };
        Refusal::failed(refusal.errors.first().map(describe).unwrap_or_default())
    })
}
