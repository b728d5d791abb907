//! Requests about the name under the cursor, in a MOTLY buffer or a Malloy annotation.

use indexmap::{IndexMap, IndexSet};
use lsp_server::ErrorCode;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionTextEdit, DocumentLink,
    DocumentLinkParams, Documentation, GotoDefinitionParams, GotoDefinitionResponse, Hover,
    HoverContents, HoverParams, Location, MarkupContent, MarkupKind, Range, ReferenceParams,
    RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::buffer::{Buffer, uri_of};
use super::layers::{Evaluated, Layers};
use super::requests::Refusal;
use crate::engine::LintContext;
use crate::languages::motly::directive::Directive;
use crate::languages::motly::editing::completion::{Sort, complete};
use crate::languages::motly::editing::names::{Mention, Names};
use crate::languages::motly::editing::{self, Repaired};
use crate::languages::motly::syntax::{self, Document};
use crate::languages::{self, malloy};
use crate::text::Span;
use crate::workspace::stacks::File;
use crate::workspace::{Surroundings, Workspace};

/// A broken configuration has its own finding, and leaves the defaults here.
fn with_context<R>(
    workspace: &Workspace,
    buffer: &Buffer,
    work: impl FnOnce(&LintContext) -> R,
) -> R {
    let options = workspace.settings(&buffer.path).map(|it| it.lint).unwrap_or_default();
    work(&languages::context(&options, &Surroundings::of(workspace, &buffer.path)))
}

