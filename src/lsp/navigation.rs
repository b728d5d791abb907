//! Requests that lead from the name under the cursor to other places.

use indexmap::IndexSet;
use lsp_types::{
    Definition, DocumentHighlight, DocumentHighlightKind, DocumentLink, DocumentLinkParams,
    Location, Range, ReferenceParams, TextDocumentPositionParams,
};

use super::buffer::Buffer;
use super::layers::{Layers, with_any_context};
use super::refusal::Refusal;
use super::{diagnostics, uri};
use crate::languages::malloy;
use crate::languages::motly::directive::Directive;
use crate::languages::motly::editing::declarations::{Part, type_uses};
use crate::languages::motly::editing::names::{Mention, Names};
use crate::languages::motly::editing::{places_in_schema, strings};
use crate::languages::motly::schema::{CONFIG_SCHEMA, built_in};
use crate::languages::motly::syntax::Document;
use crate::text::Span;
use crate::workspace::Workspace;

/// The settings of a configuration whose strings may be paths.
const SETTINGS_WITH_PATHS: [&str; 4] = ["extends", "stacks", "schemas", "malloy"];

fn with_mention<R>(
    layers: &Layers,
    offset: usize,
    work: impl FnOnce(&[Document], &Names, &Mention) -> R,
) -> Option<R> {
    layers.with_documents(|documents| {
        let names = Names::of(documents);
        Some(work(
            documents,
            &names,
            names.at_or_declaring(layers.own, &documents[layers.own], offset)?,
        ))
    })
}

/// Where the key is defined, in each stack that holds the buffer.
fn definitions(
    layers: &Layers,
    documents: &[Document],
    names: &Names,
    mention: &Mention,
) -> IndexSet<(usize, Span)> {
    let found = layers.evaluated(documents).filter_map(|stack| {
        let (file, span) = names.definition(&stack.model, mention)?;
        Some((stack.files[usize::from(file)], span))
    });
    let mut found: IndexSet<(usize, Span)> = found.collect();
    if found.is_empty() {
        let first_written = names.all_like(mention).find(|other| !other.is_reference);
        found.extend(first_written.map(|it| (it.file, it.span)));
    }
    found
}

/// Where the schemas of the buffer's stacks define the key.
fn schema_locations(
    workspace: &Workspace,
    buffer: &Buffer,
    layers: &Layers,
    names: &Names,
    mention: &Mention,
) -> Vec<Location> {
    let schemas =
        (0..layers.project.stacks.len()).filter_map(|stack| layers.project.schema_of(stack));
    let places = schemas.flat_map(|schema| places_in_schema(&schema, &names.path(mention)));
    let locations = places.filter_map(|place| diagnostics::location(workspace, buffer, &place));
    locations.collect::<IndexSet<Location>>().into_iter().collect()
}

fn one_or_many(mut locations: Vec<Location>) -> Option<Definition> {
    match locations.len() {
        0 | 1 => locations.pop().map(Definition::Location),
        _ => Some(Definition::LocationList(locations)),
    }
}

pub fn definition(
    workspace: &Workspace,
    buffer: &Buffer,
    TextDocumentPositionParams { position: at, .. }: TextDocumentPositionParams,
) -> Result<Option<Definition>, Refusal> {
    if buffer.is_malloy() {
        let (text, offset) = (buffer.text(), buffer.positions.offset(at));
        let place =
            with_any_context(workspace, buffer, |it| malloy::editing::definition(text, offset, it));
        return Ok(place
            .and_then(|it| diagnostics::location(workspace, buffer, &it))
            .map(Definition::Location));
    }
    let (layers, offset) = (Layers::around(workspace, buffer), buffer.positions.offset(at));
    let locations = with_mention(&layers, offset, |documents, names, mention| {
        let places = definitions(&layers, documents, names, mention);
        // From the place that defines a key, the way leads on to its schema.
        let is_there = mention.span.touches(offset)
            && places.iter().all(|&place| place == (mention.file, mention.span));
        if is_there {
            let in_schema = schema_locations(workspace, buffer, &layers, names, mention);
            if !in_schema.is_empty() {
                return in_schema;
            }
        }
        places.into_iter().filter_map(|it| layers.location(it)).collect()
    });
    let mut locations = locations.unwrap_or_default();
    let link =
        schema_link(workspace, buffer).filter(|it| it.range.start <= at && at <= it.range.end);
    locations.extend(link.and_then(|link| Some(Location::new(link.target?, Range::default()))));
    locations.extend(files_in_configuration(workspace, &layers, offset));
    Ok(one_or_many(locations))
}

