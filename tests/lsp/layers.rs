//! A buffer that is a layer of stacks.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, range};

const BASE: &str = "server.port = 80\nadmin = $server.port\n";

fn client() -> Client {
    let config =
        "stacks.t { layers = [\"base.motly\"]  each = \"t/*.motly\"  schema = \"s.motly\" }";
    let files = [
        ("motly-config.motly", config),
        (
            "s.motly",
            "OPTIONAL.server.OPTIONAL { port = integer  host = string }\nADDITIONAL = accept",
        ),
        ("base.motly", BASE),
        ("t/a.motly", "server.port = 1\n"),
        ("t/b.motly", "copy := $server\ncopy.port = 2\n"),
        ("t/c.motly", ""),
    ];
    Client::start(&files, &[])
}

fn ask(
    client: &mut Client,
    method: &str,
    (line, character): (u32, u32),
    mut params: Value,
) -> Value {
    params["position"] = json!({ "line": line, "character": character });
    client.ask(method, params)["result"].take()
}

#[test]
fn diagnostics_and_fixes_see_the_other_layers_even_unsaved() {
    let mut client = client();
    assert_eq!(client.open("t/a.motly", "-admin\nx := $server\n"), json!([]));
    let found = client.open("t/a.motly", "amdin = 1\n");
    assert_eq!(each(&found, "code"), ["misspelt-override"]);
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], client.uri_of("base.motly"));
    let params = json!({ "range": range((0, 0), (0, 0)), "context": { "diagnostics": [] } });
    let titles = each(&client.ask("codeAction", params)["result"], "title");
    assert_eq!(
        titles[..2],
        ["misspelt-override: write `admin`", "Suppress misspelt-override here"]
    );
    client.open("base.motly", "server.port = 80\n");
    assert_eq!(client.open("t/a.motly", "amdin = 1\n"), json!([]));
}

#[test]
fn hover_shows_the_value_in_each_stack() {
    let mut client = client();
    client.open("base.motly", BASE);
    let hover = ask(&mut client, "hover", (0, 8), json!({}));
    let (first, second) = hover["contents"]["value"].as_str().unwrap().split_once("---").unwrap();
    assert!(
        first.starts_with("In t/a:\n\n~~~\nserver.port = 1\n")
            && first.contains("line 1 of t/a.motly"),
        "{first}"
    );
    assert!(
        second.contains("In t/b, t/c:\n\n~~~\nserver.port = 80\n")
            && second.contains("Type: integer"),
        "{second}"
    );
}

#[test]
fn definition_references_rename_and_completion_cross_layers() {
    let mut client = client();
    client.open("t/a.motly", "server.port = 1\nserver.");
    assert_eq!(each(&ask(&mut client, "completion", (1, 7), json!({})), "label"), ["host", "port"]);
    client.open("t/a.motly", "server.port = 1\n");
    let [base, a, b] = ["base.motly", "t/a.motly", "t/b.motly"].map(|name| client.uri_of(name));
    assert_eq!(
        ask(&mut client, "definition", (0, 8), json!({})),
        json!({ "uri": base, "range": range((0, 7), (0, 11)) })
    );
    let all = ask(
        &mut client,
        "references",
        (0, 8),
        json!({ "context": { "includeDeclaration": true } }),
    );
    assert_eq!(each(&all, "uri"), [&*base, &base, &a, &b]);
    let changes =
        ask(&mut client, "rename", (0, 8), json!({ "newName": "door" }))["changes"].take();
    assert_eq!([&base, &a, &b].map(|uri| changes[uri].as_array().unwrap().len()), [2, 1, 1]);
    assert_eq!(changes[&b][0]["range"], range((1, 5), (1, 9)));

    client.open("t/c.motly", "server.port = [");
    client.open("base.motly", BASE);
    let refusal = client
        .ask("rename", json!({ "position": { "line": 0, "character": 8 }, "newName": "door" }));
    assert!(refusal["error"]["message"].as_str().unwrap().contains("t/c.motly"), "{refusal}");
    assert_eq!(each(&ask(&mut client, "definition", (1, 17), json!({})), "uri")[..2], [a, base]);
}
