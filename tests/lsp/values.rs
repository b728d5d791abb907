//! Inlay hints, and the evaluated value of a file or stack.

use serde_json::{Value, json};

use crate::harness::client::{Client, range};

fn stacked() -> Client {
    let configuration = "stacks { one.layers = [\"base.motly\", \"one.motly\"]  two.layers = [\"base.motly\", \"two.motly\"] }";
    let layers = [("base.motly", ""), ("one.motly", "port = 1"), ("two.motly", "port = 2")];
    Client::start(&[&layers[..], &[("motly-config.motly", configuration)]].concat(), &[])
}

/// The open text, with each hint in its place.
fn with_hints(client: &mut Client, lines: (u32, u32)) -> String {
    let hints =
        client.ask("inlayHint", json!({ "range": range((lines.0, 0), (lines.1, 0)) }))["result"]
            .take();
    let as_edit = |hint: &Value| {
        let range = json!({ "start": hint["position"], "end": hint["position"] });
        json!({ "range": range, "newText": format!("«{}»", hint["label"].as_str().unwrap()) })
    };
    client.applied(&hints.as_array().unwrap().iter().map(as_edit).collect())
}

#[test]
fn a_hint_in_an_upper_layer_shows_the_lower_value() {
    let mut client = stacked();
    client.open("base.motly", "a { x = 1  s = on { y } }\nb := $a { x = 2 }\nl = [1]\n");
    let expected = "a.x = 3«overrides 1»\nb.x = 4«overrides 2»\na.s = off«overrides on»\nl = [2]«overrides [1]»\nb := 5«overrides {\"x\":2,\"s\":{\"=\":\"on\",\"y\":{}}}»\nown = 1";
    client.open("one.motly", &String::from_iter(expected.split(['«', '»']).step_by(2)));
    assert_eq!(with_hints(&mut client, (0, 99)), expected);
}

#[test]
fn a_hint_names_its_path_once_though_a_higher_layer_sets_that_again() {
    let mut client = stacked();
    client.open("one.motly", "a.x = 9");
    client.open("base.motly", "a.x = 1\nb := $a { x = 2 }");
    assert_eq!(with_hints(&mut client, (0, 99)), "a.x = 1\nb := $a { x = 2«overrides a.x = 1» }");
}

#[test]
fn hints_show_links_and_overrides() {
    let mut client = stacked();
    for expected in [
        "a = 1\nb = $a«→ 1»\nc = [$b«→ 1»]",
        "a { x = y }\nb = $a«→ {\"x\":\"y\"}»",
        "a = 1\nb = $a\nb = 2\nc = $missing\nd = $d",
        "a { x = 1  s.y = 2 }\nb := $a { x = 3«overrides a.x = 1»  new = 4 }\nb.s.y = 5«overrides a.s.y = 2»",
        "b := $a { x = 3«overrides a.x = 1» }\na.x = 1",
        "a.x = 1\nb := $a { x = 2«overrides a.x»  y = 3 }\na { x = 8  y = 9 }",
        "a.x = [1]\nb := $a { x = [2]«overrides a.x = [1]» }",
    ] {
        client.open("a.motly", &String::from_iter(expected.split(['«', '»']).step_by(2)));
        assert_eq!(with_hints(&mut client, (0, 99)), expected);
    }
    client.open("a.motly", "a = 1\nb = $a\nc = $a\n");
    assert_eq!(with_hints(&mut client, (2, 3)), "a = 1\nb = $a\nc = $a«→ 1»\n");
    client.open("base.motly", "port = 0\nlisten = $port");
    assert_eq!(with_hints(&mut client, (0, 9)), "port = 0\nlisten = $port«→ 1 | 2»");
}

#[test]
fn a_file_or_stack_is_evaluated_with_its_unsaved_text() {
    let mut client = stacked();
    let text = "port = 0\nlisten = $port";
    client.open("base.motly", text);
    let document = json!({ "uri": client.uri });
    assert_eq!(
        client.request("motly/stacks", json!({ "textDocument": document }))["result"],
        json!(["one", "two"])
    );
    let evaluate = |client: &mut Client, stack: Value| {
        client.request("motly/evaluate", json!({ "textDocument": document, "stack": stack }))
    };
    let answers =
        [Value::Null, json!("two")].map(|stack| evaluate(&mut client, stack)["result"].take());
    client.sandbox.write("base.motly", text);
    let printed =
        ["eval base.motly", "eval --stack two"].map(|it| json!(client.sandbox.pipe(it, "").stdout));
    assert_eq!(answers, printed);
    assert_ne!(answers[0], answers[1]);
    assert_eq!(
        evaluate(&mut client, json!("three"))["error"]["message"],
        "no stack `three` holds this file"
    );
    for broken in ["a = 1\nb = $nothing", "a = 1\nb = ["] {
        client.open("base.motly", broken);
        let refusal = evaluate(&mut client, json!("one"));
        assert!(
            refusal["error"]["message"].as_str().unwrap().starts_with("base.motly:2: "),
            "{refusal}"
        );
    }
}
