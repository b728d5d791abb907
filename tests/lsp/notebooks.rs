//! A Malloy notebook that the editor sends cell by cell.

use serde_json::{Value, json};

use crate::harness::client::{Client, each, range};

const SOURCE: &str =
    "source: s is duckdb.table('s') extend {\r\n  # line_chart\r\n  view: v is { group_by: a } }";

fn uri(cell: usize) -> String {
    format!("vscode-notebook-cell:/book.malloynb#{cell}")
}

/// Opens cells of these languages and texts.
fn open(client: &mut Client, cells: &[(&str, &str)]) -> Value {
    let kind = |language: &str| if language == "markdown" { 1 } else { 2 };
    let (order, documents): (Vec<Value>, Vec<Value>) = (cells.iter().enumerate())
        .map(|(index, (language, text))| {
            let document =
                json!({ "uri": uri(index), "languageId": language, "version": 1, "text": text });
            (json!({ "kind": kind(language), "document": uri(index) }), document)
        })
        .unzip();
    let notebook = json!({ "uri": client.uri_of("book.malloynb"), "notebookType": "malloy-notebook", "version": 1, "cells": order });
    client.notify(
        "notebookDocument/didOpen",
        json!({ "notebookDocument": notebook, "cellTextDocuments": documents }),
    );
    notebook
}

fn diagnostics(client: &Client, cell: usize) -> Value {
    client.wait_for(|it| it["params"]["uri"] == uri(cell))["params"]["diagnostics"].take()
}

#[test]
fn each_cell_gets_its_own_findings_and_sees_the_cells_before_it() {
    let mut client = Client::start(&[], &[]);
    let fence = "Text\n\n```malloy\n# bar_chrat\n```";
    let notebook = open(
        &mut client,
        &[
            ("malloy", SOURCE),
            ("markdown", fence),
            ("malloy-sql", "# bar_chrat"),
            ("malloy", "\nrun: s -> v"),
        ],
    );
    let shape = diagnostics(&client, 0);
    assert_eq!(shape[0]["range"], range((1, 4), (1, 14)));
    let user = json!({ "uri": uri(3), "range": range((1, 0), (1, 4)) });
    assert_eq!(shape[0]["relatedInformation"][0]["location"], user);
    assert_eq!(diagnostics(&client, 1)[0]["range"], range((3, 2), (3, 11)));
    assert_eq!(diagnostics(&client, 3), json!([]));

    let mut change = |cells: Value| {
        let params = json!({ "notebookDocument": notebook, "change": { "cells": cells } });
        client.notify("notebookDocument/didChange", params);
        diagnostics(&client, 0)
    };
    let typed =
        json!({ "range": range((1, 11), (9, 0)), "text": " + { aggregate: n is count() }" });
    let edit = json!({ "document": { "uri": uri(3), "version": 2 }, "changes": [typed] });
    assert_eq!(change(json!({ "textContent": [edit] })), json!([]));
    let document =
        json!({ "uri": uri(4), "languageId": "malloy", "version": 1, "text": "run: s -> v" });
    let array =
        json!({ "start": 3, "deleteCount": 9, "cells": [{ "kind": 2, "document": uri(4) }] });
    let structure =
        json!({ "array": array, "didOpen": [document], "didClose": [{ "uri": uri(3) }] });
    assert_eq!(each(&change(json!({ "structure": structure })), "code"), ["chart-shape"]);

    client.notify(
        "notebookDocument/didClose",
        json!({ "notebookDocument": notebook, "cellTextDocuments": [] }),
    );
    assert_eq!(diagnostics(&client, 0), json!([]));
}

#[test]
fn every_action_edits_its_own_cell_at_its_own_lines() {
    let mut client = Client::start(&[], &[]);
    let text = "run: s -> { aggregate:\n  a # currency\n  b }";
    open(&mut client, &[("malloy", "# hidden hidden\nrun: s -> v"), ("malloy", text)]);
    (client.uri, client.text) = (uri(1), text.to_owned());
    let params = json!({ "range": range((1, 6), (1, 6)), "context": { "diagnostics": [] } });
    let actions = client.ask("codeAction", params)["result"].take();
    let (explanation, edits) = actions.as_array().unwrap().split_last().unwrap();
    assert_eq!(explanation["title"], "Explain trailing-tag");
    let results = edits.iter().map(|action| client.applied(&action["edit"]["changes"][uri(1)]));
    let expected = [
        "run: s -> { aggregate:\n  # currency\n  a\n  b }",
        "run: s -> { aggregate:\n  // motly: ignore[trailing-tag]\n  a # currency\n  b }",
        "run: s -> { aggregate:\n  // motly: ignore-file[trailing-tag]\n  a # currency\n  b }",
    ];
    assert_eq!(Vec::from_iter(results), expected);
}
