//! A configuration that starts from another, and `motly config`.

use crate::harness::sandbox::{Run, Sandbox};

const OUTER: &str = r#"exclude = ["/app/generated", "*.bak.motly"]
format.indent = 4
rules.bare_boolean = error
overrides = [{ files = ["app/old.motly"]  rules.bare_boolean = off }]
schemas { `app/port.motly` = "schema.motly" }
"#;

fn project(inner: &str) -> Sandbox {
    Sandbox::with(&[
        ("motly-config.motly", OUTER),
        ("schema.motly", "REQUIRED.port = integer\n"),
        ("app/motly-config.motly", inner),
        ("app/generated/a.motly", "a=1"),
        ("app/app/generated/a.motly", "a = 1\n"),
        ("app/keep.bak.motly", "a = 1\n"),
        ("app/old.motly", "a = true\n"),
        ("app/new.motly", "a = true\nb {\n    c\n}\n"),
        ("app/port.motly", "port = high\n"),
    ])
}

#[test]
fn inherited_patterns_and_paths_stay_with_the_file_that_wrote_them() {
    let sandbox = project("extends = \"../motly-config.motly\"\n");
    let run = sandbox.run("lint app --output-format json").exits(1).says("5 files checked");
    assert_eq!(run.each("path"), ["app/new.motly", "app/port.motly"]);
    assert_eq!(run.each("severity"), ["error", "error"]);
    sandbox.run("fmt --check app").exits(0);

    let own = "extends = \"../motly-config.motly\"\nexclude = [\"!keep.*\"]\nrules.bare_boolean = warning";
    let run = project(own).run("lint app --output-format json").says("6 files checked");
    assert_eq!(run.each("severity"), ["warning", "warning", "error"]);
}

#[test]
fn from_another_folder_only_patterns_without_a_slash_reach() {
    let sandbox = Sandbox::with(&[
        ("motly-config.motly", "extends = \"ci/shared.motly\""),
        ("ci/shared.motly", "exclude = [\"/top.motly\", \"any.motly\"]"),
        ("top.motly", "a a"),
        ("sub/any.motly", "a a"),
        ("ci/top.motly", "a a"),
    ]);
    assert_eq!(sandbox.run("lint --output-format json").each("path"), ["top.motly"]);
}

#[test]
fn an_inherited_stack_is_checked_once() {
    let sandbox = Sandbox::with(&[
        ("motly-config.motly", "stacks.s.layers = [\"base.motly\", \"app/top.motly\"]"),
        ("app/motly-config.motly", "extends = \"../motly-config.motly\""),
        ("base.motly", "a"),
        ("app/top.motly", "-a\n-b"),
    ]);
    for _ in ["with `extends`", "without"] {
        assert_eq!(
            sandbox.run("lint app --output-format json").json()[0]["stacks"],
            serde_json::json!(["s"])
        );
        sandbox.write("app/motly-config.motly", "");
    }
}

#[test]
fn a_circle_a_missing_file_and_a_fault_in_the_extended_one_are_errors() {
    let sandbox = project("extends = \"../motly-config.motly\"");
    for (outer, message) in [
        (
            "extends = \"app/motly-config.motly\"",
            "`app/motly-config.motly` extends `motly-config.motly` extends `app/",
        ),
        ("extends = \"gone.motly\"", "`gone.motly` cannot be read: no such file"),
        ("format.indent = wide", "─ motly-config.motly:1"),
    ] {
        sandbox.write("motly-config.motly", outer);
        sandbox.run("fmt app/new.motly").exits(2).says(message);
    }
}

#[test]
fn init_below_a_configuration_keeps_it_in_force() {
    let sandbox = project("");
    std::fs::remove_file(sandbox.path("app/motly-config.motly")).unwrap();
    Run::of(sandbox.command("init").current_dir(sandbox.path("app")), "")
        .exits(0)
        .says("extends ../motly");
    sandbox.run("fmt app").exits(0);
    assert_eq!(sandbox.read("app/generated/a.motly"), "a=1");
}

#[test]
fn config_says_where_each_setting_comes_from() {
    let inner =
        "extends = \"../motly-config.motly\"\nstacks.live.layers = [\"port.motly\", \"new.motly\"]";
    let sandbox = project(inner);
    sandbox.write(".editorconfig", "[*]\nmax_line_length = 100\nindent_size = 8\n");
    sandbox.write("package.json", r#"{ "dependencies": { "@malloydata/malloy": "*" } }"#);
    sandbox.write(".gitignore", "old.*\n");
    sandbox.write("app/.motlyignore", "scratch/\n");
    let files = [
        "app/new.motly",
        "app/old.motly",
        "app/generated/a.motly",
        "app/scratch/a.motly",
        "a.malloy",
        "a.txt",
    ];
    let shown = files.map(|file| {
        format!("=== {file}\n{}", sandbox.run(&format!("config {file}")).exits(0).stdout)
    });
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn an_inherited_pattern_that_cannot_reach_the_project_gets_a_warning() {
    let patterns = "exclude = [\"vendor/\", \"gen/*.motly\"]\n\
        overrides = [{ files = [\"/gen\"]  format.indent = 4 }]\n\
        schemas.`gen/*.motly` = \"s.motly\"\n";
    for (shared, is_in_reach) in [("../shared", false), ("ci", false), (".", true), ("..", true)] {
        let sandbox = Sandbox::with(&[
            ("app/motly-config.motly", &format!("extends = \"{shared}/common.txt\"\n")),
            ("app/gen/a.txt", ""),
        ]);
        sandbox.write(std::path::Path::new("app").join(shared).join("common.txt"), patterns);
        for command in ["lint app", "fmt --check app"] {
            let messages = sandbox.run(command).exits(0).stderr;
            let warned = [1, 2, 3].map(|line| messages.contains(&format!("common.txt:{line}: `")));
            assert_eq!(warned, [!is_in_reach; 3], "{shared}: {messages}");
            assert!(!messages.contains("vendor"), "{messages}");
        }
    }
}

#[test]
fn inherited_patterns_without_a_slash_apply_under_a_named_configuration() {
    let sandbox = Sandbox::with(&[
        ("ci/own.txt", "extends = \"common.txt\"\n"),
        ("ci/common.txt", "exclude = [\"*.gen.motly\"]\n"),
        ("a.gen.motly", "a=1"),
    ]);
    sandbox.run("fmt --config ci/own.txt").exits(0);
    assert_eq!(sandbox.read("a.gen.motly"), "a=1");
}
