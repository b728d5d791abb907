//! A check that stops early says so.

use serde_json::json;

use crate::harness::client::{Client, each};

const CONFIGURATION: (&str, &str) =
    ("motly-config.motly", "stacks.t { layers = [\"base.motly\"]  each = \"t/*.motly\" }");

#[test]
fn stacks_past_the_fiftieth() {
    for (count, is_told) in [(200, false), (201, true)] {
        let mut client = Client::start(&[CONFIGURATION, ("base.motly", "")], &[]);
        for number in 0..count {
            client.sandbox.write(format!("t/{number}.motly"), "");
        }
        let messages = each(&client.open("base.motly", "a = 1"), "message");
        let hover = client.ask("hover", json!({ "position": { "line": 0, "character": 0 } }));
        assert_eq!(messages.len(), usize::from(is_told));
        for text in [messages.concat(), hover.to_string()] {
            assert_eq!(text.contains("first 200 of the 201 stacks"), is_told, "{text}");
        }
    }
}

#[test]
fn stacks_with_a_layer_that_cannot_be_used() {
    let files = [CONFIGURATION, ("base.motly", ""), ("t/a.motly", "a = ["), ("t/b.motly", "")];
    let mut client = Client::start(&files, &[]);
    assert_eq!(
        each(&client.open("base.motly", "a = 1"), "message"),
        ["this file is not checked in 1 stack, since t/a.motly has a syntax error"]
    );
    client.sandbox.write("t/a.motly", b"a = '\xE9'");
    assert!(each(&client.diagnostics(), "message")[0].contains("t/a.motly cannot be read"));
    assert_eq!(client.open("t/b.motly", ""), json!([]));
    assert_eq!(each(&client.open("t/a.motly", "a = ["), "code"), ["syntax-error"]);
}

#[test]
fn findings_past_the_thousandth() {
    let mut client = Client::start(&[], &[]);
    let text = String::from_iter((0..1000).map(|number| format!("k{number} = true\n")));
    assert_eq!(each(&client.open("a.motly", &text), "code"), ["bare-boolean"; 1000]);
    let messages = each(&client.open("a.motly", &format!("{text}a = true\nb = $c")), "message");
    assert_eq!(messages.len(), 1001);
    assert!(messages[0].contains("2 further findings, with 1 error"), "{}", messages[0]);
}

#[test]
fn a_pattern_that_matches_nothing() {
    let mut client = Client::start(&[CONFIGURATION, ("base.motly", "")], &[]);
    client.open("base.motly", "a = 1");
    let logged = client.wait_for(|message| message["method"] == "window/logMessage");
    assert!(logged["params"]["message"].as_str().unwrap().contains("t/*.motly"), "{logged}");
}

#[test]
fn a_file_that_is_not_saved_yet_joins_its_stack() {
    let files = [CONFIGURATION, ("base.motly", "a = 1"), ("t/old.motly", "")];
    let mut client = Client::start(&files, &[]);
    client.open("t/old.motly", "");
    assert_eq!(
        each(&client.open("t/new.motly", "b = $a\nc = $d"), "code"),
        ["unresolved-reference"]
    );
}
