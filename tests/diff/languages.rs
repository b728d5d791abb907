//! LACL, Moon, Malloy's tags, and files in two languages.

use super::{changes, folders, reach, two_files};
use crate::harness::sandbox::Sandbox;

const JSON: &str = "--output-format json";

#[test]
fn a_moon_variable_carries_a_change() {
    let run = two_files(
        "moon",
        "@port: 1\nweb: { port: @port }\n",
        "@port: 2\nweb: { port: @port }\n",
        "",
    );
    run.exits(1)
        .says("web.port: 1 → 2")
        .says("at new.moon:1:1: @port: 2")
        .says("through the link at new.moon:2:8: port: @port");
}

#[test]
fn moon_files_are_found_and_moonscript_is_left_alone() {
    let files = [("a.moon", "x: 1\n"), ("script.moon", "print {1\n")];
    let edits = [("a.moon", "x: 2\n"), ("script.moon", "print {2\n"), ("new.moon", "f = -> {\n")];
    let run = folders(&files, &edits).run(&format!("diff old new {JSON}")).exits(1);
    assert_eq!(reach(&run), ["changed x: a.moon"]);
    folders(&files, &[("a.moon", "x: {\n")]).run("diff old new").exits(2);
}

#[test]
fn a_lacl_schema_changes_the_files_that_it_types() {
    let files = [
        ("motly-config.motly", "schemas.`app.lacl` = \"types.lacl\""),
        ("types.lacl", "@schema\nport: string\n"),
        ("app.lacl", "port = 80\n"),
    ];
    let edits = [("types.lacl", "@schema\nport: int\n"), ("spare.lacl", "@schema\nx: int\n")];
    let run = folders(&files, &edits).run(&format!("diff old new {JSON}")).exits(1);
    assert_eq!(changes(&run), ["changed port \"80\" 80"]);
}

#[test]
fn a_converted_file_can_be_compared_with_its_source() {
    let sandbox = Sandbox::with(&[
        ("a.yaml", "a: [1, 2.0]\nb: {c: x}\n"),
        ("a.motly", "b.c = x\na = [1, 2]"),
    ]);
    sandbox.run("diff a.yaml a.motly").exits(0);
    sandbox.write("a.motly", "a = [1, 2]");
    sandbox.run("diff a.yaml a.motly").exits(1).says("- b: {\"c\": \"x\"}");
}

fn orders(tag: &str) -> String {
    format!(
        "source: orders is duckdb.table('o') extend {{\n  {tag}\n  measure: total is count()\n  \
         view: summary is {{ aggregate: total }}\n}}\n"
    )
}

#[test]
fn a_tag_changes_all_that_inherits_it() {
    let (old, new) = (orders("# currency label=A"), orders("# label=B\n  # currency"));
    let files = [
        ("orders.malloy", &*old),
        ("a.malloy", "import \"orders.malloy\"\nrun: orders -> summary\n"),
    ];
    let sandbox =
        folders(&files, &[("orders.malloy", &new), ("plain.malloy", "source: s is t.table('x')")]);
    let run = sandbox.run(&format!("diff old new {JSON}")).exits(1);
    let expected = [
        "changed orders.total # label: a.malloy orders.malloy",
        "changed orders.summary.total # label: a.malloy orders.malloy",
        "changed run[0].total # label: a.malloy",
    ];
    assert_eq!(reach(&run), expected);
    let causes = run.json()[0]["causes"].clone();
    assert_eq!(
        (causes.as_array().unwrap().len(), &causes[0]["statement"]),
        (1, &"# label=B".into())
    );
    let narrow = sandbox.run(&format!("diff old new {JSON} --path orders.summary"));
    assert_eq!(reach(&narrow), [expected[1]]);
}

#[test]
fn code_and_prose_are_not_tags() {
    let new = orders("#\" The total.\n  # currency").replace("count()", "sum(x)");
    two_files("malloy", &orders("# currency"), &new, "").exits(0);
}

#[test]
fn the_model_has_tags_too() {
    let run = two_files(
        "malloy",
        "##! a\n## theme.x=1\n",
        "## theme.x=2\n",
        &format!("{JSON} --path ##"),
    );
    assert_eq!(changes(&run), ["removed ##! a {} null", "changed ## theme.x 1 2"]);
}

#[test]
fn a_run_is_known_by_its_query() {
    let run = |tag: &str, view: &str| format!("{tag}\nrun: s -> {view}\n");
    let old = run("# bar_chart", "a") + &run("", "b");
    let inserted = run("# list", "c") + &old;
    assert_eq!(
        changes(&two_files("malloy", &old, &inserted, JSON)),
        ["added run[0] # list null {}"]
    );
    let moved = run("", "a") + &run("# bar_chart", "b");
    let expected = ["removed run[0] # bar_chart {} null", "added run[1] # bar_chart null {}"];
    assert_eq!(changes(&two_files("malloy", &old, &moved, JSON)), expected);
}
