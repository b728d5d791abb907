//! Requests that change the text.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, range};
use crate::harness::generate;
use crate::harness::property::Property;
use crate::harness::rule_page::lint_rules;

fn options() -> Value {
    json!({ "options": { "tabSize": 8, "insertSpaces": false } })
}

#[test]
fn formatting_edits_only_the_gaps() {
    let mut client = Client::start(&[], &[]);
    client.open("a.motly", "a = \"😀\"\r\nb=\"😀\",c\r\n");
    let edits = client.ask("formatting", options())["result"].take();
    assert_eq!(each(&edits, "newText"), [" ", " ", "\r\n"]);
    client.open("a.motly", "a = [");
    assert_eq!(client.ask("formatting", options())["result"], Value::Null);
    client.open("a.md", "> ```motly\n> a=1 b=2\n> ```\n");
    let edits = client.ask("formatting", options())["result"].take();
    assert_eq!(client.applied(&edits), "> ```motly\n> a = 1\n> b = 2\n> ```\n");
}

#[test]
fn the_edits_of_formatting_give_the_formatted_text() {
    Property::new(40, |seed| generate::motly::messy(seed * 4)).check_together(|cases| {
        let mut client = Client::start(&[], &[]);
        for case in cases {
            let formatted = motly::format(&case.text, &Default::default()).unwrap();
            client.open("a.motly", &case.text);
            let edits = client.ask("formatting", options())["result"].take();
            assert_eq!(client.applied(&edits), formatted);
        }
    });
}

#[test]
fn range_formatting_keeps_to_its_lines_unless_that_would_change_a_value() {
    let mut client = Client::start(&[], &[]);
    for (marked, expected) in [
        ("a=1\nb|=2\nc=3\n", "a=1\nb = 2\nc=3\n"),
        (
            "a=1\n\n\n\n\nh = <<<\n|x\ny\nz\n>>>\n",
            "a=1\n\n\n\n\nh = <<<\n  x\n  y\n  z\n>>>\n".trim_start_matches("a=1\n\n\n"),
        ),
    ] {
        let edits = client.ask_at(marked, "rangeFormatting", options())["result"].take();
        let text = client.applied(&edits);
        assert!(text.starts_with("a=1\n") && text.ends_with(expected), "{text:?}");
    }
}

#[test]
fn quick_fixes_suppression_and_fix_all() {
    let mut client = Client::start(&[("motly-config.motly", "target = \"0.9\"")], &[]);
    let context = json!({ "context": { "diagnostics": [] } });
    let results = |client: &Client, actions: &Value| -> Vec<String> {
        actions["result"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|action| action["command"]["command"] != "motly.explainRule")
            .map(|action| client.applied(&action["edit"]["changes"][&client.uri]))
            .collect()
    };
    let actions = client.ask_at("b {\n  a = tr|ue\n}\nm = 3em\n", "codeAction", context.clone());
    let expected = [
        "b {\n  a = @true\n}\nm = 3em\n",
        "b {\n  # motly: ignore[bare-boolean]\n  a = true\n}\nm = 3em\n",
        "# motly: ignore-file[bare-boolean]\nb {\n  a = true\n}\nm = 3em\n",
        "b {\n  a = true\n}\nm = \"3em\"\n",
    ];
    assert_eq!(results(&client, &actions), expected);
    let actions = client.ask_at("a = 1  b = tr|ue", "codeAction", context.clone());
    assert_eq!(results(&client, &actions)[1], "a = 1  b = true  # motly: ignore[bare-boolean]");
    let actions = client.ask_at(
        "a = tr|ue  m = 3em",
        "codeAction",
        json!({ "context": { "diagnostics": [], "only": ["source.fixAll"] } }),
    );
    assert_eq!(each(&actions["result"], "kind"), ["source.fixAll.motly"]);

    let at_second_line =
        json!({ "context": { "diagnostics": [] }, "range": range((1, 5), (1, 5)) });
    assert_eq!(
        each(&client.open("a.malloy", "view: a\n  # shape_mape\nview: b"), "code"),
        ["misspelt-tag"]
    );
    let actions = client.ask("codeAction", at_second_line.clone());
    assert_eq!(
        results(&client, &actions)[..2],
        [
            "view: a\n  # shape_map\nview: b",
            "view: a\n  // motly: ignore[misspelt-tag]\n  # shape_mape\nview: b"
        ]
    );
    assert_eq!(each(&client.open("a.md", "```motly\nab = true\n```"), "code"), ["bare-boolean"]);
    let actions = client.ask("codeAction", at_second_line);
    assert_eq!(results(&client, &actions)[0], "```motly\nab = @true\n```");
}

#[test]
fn rename_goes_through_clones_and_links() {
    let mut client = Client::start(&[], &[]);
    let marked = "base { po|rt = 1  s { p = $^.port } }\nweb := $base { port = 2 }\nl = $web\nx = [$l.port]\n-web.`port`\nother.port = 3";
    let response = client.ask_at(marked, "rename", json!({ "newName": "tcp-port" }));
    let expected =
        marked.replace('|', "").replace("`port`", "port").replacen("port", "`tcp-port`", 5);
    assert_eq!(client.applied(&response["result"]["changes"][&client.uri]), expected);
    for (marked, reason) in
        [("a { |x }  b := $a { y }", "already a key"), ("|x\nz = [$x", "syntax errors")]
    {
        assert!(
            client.ask_at(marked, "rename", json!({ "newName": "y" }))["error"]["message"]
                .as_str()
                .unwrap()
                .contains(reason)
        );
    }
    assert_eq!(
        client.ask_at("a.b|c = 1", "prepareRename", json!({}))["result"],
        range((0, 2), (0, 4))
    );
}

#[test]
fn the_sibling_languages_get_diagnostics_suppression_and_formatting() {
    let mut client = Client::start(&[], &[]);
    for (name, rule) in [
        ("a.lacl", "lacl-duplicate-field"),
        ("a.moon", "moon-duplicate-key"),
        ("a.motion", "motion-duplicate-definition"),
        ("a.meld", "meld-undefined-variable"),
    ] {
        let page = lint_rules().iter().find(|page| page.name == rule).unwrap();
        let text = format!("{}\n\n", page.bad.replacen(' ', "   ", 1));
        let diagnostics = client.open(name, &text);
        assert_eq!(each(&diagnostics, "code"), [rule]);
        let actions = client.ask(
            "codeAction",
            json!({ "context": { "diagnostics": [] }, "range": diagnostics[0]["range"] }),
        );
        assert!(
            each(&actions["result"], "title").contains(&format!("Suppress {rule} here")),
            "{actions}"
        );
        let edits = client.ask("formatting", options())["result"].take();
        assert_ne!(edits, json!([]));
        assert_eq!(
            client.applied(&edits),
            client.sandbox.pipe(&format!("fmt --stdin-filename {name}"), &text).stdout
        );
    }
}
