//! Remote schemas, from a server of our own on the loopback interface.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::harness::client::{Client, each};

const CONFIGURATION: (&str, &str) = ("motly-config.motly", "schema_hosts = [\"127.0.0.1\"]");

/// It answers only when the test tells it to.
struct Host {
    address: String,
    requests: Receiver<(String, TcpStream)>,
}

impl Host {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (address, (sender, requests)) = (listener.local_addr().unwrap().to_string(), channel());
        std::thread::spawn(move || {
            for stream in listener.incoming().take(50).flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
                let _ = sender.send((head[0].split(' ').nth(1).unwrap().to_owned(), stream));
            }
        });
        Self { address, requests }
    }

    fn file(&self, path: &str) -> String {
        format!("#! url=\"http://{}{path}\"\nprot=1\n", self.address)
    }

    fn next_request(&self) -> (String, TcpStream) {
        self.requests.recv_timeout(Duration::from_secs(60)).unwrap()
    }
}

/// With an error, so that no copy on disk can stand in for what the server must remember.
fn reply_not_found(mut stream: TcpStream) {
    write!(stream, "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n").unwrap();
}

fn format(client: &mut Client) -> Value {
    client.ask("formatting", json!({ "options": { "tabSize": 2, "insertSpaces": true } }))["result"]
        .take()
}

#[test]
fn requests_are_answered_while_a_schema_is_on_its_way() {
    let (host, mut client) = (Host::start(), Client::start(&[CONFIGURATION], &[]));
    assert_eq!(client.open("a.motly", &host.file("/s")), json!([]));
    let (_, mut stream) = host.next_request();
    assert_eq!(each(&format(&mut client), "newText"), [" ", " "]);
    let schema = "OPTIONAL { port = integer }";
    write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{schema}", schema.len()).unwrap();
    assert_eq!(each(&client.diagnostics(), "code"), ["unknown-property"]);
}

#[test]
fn an_answer_outlasts_closed_tabs_and_edits_to_the_configuration() {
    let (host, mut client) = (Host::start(), Client::start(&[CONFIGURATION], &[]));
    client.open("a.motly", &host.file("/s"));
    reply_not_found(host.next_request().1);
    assert_eq!(each(&client.diagnostics(), "code"), ["schema-not-found"]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri } }));
    client.open(CONFIGURATION.0, CONFIGURATION.1);
    client.change(json!([{ "text": format!("{}\nexclude = []", CONFIGURATION.1) }]));
    assert_eq!(each(&client.open("b.motly", &host.file("/s")), "code"), ["schema-not-found"]);
    assert!(host.requests.try_recv().is_err());
}

#[test]
fn only_the_finished_url_is_fetched() {
    let (host, mut client) = (Host::start(), Client::start(&[CONFIGURATION], &[]));
    client.open("a.motly", "");
    // In one write, so that a slow machine puts no pause in. Each request forces a check of the text.
    let mut burst = String::new();
    for length in 1..="/schema".len() {
        let document = json!({ "uri": client.uri, "version": 10 + length });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": host.file(&"/schema"[..length]) }] });
        for message in [
            json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": change }),
            json!({ "jsonrpc": "2.0", "id": length, "method": "textDocument/documentLink", "params": { "textDocument": document } }),
        ] {
            burst += &format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len());
        }
    }
    client.send_raw(&burst);
    let (path, stream) = host.next_request();
    assert_eq!(path, "/schema");
    reply_not_found(stream);
    client.wait_for(|message| message["params"]["diagnostics"][0]["code"] == "schema-not-found");
    assert!(host.requests.try_recv().is_err());
}

#[test]
fn nothing_is_fetched_for_an_editor_that_forbids_it() {
    let host = Host::start();
    let options = json!({ "initializationOptions": { "fetchSchemas": false } });
    let mut client = Client::introduced(&[CONFIGURATION], |_| options);
    assert_eq!(
        each(&client.open("a.motly", &host.file("/forbidden")), "code"),
        ["incomplete-check"]
    );
    assert_eq!(each(&format(&mut client), "newText"), [" ", " "]);
    assert_eq!(client.open("b.motly", "a = 1"), json!([]));
    // A server that starts later and may fetch shows that the first has had its time.
    let mut trusting = Client::start(&[CONFIGURATION], &[]);
    trusting.open("a.motly", &host.file("/allowed"));
    assert_eq!(host.next_request().0, "/allowed");
}

#[cfg(target_os = "linux")]
#[test]
fn a_download_that_gets_no_thread_is_reported() {
    let (host, mut client) = (Host::start(), Client::short_of_threads(&[CONFIGURATION]));
    client.open("a.motly", &host.file("/s"));
    assert!(each(&client.diagnostics(), "message")[0].contains("no further thread"));
}
