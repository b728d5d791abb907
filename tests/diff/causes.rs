//! Which statement a change is put down to.

use serde_json::Value;

use super::{folders, text_of};

const CONFIG: &str = "stacks.s.layers = [\"base.motly\", \"top.motly\"]";

/// The cause of the change at `path`, and then the statements that carried it.
fn cause(old: [&str; 2], new: [&str; 2], path: &str) -> String {
    let texts = [old, new].map(|layers| layers.map(|text| format!("{text}\n")));
    let files =
        [("motly-config.motly", CONFIG), ("base.motly", &texts[0][0]), ("top.motly", &texts[0][1])];
    let sandbox = folders(&files, &[("base.motly", &texts[1][0]), ("top.motly", &texts[1][1])]);
    let report = sandbox.run("diff old new --output-format json").exits(1).json();
    let change = report.as_array().unwrap().iter().find(|it| it["path"] == path);
    let cause = &change.unwrap_or_else(|| panic!("no change at {path}: {report}"))["causes"][0];
    let via = |it: &Value| format!(", {} {}", text_of(&it["role"]), text_of(&it["statement"]));
    let carriers = String::from_iter(cause["via"].as_array().unwrap().iter().map(via));
    format!("{}: {}{carriers}", text_of(&cause["file"]), text_of(&cause["statement"]))
}

#[test]
fn clones_and_links_carry_an_edit() {
    let top = "b := $a\nc := $b\nd = $c\ne.f = $d.x";
    let (old, new) = (["a.x = 1", top], ["a.x = 2", top]);
    assert_eq!(cause(old, new, "a.x"), "new/base.motly: a.x = 2");
    assert_eq!(
        cause(old, new, "e.f"),
        "new/base.motly: a.x = 2, clone b := $a, clone c := $b, link d = $c, link e.f = $d.x"
    );
    let early = "b := $a\nb.own = 1";
    assert_eq!(
        cause([early, "a.x = 1"], [early, "a.x = 2"], "b.x"),
        "new/top.motly: a.x = 2, clone b := $a"
    );
}

#[test]
fn a_reference_with_a_new_target_is_the_cause() {
    let base = "a.x = 1  b.x = 2";
    assert_eq!(
        cause([base, "c = $a"], [base, "c = $b"], "c.x"),
        "new/top.motly: c = $b, value b.x = 2"
    );
    assert_eq!(
        cause([base, "c := $a"], [base, "c := $b"], "c.x"),
        "new/top.motly: c := $b, value b.x = 2"
    );
}

#[test]
fn a_statement_that_has_gone_is_the_cause() {
    assert_eq!(
        cause(["a = 1", "a = 2"], ["a=1 # same", ""], "a"),
        "old/top.motly: a = 2, value a=1"
    );
    assert_eq!(cause(["a = 1", "-a"], ["a = 1", ""], "a"), "old/top.motly: -a, value a = 1");
    assert_eq!(
        cause(["a.x = 1", "a: {}"], ["a.x = 1", ""], "a.x"),
        "old/top.motly: a:, value a.x = 1"
    );
    let top = "b := $a";
    assert_eq!(
        cause(["a: { x = 1  y }", top], ["a: { y }", top], "b.x"),
        "old/base.motly: x = 1, clone b := $a"
    );
    assert_eq!(
        cause(["a = 1", "a = 2"], ["a = 3", ""], "a"),
        "new/base.motly: a = 3, former a = 2"
    );
}

#[test]
fn a_statement_that_drops_a_key_is_the_cause() {
    let base = "a.b { x = 1  y = 1 }\nc = $a\nother.b";
    for (top, statement) in [
        ("-a.b.x", "-a.b.x"),
        ("a.b: { y = 1 }", "a.b:"),
        ("a { b { -...  y = 1 } }", "-..."),
        ("-a\na.b.y = 1", "-a"),
        ("a := $other", "a := $other"),
    ] {
        assert_eq!(cause([base, ""], [base, top], "a.b.x"), format!("new/top.motly: {statement}"));
        assert_eq!(
            cause([base, ""], [base, top], "c.b.x"),
            format!("new/top.motly: {statement}, link c = $a")
        );
    }
}

#[test]
fn a_layer_that_joins_or_leaves_a_stack_is_the_cause() {
    let lower = "stacks.s.layers = [\"base.motly\"]";
    let files = [("motly-config.motly", CONFIG), ("base.motly", "a = 1"), ("top.motly", "a = 2")];
    let sandbox = folders(&files, &[("motly-config.motly", lower)]);
    sandbox.run("diff old new").exits(1).says("no longer at old/top.motly:1:1: a = 2");
    sandbox.run("diff new old").exits(1).says("  at old/top.motly:1:1: a = 2");
}
