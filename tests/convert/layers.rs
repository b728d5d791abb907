use serde_json::json;

use crate::harness::sandbox::{Run, Sandbox};

const PINNED: &str = "# Pinned, since these now differ from what they refer to in a lower layer.\n";

fn attempt(base: &str, yaml: &str) -> Run {
    Sandbox::with(&[("base.motly", base)]).pipe("convert - --from yaml --over base.motly", yaml)
}

/// Also checks that the layer is formatted, and that the stack is clean for the published loader.
#[track_caller]
fn convert(base: &str, yaml: &str) -> Run {
    let run = attempt(base, yaml).exits(0);
    let sandbox = Sandbox::with(&[("base.motly", base), ("layer.motly", &run.stdout)]);
    sandbox.run("fmt --check layer.motly").exits(0);
    sandbox.run("lint --layers base.motly layer.motly --target 0.9 --deny-warnings").exits(0);
    run
}

#[track_caller]
fn gives(base: &str, yaml: &str, expected: &str) {
    let run = convert(base, yaml);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), (expected, ""));
}

#[track_caller]
fn drops_a_null(base: &str, yaml: &str, expected: &str) {
    assert_eq!(convert(base, yaml).says("this null deletes nothing").stdout, expected);
}

#[track_caller]
fn pins(base: &str, yaml: &str, pinned: &str, rest: &str) {
    gives(base, yaml, &format!("{PINNED}{pinned}\n{rest}"));
}

#[test]
fn maps_merge_and_null_deletes() {
    gives(
        "db { host = x  port = 1  tls.on = @true }\nlog { level = info  file = f }",
        "db:\n  port: 2\n  tls: null\nlog:\n  file: ~ # gone\nnew: {k: 1, l: 2}",
        "db { port = 2  -tls }\n-log.file  # gone\nnew { k = 1  l = 2 }\n",
    );
    gives("a.b { c = 1  d = 2 }", "a: {b: {c: null}}", "-a.b.c\n");
}

#[test]
fn a_null_with_nothing_to_delete_leaves_only_its_comments() {
    drops_a_null("a = 1", "# above\nb: null # beside\nc: {d: null}", "# above\n# beside\nc {}\n");
    drops_a_null("a = 1\n-a", "a: null # again", "# again\n");
}

#[test]
fn an_array_replaces_and_keeps_its_nulls() {
    let run = convert("a = [1, 2, 3]", "a: [null, {b: null}]").says("has no null");
    assert_eq!(run.stdout, "a = [@none, { b = @none }]\n");
}

#[test]
fn a_value_and_a_map_replace_each_other() {
    gives("a.b = 1", "a: 2", "a := 2\n");
    gives("a.b = 1", "a: [2]", "a := [2]\n");
    gives("a.b = 1", "a: |\n  x\n", "a := <<<\n  x\n>>>\n");
    gives("o.a = 1", "o: {a: {b: 2}}", "o.a := @none { b = 2 }\n");
    gives("a = 1\nb.c = 1", "a: {}\nb: {}", "a := @none\nb {}\n");
    gives("a = @env.HOME\nb = @2030-01-02", "a: {c: 1}\nb: x", "a := @none { c = 1 }\nb = x\n");
}

#[test]
fn none_is_an_empty_map() {
    gives("a = @none\nb = @none\nc = @none", "a: {d: 1}\nb: 2\nc: null", "a.d = 1\nb = 2\n-c\n");
}

#[test]
fn a_node_with_a_value_and_properties_is_a_map() {
    gives("a = v { b = 1 }\nc = v { d = 1 }", "a: {b: 2}\nc: w", "a.b = 2\nc := w\n");
    attempt("a = v { b = 1 }", "a: {'=': 2}").exits(1).says("both a value and properties");
}

#[test]
fn a_deleted_key_is_brought_back_as_the_loader_needs() {
    gives("a = 1\nb = 1\n-a\n-b", "a: 2\nb: {c: 3}", "a := 2\nb := @none { c = 3 }\n");
}

