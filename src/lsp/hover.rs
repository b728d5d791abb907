//! What is shown for the name under the cursor, in a MOTLY buffer or a Malloy annotation.

use indexmap::IndexMap;
use lsp_types::{Contents, Hover, HoverParams, MarkupContent, MarkupKind};

use super::buffer::Buffer;
use super::layers::{Evaluated, Layers, with_any_context};
use super::omissions;
use super::refusal::Refusal;
use crate::engine::LintContext;
use crate::languages::malloy;
use crate::languages::motly::editing;
use crate::workspace::Workspace;

/// Users' text, which must not be read as Markdown.
fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\`*_[]<>!#|~&".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

fn in_markdown(found: &editing::hover::Hover, stacks: &[String]) -> String {
    let mut heading = String::new();
    if !stacks.is_empty() {
        heading = format!("In {}:\n\n", escape_markdown(&stacks.join(", ")));
    }
    let details = Vec::from_iter(found.details.iter().map(|detail| escape_markdown(detail)));
    // The headline is one line that holds `=` or a name, so it cannot close this fence.
    format!("{heading}~~~\n{}\n~~~\n\n{}", found.headline, details.join("\n\n"))
}

fn in_plain_text(found: &editing::hover::Hover, stacks: &[String]) -> String {
    let heading =
        if stacks.is_empty() { String::new() } else { format!("In {}:\n", stacks.join(", ")) };
    format!("{heading}{}\n{}", found.headline, found.details.join("\n"))
}

pub fn hover(
    workspace: &Workspace,
    buffer: &Buffer,
    params: HoverParams,
) -> Result<Option<Hover>, Refusal> {
    let offset = buffer.positions.offset(params.text_document_position_params.position);
    let (mut found, mut omitted) = (IndexMap::new(), None);
    if buffer.is_malloy() {
        let hover = |context: &LintContext| malloy::editing::hover(buffer.text(), offset, context);
        found.extend(with_any_context(workspace, buffer, hover).map(|it| (it, Vec::new())));
    } else {
        let layers = Layers::around(workspace, buffer);
        (found, omitted) = (hovers_by_stack(&layers, offset), omissions::further_stacks(&layers));
    }
    let (kind, section, separator): (_, fn(&_, &_) -> String, _) =
        if buffer.editor.takes_markdown_hovers {
            (MarkupKind::Markdown, in_markdown, "\n\n---\n\n")
        } else {
            (MarkupKind::PlainText, in_plain_text, "\n\n")
        };
    let sections = found.iter().map(|(found, stacks)| section(found, stacks.as_slice()));
    let value = Vec::from_iter(sections.chain(omitted)).join(separator);
    Ok(found.first().map(|(found, _)| Hover {
        contents: Contents::MarkupContent(MarkupContent { kind, value }),
        range: Some(buffer.positions.range(found.span)),
    }))
}

/// Each thing that there is to say, with the names of the stacks in which it holds.
fn hovers_by_stack(layers: &Layers, offset: usize) -> IndexMap<editing::hover::Hover, Vec<String>> {
    layers.with_documents(|documents| {
        let mut found: IndexMap<_, Vec<String>> = IndexMap::new();
        for Evaluated { name, model, own, schema, .. } in layers.evaluated(documents) {
            if let Some(hover) = editing::hover::hover(&model, own, offset, schema.as_deref()) {
                found.entry(hover).or_default().extend(name.map(str::to_owned));
            }
        }
        found
    })
}
