//! A hook names the files that changed, and must give the verdict of a whole run.

use crate::harness::sandbox::Sandbox;

const CONFIG: &str = "motly-config.motly";

fn paths(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    sandbox.run(&format!("lint --output-format json {arguments}")).each("path")
}

#[test]
fn any_file_may_be_named_and_only_those_of_a_search_are_taken() {
    let broken = "```motly\na=1 a=2\n```\n";
    let sandbox = Sandbox::with(&[
        (CONFIG, "languages { markdown = [\"docs/\"]  motly = [\"*.conf\"] }\n"),
        ("README.md", broken),
        ("docs/a.md", broken),
        ("a.conf", "a=1 a=2"),
        ("NOTES.txt", "some prose"),
    ]);
    let all = "--ignore-unknown README.md docs/a.md a.conf NOTES.txt";
    assert_eq!(paths(&sandbox, all), paths(&sandbox, ""));
    sandbox.run(&format!("fmt {all}")).exits(0).says("2 files reformatted");
    assert_eq!([sandbox.read("README.md"), sandbox.read("NOTES.txt")], [broken, "some prose"]);
    sandbox.run("lint --ignore-unknown NOTES.txt").exits(0).says("No files");
    let piped = sandbox.pipe("fmt --ignore-unknown --stdin-filename NOTES.txt", "as  is");
    assert_eq!(piped.exits(0).stdout, "as  is");
}

#[test]
fn a_schema_a_layer_or_a_configuration_brings_in_what_depends_on_it() {
    let sandbox = Sandbox::with(&[
        (
            CONFIG,
            "stacks.s { layers = [\"base.motly\", \"top.motly\"]  schema = \"of-stack.motly\" }",
        ),
        ("base.motly", "a = 1"),
        ("top.motly", "b = 2"),
        ("of-stack.motly", "OPTIONAL.b = any"),
        ("own.motly", "OPTIONAL.b = any"),
        ("user.motly", "#! url=\"own.motly\"\na = 1"),
        ("sub/motly-config.motly", "extends = \"../shared.motly\""),
        ("shared.motly", ""),
        ("sub/other.motly", "a = true"),
    ]);
    for (named, expected) in [
        ("own.motly", &["user.motly"][..]),
        ("of-stack.motly", &["base.motly"]),
        ("top.motly", &["base.motly"]),
        ("shared.motly", &["sub/other.motly"]),
        (CONFIG, &["base.motly", "sub/other.motly", "user.motly"]),
    ] {
        for flag in ["--dependents", "--ignore-unknown"] {
            assert_eq!(paths(&sandbox, &format!("{flag} {named}")), expected, "{named}");
        }
    }
    assert_eq!(paths(&sandbox, &format!("own.motly {CONFIG}")), [""; 0]);
    std::fs::remove_file(sandbox.path("own.motly")).unwrap();
    assert_eq!(paths(&sandbox, "--ignore-unknown README"), ["user.motly"]);
}

#[test]
fn a_file_that_was_not_named_is_formatted_but_never_fixed() {
    let text = "a {\n  b = true\n}\n";
    let sandbox =
        Sandbox::with(&[(CONFIG, "format.indent = 4\n"), ("a.motly", text), ("b.motly", "b\n")]);
    sandbox.write("package.json", "{}");
    sandbox.run("fmt --ignore-unknown b.motly package.json").exits(0);
    sandbox.run(&format!("lint --unsafe-fixes --dependents {CONFIG}")).says("bare-boolean");
    let hook = format!("fmt --ignore-unknown {CONFIG}");
    sandbox.run(&format!("{hook} --check")).exits(1).says("Would reformat: a.motly");
    assert_eq!(sandbox.read("a.motly"), text);

    sandbox.run(&hook).exits(1).says("Reformatted, since its settings changed: a.motly");
    assert_eq!(sandbox.read("a.motly"), "a {\n    b = true\n}\n");
    sandbox.run(&hook).exits(0);
}

#[test]
fn a_hook_takes_names_that_start_with_a_dash() {
    let files = [("-todo.txt", ""), ("-", ""), ("--fix", ""), ("-d/a.motly", "a=1 a=2")];
    let sandbox = Sandbox::with(&files);
    for command in ["fmt", "fmt --check", "lint"] {
        sandbox.run(&format!("{command} --ignore-unknown --quiet -todo.txt -")).exits(0);
    }
    assert_eq!(paths(&sandbox, "--ignore-unknown --fix -d/a.motly"), ["-d/a.motly"]);
    assert_eq!(sandbox.read("-d/a.motly"), "a=1 a=2");
    sandbox.run("lint --ignore-unknown --fxi").exits(2).says("unexpected argument");
}

#[test]
fn outside_git_a_stack_with_a_pattern_is_always_checked() {
    let sandbox = Sandbox::with(&[
        (CONFIG, "stacks.s.layers = [\"parts/*.motly\", \"top.motly\"]"),
        ("parts/1.motly", "a = 1"),
        ("top.motly", "b = $gone"),
    ]);
    assert_eq!(paths(&sandbox, "--ignore-unknown README"), ["top.motly"]);
}

#[test]
fn a_shared_comment_is_judged_by_all_of_its_stacks() {
    let sandbox = Sandbox::with(&[
        (CONFIG, "stacks.s { layers = [\"base.motly\"]  each = \"t/*.motly\" }"),
        ("base.motly", "a = $b  # motly: ignore[unresolved-reference]"),
        ("t/1.motly", "b = 1"),
        ("t/2.motly", "c = true"),
    ]);
    assert_eq!(paths(&sandbox, "--ignore-unknown t/1.motly"), [""; 0]);
    sandbox.write("t/2.motly", "b = true");
    assert_eq!(paths(&sandbox, "--ignore-unknown t/1.motly"), ["base.motly"]);
}
