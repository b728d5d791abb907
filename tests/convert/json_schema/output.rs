//! What a reader of the imported schema sees, in the file and in an editor.

use serde_json::{Value, json};

use super::import;
use crate::harness::client::{Client, each};
use crate::harness::sandbox::data;

fn service() -> Value {
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A service",
        "type": "object",
        "required": ["name"],
        "additionalProperties": false,
        "properties": {
            "name": { "type": "string", "pattern": "^\\w+$", "maxLength": 20 },
            "port": { "$ref": "#/$defs/port", "default": 8080 },
            "level": { "description": "How much to log.", "enum": ["debug", "info"], "default": "info" },
            "verbose": { "type": "boolean", "deprecated": true },
            "hosts": { "$ref": "#/$defs/hosts" },
            "limit": { "type": ["string", "integer"] },
            "store": { "oneOf": [
                { "type": "object", "required": ["kind"], "properties": { "kind": { "const": "disk" } } },
                { "type": "object", "required": ["kind"], "properties": { "kind": { "const": "memory" } } },
            ] },
            "fallback": { "$ref": "#" },
        },
        "$defs": {
            "port": { "description": "Where to listen.", "type": "integer", "minimum": 1, "maximum": 65535 },
            "hosts": { "description": "Who may call.", "type": "array", "items": { "type": "string", "minLength": 1 } },
            "unused": { "type": "string" },
        },
    })
}

#[test]
fn the_result_reads_like_a_written_schema() {
    let run = import(service());
    assert_eq!(run.stderr, "");
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn an_editor_shows_descriptions_defaults_and_choices() {
    let schema = import(service()).stdout;
    let configuration = "schemas.`*.motly` = \"s.txt\"";
    let mut client =
        Client::start(&[("s.txt", &schema), ("motly-config.motly", configuration)], &[]);
    for (marked, expected) in [
        ("po|rt = 1", ["Where to listen.", "Default: 8080"]),
        ("lev|el = info", ["How much to log.", "Default: \"info\""]),
        ("hos|ts = []", ["Who may call.", "Type: HostsItem"]),
        ("fallback.verb|ose = @true", ["boolean", "Deprecated."]),
    ] {
        let hover = client.ask_at(marked, "hover", json!({}));
        let text = hover["result"]["contents"]["value"].as_str().unwrap();
        assert!(expected.iter().all(|part| text.contains(part)), "{marked}: {text}");
    }
    let mut labels =
        |marked| each(&client.ask_at(marked, "completion", json!({}))["result"], "label");
    assert_eq!(labels("level = |")[..2], ["debug", "info"]);
    assert_eq!(labels("store.kind = |")[..2], ["disk", "memory"]);
    assert!(labels("|").contains(&"limit".to_owned()));
}

#[test]
fn the_authors_text_stays_text() {
    let texts = [
        "a\" } REQUIRED { x = 'y",
        "one\n# motly: fmt-off\n\"\"\"\n<<<<<<< two\\",
        "\u{202e}\u{0}`\r\n",
        "null",
        "1e3",
    ];
    for text in texts {
        let property = json!({ "description": text, "default": { text: [text] }, "enum": [text], "deprecationMessage": text });
        let written = data(
            "motly",
            &import(json!({ "type": "object", "properties": { text: property } })).stdout,
        );
        let definition = json!({
            "DESCRIPTION": text,
            "DEFAULT": { text: [text] },
            "DEPRECATED": text,
            "VALUE": { "=": "string", "ENUM": [text] },
        });
        assert_eq!(written, json!({ "OPTIONAL": { text: definition }, "ADDITIONAL": "accept" }));
    }
}
