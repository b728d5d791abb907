//! A rename keeps the project valid, or is refused.

use serde_json::{Value, json};

use crate::harness::client::{Client, position_after};

type Files<'f> = &'f [(&'f str, &'f str)];

/// Renames at the `|` in the first file. Gives all texts afterwards, which lint clean, or else the refusal.
fn renamed(files: Files, new_name: &str) -> Result<Vec<String>, String> {
    let (before, after) = files[0].1.split_once('|').unwrap();
    let text = format!("{before}{after}");
    let files = [&[(files[0].0, &*text)], &files[1..]].concat();
    let mut client = Client::introduced(&files, |client| json!({ "rootUri": client.uri_of("") }));
    client.open(files[0].0, &text);
    let params = json!({ "position": position_after(before), "newName": new_name });
    let response = client.ask("rename", params);
    if let Some(message) = response["error"]["message"].as_str() {
        return Err(message.to_owned());
    }
    let mut texts = Vec::new();
    for (name, text) in files {
        client.text = text.to_owned();
        let edits = &response["result"]["changes"][client.uri_of(name)];
        texts.push(if edits.is_null() { text.to_owned() } else { client.applied(edits) });
        client.sandbox.write(name, texts.last().unwrap());
    }
    client.sandbox.run("lint --no-cache").exits(0);
    Ok(texts)
}

fn shop() -> Vec<(&'static str, &'static str)> {
    vec![
        ("app.motly", include_str!("../../examples/shop/app.motly")),
        ("app.schema.motly", include_str!("../../examples/shop/app.schema.motly")),
        ("production.motly", include_str!("../../examples/shop/production.motly")),
        ("motly-config.motly", include_str!("../../examples/shop/motly-config.motly")),
    ]
}

#[test]
fn a_declared_key_is_renamed_in_the_schema_and_all_its_users_from_any_of_them() {
    let expected = Vec::from_iter(shop().iter().map(|(_, text)| {
        let text = text.replace("host = localhost", "address = localhost");
        let text = text.replace("{ host = string }", "{ address = string }");
        text.replace("host = \"db", "address = \"db")
            .replace("host = \"replica", "address = \"replica")
    }));
    for (file, place) in [(0, "host = \"replica"), (1, "host = string }"), (2, "host = \"db")] {
        let (mut files, mut expected) = (shop(), expected.clone());
        let marked = files[file].1.replacen(place, &format!("|{place}"), 1);
        files[file].1 = &marked;
        files.swap(0, file);
        expected.swap(0, file);
        assert_eq!(renamed(&files, "address").unwrap(), expected);
    }
}

#[test]
fn users_of_a_schema_are_found_in_other_folders_and_by_any_route() {
    let files = [
        ("a/one.motly", "#! url=\"../s.conf\"\n|port = 1\n"),
        ("s.conf", "OPTIONAL { port = integer  tls = flag { REQUIRES = [port] } }\n"),
        ("b/two.motly", "#! schema=x-s\nport = 2\n"),
        ("c/three.motly", "port = 3\n"),
        ("other.motly", "port = 4\n"),
        ("motly-config.motly", "schemas { `x-s` = \"s.conf\"  `c/*` = \"s.conf\" }\n"),
    ];
    let texts = renamed(&files, "the-port").unwrap();
    assert_eq!(
        texts[1],
        "OPTIONAL { `the-port` = integer  tls = flag { REQUIRES = [\"the-port\"] } }\n"
    );
    let has_new_name = Vec::from_iter(texts.iter().map(|text| text.contains("`the-port` =")));
    assert_eq!(has_new_name, [true, true, true, true, false, false]);
}

#[test]
fn a_clone_takes_the_key_to_a_second_declaration() {
    let schema = "OPTIONAL { a.REQUIRED.port = integer  b.REQUIRED.port = integer  c.REQUIRED.port = any }\n";
    let files = [
        ("one.motly", "#! url=\"s.motly\"\na.|port = 1\nb := $a\nc.port = 1\n"),
        ("two.motly", "#! url=\"s.motly\"\nb.port = 2\n"),
        ("s.motly", schema),
    ];
    let texts = renamed(&files, "p").unwrap();
    assert_eq!(texts[1], "#! url=\"s.motly\"\nb.p = 2\n");
    assert_eq!(texts[2], schema.replacen("port", "p", 2));
}

