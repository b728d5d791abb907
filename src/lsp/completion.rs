//! Completion, as the protocol's items.

use indexmap::IndexMap;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, CompletionParams, Documentation,
    TextEdit,
};

use super::buffer::Buffer;
use super::layers::{Layers, with_any_context};
use super::refusal::Refusal;
use crate::engine::Language;
use crate::languages::motly::Motly;
use crate::languages::motly::editing::comments::{rule_names, schema_codes};
use crate::languages::motly::editing::completion::{Candidate, Sort, complete, is_uninformed};
use crate::languages::{RULES, malloy};
use crate::text::Span;
use crate::workspace::{Surroundings, Workspace};

pub const TRIGGERS: [&str; 8] = ["$", ".", "^", "@", "=", " ", "[", "`"];

pub fn items(
    workspace: &Workspace,
    buffer: &Buffer,
    params: CompletionParams,
) -> Result<Vec<CompletionItem>, Refusal> {
    let offset = buffer.positions.offset(params.text_document_position_params.position);
    let trigger = params.context.and_then(|context| context.trigger_character);
    let found = in_comment(workspace, buffer, offset)
        .or_else(|| in_code(workspace, buffer, offset, trigger.as_deref()));
    let (span, candidates) = found.unwrap_or_default();
    let typed = buffer.text().get(span.start()..offset).unwrap_or_default();
    let gap = if buffer.text()[..span.start()].ends_with(" =") { " " } else { "" };
    let items = candidates.into_iter().enumerate().map(|(rank, candidate)| CompletionItem {
        label: candidate.text.trim_start_matches('.').to_owned(),
        kind: Some(match candidate.sort {
            Sort::Key => CompletionItemKind::Property,
            Sort::Value => CompletionItemKind::EnumMember,
            Sort::Constant => CompletionItemKind::Constant,
            Sort::Path => CompletionItemKind::Reference,
            Sort::Type => CompletionItemKind::Class,
        }),
        documentation: (!candidate.details.is_empty())
            .then(|| Documentation::String(candidate.details.join("\n"))),
        sort_text: Some(format!("{rank:06}")),
        filter_text: Some(filter_text(&candidate.text, typed).to_owned()),
        text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit::new(
            buffer.positions.range(span),
            format!("{gap}{}", candidate.text),
        ))),
        ..CompletionItem::default()
    });
    Ok(items.collect())
}

/// What the editor matches the typed text against: without the marks that the user left out.
fn filter_text<'t>(text: &'t str, typed: &str) -> &'t str {
    const MARKS: [char; 4] = ['`', '"', '.', '@'];
    if typed.starts_with(MARKS) { text } else { text.trim_matches(MARKS) }
}

fn in_comment(
    workspace: &Workspace,
    buffer: &Buffer,
    offset: usize,
) -> Option<(Span, Vec<Candidate>)> {
    let rules = || {
        let guests = if buffer.language.profile().is_host { Motly.rules() } else { Vec::new() };
        [buffer.language.rules(), guests].concat()
    };
    let names = rule_names(buffer.text(), offset, rules);
    if names.is_some() || !buffer.is_motly() {
        return names;
    }
    schema_codes(buffer.text(), offset, || Surroundings::of(workspace, &buffer.path).schema_codes())
}

fn in_code(
    workspace: &Workspace,
    buffer: &Buffer,
    offset: usize,
    trigger: Option<&str>,
) -> Option<(Span, Vec<Candidate>)> {
    let text = buffer.text();
    // A list that opens unasked takes the next Enter, so these open one only for a known value.
    let is_unasked = matches!(trigger, Some("=" | " " | "["));
    let found = if is_unasked && !text[..offset].trim_end_matches(' ').ends_with('=') {
        None
    } else if buffer.is_malloy() {
        with_any_context(workspace, buffer, |it| malloy::editing::complete(text, offset, it))
    } else if buffer.is_motly() {
        in_motly(&Layers::around(workspace, buffer), text, offset)
    } else {
        None
    };
    found.filter(|(_, candidates)| !(is_unasked && is_uninformed(candidates)))
}

/// What any of the buffer's stacks offers.
fn in_motly(layers: &Layers, text: &str, offset: usize) -> Option<(Span, Vec<Candidate>)> {
    let schema = layers.project.schema_of(0);
    layers.with_documents(|documents| {
        let (mut word, mut candidates) = (None, IndexMap::new());
        for lower in layers.lower_layers(documents) {
            let Some((span, found)) = complete(&lower, text, offset, schema.as_deref(), &RULES)
            else {
                continue;
            };
            word = Some(span);
            for candidate in found {
                candidates.entry(candidate.text.clone()).or_insert(candidate);
            }
        }
        Some((word?, candidates.into_values().collect()))
    })
}
