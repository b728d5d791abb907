//! The server's state, its main loop, and the notifications that change the state.

use std::collections::BTreeMap;
use std::io::{BufRead, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};
use serde_json::{Value, json};

use super::buffer::{Buffer, Positions, Units, path_of};
use super::requests::{self, Refusal};
use super::{diagnostics, transport};
use crate::engine::Claim;
use crate::languages;
use crate::text::Source;
use crate::workspace::run::guard;
use crate::workspace::{Overrides, Workspace};

/// Not every editor reports changes on disk, so an idle server looks for them this often.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

#[derive(PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub struct Server<'o> {
    output: &'o mut dyn Write,
    phase: Phase,
    current_folder: PathBuf,
    pub units: Units,
    pub workspace: Workspace,
    pub buffers: BTreeMap<String, Buffer>,
}

/// Serves until the editor says `exit` or goes away. True if it asked for a shutdown first.
pub fn serve(
    mut input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    current_folder: PathBuf,
) -> bool {
    let (sender, messages) = mpsc::channel();
    std::thread::spawn(move || {
        std::iter::from_fn(|| transport::read(&mut input))
            .try_for_each(|message| sender.send(message).ok())
    });
    let workspace = Workspace::with_defaults(current_folder.clone(), Overrides::default());
    let mut server = Server {
        output,
        phase: Phase::Starting,
        current_folder,
        units: Units::Utf16,
        workspace,
        buffers: BTreeMap::new(),
    };
    loop {
        // Diagnostics wait until a burst of edits has been taken in.
        let message = messages.try_recv().or_else(|_| {
            server.publish();
            messages.recv_timeout(POLL_INTERVAL)
        });
        match message {
            Ok(Ok(Message::Request(request))) => server.answer(request),
            Ok(Ok(Message::Notification(notification))) if notification.method != "exit" => {
                server.take(notification)
            }
            Ok(Ok(Message::Notification(_))) | Err(RecvTimeoutError::Disconnected) => {
                server.publish();
                return server.phase == Phase::ShutDown;
            }
            Ok(Ok(Message::Response(_))) => {}
            Ok(Err(refusal)) => server.send(&refusal),
            Err(RecvTimeoutError::Timeout) => server.reload_if_stale(),
        }
    }
}