#[test]
fn a_key_that_the_schema_does_not_list_stays_out_of_it() {
    let mut files = shop();
    let marked = files[0].1.replacen("reports :=", "|reports :=", 1);
    files[0].1 = &marked;
    let texts = renamed(&files, "copy").unwrap();
    assert_eq!((texts[0].matches("copy").count(), &*texts[1]), (2, shop()[1].1));
}

#[test]
fn a_type_is_renamed_with_its_uses() {
    let schema = "#! schema=motly-schema\n\
        TYPES { Job { VALUE = string }  Twin := $TYPES.Job  Either = [Job, integer] }\n\
        OPTIONAL { a = Job { DEFAULT = Job }  b = \"Job[][]\"  c.ONEOF = [Job, flag]  d.ADDITIONAL = Job\n\
        e.VALUE = Job { ENUM = [Job] }  Job = flag }\n";
    let kept = ["DEFAULT = Task", "ENUM = [Task", "Task = flag"];
    let expected = kept.iter().fold(schema.replace("Job", "Task"), |text, part| {
        text.replace(part, &part.replace("Task", "Job"))
    });
    for place in ["Job { VALUE", "ob[][]", "Job, flag"] {
        let marked = schema.replacen(place, &format!("|{place}"), 1);
        assert_eq!(renamed(&[("s.motly", &marked)], "Task").unwrap(), [&*expected]);
    }
    let marked = schema.replacen("Job", "|Job", 1);
    assert!(renamed(&[("s.motly", &marked)], "a job").unwrap()[0].contains("b = \"a job[][]\""));
}

#[test]
fn what_cannot_be_done_is_refused_with_its_reason() {
    let user = "#! url=\"s.motly\"\n|port = 1\n";
    let open = ("s.motly", "OPTIONAL.port = integer\nADDITIONAL = accept\n");
    let rows: &[(Files, &str, &str)] = &[
        (
            &[("a.motly", user), open, ("b.motly", "#! url=\"s.motly\"\nport = \n")],
            "p",
            "a broken line in b.motly",
        ),
        (
            &[("a.motly", user), open, ("b.motly", "#! url=\"s.motly\"\nport = 1  p\n")],
            "p",
            "in b.motly, `p` is already",
        ),
        (
            &[("a.motly", user), open, ("b.motly", "#! url=\"s.motly\"\np = x\n")],
            "p",
            "error at b.motly:2",
        ),
        (
            &[("a.motly", user), ("s.motly", "OPTIONAL.port = integer\nREQUIRED.p = any\n")],
            "p",
            "error at s.motly",
        ),
        (
            &[("a.motly", user), ("s.motly", "OPTIONAL.port = nothing\n")],
            "p",
            "s.motly may declare this key",
        ),
        (&[("motly-config.motly", "|exclude = []\n")], "p", "declared in <motly-config>"),
        (&[("s.motly", "TYPES.|T.VALUE = string\n")], "string", "its own meaning"),
        (
            &[
                ("s.motly", "OPTIONAL.|own = flag\n"),
                ("motly-config.motly", "malloy.tags = \"s.motly\""),
            ],
            "p",
            "Malloy's tags",
        ),
    ];
    for (files, new_name, reason) in rows {
        let message = renamed(files, new_name).unwrap_err();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn edits_carry_versions_where_the_editor_takes_them() {
    let files = [
        ("motly-config.motly", "stacks.s.layers = [\"*.motly\"]"),
        ("a.motly", "x = 1"),
        ("b.motly", ""),
        ("c.motly", ""),
    ];
    let capabilities = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let mut client = Client::introduced(&files, |_| json!({ "capabilities": capabilities }));
    client.open("b.motly", "x = 2");
    client.open("c.motly", "x = 3");
    client.change(json!([{ "text": "x = true" }]));
    let versions = |edit: &Value| {
        let changes = edit["documentChanges"].as_array().unwrap().iter();
        Value::from_iter(changes.map(|it| it["textDocument"]["version"].clone()))
    };
    let edit = client.ask("rename", json!({ "position": position_after(""), "newName": "y" }));
    assert_eq!(versions(&edit["result"]), json!([null, 1, 3]));
    let range = json!({ "start": position_after("x = "), "end": position_after("x = ") });
    let actions =
        client.ask("codeAction", json!({ "range": range, "context": { "diagnostics": [] } }));
    assert_eq!(versions(&actions["result"][0]["arguments"][0]), json!([3]));
}
