//! Completion and hover in the annotations of a Malloy file.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, position_after};

const QUERY: &str = "\nrun: s -> { group_by: brand `the day` aggregate: total }";

fn ask(client: &mut Client, marked: &str, method: &str) -> Value {
    let (before, _) = marked.split_once('‸').unwrap();
    client.open("a.malloy", &marked.replacen('‸', "", 1));
    let position = position_after(before);
    client.ask(method, json!({ "position": position }))["result"].take()
}

fn labels(client: &mut Client, marked: &str) -> Vec<String> {
    each(&ask(client, marked, "completion"), "label")
}

#[test]
fn tags_are_offered_where_they_fit() {
    let mut client = Client::start(&[("motly-config.motly", "malloy.tags = [owner]")], &[]);
    for (marked, offered, withheld) in [
        ("# ‸\nrun: s -> v", "bar_chart artifact owner", "currency flatten title"),
        ("# hidden cur‸\nmeasure: m is count()", "currency percent", "bar_chart"),
        ("# ‸\ngiven: A :: string", "control label", "currency"),
        ("## ‸", "theme renderer_legacy", "bar_chart"),
        ("##! experimental.‸", "givens parameters", "owner"),
        ("#@ persist ‸\nsource: s is t", "name refresh", "grain sharing"),
        ("# bar_chart { x=a ‸\nrun: s -> v", "stack title", "zero_baseline"),
        ("# viz=line\n# viz.‸\nrun: s -> v", "zero_baseline", "stack"),
        ("#|\n  viz=bar {\n    y.‸\n  }\n|#\nrun: s -> v", "independent", "limit"),
    ] {
        let labels = labels(&mut client, marked);
        let has = |label: &str| labels.iter().any(|it| it == label);
        assert!(offered.split_whitespace().all(has), "{marked}: {labels:?}");
        assert!(!withheld.split_whitespace().any(has), "{marked}: {labels:?}");
    }
}

#[test]
fn values_and_the_fields_of_the_view_are_offered() {
    let mut client = Client::start(&[], &[]);
    let fields = ["brand", "\"the day\"", "total"];
    for (tags, expected) in [
        ("# bar_chart { x=‸ }", &fields[..]),
        ("# viz=line { y=[total, t‸", &fields),
        ("# line_chart.mode=‸", &["normal", "yoy"]),
        ("# viz=b‸ { x=brand }", &["bar", "line", "table", "dashboard", "combo"]),
        ("# hidden=‸", &[]),
    ] {
        assert_eq!(labels(&mut client, &format!("{tags}{QUERY}")), expected, "{tags}");
    }
    let inside = "run: s -> { group_by: url // 😀\r\n  # link.field=u‸\r\n  name }";
    let items = ask(&mut client, inside, "completion");
    assert_eq!(each(&items, "label"), ["url", "name"]);
    assert_eq!(client.slice(&items[0]["textEdit"]["range"]), "u");
}

#[test]
fn hover_explains_a_tag_a_key_and_a_tag_of_the_project() {
    let files = [
        ("motly-config.motly", "malloy.tags = \"tags.motly\""),
        ("tags.motly", "OPTIONAL.owner = string { DESCRIPTION = \"Whom to ask.\" }"),
    ];
    let mut client = Client::start(&files, &[]);
    for (tags, word, said) in [
        ("# bar_ch‸art { stack }", "bar_chart", "Draws the result as bars."),
        ("# viz=bar { st‸ack }", "stack", "Piles the bars"),
        ("# size=l‸g", "lg", "Value: spark, xs"),
        ("# ow‸ner=me", "owner", "Whom to ask."),
    ] {
        let hover = ask(&mut client, &format!("{tags}{QUERY}"), "hover");
        assert!(hover["contents"]["value"].as_str().unwrap().contains(said), "{hover}");
        assert_eq!(client.slice(&hover["range"]), word);
    }
}

#[test]
fn nothing_is_offered_outside_tags() {
    let mut client = Client::start(&[], &[]);
    for marked in
        ["run: s.‸", "run: s -> { where: a =‸ }", "// # si‸ze", "#\" si‸ze", "#‸", "x '# ‸'"]
    {
        assert_eq!(labels(&mut client, marked), [""; 0], "{marked}");
        assert_eq!(ask(&mut client, marked, "hover"), Value::Null, "{marked}");
    }
}
