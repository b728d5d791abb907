//! The server's state, its main loop, and the notifications that change the state.

mod commands;
mod notebooks;
mod publishing;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    Uri,
};
use serde_json::{Value, json};

use super::buffer::{Buffer, Sharing};
use super::editor::Editor;
use super::inbox::{Event, Inbox};
use super::notebook::Notebook;
use super::positions::{Origin, Positions};
use super::refusal::Refusal;
use super::uri::{is_nameless, path_of};
use super::{omissions, requests, transport};
use crate::engine::{Claim, Language};
use crate::languages;
use crate::text::Source;
use crate::workspace::run::guard;
use crate::workspace::{Disk, Downloads, Overrides, Workspace};

/// Until typing has paused for this long, a URL may be only half there.
const PAUSE_BEFORE_FETCHING: Duration = Duration::from_secs(2);

#[derive(PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server<'o> {
    output: &'o mut dyn Write,
    phase: Phase,
    current_folder: PathBuf,
    editor: Rc<Editor>,
    workspace: Workspace,
    buffers: BTreeMap<String, Buffer>,
    notebooks: BTreeMap<String, Notebook>,
    /// These outlive the workspace, which is dropped whenever a file that it has read changes.
    downloads: Arc<Downloads>,
    /// The time of the last edit, unless a file has been saved since.
    last_typed: Option<Instant>,
    /// What has been published for files that are not open, by URI.
    in_closed_files: BTreeMap<String, Vec<Diagnostic>>,
    /// Each new workspace gives the same ones again.
    logged_warnings: BTreeSet<String>,
    has_stale_hints: bool,
    requests_sent: u64,
}

/// Serves until the editor says `exit` or goes away. True if it asked for a shutdown first.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    current_folder: PathBuf,
) -> bool {
    let mut inbox = Inbox::of(Box::new(input));
    let waker = inbox.sender();
    let downloads = Downloads::new(move || drop(waker.send(Event::SchemaFetched)));
    let mut server = Server::new(output, current_folder, downloads);
    loop {
        // Diagnostics wait until a burst of edits has been taken in.
        let event = inbox.ready().unwrap_or_else(|| {
            server.publish();
            server.start_downloads();
            inbox.wait()
        });
        match event {
            Event::Message(Ok(Message::Request(request))) => {
                server.answer(request, |id| inbox.is_cancelled(id))
            }
            Event::Message(Ok(Message::Notification(notification)))
                if notification.method != "exit" =>
            {
                server.take(notification)
            }
            Event::Message(Ok(Message::Notification(_))) | Event::InputEnded => {
                server.publish();
                return server.phase == Phase::ShutDown;
            }
            Event::Message(Ok(Message::Response(_))) => {}
            Event::Message(Err(refusal)) => server.send(&refusal),
            Event::SchemaFetched => server.take_download(),
            Event::TimePassed => server.reload_if_stale(),
        }
    }
}

impl<'o> Server<'o> {
    fn new(output: &'o mut dyn Write, current_folder: PathBuf, downloads: Arc<Downloads>) -> Self {
        Self {
            output,
            phase: Phase::Starting,
            editor: Rc::default(),
            workspace: fresh_workspace(&current_folder, &downloads),
            current_folder,
            buffers: BTreeMap::new(),
            notebooks: BTreeMap::new(),
            downloads,
            last_typed: None,
            in_closed_files: BTreeMap::new(),
            logged_warnings: BTreeSet::new(),
            has_stale_hints: false,
            requests_sent: 0,
        }
    }

