//! Completion, hover and definitions in the annotations of a Malloy file.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, position_after};

const QUERY: &str = "\nrun: s -> { group_by: brand `the day` aggregate: total }";

fn ask(client: &mut Client, marked: &str, method: &str) -> Value {
    let (before, _) = marked.split_once('‸').unwrap();
    client.open("dashboards/a.malloy", &marked.replacen('‸', "", 1));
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

const PACKAGE: [(&str, &str); 3] = [
    ("publisher.json", "{}"),
    ("dashboards/by-day.malloy", "\n# artifact\nquery: q is s -> v"),
    (
        "loans.malloy",
        "given: AREA :: string
source: loans is duckdb.table('l.csv') extend {
  dimension: place is upper(branch)
  view: per_place is { group_by: place; aggregate: n is count() }
}
query: `all places` is loans -> per_place",
    ),
];

#[test]
fn what_the_project_defines_is_offered() {
    let mut client = Client::start(&PACKAGE, &[]);
    let tiles = ["\"loans -> per_place\"", "\"`all places`\""];
    for (tags, expected) in [
        ("# bar_chart { x=‸ }\nrun: loans -> per_place", &["place", "n"][..]),
        ("## artifact { tiles=[‸] }", &tiles),
        ("## artifact { tiles=[a, \"loans -> p‸\"] }", &tiles),
        ("## artifact { givens { ‸ } }", &["AREA"]),
        ("# drill { to=[‸ }\ndimension: d is a", &["\"by-day\"", "self"]),
        ("# drill { to=self given=‸ }\ndimension: d is a", &["AREA"]),
        ("# suggest { query=‸ }\ngiven: B :: string", &["\"all places\""]),
        ("# suggest { source=loans dimension=‸ }\ngiven: B :: string", &["place"]),
    ] {
        let marked = format!("import '../loans.malloy'\n{tags}");
        assert_eq!(labels(&mut client, &marked), expected, "{tags}");
    }
}

#[test]
fn a_name_in_a_tag_leads_to_its_definition() {
    let mut client = Client::start(&PACKAGE, &[]);
    for (tags, expected) in [
        ("# viz=bar { x=pl‸ace }\nrun: loans -> per_place", "loans.malloy:2"),
        ("# line_chart.y=[n‸]\nrun: loans -> per_place", "loans.malloy:3"),
        ("# bar_chart.x=‸a\nrun: loans -> {\ngroup_by: a }", "dashboards/a.malloy:3"),
        ("## artifact { tiles=['lo‸ans -> per_place'] }", "loans.malloy:1"),
        ("## artifact { tiles=['loans -> per‸_place'] }", "loans.malloy:3"),
        ("## artifact { givens { AR‸EA=x } }", "loans.malloy:0"),
        ("# drill.to='by‸-day'\ndimension: d is a", "dashboards/by-day.malloy:1"),
        ("# suggest { source=loans dimension=pl‸ace }\ngiven: B :: string", "loans.malloy:2"),
        ("# label=pl‸ace\nrun: loans -> per_place", ""),
        ("## artifact { tiles=['loans -> no‸ne'] }", ""),
    ] {
        let place = ask(&mut client, &format!("import '../loans.malloy'\n{tags}"), "definition");
        let file = place["uri"].as_str().map(|uri| uri.replace(&client.uri_of(""), ""));
        let found = file.map(|file| format!("{file}:{}", place["range"]["start"]["line"]));
        assert_eq!(found.unwrap_or_default(), expected, "{tags}");
    }
}

#[test]
fn an_unsaved_edit_to_an_imported_file_reaches_its_importer() {
    let mut client = Client::start(&PACKAGE, &[]);
    let chart = "import 'loans.malloy'\n# bar_chart { x=place }\nrun: loans -> per_place";
    assert_eq!(client.open("chart.malloy", chart), json!([]));
    let (importer, uri) = (client.uri.clone(), client.uri_of("loans.malloy"));
    let text = PACKAGE[2].1.replace("group_by: place", "group_by: site");
    let document = json!({ "uri": uri, "languageId": "malloy", "version": 1, "text": text });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let found =
        client.wait_for(|it| it["params"]["uri"] == importer)["params"]["diagnostics"].take();
    assert_eq!(each(&found, "code"), ["unknown-field"]);
    assert_eq!(found[0]["relatedInformation"][1]["location"]["uri"], uri);
}
