//! What differs from one editor to the next: URIs, capabilities and folders.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, range};

fn open_at(client: &mut Client, uri: &str, text: &str) -> Value {
    client.uri = uri.to_owned();
    let document = json!({ "uri": uri, "languageId": "motly", "version": 1, "text": text });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    client.wait_for(|message| message["params"]["uri"] == uri)["params"]["diagnostics"].take()
}

#[test]
fn an_edit_that_ends_the_last_line_reaches_the_line_after_it() {
    let mut client = Client::start(&[], &[]);
    for (text, last_range) in [
        ("a=1", range((0, 3), (1, 0))),
        ("a = 1\n  ", range((1, 0), (2, 0))),
        ("a = 1 \n", range((0, 5), (0, 6))),
    ] {
        client.open("a.motly", text);
        let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
        let edits = client.ask("formatting", options)["result"].take();
        assert_eq!(edits.as_array().unwrap().last().unwrap()["range"], last_range, "{text:?}");
        assert_eq!(client.applied(&edits), "a = 1\n");
    }
}

#[test]
fn uris_are_read_leniently_echoed_and_encoded() {
    let mut client = Client::start(&[("[id]^/s.motly", "OPTIONAL { a = number }")], &[]);
    let (raw, text) = (client.uri_of("[id]^/a|b.motly"), "#! url=\"s.motly\"\na = x");
    let schema_uri = |found: &Value| found[0]["relatedInformation"][0]["location"]["uri"].clone();
    let encoded = client.uri_of("%5Bid%5D%5E/s.motly");
    assert_eq!(schema_uri(&open_at(&mut client, &raw, text)), encoded);
    assert_eq!(client.ask("documentLink", json!({}))["result"][0]["target"], encoded);

    let own_spelling = client.uri_of("%5bid]^/s.motly");
    open_at(&mut client, &own_spelling, "OPTIONAL { a = boolean }");
    let other = client.uri_of("[id]^/c.motly");
    assert_eq!(schema_uri(&open_at(&mut client, &other, text)), own_spelling);
}

#[test]
fn an_editor_without_capabilities_gets_the_plain_forms() {
    let mut client = Client::introduced(&[], |_| json!({ "capabilities": {} }));
    let marked = "a { b_c = tr|ue }";
    let hover = client.ask_at(marked, "hover", json!({}))["result"]["contents"].take();
    assert_eq!(hover, json!({ "kind": "plaintext", "value": "a.b_c = \"true\"\nSet on line 1." }));

    let symbols = client.ask("documentSymbol", json!({}))["result"].take();
    let location = json!({ "uri": client.uri, "range": range((0, 4), (0, 14)) });
    assert_eq!(each(&symbols, "name"), ["a", "b_c"]);
    assert_eq!(
        symbols[1],
        json!({ "name": "b_c", "kind": 15, "location": location, "containerName": "a" })
    );

    let context = json!({ "context": { "diagnostics": [] } });
    let command = client.ask_at(marked, "codeAction", context)["result"][0].take();
    assert_eq!(
        client.capabilities["executeCommandProvider"]["commands"],
        json!([command["command"], "motly.explainRule"])
    );
    let request = json!({ "jsonrpc": "2.0", "id": 8, "method": "workspace/executeCommand", "params": command });
    client.send(&request.to_string());
    let edit = client.wait_for(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(
        client.applied(&edit["params"]["edit"]["changes"][&client.uri]),
        "a { b_c = @true }"
    );
    assert_eq!(
        client.request("workspace/executeCommand", json!({ "command": "x" }))["error"]["code"],
        -32602
    );
}

#[test]
fn an_untitled_buffer_has_the_configuration_of_the_first_folder() {
    let files = [("project/motly-config.motly", "rules.bare_boolean = off")];
    let folders = |client: &Client| json!([{ "uri": client.uri_of("project"), "name": "project" }]);
    let mut client =
        Client::introduced(&files, |client| json!({ "rootUri": client.uri_of("project") }));
    assert_eq!(open_at(&mut client, "file://", "a = true"), json!([]));

    let mut client = Client::introduced(&files, |it| json!({ "workspaceFolders": folders(it) }));
    assert_eq!(open_at(&mut client, "untitled:1", "a = true"), json!([]));
    let event = json!({ "event": { "added": [], "removed": folders(&client) } });
    client.notify("workspace/didChangeWorkspaceFolders", event);
    let published = client.wait_for(|message| message["params"]["uri"] == "untitled:1");
    assert_eq!(each(&published["params"]["diagnostics"], "code"), ["bare-boolean"]);
}

#[test]
fn an_open_file_follows_the_languages_setting() {
    let mut client = Client::start(&[], &[]);
    let uri = client.uri_of("app.conf");
    let document = json!({ "uri": uri, "languageId": "conf", "version": 1, "text": "a = true" });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    client.uri = uri.clone();
    assert_eq!(client.ask("documentSymbol", json!({}))["result"], Value::Null);
    for (configuration, codes) in
        [("languages.motly = [\"*.conf\"]", &["bare-boolean"][..]), ("", &[])]
    {
        client.sandbox.write("motly-config.motly", configuration);
        client.wait_for(|message| {
            message["params"]["uri"] == uri
                && each(&message["params"]["diagnostics"], "code") == codes
        });
        let symbols = client.ask("documentSymbol", json!({}))["result"].take();
        assert_eq!(symbols.is_null(), codes.is_empty());
    }
}

#[test]
fn unnamed_buffers_that_share_a_uri_get_no_edits() {
    let mut client = Client::start(&[], &[]);
    let format = |client: &mut Client| {
        let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
        client.ask("formatting", options)["result"].take()
    };
    let close = |client: &mut Client| {
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file://" } }));
    };
    open_at(&mut client, "file://", "a=1\n");
    assert_eq!(each(&format(&mut client), "newText"), [" ", " "]);

    let document =
        json!({ "uri": "file://", "languageId": "motly", "version": 1, "text": "other=2" });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let warning = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(warning["params"]["message"].as_str().unwrap().contains("unnamed buffers"));
    assert_eq!(format(&mut client), Value::Null);
    // Either may be the one that is left, when a third is opened.
    close(&mut client);
    assert_eq!(format(&mut client), Value::Null);
    open_at(&mut client, "file://", "b=1\n");
    assert_eq!(format(&mut client), Value::Null);

    close(&mut client);
    close(&mut client);
    open_at(&mut client, "file://", "a =1\n");
    assert_eq!(each(&format(&mut client), "newText"), [" "]);
}
