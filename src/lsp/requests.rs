//! What the server offers, and which handler answers each request.

use std::collections::BTreeMap;

use lsp_server::ErrorCode;
use serde::Serialize;
use serde_json::{Value, json};

use super::buffer::{Buffer, Sharing};
use super::editor::Editor;
use super::positions::Units;
use super::refusal::Refusal;
use super::{
    actions, completion, formatting, hover, navigation, notebook, rename, structure, values,
};
use crate::workspace::Workspace;

pub fn capabilities(editor: &Editor) -> Value {
    let mut capabilities = json!({
        "positionEncoding": if editor.units == Units::Utf8 { "utf-8" } else { "utf-16" },
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "notebookDocumentSync": { "notebookSelector": [{ "notebook": notebook::TYPE, "cells": [{ "language": "malloy" }, { "language": "markdown" }] }] },
        "codeActionProvider": { "codeActionKinds": ["quickfix", actions::FIX_ALL] },
        "completionProvider": { "triggerCharacters": completion::TRIGGERS },
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "documentHighlightProvider": true,
        "documentLinkProvider": {},
        "documentSymbolProvider": true,
        "executeCommandProvider": { "commands": [actions::EXPLAIN_RULE] },
        "foldingRangeProvider": true,
        "hoverProvider": true,
        "inlayHintProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "semanticTokensProvider": { "legend": { "tokenTypes": structure::TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] }, "full": true },
        "typeDefinitionProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    });
    if !editor.takes_action_literals {
        capabilities["codeActionProvider"] = json!(true);
        capabilities["executeCommandProvider"] =
            json!({ "commands": [actions::APPLY_EDIT, actions::EXPLAIN_RULE] });
    }
    capabilities
}

/// `buffers` are by URI.
pub fn answer(
    workspace: &Workspace,
    buffers: &BTreeMap<String, Buffer>,
    name: &str,
    params: Value,
) -> Result<Value, Refusal> {
    let call = Call { workspace, buffers, params };
    match name {
        "textDocument/codeAction" => call.on_any(actions::code_actions),
        "textDocument/formatting" => call.on_any(formatting::whole),
        "textDocument/rangeFormatting" => call.on_any(formatting::range),
        "textDocument/completion" => call.on_any(completion::items),
        "textDocument/hover" => call.on(has_tags, hover::hover),
        "textDocument/definition" => call.on(has_tags, navigation::definition),
        "textDocument/typeDefinition" => call.on_motly(navigation::type_definition),
        "textDocument/documentHighlight" => call.on_motly(navigation::highlights),
        "textDocument/prepareRename" => call.on_motly(rename::prepare),
        "textDocument/references" => call.on_motly(navigation::references),
        "textDocument/rename" => call.on_motly(rename::rename),
        "textDocument/documentLink" => call.on_motly(navigation::links),
        "textDocument/documentSymbol" => call.on_motly(structure::symbols),
        "textDocument/foldingRange" => call.on_motly(structure::folds),
        "textDocument/semanticTokens/full" => call.on_motly(structure::semantic_tokens),
        "textDocument/inlayHint" => call.on_motly(values::inlay_hints),
        "motly/stacks" => call.on_motly(values::stacks),
        "motly/evaluate" => call.on_motly(values::evaluate),
        _ => {
            Err(Refusal::new(ErrorCode::MethodNotFound, format!("motly does not handle `{name}`")))
        }
    }
}

fn has_tags(buffer: &Buffer) -> bool {
    buffer.is_motly() || buffer.is_malloy()
}

type Handler<P, R> = fn(&Workspace, &Buffer, P) -> Result<R, Refusal>;

struct Call<'c> {
    workspace: &'c Workspace,
    buffers: &'c BTreeMap<String, Buffer>,
    params: Value,
}

impl Call<'_> {
    fn on_any<P: serde::de::DeserializeOwned, R: Serialize>(
        self,
        handler: Handler<P, R>,
    ) -> Result<Value, Refusal> {
        self.on(|_| true, handler)
    }

    fn on_motly<P: serde::de::DeserializeOwned, R: Serialize>(
        self,
        handler: Handler<P, R>,
    ) -> Result<Value, Refusal> {
        self.on(Buffer::is_motly, handler)
    }

    /// A document whose text is not known, or not in a language that the handler knows, gets `null`.
    fn on<P: serde::de::DeserializeOwned, R: Serialize>(
        self,
        suits: fn(&Buffer) -> bool,
        handler: Handler<P, R>,
    ) -> Result<Value, Refusal> {
        let uri: String = serde_json::from_value(self.params["textDocument"]["uri"].clone())?;
        let params: P = serde_json::from_value(self.params)?;
        let Some(buffer) = self.buffers.get(&uri) else { return Ok(Value::Null) };
        if !buffer.is_served || buffer.sharing != Sharing::Alone || !suits(buffer) {
            return Ok(Value::Null);
        }
        Ok(serde_json::to_value(handler(self.workspace, buffer, params)?)?)
    }
}
