//! What a buffer has to do with the rest of its project.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, position_after, range};
use crate::harness::sandbox::Sandbox;

const CONFIG: &str = "stacks.t { layers = [\"base.motly\"]  each = \"t/*.motly\" }\n";

fn client(files: &[(&str, &str)]) -> Client {
    let base = "db { host = a  port = 1 }\nname = x\n";
    Client::start(&[&[("motly-config.motly", CONFIG), ("base.motly", base)], files].concat(), &[])
}

/// Replaces the open text, and gives the rules that are then reported in a closed file.
fn after_edit(client: &mut Client, text: &str, closed: &str) -> Vec<String> {
    let document = json!({ "uri": client.uri, "version": 99 });
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
    );
    next_findings(client, closed)
}

fn next_findings(client: &Client, name: &str) -> Vec<String> {
    let uri = client.uri_of(name);
    each(
        &client.wait_for(|message| message["params"]["uri"] == uri)["params"]["diagnostics"],
        "code",
    )
}

fn ask_at(client: &mut Client, name: &str, marked: &str, method: &str) -> Value {
    let (before, after) = marked.split_once('|').unwrap();
    client.open(name, &format!("{before}{after}"));
    let params = json!({ "position": position_after(before), "context": { "includeDeclaration": true, "triggerKind": 1 } });
    client.ask(method, params)["result"].take()
}

#[test]
fn completion_offers_the_keys_of_lower_layers() {
    let mut client = client(&[("t/a.motly", ""), ("t/b.motly", "other = 1")]);
    for (marked, expected) in [
        ("x = $|", &["db", "name"][..]),
        ("x := $db.|", &["host", "port"]),
        ("db.|", &["host", "port"]),
        ("db { port = 2  | }", &["host", "port"]),
        ("-db.|", &["host", "port"]),
    ] {
        assert_eq!(
            each(&ask_at(&mut client, "t/a.motly", marked, "completion"), "label"),
            expected,
            "{marked}"
        );
    }
}

#[test]
fn a_type_leads_to_its_declaration() {
    let mut client = Client::start(&[], &[]);
    for marked in [
        "TYPES.Job.VALUE = string\nOPTIONAL.a = J|ob",
        "TYPES.Job.VALUE = string\nOPTIONAL.a = \"|Job[]\"",
    ] {
        assert_eq!(
            ask_at(&mut client, "s.motly", marked, "definition")["range"],
            range((0, 6), (0, 9))
        );
        assert_eq!(
            ask_at(&mut client, "s.motly", marked, "references").as_array().unwrap().len(),
            2
        );
    }
    let default = "TYPES.Job.VALUE = string\nOPTIONAL.a = string { DEFAULT = J|ob }";
    assert_eq!(ask_at(&mut client, "s.motly", default, "definition"), Value::Null);
}

#[test]
fn a_path_in_the_configuration_leads_to_its_files() {
    let mut client = client(&[("t/a.motly", ""), ("t/b.motly", "")]);
    let mut definition = |name: &str, place: &str| {
        ask_at(&mut client, name, &CONFIG.replace(place, &format!("|{place}")), "definition")
    };
    let (layer, tenants) =
        (definition("motly-config.motly", "base."), definition("motly-config.motly", "*"));
    assert_eq!(definition("data.motly", "base."), Value::Null);
    assert_eq!(layer["uri"], client.uri_of("base.motly"));
    assert_eq!(each(&tenants, "uri"), ["t/a.motly", "t/b.motly"].map(|name| client.uri_of(name)));
}

#[test]
fn an_edit_that_breaks_a_closed_layer_is_reported_there_until_it_is_undone() {
    let names = Vec::from_iter((0..100).map(|number| format!("t/{number:03}.motly")));
    let mut files = Vec::from_iter(names.iter().map(|name| (&**name, "")));
    files[99].1 = "alias = $db\n";
    let mut client = client(&files);
    client.open("base.motly", "db = 1\n");
    assert_eq!(after_edit(&mut client, "database = 1\n", "t/099.motly"), ["unresolved-reference"]);
    assert_eq!(after_edit(&mut client, "db = 2\n", "t/099.motly"), [""; 0]);

    after_edit(&mut client, "database = 1\n", "t/099.motly");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri } }));
    assert_eq!(next_findings(&client, "t/099.motly"), [""; 0]);
}

