//! Requests that only read.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, range};

const SCHEMA: &str = r#"
TYPES { Job { OPTIONAL { every = string } } }
REQUIRED { server {
  OPTIONAL { level { VALUE = string { ENUM = [debug, "very quiet"] } }  tls = boolean }
  REQUIRED { port = integer { DEFAULT = 80  DESCRIPTION = "Where to *listen*." } }
} }
OPTIONAL { jobs = "Job[]"  base = any }"#;

fn client() -> Client {
    Client::start(
        &[("s.motly", SCHEMA), ("motly-config.motly", "schemas { `a.motly` = \"s.motly\" }")],
        &[],
    )
}

#[test]
fn hover_shows_the_value_its_origin_and_the_schema() {
    let response = client().ask_at(
        "base { port = 1 }\nserver := $base\nbroken = \njobs = $server.po|rt",
        "hover",
        json!({}),
    );
    let expected = "~~~\nserver.port = 1\n~~~\n\nSet on line 1.\n\nCloned from base on line 2.\n\nWhere to \\*listen\\*.\n\nType: integer\n\nDefault: 80";
    assert_eq!(response["result"]["contents"]["value"], expected);
}

#[test]
fn definitions_references_and_the_schema_link() {
    let mut client = client();
    let marked = "base { port = 1 }\nweb := $base\nl = $web\nx = $l.po|rt";
    assert_eq!(
        client.ask_at(marked, "definition", json!({}))["result"]["range"],
        range((0, 7), (0, 11))
    );
    let found =
        client.ask_at(marked, "references", json!({ "context": { "includeDeclaration": true } }));
    assert_eq!(
        found["result"]
            .as_array()
            .unwrap()
            .iter()
            .map(|location| client.slice(&location["range"]))
            .collect::<Vec<_>>(),
        ["port", "port"]
    );
    assert_eq!(
        client.ask_at(marked, "references", json!({ "context": { "includeDeclaration": false } }))
            ["result"][0]["range"],
        range((3, 7), (3, 11))
    );
    assert_eq!(
        client.ask_at("#! url=\"./s.m|otly\"", "definition", json!({}))["result"]["uri"],
        client.uri_of("s.motly")
    );
    assert_eq!(
        client.ask("documentLink", json!({}))["result"],
        json!([{ "range": range((0, 7), (0, 18)), "target": client.uri_of("s.motly") }])
    );
}

#[test]
fn completion_works_on_an_unfinished_line() {
    let mut client = client();
    for (marked, labels, first_applied) in [
        ("|", "server jobs base", "server"),
        (
            "server {\n  tls = @true\n  p|\njobs = []",
            "port level tls",
            "server {\n  tls = @true\n  port\njobs = []",
        ),
        ("server.|", "port level tls", "server.port"),
        ("jobs = [{ |", "every", "jobs = [{ every"),
        (
            "server { level = |\n  port = 1 }",
            "debug \"very quiet\"",
            "server { level = debug\n  port = 1 }",
        ),
        ("server.level = \"d|", "\"debug\" \"very quiet\"", "server.level = \"debug\""),
        ("server.tls = |", "@true @false", "server.tls = @true"),
        ("x = [1, @|]", "@true @false @none @env.", "x = [1, @true]"),
        ("a { `b-c` = 1  d }\nx = $a.|", "`b-c` d", "a { `b-c` = 1  d }\nx = $a.`b-c`"),
        ("a = [{ k }]\nx := $a[0].|\ny", "k", "a = [{ k }]\nx := $a[0].k\ny"),
        ("h\na { x = $^| }", "h a", "h\na { x = $^.h }"),
        ("hello\nx = $he|", "hello", "hello\nx = $hello"),
        ("a\n-|", "a", "a\n-a"),
    ] {
        let items = client.ask_at(marked, "completion", json!({}))["result"].take();
        assert_eq!(each(&items, "label").join(" "), labels, "{marked}");
        assert_eq!(client.applied(&json!([items[0]["textEdit"]])), first_applied);
    }
    assert_eq!(client.ask_at("# ser|", "completion", json!({}))["result"], json!([]));
}

#[test]
fn symbols_folds_and_tokens_survive_a_broken_line() {
    let mut client = client();
    client.open(
        "b.motly",
        "# one\n# two\na {\n  half =\n  b = [\n    { c }\n  ]\n}\ns = '''😀\nx'''",
    );
    let symbols = client.ask("documentSymbol", json!({}))["result"].take();
    assert_eq!(each(&symbols, "name"), ["a", "s"]);
    assert_eq!(each(&symbols[0]["children"], "name"), ["half", "b"]);
    assert_eq!(symbols[0]["children"][1]["children"][0]["children"][0]["name"], "c");
    let folds = client.ask("foldingRange", json!({}))["result"].take();
    assert_eq!(
        folds,
        json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, { "startLine": 2, "endLine": 6 }, { "startLine": 4, "endLine": 5 }])
    );
    let data = client.ask("semanticTokens/full", json!({}))["result"]["data"].take();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let describe = |token: &[Value]| {
        format!(
            "{} {} {} {}",
            token[0],
            token[1],
            token[2],
            legend[token[3].as_u64().unwrap() as usize].as_str().unwrap()
        )
    };
    let tokens: Vec<String> = data.as_array().unwrap().chunks(5).map(describe).collect();
    assert_eq!(
        tokens[6..],
        ["1 6 1 decorator", "3 0 1 property", "0 2 1 operator", "0 2 5 string", "1 0 4 string"]
    );
}

#[test]
fn a_key_leads_to_its_definition_in_the_schema() {
    let mut client = client();
    let in_schema = json!({ "uri": client.uri_of("s.motly"), "range": range((4, 13), (4, 17)) });
    assert_eq!(client.ask_at("server.po|rt = 1", "definition", json!({}))["result"], in_schema);
    let linked = "server.port = 1\nbase = $server.po|rt";
    assert_eq!(client.ask_at(linked, "definition", json!({}))["result"]["uri"], client.uri);
    assert_eq!(client.ask_at(linked, "typeDefinition", json!({}))["result"], in_schema);
    assert_eq!(client.ask_at("oth|er = 1", "typeDefinition", json!({}))["result"], Value::Null);
}

#[test]
fn the_other_uses_of_a_key_are_highlighted() {
    let marked = "a.|x = 1\nb := $a { x = 2 }\nc = $b.x\nd.x = 3";
    assert_eq!(
        client().ask_at(marked, "documentHighlight", json!({}))["result"],
        json!([
            { "range": range((0, 2), (0, 3)), "kind": 3 },
            { "range": range((1, 10), (1, 11)), "kind": 3 },
            { "range": range((2, 7), (2, 8)), "kind": 2 },
        ])
    );
}