    fn send(&mut self, message: &Value) {
        transport::write(&mut self.output, message);
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// Nothing here depends on the editor's answer.
    fn request(&mut self, method: &str, params: Option<Value>) {
        self.requests_sent += 1;
        let mut request = json!({ "jsonrpc": "2.0", "id": format!("motly-{}", self.requests_sent), "method": method });
        if let Some(params) = params {
            request["params"] = params;
        }
        self.send(&request);
    }

    fn log_error(&mut self, message: &str) {
        self.notify("window/logMessage", json!({ "type": 1, "message": message }));
    }

    fn answer(
        &mut self,
        Request { id, method, params }: Request,
        mut is_cancelled: impl FnMut(&RequestId) -> bool,
    ) {
        if !is_cancelled(&id) {
            self.publish();
        }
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
            // The diagnostics may have taken long enough for it to be taken back.
            (Phase::Running, _) if is_cancelled(&id) => {
                Err(Refusal::new(ErrorCode::RequestCanceled, "the request was cancelled"))
            }
            (Phase::Running, "workspace/executeCommand") => self.execute(&params),
            (Phase::Running, _) => {
                shielded(|| requests::answer(&self.workspace, &self.buffers, &method, params))
            }
        };
        self.send(&match result {
            Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
            Err(Refusal { code, message }) => json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } }),
        });
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.editor = Rc::new(Editor::introduced_by(params));
        self.phase = Phase::Running;
        json!({ "capabilities": requests::capabilities(&self.editor), "serverInfo": { "name": "motly", "version": env!("CARGO_PKG_VERSION") } })
    }

    fn take(&mut self, Notification { method, params }: Notification) {
        let result = shielded(|| {
            match method.as_str() {
                _ if self.phase != Phase::Running => {}
                "initialized" => self.watch_files(),
                "textDocument/didOpen" => self.open(serde_json::from_value(params)?),
                "textDocument/didChange" => self.change(serde_json::from_value(params)?),
                "textDocument/didClose" => self.close(&serde_json::from_value(params)?),
                "notebookDocument/didOpen" => {
                    self.show(Notebook::opened(serde_json::from_value(params)?))
                }
                "notebookDocument/didChange" => {
                    self.change_notebook(serde_json::from_value(params)?)
                }
                "notebookDocument/didClose" => {
                    self.close_notebook(&serde_json::from_value(params)?)
                }
                "textDocument/didSave" => self.note_save(&params["textDocument"]["uri"]),
                "workspace/didChangeWorkspaceFolders" => self.change_folders(&params["event"]),
                "workspace/didChangeWatchedFiles" | "workspace/didChangeConfiguration" => {
                    self.forget_dependents();
                    self.reload();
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
        DidOpenTextDocumentParams { text_document: mut document }: DidOpenTextDocumentParams,
    ) {
        if is_nameless(&document.uri) && self.buffers.contains_key(&document.uri.0) {
            return self.open_namesake(&document.uri);
        }
        let path = self.path_for(&document.uri);
        let language = language_of(&self.workspace, &path, document.language_id.as_str());
        let source = Source::new(path.to_string_lossy(), std::mem::take(&mut document.text));
        let positions = Positions::new(Arc::new(source), self.editor.units, Origin::Editor);
        let buffer = Buffer::new(&document, path, language, positions, &self.editor);
        stand_in_for_file(&mut self.workspace, &buffer);
        // A file that is not saved yet may join the stacks of a pattern.
        let affects_others = self.workspace.disk.is_depended_on(&buffer.path)
            || self.workspace.disk.is_new_file(&buffer.path);
        self.buffers.insert(buffer.uri.0.clone(), buffer);
        if affects_others {
            self.reload();
        }
    }

    fn open_namesake(&mut self, uri: &Uri) {
        let Some(buffer) = self.buffers.get_mut(&uri.0) else { return };
        buffer.needs_diagnostics = true;
        match &mut buffer.sharing {
            Sharing::Mixed { open } => *open += 1,
            Sharing::Alone => {
                buffer.sharing = Sharing::Mixed { open: 2 };
                // Such an editor cannot show a diagnostic for this URI.
                self.notify(
                    "window/showMessage",
                    json!({ "type": 2, "message": omissions::MIXED_BUFFERS }),
                );
            }
        }
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(buffer) =
            self.buffers.get_mut(&params.text_document.text_document_identifier.uri.0)
        else {
            return;
        };
        self.last_typed = Some(Instant::now());
        buffer.version = params.text_document.version;
        for change in params.content_changes {
            buffer.apply(change);
        }
        if self.workspace.disk.is_depended_on(&buffer.path) {
            self.reload();
        } else {
            stand_in_for_file(&mut self.workspace, buffer);
        }
    }

    fn close(&mut self, params: &DidCloseTextDocumentParams) {
        let uri = &params.text_document.uri.0;
        if let Some(Buffer { sharing: Sharing::Mixed { open }, .. }) = self.buffers.get_mut(uri)
            && *open > 1
        {
            *open -= 1;
        } else if self.forget(&params.text_document.uri) {
            self.reload();
        }
    }

    /// Drops a buffer and its diagnostics. Says whether there was one.
    fn forget(&mut self, uri: &Uri) -> bool {
        let was_open = self.buffers.remove(&uri.0).is_some();
        if was_open {
            self.notify(
                "textDocument/publishDiagnostics",
                json!({ "uri": uri, "diagnostics": [] }),
            );
        }
        was_open
    }

    fn note_save(&mut self, uri: &Value) {
        self.last_typed = None;
        self.forget_dependents();
        // Its line endings may be right now.
        if let Some(buffer) = uri.as_str().and_then(|uri| self.buffers.get_mut(uri)) {
            buffer.needs_diagnostics |= buffer.is_served;
        }
        self.reload_if_stale();
    }

    fn forget_dependents(&mut self) {
        for buffer in self.buffers.values_mut() {
            buffer.dependents = None;
        }
    }

    fn reload_if_stale(&mut self) {
        if self.workspace.disk.is_stale() {
            self.reload();
        }
    }

    fn path_for(&self, uri: &Uri) -> PathBuf {
        let folder = || self.editor.first_folder().unwrap_or_else(|| self.current_folder.clone());
        path_of(uri).unwrap_or_else(|| folder().join("untitled"))
    }

    fn change_folders(&mut self, event: &Value) {
        self.editor.change_folders(event);
        let paths = Vec::from_iter(self.buffers.values().map(|buffer| self.path_for(&buffer.uri)));
        for (buffer, path) in self.buffers.values_mut().zip(paths) {
            buffer.path = path;
        }
        for notebook in std::mem::take(&mut self.notebooks).into_values() {
            self.show(notebook);
        }
        self.reload();
    }

    /// Forgets every configuration and local schema. Open ones are read from their buffers.
    fn reload(&mut self) {
        self.workspace = fresh_workspace(&self.current_folder, &self.downloads);
        self.editor.forget_open_files();
        for buffer in self.buffers.values() {
            stand_in_for_file(&mut self.workspace, buffer);
        }
        for buffer in self.buffers.values_mut() {
            let language = language_of(&self.workspace, &buffer.path, &buffer.language_id);
            // A file that is no longer served still needs its diagnostics taken away.
            buffer.needs_diagnostics |= buffer.is_served || language.is_some();
            // While the configuration is half typed, a file keeps the language that it had.
            if !buffer.is_served || self.workspace.settings(&buffer.path).is_ok() {
                buffer.is_served = language.is_some();
                buffer.language = language.unwrap_or(buffer.language);
            }
        }
        self.has_stale_hints = true;
    }

    fn start_downloads(&mut self) {
        let is_typing = self.last_typed.is_some_and(|time| time.elapsed() < PAUSE_BEFORE_FETCHING);
        if self.editor.may_fetch_schemas && !is_typing {
            self.downloads.start(self.buffers.values_mut().flat_map(|it| it.wishes.drain(..)));
        }
    }

    fn take_download(&mut self) {
        for warning in self.downloads.take_warnings() {
            self.notify("window/logMessage", json!({ "type": 2, "message": warning }));
        }
        for buffer in self.buffers.values_mut() {
            buffer.needs_diagnostics |= buffer.is_served;
        }
    }
}

/// A file can be open under two names. Its text and its URI must come from the same buffer.
fn stand_in_for_file(workspace: &mut Workspace, buffer: &Buffer) {
    if path_of(&buffer.uri).is_some() {
        workspace.disk.set_unsaved(&buffer.path, Arc::clone(&buffer.positions.source));
        buffer.editor.note_open(
            workspace.disk.real_path(&buffer.path),
            &buffer.uri,
            buffer.version,
        );
    }
}

fn fresh_workspace(current_folder: &Path, downloads: &Arc<Downloads>) -> Workspace {
    let mut workspace =
        Workspace::new(Disk::seen_from(current_folder.to_owned()), Overrides::default());
    workspace.schemas.fetch_through(Arc::clone(downloads));
    workspace
}

fn language_of(
    workspace: &Workspace,
    path: &Path,
    language_id: &str,
) -> Option<&'static dyn Language> {
    workspace.language_of(path, Claim::WhenNamed).or_else(|| languages::named(language_id))
}

/// A panic in one handler fails that message and no other.
fn shielded<T>(handler: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    guard(handler).unwrap_or_else(|panic| Err(Refusal::new(ErrorCode::InternalError, panic)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{Diagnostic, RuleInfo};
    use crate::engine::{Formatted, Language, LintContext, Profile, Verdict};
    use crate::options::FormatOptions;

    struct Faulty;

    impl Language for Faulty {
        fn profile(&self) -> &'static Profile {
            const { &Profile::new("faulty", "#", &[]) }
        }
        fn rules(&self) -> Vec<&'static RuleInfo> {
            Vec::new()
        }

        fn format_sound_parts(
            &self,
            _: &str,
            _: &FormatOptions,
        ) -> Result<Formatted, Vec<Diagnostic>> {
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
        let mut server = Server::new(&mut output, folder.path().to_owned(), Downloads::new(|| {}));
        server.phase = Phase::Running;
        let document =
            json!({ "uri": "untitled:1", "languageId": "motly", "version": 1, "text": "a=1" });
        server.take(Notification::new(
            "textDocument/didOpen".into(),
            json!({ "textDocument": document }),
        ));
        let params = json!({ "textDocument": { "uri": "untitled:1" }, "options": { "tabSize": 2, "insertSpaces": true } });
        for language in [&Faulty as &dyn Language, &crate::languages::motly::Motly] {
            server.buffers.get_mut("untitled:1").unwrap().language = language;
            server.answer(
                Request::new(1.into(), "textDocument/formatting".into(), params.clone()),
                |_| false,
            );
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