#[test]
fn a_file_that_is_opened_keeps_its_own_diagnostics() {
    let mut client = client(&[("t/a.motly", "alias = $db\n")]);
    client.open("base.motly", "db = 1\n");
    after_edit(&mut client, "", "t/a.motly");
    assert_eq!(each(&client.open("t/a.motly", "alias = $db\n"), "code"), ["unresolved-reference"]);
    client.send(r#"{"jsonrpc": "2.0", "id": 8, "method": "shutdown"}"#);
    let uri = client.uri.clone();
    assert_eq!(client.wait_for(|it| it["id"] == 8 || it["params"]["uri"] == uri)["id"], 8);
}

#[test]
fn an_edit_to_a_schema_a_configuration_or_an_import_reaches_closed_files() {
    let mut client = client(&[
        ("t/a.motly", "alias = $db\n"),
        ("lone/a.motly", "#! url=\"../s.motly\"\nport = 1\n"),
        ("s.motly", ""),
        ("lib.malloy", ""),
        ("chart.malloy", "import \"lib.malloy\"\n# bar_chart { x=brand }\nrun: s -> v\n"),
    ]);
    client.open("s.motly", "OPTIONAL.port = integer\n");
    assert_eq!(after_edit(&mut client, "OPTIONAL.port = string\n", "lone/a.motly"), ["wrong-type"]);

    client.open("motly-config.motly", CONFIG);
    let without_base = CONFIG.replace("\"base.motly\"", "");
    assert_eq!(after_edit(&mut client, &without_base, "t/a.motly"), ["unresolved-reference"]);

    let source = "source: s is t.table('x') extend {\n  view: v is { group_by: brand; aggregate: n is count() }\n}\n";
    client.open("lib.malloy", source);
    assert_eq!(after_edit(&mut client, &source.replace("brand", "maker"), "chart.malloy").len(), 1);
}

#[test]
fn a_finding_offers_its_rules_explanation() {
    for shows_documents in [true, false] {
        let capabilities = json!({ "window": { "showDocument": { "support": shows_documents } } });
        let mut client = Client::introduced(&[], |_| json!({ "capabilities": capabilities }));
        let actions =
            client.ask_at("a = |true", "codeAction", json!({ "context": { "diagnostics": [] } }));
        let command = actions["result"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["title"] == "Explain bare-boolean");
        let request = json!({ "jsonrpc": "2.0", "id": 8, "method": "workspace/executeCommand", "params": command });
        client.send(&request.to_string());
        let shown = client
            .wait_for(|it| it["method"].as_str().is_some_and(|it| it.starts_with("window/show")));
        let page = match shown["params"]["uri"].as_str() {
            Some(uri) => {
                std::fs::read_to_string(url::Url::parse(uri).unwrap().to_file_path().unwrap())
                    .unwrap()
            }
            None => shown["params"]["message"].as_str().unwrap().to_owned(),
        };
        assert_eq!(shown["method"] == "window/showDocument", shows_documents);
        assert_eq!(page, client.sandbox.run("rule bare-boolean").stdout);
    }
}

#[test]
fn cancelled_requests_are_not_computed() {
    let mut client = Client::start(&[], &[]);
    let text = String::from_iter((0..20_000).map(|number| format!("key{number} = {number}\n")));
    client.open("a.motly", &text);
    let params = json!({ "textDocument": { "uri": client.uri } });
    let request = |id: u32| json!({ "jsonrpc": "2.0", "id": id, "method": "textDocument/documentSymbol", "params": params });
    let cancel =
        |id: u32| json!({ "jsonrpc": "2.0", "method": "$/cancelRequest", "params": { "id": id } });
    // The first keeps the server busy while the others arrive.
    let messages =
        (0..=21).map(request).chain((1..=20).map(cancel)).map(|message| message.to_string());
    client.send_raw(&String::from_iter(
        messages.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())),
    ));
    for id in 0..=21 {
        let is_cancelled =
            client.wait_for(|message| message["id"] == id)["error"]["code"] == -32800;
        assert_eq!(is_cancelled, (1..=20).contains(&id), "{id}");
    }
}

#[test]
fn watchers_are_registered_where_the_editor_has_them() {
    let capabilities =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let client = Client::introduced(&[], |_| json!({ "capabilities": capabilities }));
    let request = client.wait_for(|message| message["method"] == "client/registerCapability");
    let globs =
        each(&request["params"]["registrations"][0]["registerOptions"]["watchers"], "globPattern");
    assert!(
        ["**/*.motly", "**/*.malloy"].iter().all(|glob| globs.iter().any(|it| it == glob)),
        "{globs:?}"
    );
}

#[test]
fn steady_typing_does_not_keep_a_schema_stale() {
    let mut client = Client::start(&[("s.motly", "OPTIONAL.a = integer")], &[]);
    let text = "#! url=\"s.motly\"\na = 1\n";
    assert_eq!(client.open("a.motly", text), json!([]));
    client.sandbox.write("s.motly", "OPTIONAL.a = string\n\n");
    // The count only turns a hang into a failure.
    let is_noticed = (0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        client.change(json!([{ "text": text }])) != json!([])
    });
    assert!(is_noticed);
}

#[test]
fn the_flags_that_editors_pass_are_accepted() {
    let exit = r#"{"jsonrpc": "2.0", "method": "exit"}"#;
    for flags in ["--stdio --clientProcessId=12", "--clientProcessId 12"] {
        let run = Sandbox::with(&[])
            .pipe(&format!("lsp {flags}"), format!("Content-Length: {}\r\n\r\n{exit}", exit.len()));
        assert_eq!(run.exits(1).stderr, "");
    }
}

#[test]
fn a_file_that_is_saved_with_the_wrong_line_endings_gets_a_warning() {
    let mut client = Client::start(
        &[("motly-config.motly", "format.line_ending = crlf"), ("a.motly", "a = 1\n")],
        &[],
    );
    let found = client.open("a.motly", "a = 1\n");
    assert_eq!(each(&found, "code"), ["unformatted"]);
    assert!(each(&found, "message")[0].contains("switch the editor to CRLF"));

    // As in Emacs, the buffer still has LF.
    client.sandbox.write("a.motly", "a = 1\r\n");
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": client.uri } }));
    assert_eq!(client.diagnostics(), json!([]));
    let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
    assert_eq!(client.ask("formatting", options)["result"], json!([]));
}
