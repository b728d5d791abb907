//! Renames a key or a type wherever it is used, or says why that cannot be done.

mod families;
mod trial;

use std::collections::BTreeMap;

use families::Families;
use lsp_types::{Range, RenameParams, TextDocumentPositionParams};
use serde_json::Value;

use super::buffer::Buffer;
use super::layers::Layers;
use super::project;
use super::refusal::Refusal;
use crate::languages::motly::editing::Repaired;
use crate::languages::motly::editing::declarations::{Part, type_uses};
use crate::languages::motly::editing::names::{Names, typed_name};
use crate::text::{Edit, Span};
use crate::workspace::Workspace;
use crate::workspace::config::Stack;

/// By the index of their file in the project, in order.
type Edits = BTreeMap<usize, Vec<Edit>>;

/// The name at the cursor, and what it would be if the buffer were a schema.
fn name_at(buffer: &Buffer, offset: usize) -> Option<(Span, Part)> {
    let repaired = Repaired::of(buffer.text());
    let document = repaired.parse();
    let names = Names::of([&document]);
    let mention = names.at_or_declaring(0, &document, offset)?;
    let mut spans = type_uses(&document).into_iter().map(|it| it.span).chain([mention.span]);
    let span = spans.find(|span| span.touches(offset))?;
    Some((span, Part::at(&names.path(mention))))
}

pub fn prepare(
    _: &Workspace,
    buffer: &Buffer,
    params: TextDocumentPositionParams,
) -> Result<Option<Range>, Refusal> {
    let name = name_at(buffer, buffer.positions.offset(params.position));
    Ok(name.map(|(span, _)| buffer.positions.range(span)))
}

pub fn rename(
    workspace: &Workspace,
    buffer: &Buffer,
    params: RenameParams,
) -> Result<Option<Value>, Refusal> {
    let offset = buffer.positions.offset(params.text_document_position_params.position);
    let Some((_, part)) = name_at(buffer, offset) else { return Ok(None) };
    let layers = files_to_search(workspace, buffer, part);
    let new_name = typed_name(&params.new_name);
    let renamed = layers
        .with_documents(|documents| Families::of(&layers, documents).rename(offset, &new_name));
    let Some((edits, stacks)) = renamed.map_err(Refusal::failed)? else { return Ok(None) };
    trial::refuse_new_errors(&layers, &stacks, &edits).map_err(Refusal::failed)?;
    let files = edits.iter().filter_map(|(&file, edits)| layers.file_edits(file, edits));
    Ok(Some(buffer.editor.workspace_edit(files.collect())))
}

/// The layers that are joined to the buffer. A schema joins more files, so then it is the whole project.
fn files_to_search<'w>(workspace: &'w Workspace, buffer: &'w Buffer, part: Part) -> Layers<'w> {
    let joined = Layers::joined(workspace, buffer);
    let schema_of = |layers: &Layers, stack| {
        project::path_of(workspace, &layers.project.schema_of(stack)?.source)
    };
    let has_schema =
        (0..joined.project.stacks.len()).any(|stack| schema_of(&joined, stack).is_some());
    if !has_schema && part != Part::Key {
        return joined;
    }
    let mut stacks = project::all_stacks(workspace, buffer);
    for (stack, _) in joined.project.stacks.iter().filter(|(stack, _)| stack.name.is_some()) {
        if !stacks.iter().any(|known| (&known.origin, &known.name) == (&stack.origin, &stack.name))
        {
            stacks.push(stack.clone());
        }
    }
    // A schema may lie outside the project, or have a name that no search takes.
    let whole = Layers::load(workspace, buffer, stacks.clone());
    let mut schemas =
        Vec::from_iter((0..whole.project.stacks.len()).filter_map(|it| schema_of(&whole, it)));
    schemas.sort_unstable();
    schemas.dedup();
    schemas.retain(|schema| whole.project.files.iter().all(|file| *file.real_path != **schema));
    if schemas.is_empty() {
        return whole;
    }
    stacks.extend(schemas.iter().map(|schema| Stack::of_lone_file(schema)));
    Layers::load(workspace, buffer, stacks)
}
