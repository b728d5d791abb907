//! A small editor, which talks to the built binary.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::harness::sandbox::Sandbox;

pub struct Client {
    pub sandbox: Sandbox,
    pub server: Child,
    pub capabilities: Value,
    input: ChildStdin,
    messages: Receiver<Value>,
    /// The document that was opened last, and its text as it was opened.
    pub uri: String,
    pub text: String,
    version: u64,
}

impl Client {
    pub fn start(files: &[(&str, &str)], encodings: &[&str]) -> Self {
        let text_document = json!({
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown"] },
        });
        let general = json!({ "positionEncodings": encodings });
        Self::introduced(
            files,
            |_| json!({ "capabilities": { "general": general, "textDocument": text_document } }),
        )
    }

    /// `introduction` gives the parameters of `initialize`.
    pub fn introduced(files: &[(&str, &str)], introduction: impl FnOnce(&Self) -> Value) -> Self {
        Self::launched(files, &[], introduction)
    }

    /// Without a thread of the default size, since none can have a stack as large as this.
    #[cfg(target_os = "linux")]
    pub fn short_of_threads(files: &[(&str, &str)]) -> Self {
        Self::launched(files, &[("RUST_MIN_STACK", &(usize::MAX / 2).to_string())], |_| json!({}))
    }

    fn launched(
        files: &[(&str, &str)],
        environment: &[(&str, &str)],
        introduction: impl FnOnce(&Self) -> Value,
    ) -> Self {
        let sandbox = Sandbox::with(files);
        let mut server = sandbox.command("lsp").envs(environment.iter().copied()).spawn().unwrap();
        let (input, mut output) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let mut body = vec![
                    0;
                    std::mem::take(&mut header)["Content-Length: ".len()..]
                        .trim()
                        .parse::<usize>()
                        .unwrap()
                        + 2
                ];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
            }
        });
        let mut client = Client {
            sandbox,
            server,
            capabilities: Value::Null,
            input,
            messages,
            uri: String::new(),
            text: String::new(),
            version: 0,
        };
        client.capabilities =
            client.request("initialize", introduction(&client))["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_raw(&mut self, bytes: &str) {
        self.input.write_all(bytes.as_bytes()).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_raw(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The time limit only turns a hang into a failure.
    #[track_caller]
    pub fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::from_fn(|| self.messages.recv_timeout(Duration::from_secs(60)).ok())
            .find(is_wanted)
            .expect("the server said nothing more")
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params }).to_string(),
        );
        self.wait_for(|message| message["id"] == 7)
    }

    pub fn uri_of(&self, name: &str) -> String {
        let folder = url::Url::from_directory_path(self.sandbox.path("").canonicalize().unwrap());
        format!("{}{name}", folder.unwrap())
    }

    /// Opens a document, and gives its diagnostics.
    pub fn open(&mut self, name: &str, text: &str) -> Value {
        (self.uri, self.text, self.version) =
            (self.uri_of(name), text.to_owned(), self.version + 1);
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": self.uri, "languageId": "x", "version": self.version, "text": text } }));
        self.diagnostics()
    }

    pub fn change(&mut self, changes: Value) -> Value {
        self.version += 1;
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": self.uri, "version": self.version }, "contentChanges": changes }));
        self.diagnostics()
    }

    pub fn diagnostics(&self) -> Value {
        self.wait_for(|message| {
            message["params"]["uri"] == self.uri && message["params"]["version"] == self.version
        })["params"]["diagnostics"]
            .take()
    }

    /// Asks about the open document, and gives the whole response.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Opens `marked` without its `|`, and asks about that place.
    pub fn ask_at(&mut self, marked: &str, method: &str, mut params: Value) -> Value {
        let (before, after) = marked.split_once('|').unwrap();
        self.open("a.motly", &format!("{before}{after}"));
        params["position"] = position_after(before);
        params["range"] = json!({ "start": position_after(before), "end": position_after(before) });
        self.ask(method, params)
    }

    fn offset(&self, position: &Value) -> usize {
        // The start of the line after the last stands for the end of the text.
        let last_line = position_after(&self.text)["line"].as_u64().unwrap();
        if *position == json!({ "line": last_line + 1, "character": 0 }) {
            return self.text.len();
        }
        (0..=self.text.len())
            .rfind(|&at| {
                self.text.get(..at).is_some_and(|before| position_after(before) == *position)
            })
            .unwrap()
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    pub fn applied(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            text.replace_range(
                self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]),
                edit["newText"].as_str().unwrap(),
            );
        }
        text
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// In UTF-16 units.
pub fn position_after(text: &str) -> Value {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    json!({ "line": text.matches('\n').count(), "character": text.rsplit('\n').next().unwrap().encode_utf16().count() })
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}

pub fn each(list: &Value, field: &str) -> Vec<String> {
    list.as_array()
        .unwrap_or_else(|| panic!("{list}"))
        .iter()
        .map(|item| item[field].as_str().unwrap().to_owned())
        .collect()
}
