//! Positions in other files than the one that a request is about.

use serde_json::{Value, json};

use crate::harness::client::{Client, range};
use crate::harness::encoding::utf16;

const CONFIGURATION: (&str, &str) = (
    "motly-config.motly",
    "stacks.app { layers = [\"base.motly\", \"top.motly\"]  schema = \"s.motly\" }",
);

fn as_saved(text: &str) -> [Vec<u8>; 5] {
    let crlf = text.replace('\n', "\r\n");
    [
        text.into(),
        format!("\u{feff}{text}").into(),
        format!("\u{feff}{crlf}").into(),
        utf16(&crlf, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ]
}

fn ask_at_start(client: &mut Client, method: &str) -> Value {
    let params = json!({
        "position": { "line": 0, "character": 0 }, "newName": "listen",
        "context": { "includeDeclaration": true },
    });
    client.ask(method, params)["result"].take()
}

fn related_range(diagnostics: &Value, code: &str) -> Value {
    let found = diagnostics.as_array().unwrap().iter().find(|it| it["code"] == code);
    found.unwrap()["relatedInformation"][0]["location"]["range"].clone()
}

#[test]
fn a_closed_file_is_counted_as_an_editor_shows_it() {
    let bases = as_saved("port = 2000  s = '😀'  a = $port\nb = $port\n");
    let schemas = as_saved("OPTIONAL { port = integer }\nADDITIONAL = accept\n");
    for (units, link) in [("utf-16", 28), ("utf-8", 30)] {
        for (base, schema) in bases.iter().zip(&schemas) {
            let mut client = Client::start(&[CONFIGURATION, ("top.motly", "")], &[units]);
            client.sandbox.write("base.motly", base);
            client.sandbox.write("s.motly", schema);
            let mentions =
                [range((0, 0), (0, 4)), range((0, link), (0, link + 4)), range((1, 5), (1, 9))];
            let ranges = |list: &Value| {
                Vec::from_iter(list.as_array().unwrap().iter().map(|it| it["range"].clone()))
            };

            let diagnostics = client.open("top.motly", "prot = 1\n");
            assert_eq!(related_range(&diagnostics, "misspelt-override"), mentions[0]);
            let diagnostics = client.open("top.motly", "port = x\n");
            assert_eq!(related_range(&diagnostics, "wrong-type")["start"]["character"], 18);
            let changes = ask_at_start(&mut client, "rename")["changes"].take();
            assert_eq!(ranges(&changes[client.uri_of("base.motly")]), mentions);
            assert_eq!(ranges(&ask_at_start(&mut client, "references"))[..3], mentions);
            assert_eq!(ask_at_start(&mut client, "definition")["range"], mentions[0]);
            assert_eq!(
                ask_at_start(&mut client, "typeDefinition")["range"],
                range((0, 11), (0, 15))
            );

            client.sandbox.write(CONFIGURATION.0, "\u{feff}exclude = 1");
            let diagnostics = client.diagnostics();
            assert_eq!(
                related_range(&diagnostics, "invalid-configuration"),
                range((0, 10), (0, 11))
            );
        }
    }
}

#[test]
fn an_open_file_is_counted_as_it_was_sent_until_it_is_closed() {
    let files =
        [CONFIGURATION, ("base.motly", "\u{feff}port = 1"), ("top.motly", ""), ("s.motly", "")];
    for (sent, column) in [("\u{feff}port = 1", 1), ("port = 1", 0), ("a = 1  port = 1", 7)] {
        let mut client = Client::start(&files, &[]);
        let base = client.uri_of("base.motly");
        let renamed = |client: &mut Client| {
            ask_at_start(client, "rename")["changes"][&base][0]["range"].take()
        };
        client.open("base.motly", sent);
        client.open("top.motly", "port = 2");
        assert_eq!(renamed(&mut client), range((0, column), (0, column + 4)));
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": base } }));
        assert_eq!(renamed(&mut client), range((0, 0), (0, 4)));
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_is_open_under_two_names_gets_the_edits_for_that_name() {
    let files = [CONFIGURATION, ("base.motly", "port = 1"), ("top.motly", ""), ("s.motly", "")];
    let mut client = Client::start(&files, &[]);
    std::os::unix::fs::symlink("base.motly", client.sandbox.path("alias.motly")).unwrap();
    client.open("top.motly", "port = 2");
    let texts = [("base.motly", "port = 1"), ("alias.motly", "\nport = 1")];
    for (name, text) in texts {
        client.open(name, text);
    }
    client.uri = client.uri_of("top.motly");
    let changes = ask_at_start(&mut client, "rename")["changes"].take();
    let edited = texts.iter().filter_map(|(name, text)| {
        client.text = text.to_string();
        Some(client.applied(changes.get(client.uri_of(name))?).trim().to_owned())
    });
    assert_eq!(Vec::from_iter(edited), ["listen = 1"]);
}
