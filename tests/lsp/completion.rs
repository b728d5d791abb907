//! Completion beyond a schema's keys and values.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, position_after};

const SCHEMA: &str =
    "OPTIONAL { note = string  level { VALUE = string { ENUM = [low] } }  `max-age` = number }";

fn client() -> Client {
    let configuration = "schemas { `a.motly` = \"s.motly\"  `x-acme` = \"s.motly\" }";
    Client::start(&[("s.motly", SCHEMA), ("motly-config.motly", configuration)], &[])
}

fn items(client: &mut Client, name: &str, marked: &str, context: Value) -> Value {
    let (before, after) = marked.split_once('|').unwrap();
    client.open(name, &format!("{before}{after}"));
    client.ask("completion", json!({ "position": position_after(before), "context": context }))["result"].take()
}

#[test]
fn each_place_offers_its_own_names() {
    let mut client = client();
    // The file, its text, the item to accept by its filter text, and the result.
    for (name, marked, filter, expected) in [
        ("a.motly", "note = \"it's\"  level = |", "low", "note = \"it's\"  level = low"),
        ("a.motly", "note = 'a \"b'  le|", "level", "note = 'a \"b'  level"),
        ("a.motly", "note = \"\\\"\"  le|", "level", "note = \"\\\"\"  level"),
        ("a.motly", "ma|", "max-age", "`max-age`"),
        ("a.motly", "max-a|", "max-age", "`max-age`"),
        ("a.motly", "`ma|`", "`max-age`", "`max-age`"),
        ("a.motly", "level =|", "low", "level = low"),
        ("a.motly", "level=|", "low", "level=low"),
        ("b.motly", "#! schema=|", "x-acme", "#! schema=x-acme"),
        (
            "b.motly",
            "#! url=\"u\" schema=\"motly-s|\"",
            "motly-schema",
            "#! url=\"u\" schema=\"motly-schema\"",
        ),
        (
            "b.motly",
            "# motly: ignore[duplicate-key, bare-|]\na",
            "bare-boolean",
            "# motly: ignore[duplicate-key, bare-boolean]\na",
        ),
        (
            "b.lacl",
            "// motly: ignore-file[|",
            "lacl-duplicate-field",
            "// motly: ignore-file[lacl-duplicate-field",
        ),
        ("b.malloy", "// motly: ignore[mis|]", "misspelt-tag", "// motly: ignore[misspelt-tag]"),
        (
            "b.motly",
            "TYPES { Job {} }\nOPTIONAL { a = |",
            "Job",
            "TYPES { Job {} }\nOPTIONAL { a = Job",
        ),
        (
            "b.motly",
            "#! schema=motly-schema\nREQUIRED.a = \"s|",
            "\"string[]\"",
            "#! schema=motly-schema\nREQUIRED.a = \"string[]\"",
        ),
        (
            "b.motly",
            "OPTIONAL.a.ONEOF = [date, |]",
            "integer",
            "OPTIONAL.a.ONEOF = [date, integer]",
        ),
        ("b.motly", "ADDITIONAL = |", "reject", "ADDITIONAL = reject"),
        ("motly-config.motly", "rules { bare-| }", "bare-boolean", "rules { `bare-boolean` }"),
        (
            "motly-config.motly",
            "overrides = [{ rules.| }]",
            "moon-duplicate-key",
            "overrides = [{ rules.`moon-duplicate-key` }]",
        ),
    ] {
        let items = items(&mut client, name, marked, Value::Null);
        let item = items.as_array().unwrap().iter().find(|item| item["filterText"] == filter);
        let item = item.unwrap_or_else(|| panic!("{marked}: {items}"));
        assert_eq!(client.applied(&json!([item["textEdit"]])), expected);
    }
    for marked in ["# motly: ignore[a] |", "a\n#! schema=|", "#! myschema=|"] {
        assert_eq!(items(&mut client, "b.motly", marked, Value::Null), json!([]), "{marked}");
    }
}

#[test]
fn a_list_opens_unasked_only_for_known_values() {
    let mut client = client();
    for (marked, labels) in [
        ("level =|", "low"),
        ("level = |", "low"),
        ("note =|", ""),
        ("note = |", ""),
        ("note |", ""),
        ("note = [|", ""),
    ] {
        let trigger = json!(marked[marked.len() - 2..marked.len() - 1]);
        assert!(
            client.capabilities["completionProvider"]["triggerCharacters"]
                .as_array()
                .unwrap()
                .contains(&trigger)
        );
        let context = json!({ "triggerKind": 2, "triggerCharacter": trigger });
        assert_eq!(
            each(&items(&mut client, "a.motly", marked, context), "label").join(" "),
            labels,
            "{marked}"
        );
    }
}
