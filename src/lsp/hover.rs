//! What is shown for the name under the cursor, in a MOTLY buffer or a Malloy annotation.

use indexmap::IndexMap;
use lsp_types::{Contents, Hover, HoverParams, MarkupContent, MarkupKind};

use super::buffer::Buffer;
use super::layers::{Evaluated, Layers, with_any_context};
use super::omissions;
use super::requests::Refusal;
use crate::languages::malloy;
use crate::languages::motly::editing;
use crate::workspace::Workspace;

/// Users' text, which must not be read as Markdown.
fn escape_markdown(text: &str) -> String {
    text.chars()
        .flat_map(|character| {
            "\\`*_[]<>!#|~&".contains(character).then_some('\\').into_iter().chain([character])
        })
        .collect()
}

fn in_markdown(found: &editing::hover::Hover, stacks: &[String]) -> String {
    let stacks =
        (!stacks.is_empty()).then(|| format!("In {}:\n\n", escape_markdown(&stacks.join(", "))));
    let details = Vec::from_iter(found.details.iter().map(|detail| escape_markdown(detail)));
    // The headline is one line that holds `=` or a name, so it cannot close this fence.
    format!(
        "{}~~~\n{}\n~~~\n\n{}",
        stacks.unwrap_or_default(),
        found.headline,
        details.join("\n\n")
    )
}

fn in_plain_text(found: &editing::hover::Hover, stacks: &[String]) -> String {
    let stacks = (!stacks.is_empty()).then(|| format!("In {}:\n", stacks.join(", ")));
    format!("{}{}\n{}", stacks.unwrap_or_default(), found.headline, found.details.join("\n"))
}

pub fn hover(
    workspace: &Workspace,
    buffer: &Buffer,
    params: HoverParams,
) -> Result<Option<Hover>, Refusal> {
    let offset = buffer.positions.offset(params.text_document_position_params.position);
    let mut omitted = None;
    let found = match buffer.is_malloy() {
        true => {
            let found = with_any_context(workspace, buffer, |it| {
                malloy::editing::hover(buffer.text(), offset, it)
            });
            found.into_iter().map(|hover| (hover, Vec::new())).collect()
        }
        false => {
            let layers = Layers::around(workspace, buffer);
            omitted = omissions::further_stacks(&layers);
            hovers_by_stack(&layers, offset)
        }
    };
    let (kind, section, separator): (_, fn(&_, &_) -> String, _) =
        match buffer.editor.takes_markdown_hovers {
            true => (MarkupKind::Markdown, in_markdown, "\n\n---\n\n"),
            false => (MarkupKind::PlainText, in_plain_text, "\n\n"),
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