/// The files that the path or pattern at the cursor stands for, if the buffer is a configuration.
fn files_in_configuration(workspace: &Workspace, layers: &Layers, offset: usize) -> Vec<Location> {
    let schemas = layers.project.schema_of(0).zip(built_in(CONFIG_SCHEMA));
    if !schemas.is_some_and(|(own, built_in)| std::sync::Arc::ptr_eq(&own, &built_in)) {
        return Vec::new();
    }
    let text = layers.with_documents(|documents| {
        let is_at_cursor = |(setting, span, _): &(&str, Span, String)| {
            SETTINGS_WITH_PATHS.contains(setting) && span.touches(offset)
        };
        strings(&documents[layers.own]).into_iter().find(is_at_cursor).map(|(_, _, text)| text)
    });
    let config = workspace.disk.in_real_folder(&layers.buffer.path);
    let files = text.map(|text| workspace.files_named_in(&config, &text)).unwrap_or_default();
    let uris =
        files.iter().filter_map(|it| layers.buffer.editor.uri_of(&workspace.disk.real_path(it)));
    uris.map(|uri| Location::new(uri, Range::default())).collect()
}

/// The mentions of a key, and for a schema's type also its uses, each with its file.
fn occurrences(documents: &[Document], names: &Names, mention: &Mention) -> Vec<(usize, Span)> {
    let mut places = Vec::from_iter(names.all_like(mention).map(|other| (other.file, other.span)));
    if Part::at(&names.path(mention)) == Part::Type {
        let uses = type_uses(&documents[mention.file]).into_iter();
        places.extend(
            uses.filter(|it| it.name == names.name_of(mention)).map(|it| (mention.file, it.span)),
        );
    }
    places
}

pub fn type_definition(
    workspace: &Workspace,
    buffer: &Buffer,
    params: TextDocumentPositionParams,
) -> Result<Option<Definition>, Refusal> {
    let (layers, offset) =
        (Layers::around(workspace, buffer), buffer.positions.offset(params.position));
    let found = with_mention(&layers, offset, |_, names, mention| {
        schema_locations(workspace, buffer, &layers, names, mention)
    });
    Ok(found.and_then(one_or_many))
}

pub fn highlights(
    workspace: &Workspace,
    buffer: &Buffer,
    params: TextDocumentPositionParams,
) -> Result<Option<Vec<DocumentHighlight>>, Refusal> {
    let layers = Layers::around(workspace, buffer);
    let highlight = |mention: &Mention| DocumentHighlight {
        range: buffer.positions.range(mention.span),
        kind: Some(if mention.is_reference {
            DocumentHighlightKind::Read
        } else {
            DocumentHighlightKind::Write
        }),
    };
    Ok(with_mention(&layers, buffer.positions.offset(params.position), |_, names, mention| {
        names.all_like(mention).filter(|other| other.file == layers.own).map(highlight).collect()
    }))
}

pub fn references(
    workspace: &Workspace,
    buffer: &Buffer,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>, Refusal> {
    let layers = Layers::joined(workspace, buffer);
    let offset = buffer.positions.offset(params.text_document_position_params.position);
    Ok(with_mention(&layers, offset, |documents, names, mention| {
        let mut declarations = IndexSet::new();
        if !params.context.include_declaration {
            declarations = definitions(&layers, documents, names, mention);
        }
        occurrences(documents, names, mention)
            .into_iter()
            .filter(|it| !declarations.contains(it))
            .filter_map(|it| layers.location(it))
            .collect()
    }))
}

fn schema_link(workspace: &Workspace, buffer: &Buffer) -> Option<DocumentLink> {
    let url = Directive::read(buffer.text(), buffer.positions.source.line(0))?.url?;
    let target = match url::Url::parse(&url.text) {
        Ok(absolute) if ["http", "https", "file"].contains(&absolute.scheme()) => {
            uri::of_url(&absolute)
        }
        _ => buffer.editor.uri_of(
            &workspace
                .disk
                .absolute(&workspace.disk.real_path(&buffer.path).parent()?.join(&url.text)),
        )?,
    };
    Some(DocumentLink {
        range: buffer.positions.range(url.span),
        target: Some(target),
        tooltip: None,
        data: None,
    })
}

pub fn links(
    workspace: &Workspace,
    buffer: &Buffer,
    _: DocumentLinkParams,
) -> Result<Vec<DocumentLink>, Refusal> {
    Ok(schema_link(workspace, buffer).into_iter().collect())
}