#[test]
fn a_link_keeps_its_data_when_its_target_changes() {
    pins("a = 1\nl = $a", "a: 2", "l := 1\n", "a = 2\n");
    pins("a.b = @env.HOME\nl = $a.b", "a: null", "l := @env.HOME\n", "-a\n");
    pins("a.b = 1\nl = $a", "a: {c: 2}", "l := $a\n", "a.c = 2\n");
    pins("o { a = @2030-01-02  b.l = $^.a }", "o: {a: 2}", "o.b.l := @2030-01-02\n", "o.a = 2\n");
}

#[test]
fn only_the_links_that_need_it_are_pinned() {
    pins("a = 1\nl = $a\nm = $l", "a: 2", "l := 1\n", "a = 2\n");
    pins("a = 1\nb = 1\nl = [$a, { k = $b }]", "a: 2", "l := [1, { k = $b }]\n", "a = 2\n");
    gives("a = 1\nl = $a", "a: 1", "a = 1\n");
    gives("a = 1\nl = $a", "a: 2\nl: 3", "a = 2\nl = 3\n");
    gives("a { b = 1  c = 1 }\nl = $a.b", "a: {c: 2}", "a.c = 2\n");
    drops_a_null("a.b = 1\nl = $a", "l: {c: null}", "");
    gives("a.b = 1\nl = $a", "a: &a {b: 2}\nl: *a", "a.b = 2\n");
}

#[test]
fn nothing_is_written_through_a_link() {
    pins("a { b = 1  c = 1 }\nl = $a", "l: {b: 2, c: null}", "l := $a\n", "l { b = 2  -c }\n");
    pins(
        "x = 1\na { b = 1  c = 1  d = $x }\nl = $a",
        "l: {b: 2, c: null}",
        "l := @none { d = $x }\n",
        "l.b = 2\n",
    );
}

#[test]
fn a_clone_is_pinned_only_if_it_waits_for_its_source() {
    gives("a.b = 1\nc := $a", "a: {b: 2}\nc: {d: 3}", "a.b = 2\nc.d = 3\n");
    let layer = convert("c := $a\na.b = 1", "a: {b: 2}").stdout;
    assert!(layer.starts_with(&format!("{PINNED}c := @none {{ b = 1 }}\n\na.b = 2\n")), "{layer}");
    attempt("c := $a\na.b = 1", "a: null").exits(1).says("base.motly:1").says("move the clone");
}

#[test]
fn an_alias_stays_a_link_only_where_it_gives_the_same_data() {
    drops_a_null("z = 1", "a: &a {b: 1, c: null}\nl: *a", "a.b = 1\nl = $a\n");
    gives("a.x = 1\nl.y = 1", "a: &a {b: 1}\nl: *a\nm: *a", "a.b = 1\nl.b = 1\nm.b = 1\n");
    drops_a_null("l.c = 1", "a: &a {b: 1, c: null}\nl: *a", "a.b = 1\nl { b = 1  -c }\n");
    gives("l.y = 1", "a: &a 1\nl: *a", "a = 1\nl := 1\n");
}

#[test]
fn a_merge_key_is_a_clone_only_where_there_is_no_map_below() {
    let yaml = "a: &a {b: 1}\nm: {<<: *a, c: 2}";
    gives("z = 1", yaml, "a.b = 1\nm := $a\nm { c = 2 }\n");
    gives("m.y = 1", yaml, "a.b = 1\nm { b = $a.b  c = 2 }\n");
}

#[test]
fn empty_blocks_keep_the_loader_in_order() {
    let run = convert("l = $a\na = 1\nm = $b\nb = 1", "a: 2\nl: 3");
    assert!(run.stdout.ends_with("out of order.\na {}\n"), "{}", run.stdout);
    let run = convert("a = [1]\no.l = $a[0]", "a: null\no: 1");
    assert!(run.stdout.ends_with("out of order.\no.l {}\n\no := 1\n-a\n"), "{}", run.stdout);
}

