//! The editor's features work around a syntax error, and keep what stands beside it.

use serde_json::{Value, json};

use crate::harness::client::Client;
use crate::harness::generate::motly::{damaged, messy};
use crate::harness::property::Property;
use crate::harness::table::compare;

fn names(symbols: &Value) -> String {
    let name = |symbol: &Value| match names(&symbol["children"]) {
        children if children.is_empty() => symbol["name"].as_str().unwrap().to_owned(),
        children => format!("{}({children})", symbol["name"].as_str().unwrap()),
    };
    symbols.as_array().unwrap().iter().map(name).collect::<Vec<_>>().join(" ")
}

fn outline(client: &mut Client, text: &str) -> String {
    client.open("a.motly", text);
    names(&client.ask("documentSymbol", json!({}))["result"])
}

#[test]
fn the_outline_keeps_each_key_in_its_block() {
    let rows = [
        ("db { host = a.b\nport = 1 }", "db(host port)"),
        ("my-db {\n  port = 1\n}", "my-db(port)"),
        ("my-db {", "my-db"),
        ("a.my-db { b }  c", "a.my-db(b) c"),
        ("\"db\" { port = 1 }", "\"db\"(port)"),
        ("db { host: x\n  port = 1 }  c", "db(host port) c"),
        ("db = { port = 1 }", "db(port)"),
        ("db { a = 1; b = 2; }  c", "db(a b) c"),
        ("db { a = @ture  b = 2 }  c", "db(a b) c"),
        ("db { a = \"x\n  b = 2 }\nc", "db(a b) c"),
        ("db { a // why\n  b }", "db(a b)"),
        ("db { a ]\nc", "db(a) c"),
        ("l = [{ a } { b }]  c", "l([0](a) [1](b)) c"),
        ("l = [1, 2\nc = 3", "l c"),
        ("a {\n  b {\n    c = 1\n}\nd = 2", "a(b(c)) d"),
        ("l = [{]  c", "l c"),
        ("a\u{a0}= 1  b", "a b"),
        ("a = <<<\nb = 1", "a b"),
        ("a\n}\nb", "a b"),
        ("a\n{ b }\n@x { c }", "a(b) @x(c)"),
    ];
    let mut client = Client::start(&[], &[]);
    compare(&rows, rows.map(|(text, _)| outline(&mut client, text)));
}

#[test]
fn a_masked_key_or_value_is_shown_as_it_was_typed() {
    let hover = Client::start(&[], &[]).ask_at("my-db { ho|st = a.b }", "hover", json!({}));
    let shown = hover["result"]["contents"]["value"].as_str().unwrap();
    assert!(shown.contains("`my-db`.host = \"a.b\""), "{shown}");
}

#[test]
fn a_key_above_the_damage_stays_in_the_outline() {
    let client = std::cell::RefCell::new(Client::start(&[], &[]));
    let generate = |seed| if seed % 10 == 0 { messy(seed) } else { damaged(seed) };
    Property::new(600, generate).check_each(|case| {
        let outline = outline(&mut client.borrow_mut(), &format!("first {{ a }}\n{}", case.text));
        assert!(outline.starts_with("first(a)"), "{outline}");
    });
}
