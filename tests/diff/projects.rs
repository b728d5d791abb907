//! Two folders, each with its own configuration.

use super::{Files, STACKS, changes, folders, reach};
use crate::harness::sandbox::Sandbox;

const DIFF: &str = "diff old new --output-format json";
const PROJECT: Files = &[
    ("motly-config.motly", STACKS),
    ("base.motly", "port = 1\nhost = a\n"),
    ("prod.motly", "port = 2\n"),
    ("tenants/a.motly", "id = 1\n"),
    ("tenants/b.motly", "id = 1\n"),
    ("lone.motly", "x = 1\n"),
];

#[test]
fn a_change_is_listed_once_with_the_stacks_in_which_it_holds() {
    let edits = [
        ("base.motly", "port = 3\nhost = b\n"),
        ("tenants/a.motly", "id = 2\n"),
        ("tenants/b.motly", "id = 2\n"),
        ("lone.motly", "x = 2\n"),
    ];
    let sandbox = folders(PROJECT, &edits);
    let run = sandbox.run(DIFF).exits(1);
    let expected = [
        "changed host: prod tenants/a tenants/b",
        "changed port: tenants/a tenants/b",
        "changed id: tenants/a tenants/b",
        "changed x: lone.motly",
    ];
    assert_eq!(reach(&run), expected);
    assert_eq!(run.json()[2]["causes"].as_array().unwrap().len(), 2);

    assert_eq!(reach(&sandbox.run(&format!("{DIFF} --stack prod"))), ["changed host: prod"]);
    let narrow = sandbox.run(&format!("{DIFF} --stack tenants --path id"));
    assert_eq!(reach(&narrow), ["changed id: tenants/a tenants/b"]);
    sandbox.run(&format!("{DIFF} --stack prd")).exits(2).says("did you mean `prod`?");
}

#[test]
fn stacks_and_files_that_come_or_go_are_named() {
    let edits = [
        ("tenants/a.motly", ""),
        ("tenants/c.motly", "id = 1"),
        ("lone.motly", ""),
        ("n.motly", "x"),
    ];
    let sandbox = folders(PROJECT, &edits);
    let expected = [
        "stack-added: tenants/c",
        "file-added: n.motly",
        "stack-removed: tenants/a",
        "file-removed: lone.motly",
    ];
    assert_eq!(reach(&sandbox.run(DIFF).exits(1)), expected);
    assert_eq!(reach(&sandbox.run(&format!("{DIFF} --path x"))), [expected[1], expected[3]]);
}

#[test]
fn moving_values_between_layers_is_no_change() {
    let config = STACKS.replace("\"base.motly\"", "\"base.motly\", \"host.conf\"");
    let edits =
        [("motly-config.motly", &*config), ("base.motly", "port = 1"), ("host.conf", "host = a")];
    assert_eq!(folders(PROJECT, &edits).run("diff old new").exits(0).stdout, "");
}

#[test]
fn schemas_and_excluded_files_are_not_compared() {
    let config =
        "exclude = [\"x.motly\"]\nschemas.`x-a` = \"mapped.motly\"\nextends = \"more.motly\"";
    let names = ["x.motly", "mapped.motly", "by-url.motly"];
    let mut files = vec![
        ("motly-config.motly", config),
        ("more.motly", "format.indent = 2"),
        ("own.motly", "#! schema=motly-schema\nOPTIONAL.a = string"),
        ("app.motly", "#! url=\"by-url.motly\"\n"),
    ];
    let mut edits = vec![
        ("more.motly", "format.indent = 4"),
        ("own.motly", "#! schema=motly-schema\nOPTIONAL.a = number"),
    ];
    files.extend(names.map(|name| (name, "OPTIONAL.a = string")));
    edits.extend(names.map(|name| (name, "OPTIONAL.a = number")));
    let sandbox = folders(&files, &edits);
    sandbox.run("diff old new").exits(0);
    sandbox.run("diff old/own.motly new/own.motly").exits(1);
}

#[test]
fn a_stack_that_cannot_be_evaluated_does_not_hide_the_others() {
    let edits = [("base.motly", "port = 1\nhost = b"), ("prod.motly", "port = $nothing")];
    let run = folders(PROJECT, &edits).run(DIFF).exits(2).says("cannot evaluate `prod` in `new`");
    assert_eq!(reach(&run), ["changed host: tenants/a tenants/b"]);

    let run = folders(PROJECT, &[("base.motly", "port = ")]).run(DIFF).exits(2);
    assert_eq!(run.stderr.matches("error[syntax-error]").count(), 1);
    folders(PROJECT, &[("tenants/c.motly", "a = $b")]).run(DIFF).exits(2).says("`tenants/c`");
    folders(PROJECT, &[("motly-config.motly", "stack")])
        .run("diff new old")
        .exits(2)
        .says("in `new`");
}

#[test]
fn a_broken_file_that_nobody_touched_stops_nothing() {
    let files = [("bad.motly", "a = "), ("bad.lacl", "= 1"), ("good.motly", "a = 1")];
    let run = folders(&files, &[("good.motly", "a = 2")]).run(DIFF).exits(1);
    assert_eq!((changes(&run), &*run.stderr), (vec!["changed a 1 2".to_owned()], ""));
}

#[test]
fn a_path_is_looked_for_in_stacks_that_have_not_changed() {
    let sandbox = folders(PROJECT, &[("lone.motly", "x = 2")]);
    assert_eq!(sandbox.run("diff old new --path port").exits(0).stderr, "");
    sandbox.run("diff old new --path prot").exits(0).says("nothing has the path `prot`");
}

#[test]
fn stacks_of_one_name_are_told_apart_by_their_folders() {
    let config = "stacks.prod.layers = [\"app.motly\"]";
    let files = [
        ("a/motly-config.motly", config),
        ("a/app.motly", "x = 1"),
        ("b/motly-config.motly", config),
        ("b/app.motly", "x = 1"),
    ];
    let run = folders(&files, &[("b/app.motly", "x = 2")]).run(DIFF);
    assert_eq!(reach(&run), ["changed x: b:prod"]);
}

#[test]
fn two_folders_of_one_project_are_compared_file_by_file() {
    let sandbox = folders(&[("app.motly", "x = 1")], &[("app.motly", "x = 2")]);
    sandbox.write("motly-config.motly", "stacks.s { layers = []  each = \"*/app.motly\" }");
    assert_eq!(reach(&sandbox.run(DIFF)), ["changed x: app.motly"]);
}

#[test]
fn wrong_arguments_are_explained() {
    let sandbox = Sandbox::with(&[
        ("a.motly", "a = 1"),
        ("f/a.motly", ""),
        ("a.motion", ""),
        ("a.malloy", ""),
    ]);
    for (arguments, message) in [
        ("main", "`--base main`"),
        ("a.motly f", "not one of each"),
        ("a.motly b.motly", "b.motly: no such file"),
        ("- -", "only one side"),
        ("a.motly a.motly --stack s", "name two folders"),
        ("a.motly a.motion", "holds no data"),
        ("a.motly a.malloy", "only with another"),
        ("", "`git` is not on the PATH"),
    ] {
        let mut command = sandbox.command(&format!("diff {arguments}"));
        crate::harness::sandbox::Run::of(command.env("PATH", sandbox.path("f")), "")
            .exits(2)
            .says(message);
    }
    sandbox.pipe("diff - a.motly", "a = 0").exits(1).says("a: 0 → 1");
}
