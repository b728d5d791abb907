//! Requests about the name under the cursor, in a MOTLY buffer or a Malloy annotation.

use lsp_server::ErrorCode;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionTextEdit, DocumentLink,
    DocumentLinkParams, Documentation, GotoDefinitionParams, Hover, HoverContents, HoverParams,
    Location, MarkupContent, MarkupKind, Range, ReferenceParams, RenameParams,
    TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::buffer::{Buffer, uri_of};
use super::requests::Refusal;
use crate::engine::LintContext;
use crate::languages::motly::directive::Directive;
use crate::languages::motly::editing::completion::{Sort, complete};
use crate::languages::motly::editing::names::{Mention, Names};
use crate::languages::motly::editing::{self, Repaired};
use crate::languages::motly::model::Model;
use crate::languages::motly::syntax;
use crate::languages::{self, malloy};
use crate::text::Span;
use crate::workspace::{Surroundings, Workspace};

fn with_model<R>(buffer: &Buffer, work: impl FnOnce(&Model) -> R) -> R {
    let repaired = Repaired::of(buffer.text());
    work(&Model::evaluate(&[repaired.parse()]))
}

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
    buffer: &Buffer,
    at: &TextDocumentPositionParams,
    work: impl FnOnce(&Model, &Names, &Mention) -> R,
) -> Option<R> {
    with_model(buffer, |model| {
        let names = Names::of(&model.documents[0]);
        Some(work(model, &names, names.at(buffer.positions.offset(at.position))?))
    })
}

fn location(buffer: &Buffer, span: Span) -> Location {
    Location::new(buffer.uri.clone(), buffer.positions.range(span))
}

pub fn definition(
    workspace: &Workspace,
    buffer: &Buffer,
    params: GotoDefinitionParams,
) -> Result<Option<Location>, Refusal> {
    let at = &params.text_document_position_params;
    let in_buffer =
        with_mention(buffer, at, |model, names, mention| names.definition(model, mention))
            .flatten();
    let schema = || {
        schema_link(workspace, buffer)
            .filter(|link| link.range.start <= at.position && at.position <= link.range.end)?
            .target
    };
    Ok(in_buffer
        .map(|span| location(buffer, span))
        .or_else(|| Some(Location::new(schema()?, Range::default()))))
}

pub fn references(
    _: &Workspace,
    buffer: &Buffer,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>, Refusal> {
    Ok(with_mention(buffer, &params.text_document_position, |model, names, mention| {
        let declaration =
            names.definition(model, mention).filter(|_| !params.context.include_declaration);
        names
            .all_like(mention)
            .filter(|other| Some(other.span) != declaration)
            .map(|other| location(buffer, other.span))
            .collect()
    }))
}

pub fn prepare_rename(
    _: &Workspace,
    buffer: &Buffer,
    params: TextDocumentPositionParams,
) -> Result<Option<Range>, Refusal> {
    Ok(with_mention(buffer, &params, |_, _, mention| buffer.positions.range(mention.span)))
}

pub fn rename(
    _: &Workspace,
    buffer: &Buffer,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>, Refusal> {
    let refuse = |message: String| Refusal::new(ErrorCode::RequestFailed, message);
    if !syntax::parse(buffer.text()).slips.is_empty() {
        return Err(refuse(
            "fix the syntax errors first: a broken line may mention this key".to_owned(),
        ));
    }
    let edits = with_mention(buffer, &params.text_document_position, |_, names, mention| {
        names.rename(mention, &params.new_name)
    });
    Ok(edits
        .transpose()
        .map_err(refuse)?
        .map(|edits| super::actions::workspace_edit(buffer, &edits)))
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
    let found = with_context(workspace, buffer, |context| match buffer.is_malloy() {
        true => malloy::editing::hover(buffer.text(), offset, context),
        false => with_model(buffer, |model| {
            editing::hover::hover(model, &buffer.positions.source, offset, context.resolver)
        }),
    });
    Ok(found.map(|found| {
        let details: Vec<String> =
            found.details.iter().map(|detail| escape_markdown(detail)).collect();
        // The headline is one line that holds `=` or a name, so it cannot close this fence.
        let value = format!("~~~\n{}\n~~~\n\n{}", found.headline, details.join("\n\n"));
        Hover {
            contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
            range: Some(buffer.positions.range(found.span)),
        }
    }))
}

pub fn completion(
    workspace: &Workspace,
    buffer: &Buffer,
    params: CompletionParams,
) -> Result<Vec<CompletionItem>, Refusal> {
    let offset = buffer.positions.offset(params.text_document_position.position);
    let found = with_context(workspace, buffer, |context| match buffer.is_malloy() {
        true => malloy::editing::complete(buffer.text(), offset, context),
        false => complete(buffer.text(), offset, context.resolver),
    });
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