#[test]
fn a_stack_that_the_loader_must_misread_gets_a_warning() {
    let run = attempt("o { a = [1]  l = $o.a[0] }", "o: null").exits(0);
    assert_eq!(run.says("warning[loader-statement-order]").says("base.motly:1").stdout, "-o\n");
}

#[test]
fn a_key_near_a_lower_one_is_kept_with_a_warning_and_a_suppression() {
    let run = convert("server.host = a", "z: 1\nserver:\n  hosts: [b]");
    let run = run.says("warning[misspelt-override]").says("<stdin>:3:3");
    assert!(run.stdout.starts_with("z = 1\n# motly: ignore[misspelt-override"), "{}", run.stdout);
}

#[test]
fn every_format_converts_over_several_layers() {
    let sandbox = Sandbox::with(&[
        ("base.motly", "a { b = 1  c = 1 }\nd = 1"),
        ("middle.motly", "d := @none { e = 1 }"),
        ("top.json", "{\"a\": {\"b\": 2}, \"d\": 3}"),
        ("top.toml", "d = 3\n[a]\nb = 2"),
        ("top.moon", "a: {b: 2}\nd: 3"),
        ("top.lacl", "d [int] = 3\n# a\nb [int] = 2\n"),
        ("top.yml", "z: 1\n---\na: {b: 2}\nd: 3"),
    ]);
    for source in ["top.json", "top.toml", "top.moon", "top.lacl", "top.yml --document 2"] {
        let run = sandbox.run(&format!("convert --over base.motly --over middle.motly {source}"));
        sandbox.write("top.motly", run.exits(0).stdout);
        let data = sandbox.run("eval base.motly middle.motly top.motly").json();
        assert_eq!(data, json!({ "a": { "b": 2, "c": 1 }, "d": 3 }), "{source}");
    }
}

#[test]
fn a_source_must_be_one_map_or_empty() {
    gives("a = 1", "", "");
    gives("a = 1", "# nothing yet\n", "# nothing yet\n");
    gives("a = 1", "---\na: 2\n---\n", "a = 2\n");
    for yaml in ["[1]", "text", "null"] {
        attempt("a = 1", yaml).exits(1).says("this is not a map");
    }
    attempt("a = 1", "a: 2\n---\na: 3").exits(2).says("2 documents").says("--document N");
}

#[test]
fn lower_layers_must_be_sound_motly() {
    assert_eq!(attempt("a = [", "a: 1").exits(1).says("base.motly:1").stdout, "");
    attempt("a = $b", "b: 1").exits(1).says("unresolved-reference").says("base.motly:1");
    let sandbox = Sandbox::with(&[("a.yaml", "a: 1"), ("b.yaml", "a: 2")]);
    sandbox.run("convert b.yaml --over a.yaml").exits(2).says("a.yaml").says("convert it first");
    sandbox.run("convert b.yaml --over absent.motly").exits(2).says("absent.motly");
    sandbox.run("convert - --from yaml --over -").exits(2).says("standard input");
    assert_eq!(sandbox.pipe("convert b.yaml --over -", "a.b = 1").stdout, "a := 2\n");
}

#[test]
fn lower_links_are_never_expanded_without_need() {
    let doubling = |level| format!("k{} {{ a = $k{level} b = $k{level} }}\n", level + 1);
    let base = format!("k0.a = 1\n{}", String::from_iter((0..60).map(doubling)));
    pins(&base, "k0: {a: 2}", "k1.a := $k0\nk1.b := $k0\n", "k0.a = 2\n");
    let chain = |level| format!("k{}.a = $k{level}\n", level + 1);
    let base = format!("k0 = 1\n{}", String::from_iter((0..20_000).map(chain)));
    assert_eq!(attempt(&base, "z: 1").exits(0).stdout, "z = 1\n");
    assert_eq!(attempt("a.me = $a", "z: 1").exits(0).stdout, "z = 1\n");
    attempt("a.me = $a", "a: {b: 1}").exits(1).says("limit-exceeded");
}