fn with_mention<R>(
    layers: &Layers,
    offset: usize,
    work: impl FnOnce(&[Document], &Names, &Mention) -> R,
) -> Option<R> {
    layers.with_documents(|documents| {
        let names = Names::of(documents);
        Some(work(documents, &names, names.at(layers.own, offset)?))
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
    let first_written = names.all_like(mention).find(|other| !other.is_reference);
    found.extend(first_written.filter(|_| found.is_empty()).map(|it| (it.file, it.span)));
    found
}

pub fn definition(
    workspace: &Workspace,
    buffer: &Buffer,
    params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>, Refusal> {
    let (at, layers) =
        (params.text_document_position_params.position, Layers::around(workspace, buffer));
    let places = with_mention(&layers, buffer.positions.offset(at), |documents, names, mention| {
        definitions(&layers, documents, names, mention)
    });
    let mut locations =
        Vec::from_iter(places.into_iter().flatten().filter_map(|it| layers.location(it)));
    let link =
        schema_link(workspace, buffer).filter(|it| it.range.start <= at && at <= it.range.end);
    locations.extend(link.and_then(|link| Some(Location::new(link.target?, Range::default()))));
    Ok(match locations.len() {
        0 | 1 => locations.pop().map(GotoDefinitionResponse::Scalar),
        _ => Some(GotoDefinitionResponse::Array(locations)),
    })
}

pub fn references(
    workspace: &Workspace,
    buffer: &Buffer,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>, Refusal> {
    let layers = Layers::joined(workspace, buffer);
    let offset = buffer.positions.offset(params.text_document_position.position);
    Ok(with_mention(&layers, offset, |documents, names, mention| {
        let declarations = match params.context.include_declaration {
            true => IndexSet::new(),
            false => definitions(&layers, documents, names, mention),
        };
        let places = names.all_like(mention).map(|other| (other.file, other.span));
        places
            .filter(|it| !declarations.contains(it))
            .filter_map(|it| layers.location(it))
            .collect()
    }))
}

pub fn prepare_rename(
    _: &Workspace,
    buffer: &Buffer,
    params: TextDocumentPositionParams,
) -> Result<Option<Range>, Refusal> {
    let repaired = Repaired::of(buffer.text());
    let document = repaired.parse();
    let mention =
        Names::of([&document]).at(0, buffer.positions.offset(params.position)).map(|it| it.span);
    Ok(mention.map(|span| buffer.positions.range(span)))
}

pub fn rename(
    workspace: &Workspace,
    buffer: &Buffer,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>, Refusal> {
    let refuse = |message: String| Refusal::new(ErrorCode::RequestFailed, message);
    let layers = Layers::joined(workspace, buffer);
    let is_broken =
        |file: &&File| file.input.is_none() || !syntax::parse(&file.source.text).slips.is_empty();
    if let Some(file) = layers.project.files.iter().find(is_broken) {
        let name = &file.source.name;
        return Err(refuse(format!(
            "fix the syntax errors first: a broken line in {name} may mention this key"
        )));
    }
    let offset = buffer.positions.offset(params.text_document_position.position);
    let edits =
        with_mention(&layers, offset, |_, names, mention| names.rename(mention, &params.new_name));
    Ok(edits.transpose().map_err(refuse)?.map(|edits| {
        let by_file = edits.chunk_by(|(a, _), (b, _)| a == b).filter_map(|edits| {
            layers
                .text_edits(edits[0].0, &Vec::from_iter(edits.iter().map(|(_, edit)| edit.clone())))
        });
        WorkspaceEdit::new(by_file.collect())
    }))
}

/// Users' text, which must not be read as Markdown.
fn escape_markdown(text: &str) -> String {
    text.chars()
        .flat_map(|character| {
            "\\`*_[]<>!#|~&".contains(character).then_some('\\').into_iter().chain([character])
        })
        .collect()
}

pub fn hover(
    workspace: &Workspace,
    buffer: &Buffer,
    params: HoverParams,
) -> Result<Option<Hover>, Refusal> {
    let offset = buffer.positions.offset(params.text_document_position_params.position);
    let found = match buffer.is_malloy() {
        true => {
            let found = with_context(workspace, buffer, |it| {
                malloy::editing::hover(buffer.text(), offset, it)
            });
            found.into_iter().map(|hover| (hover, Vec::new())).collect()
        }
        false => hovers_by_stack(&Layers::around(workspace, buffer), offset),
    };
    let sections = found.iter().map(|(found, stacks)| {
        let stacks = (!stacks.is_empty())
            .then(|| format!("In {}:\n\n", escape_markdown(&stacks.join(", "))));
        let details = Vec::from_iter(found.details.iter().map(|detail| escape_markdown(detail)));
        // The headline is one line that holds `=` or a name, so it cannot close this fence.
        format!(
            "{}~~~\n{}\n~~~\n\n{}",
            stacks.unwrap_or_default(),
            found.headline,
            details.join("\n\n")
        )
    });
    let value = Vec::from_iter(sections).join("\n\n---\n\n");
    Ok(found.first().map(|(found, _)| Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: Some(buffer.positions.range(found.span)),
    }))
}

/// Each thing that there is to say, with the names of the stacks in which it holds.
fn hovers_by_stack(layers: &Layers, offset: usize) -> IndexMap<editing::hover::Hover, Vec<String>> {
    layers.with_documents(|documents| {
        let mut found: IndexMap<_, Vec<String>> = IndexMap::new();
        for Evaluated { name, model, files, schema } in layers.evaluated(documents) {
            let own = files.iter().position(|&file| file == layers.own).unwrap_or(0);
            if let Some(hover) = editing::hover::hover(&model, own, offset, schema.as_deref()) {
                found.entry(hover).or_default().extend(name.map(str::to_owned));
            }
        }
        found
    })
}

pub fn completion(
    workspace: &Workspace,
    buffer: &Buffer,
    params: CompletionParams,
) -> Result<Vec<CompletionItem>, Refusal> {
    let offset = buffer.positions.offset(params.text_document_position.position);
    let found = match buffer.is_malloy() {
        true => with_context(workspace, buffer, |it| {
            malloy::editing::complete(buffer.text(), offset, it)
        }),
        false => complete(
            buffer.text(),
            offset,
            Layers::around(workspace, buffer).schema_of(0).as_deref(),
        ),
    };
    let (span, candidates) = found.unwrap_or_default();
    let items = candidates.into_iter().enumerate().map(|(rank, candidate)| CompletionItem {
        label: candidate.text.trim_start_matches('.').to_owned(),
        kind: Some(match candidate.sort {
            Sort::Key => CompletionItemKind::PROPERTY,
            Sort::Value => CompletionItemKind::ENUM_MEMBER,
            Sort::Constant => CompletionItemKind::CONSTANT,
            Sort::Path => CompletionItemKind::REFERENCE,
        }),
        documentation: (!candidate.details.is_empty())
            .then(|| Documentation::String(candidate.details.join("\n"))),
        sort_text: Some(format!("{rank:06}")),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
            buffer.positions.range(span),
            candidate.text,
        ))),
        ..CompletionItem::default()
    });
    Ok(items.collect())
}

fn schema_link(workspace: &Workspace, buffer: &Buffer) -> Option<DocumentLink> {
    let url = Directive::read(buffer.text(), buffer.positions.source.line(0))?.url?;
    let target = match url::Url::parse(&url.text) {
        Ok(absolute) if ["http", "https", "file"].contains(&absolute.scheme()) => {
            absolute.as_str().parse().ok()?
        }
        _ => uri_of(
            &workspace.absolute(&workspace.real_path(&buffer.path).parent()?.join(&url.text)),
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
