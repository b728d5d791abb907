//! The life of the server, synchronisation, and diagnostics.

use serde_json::json;

use crate::harness::client::{Client, each, position_after, range};
use crate::harness::generate;
use crate::harness::property::{Case, Property};

#[test]
fn positions_count_the_agreed_units_across_emoji_and_crlf() {
    for (encodings, column) in
        [(&["utf-16"][..], 10), (&["utf-16", "utf-8"][..], 12), (&[][..], 10)]
    {
        let mut client = Client::start(&[], encodings);
        assert_eq!(
            client.capabilities["positionEncoding"],
            if column == 12 { "utf-8" } else { "utf-16" }
        );
        let diagnostics = client.open("a.motly", "# 😀\r\na = \"😀\"  a = 2\r\n");
        assert_eq!(diagnostics[0]["range"], range((1, column), (1, column + 1)));
        assert_eq!(
            diagnostics[0]["relatedInformation"][0]["location"]["range"],
            range((1, 0), (1, 1))
        );
        let changes = json!([{ "range": range((1, column), (1, column + 1)), "text": "b" }, { "range": range((1, 99), (9, 0)), "text": "\r\nc = true" }]);
        let diagnostics = client.change(changes);
        assert_eq!(
            (each(&diagnostics, "code"), &diagnostics[0]["range"]),
            (vec!["bare-boolean".to_owned()], &range((2, 4), (2, 8)))
        );
    }
}

#[test]
fn incremental_edits_give_what_a_fresh_parse_gives() {
    let generate = |seed| generate::motly::messy(seed).replace('\r', "\n").replace("#!", "# ");
    Property::new(60, generate).check_together(|cases| {
        let mut client = Client::start(&[], &[]);
        cases.iter().for_each(|case| make_and_undo_edits(&mut client, case));
    });
}

fn make_and_undo_edits(client: &mut Client, Case { seed, text: original, .. }: &Case) {
    let mut rng = fastrand::Rng::with_seed(*seed);
    client.open("a.motly", original);
    for _ in 0..6 {
        let boundaries: Vec<usize> = original.char_indices().map(|(at, _)| at).collect();
        let index = rng.usize(..boundaries.len());
        let (start, end) =
            (boundaries[index], boundaries[(index + rng.usize(..3)).min(boundaries.len() - 1)]);
        let inserted = ["", " ", "x", "\n", "\"", ">>>", ".", "#", "1"][rng.usize(..9)];
        let edited = format!("{}{inserted}{}", &original[..start], &original[end..]);
        let replace = |text: &str, end: usize, new: &str| json!([{ "range": { "start": position_after(&text[..start]), "end": position_after(&text[..end]) }, "text": new }]);
        for (text, change) in [
            (&edited, replace(original, end, inserted)),
            (original, replace(&edited, start + inserted.len(), &original[start..end])),
        ] {
            let expected: Vec<&str> =
                motly::lint(text, &Default::default()).iter().map(|finding| finding.rule).collect();
            assert_eq!(each(&client.change(change), "code"), expected, "{text:?}");
        }
    }
}

#[test]
fn diagnostics_follow_the_configuration_and_the_schema() {
    let mut client = Client::start(&[("s.motly", "OPTIONAL { a = string }")], &[]);
    assert_eq!(
        each(&client.open("a.motly", "#! url=\"s.motly\"\na = true"), "code"),
        ["bare-boolean"]
    );
    client.sandbox.write("motly-config.motly", "rules.bare_boolean = off");
    assert_eq!(client.diagnostics(), json!([]));
    client.sandbox.write("s.motly", "OPTIONAL { a = number }\n");
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    let diagnostics = client.diagnostics();
    assert_eq!(
        diagnostics[0]["relatedInformation"][0]["location"]["uri"],
        client.uri_of("s.motly")
    );

    let unsaved = json!({ "uri": client.uri_of("s.motly"), "languageId": "motly", "version": 99, "text": "\nOPTIONL {}" });
    client.notify("textDocument/didOpen", json!({ "textDocument": unsaved }));
    assert!(each(&client.diagnostics(), "message")[0].starts_with("s.motly:2: "));
    client.sandbox.write("motly-config.motly", "exclude = 1");
    assert_eq!(each(&client.diagnostics(), "code"), ["invalid-configuration"]);
    assert_eq!(
        each(&client.open("motly-config.motly", "exclude = [a]\ntagret = spec"), "code"),
        ["unknown-property"]
    );
    client.change(json!([{ "text": "exclude = [\"b.motly\"]" }]));
    assert_eq!(client.open("b.motly", "a = ["), json!([]));
}

#[test]
fn bad_messages_do_not_end_the_server() {
    let mut client = Client::start(&[], &[]);
    client.send("{ not JSON");
    assert_eq!(client.wait_for(|_| true)["error"]["code"], -32700);
    client.send("[1]");
    assert_eq!(client.wait_for(|_| true)["error"]["code"], -32600);
    client.send_raw("Content-Length: many\r\n\r\n{}");
    client.notify("textDocument/didOpen", json!(7));
    assert_eq!(
        client.request("textDocument/hover", json!({ "position": 1 }))["error"]["code"],
        -32602
    );
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(each(&client.open("a.motly", "a a"), "code"), ["duplicate-key"]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri } }));
    assert_eq!(client.wait_for(|_| true)["params"]["diagnostics"], json!([]));
    assert_eq!(
        client.ask("hover", json!({ "position": position_after("") })).get("result"),
        Some(&json!(null))
    );
    client.request("shutdown", json!(null));
    client.notify("exit", json!(null));
    assert!(client.server.wait().unwrap().success());
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_works_without_a_thread_for_its_input() {
    let mut client = Client::short_of_threads(&[]);
    assert_eq!(each(&client.open("a.motly", "a = true"), "code"), ["bare-boolean"]);
    client.sandbox.write("motly-config.motly", "rules.bare_boolean = off");
    assert_eq!(client.change(json!([{ "text": "b = true" }])), json!([]));
    client.request("shutdown", json!(null));
    client.notify("exit", json!(null));
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn no_request_fails_on_damaged_text() {
    Property::new(120, generate::motly::damaged).check_together(|cases| {
        let mut client = Client::start(&[], &[]);
        cases.iter().for_each(|case| ask_everything(&mut client, case));
    });
}

fn ask_everything(client: &mut Client, Case { seed, text, .. }: &Case) {
    client.open("a.motly", text);
    let position = position_after(
        &text
            .chars()
            .take(fastrand::Rng::with_seed(*seed).usize(..=text.chars().count()))
            .collect::<String>(),
    );
    let params = json!({
        "position": position, "range": { "start": position, "end": position }, "options": { "tabSize": 2, "insertSpaces": true },
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
    });
    for method in [
        "hover",
        "completion",
        "definition",
        "typeDefinition",
        "documentHighlight",
        "inlayHint",
        "references",
        "codeAction",
        "rangeFormatting",
        "documentSymbol",
        "foldingRange",
        "semanticTokens/full",
    ] {
        assert_eq!(
            client.ask(method, params.clone()).get("error"),
            None,
            "{method} at {position} in {text:?}"
        );
    }
}