impl Server<'_> {
    fn send(&mut self, message: &Value) {
        transport::write(&mut self.output, message);
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn log_error(&mut self, message: &str) {
        self.notify("window/logMessage", json!({ "type": 1, "message": message }));
    }

    pub fn buffer(&self, uri: &Uri) -> Option<&Buffer> {
        self.buffers.get(uri.as_str())
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        self.publish();
        let result = match (&self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server has been shut down"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => shielded(|| requests::answer(self, &method, params)),
        };
        self.send(&match result {
            Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
            Err(Refusal { code, message }) => json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } }),
        });
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let offered =
            params.pointer("/capabilities/general/positionEncodings").and_then(Value::as_array);
        if offered.is_some_and(|encodings| encodings.contains(&json!("utf-8"))) {
            self.units = Units::Utf8;
        }
        self.phase = Phase::Running;
        json!({ "capabilities": requests::capabilities(self.units), "serverInfo": { "name": "motly", "version": env!("CARGO_PKG_VERSION") } })
    }

    fn take(&mut self, Notification { method, params }: Notification) {
        let result = shielded(|| {
            match method.as_str() {
                _ if self.phase != Phase::Running => {}
                "textDocument/didOpen" => self.open(serde_json::from_value(params)?),
                "textDocument/didChange" => self.change(serde_json::from_value(params)?),
                "textDocument/didClose" => self.close(&serde_json::from_value(params)?),
                "textDocument/didSave" => self.reload_if_stale(),
                "workspace/didChangeWatchedFiles" | "workspace/didChangeConfiguration" => {
                    self.reload()
                }
                _ => {}
            }
            Ok(())
        });
        if let Err(refusal) = result {
            self.log_error(&format!("{method}: {}", refusal.message));
        }
    }

    fn open(
        &mut self,
        DidOpenTextDocumentParams { text_document: document }: DidOpenTextDocumentParams,
    ) {
        let path = path_of(&document.uri).unwrap_or_else(|| self.current_folder.join("untitled"));
        let language = self
            .workspace
            .language_of(&path, Claim::WhenNamed)
            .or_else(|| languages::named(&document.language_id));
        let Some(language) = language else { return };
        let positions = Positions {
            source: Arc::new(Source::new(path.to_string_lossy(), document.text)),
            units: self.units,
        };
        let buffer = Buffer {
            uri: document.uri,
            path,
            language,
            version: document.version,
            positions,
            parser: Default::default(),
            needs_diagnostics: true,
        };
        let affects_others = self.workspace.has_consulted(&buffer.path);
        self.buffers.insert(buffer.uri.as_str().to_owned(), buffer);
        if affects_others {
            self.reload();
        }
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(buffer) = self.buffers.get_mut(params.text_document.uri.as_str()) else { return };
        buffer.version = params.text_document.version;
        params.content_changes.into_iter().for_each(|change| buffer.apply(change));
        if self.workspace.has_consulted(&buffer.path) {
            self.reload();
        } else {
            self.workspace.set_unsaved(&buffer.path, Arc::clone(&buffer.positions.source));
        }
    }

    fn close(&mut self, params: &DidCloseTextDocumentParams) {
        if let Some(buffer) = self.buffers.remove(params.text_document.uri.as_str()) {
            self.notify(
                "textDocument/publishDiagnostics",
                json!({ "uri": buffer.uri, "diagnostics": [] }),
            );
            self.reload();
        }
    }

    fn reload_if_stale(&mut self) {
        if self.workspace.is_stale() {
            self.reload();
        }
    }

    /// Forgets every configuration and schema. Open ones are read from their buffers.
    fn reload(&mut self) {
        self.workspace =
            Workspace::with_defaults(self.current_folder.clone(), Overrides::default());
        for buffer in self.buffers.values_mut() {
            self.workspace.set_unsaved(&buffer.path, Arc::clone(&buffer.positions.source));
            buffer.needs_diagnostics = true;
        }
    }

    fn publish(&mut self) {
        let due = self
            .buffers
            .values_mut()
            .filter(|buffer| buffer.needs_diagnostics && self.phase == Phase::Running);
        let results: Vec<Result<Value, String>> = due
            .map(|buffer| {
                buffer.needs_diagnostics = false;
                let diagnostics = guard(|| diagnostics::of(&self.workspace, buffer))?;
                Ok(json!({ "uri": buffer.uri, "version": buffer.version, "diagnostics": diagnostics }))
            })
            .collect();
        for result in results {
            match result {
                Ok(params) => self.notify("textDocument/publishDiagnostics", params),
                Err(panic) => self.log_error(&panic),
            }
        }
    }
}

/// A panic in one handler fails that message and no other.
fn shielded<T>(handler: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    guard(handler).unwrap_or_else(|panic| Err(Refusal::new(ErrorCode::InternalError, panic)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{Diagnostic, RuleInfo};
    use crate::engine::{Language, LintContext, Profile, Verdict};
    use crate::options::FormatOptions;

    struct Faulty;

    impl Language for Faulty {
        fn profile(&self) -> &'static Profile {
            const { &Profile::new("faulty", "#", &[]) }
        }
        fn rules(&self) -> Vec<&'static RuleInfo> {
            Vec::new()
        }

        fn format(&self, _: &str, _: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
            panic!("in format")
        }
        fn lint(&self, _: &str, _: &LintContext) -> Verdict {
            panic!("in lint")
        }
        fn means_the_same(&self, _: &str, _: &str, _: &LintContext) -> bool {
            true
        }
    }

    #[test]
    fn a_panic_fails_one_message_only() {
        let (folder, mut output) = (tempfile::tempdir().unwrap(), Vec::new());
        let workspace = Workspace::with_defaults(folder.path().to_owned(), Overrides::default());
        let mut server = Server {
            output: &mut output,
            phase: Phase::Running,
            current_folder: folder.path().to_owned(),
            units: Units::Utf16,
            workspace,
            buffers: BTreeMap::new(),
        };
        let document =
            json!({ "uri": "untitled:1", "languageId": "motly", "version": 1, "text": "a=1" });
        server.take(Notification::new(
            "textDocument/didOpen".into(),
            json!({ "textDocument": document }),
        ));
        let params = json!({ "textDocument": { "uri": "untitled:1" }, "options": { "tabSize": 2, "insertSpaces": true } });
        for language in [&Faulty as &dyn Language, &crate::languages::motly::Motly] {
            server.buffers.get_mut("untitled:1").unwrap().language = language;
            server.answer(Request::new(1.into(), "textDocument/formatting".into(), params.clone()));
        }
        let output = String::from_utf8(output).unwrap();
        assert!(
            ["internal error: in lint", "internal error: in format", "newText"]
                .iter()
                .all(|part| output.contains(part)),
            "{output}"
        );
    }
}
