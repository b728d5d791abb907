//! What the server offers, and which handler answers each request.

use lsp_server::ErrorCode;
use lsp_types::request::{self as method, Request};
use serde::Serialize;
use serde_json::{Value, json};

use super::buffer::{Buffer, Units};
use super::server::Server;
use super::{actions, formatting, navigation, structure};
use crate::workspace::Workspace;

pub struct Refusal {
    pub code: ErrorCode,
    pub message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidParams, error.to_string())
    }
}

pub fn capabilities(units: Units) -> Value {
    json!({
        "positionEncoding": if units == Units::Utf8 { "utf-8" } else { "utf-16" },
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "codeActionProvider": { "codeActionKinds": ["quickfix", actions::FIX_ALL] },
        "completionProvider": { "triggerCharacters": ["$", ".", "^", "@", "="] },
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "documentLinkProvider": {},
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "semanticTokensProvider": { "legend": { "tokenTypes": structure::TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] }, "full": true },
    })
}

pub fn answer(server: &Server, name: &str, params: Value) -> Result<Value, Refusal> {
    let call = Call { server, params };
    match name {
        method::CodeActionRequest::METHOD => call.on_any(actions::code_actions),
        method::Formatting::METHOD => call.on_any(formatting::whole),
        method::RangeFormatting::METHOD => call.on_any(formatting::range),
        method::Completion::METHOD => call.on(has_tags, navigation::completion),
        method::GotoDefinition::METHOD => call.on_motly(navigation::definition),
        method::HoverRequest::METHOD => call.on(has_tags, navigation::hover),
        method::PrepareRenameRequest::METHOD => call.on_motly(navigation::prepare_rename),
        method::References::METHOD => call.on_motly(navigation::references),
        method::Rename::METHOD => call.on_motly(navigation::rename),
        method::DocumentLinkRequest::METHOD => call.on_motly(navigation::links),
        method::DocumentSymbolRequest::METHOD => call.on_motly(structure::symbols),
        method::FoldingRangeRequest::METHOD => call.on_motly(structure::folds),
        method::SemanticTokensFullRequest::METHOD => call.on_motly(structure::semantic_tokens),
        _ => {
            Err(Refusal::new(ErrorCode::MethodNotFound, format!("motly does not handle `{name}`")))
        }
    }
}

fn has_tags(buffer: &Buffer) -> bool {
    buffer.is_motly() || buffer.is_malloy()
}

type Handler<P, R> = fn(&Workspace, &Buffer, P) -> Result<R, Refusal>;

struct Call<'s, 'o> {
    server: &'s Server<'o>,
    params: Value,
}

impl Call<'_, '_> {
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

    /// A document that is not open, or not in a language that the handler knows, gets `null`.
    fn on<P: serde::de::DeserializeOwned, R: Serialize>(
        self,
        suits: fn(&Buffer) -> bool,
        handler: Handler<P, R>,
    ) -> Result<Value, Refusal> {
        let uri = serde_json::from_value(
            self.params.pointer("/textDocument/uri").cloned().unwrap_or_default(),
        )?;
        let params: P = serde_json::from_value(self.params)?;
        match self.server.buffer(&uri).filter(|buffer| suits(buffer)) {
            Some(buffer) => {
                Ok(serde_json::to_value(handler(&self.server.workspace, buffer, params)?)?)
            }
            None => Ok(Value::Null),
        }
    }
}
