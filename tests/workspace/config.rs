use crate::harness::sandbox::{Run, Sandbox};

const CONFIG: &str = "motly-config.motly";

#[test]
fn settings_come_from_overrides_then_the_nearest_file_then_editorconfig() {
    let sandbox = Sandbox::with(&[
        (
            ".editorconfig",
            "root = true\n[*.motly]\nindent_size = 3\nmax_line_length = 9\nend_of_line = crlf\n",
        ),
        (
            CONFIG,
            "format { trailing_comma = @true  line_ending = lf }\noverrides = [{ files = [\"tabs/\"]  format.indent = tab }]",
        ),
        (&format!("wide/{CONFIG}"), "format.line_width = 40"),
        ("other.motly", "format { indent = 1  line_ending = auto }"),
    ]);
    let format = |arguments: &str| {
        sandbox.pipe(&format!("fmt - {arguments}"), "a = [1, 2]\n").exits(0).stdout
    };
    assert_eq!(format("--stdin-filename a.motly"), "a = [\n   1,\n   2,\n]\n");
    assert_eq!(format("--stdin-filename tabs/deep/a.motly"), "a = [\n\t1,\n\t2,\n]\n");
    assert_eq!(format("--stdin-filename wide/a.motly"), "a = [1, 2]\r\n");
    assert_eq!(format("--stdin-filename wide/a.motly --config other.motly"), "a = [\n 1,\n 2\n]\n");
}

#[test]
fn severities_selection_and_ignoring() {
    let sandbox = Sandbox::with(&[
        (CONFIG, "rules { `bare-boolean` = error  duplicate_key = off }"),
        ("a.motly", "a = true\nb b\nc = 01"),
    ]);
    let findings = |flags: &str| sandbox.run(&format!("lint a.motly --output-format json {flags}"));
    assert_eq!(findings("").exits(1).each("severity"), ["error", "warning"]);
    assert_eq!(
        findings("--select duplicate-key,lossy-number").each("rule"),
        ["duplicate-key", "lossy-number"]
    );
    assert_eq!(findings("--ignore bare-boolean").exits(0).each("rule"), ["lossy-number"]);
    findings("--select duplicate-keys").exits(2).says("did you mean `duplicate-key`?");
    assert_eq!(
        sandbox.pipe("lint - --select lossy-number --output-format json", "a = [").each("rule"),
        ["syntax-error"]
    );
}

#[test]
fn excludes_hold_for_named_files_and_standard_input() {
    let sandbox = Sandbox::with(&[
        (CONFIG, "exclude = [\"vendor\", \"*.gen.motly\", \"./top/**\"]\n"),
        (&format!("vendor/lib/{CONFIG}"), "broken = ["),
        ("vendor/lib/a.motly", "a=1 a=2"),
        ("sub/b.gen.motly", "a=1 a=2"),
        ("top/c.motly", "a=1 a=2"),
    ]);
    for command in ["fmt", "fmt --check", "lint"] {
        sandbox.run(command).exits(0).says("1 file ");
        sandbox
            .run(&format!("{command} vendor/lib/a.motly sub/b.gen.motly top/c.motly"))
            .exits(0)
            .says("3 excluded");
    }
    for command in ["fmt", "lint --fix"] {
        let run = sandbox
            .pipe(&format!("{command} --stdin-filename vendor/x.motly -"), b"a=[ \xff")
            .exits(0);
        assert_eq!(run.stdout_bytes, b"a=[ \xff");
    }
}

#[test]
fn a_mistake_is_located_and_nothing_is_written() {
    for (config, place, message) in [
        ("format { line_widht = 90 }", "1:10", "did you mean `line_width`?"),
        ("format.indent = 0", "1:17", "`format.indent`"),
        ("\nformat.trailing_comma = true", "2:25", "`format.trailing_comma`"),
        ("target = v1", "1:10", "`target`"),
        ("rules { bare_bolean = off }", "1:9", "did you mean `bare-boolean`?"),
        ("rules { bare-boolean = off }", "1:9", "backticks"),
        ("rules { `syntax-error` = off }", "1:9", "always an error"),
        ("exclude = [\"a{\"]", "1:12", "pattern is not valid"),
        ("exclude = \"a\"", "1:11", "`exclude`"),
        ("overrides = [{ target = spec }]", "1:14", "`files`"),
        ("target = spec  target = spec", "1:16", "set twice"),
    ] {
        let sandbox = Sandbox::with(&[(CONFIG, config), ("a.motly", "a=1"), ("b.motly", "")]);
        let run = sandbox.run("fmt").exits(2).says(&format!("{CONFIG}:{place}")).says(message);
        assert_eq!(run.stderr.matches("error[").count(), 1, "{}", run.stderr);
        assert_eq!(sandbox.read("a.motly"), "a=1");
    }
    Sandbox::with(&[]).run("lint --config gone.motly").exits(2).says("gone.motly: no such file");
}

#[test]
fn the_target_comes_from_the_flag_the_configuration_or_package_json() {
    let sandbox = Sandbox::with(&[("app/conf/a.motly", "a = 3em"), ("app/package.json", "{}")]);
    let lint = |flags: &str| Run::of(&mut sandbox.command(&format!("lint {flags}")), "").code;
    assert_eq!(lint(""), 0);
    for (package, code) in [
        (r#"{"dependencies": {"@malloydata/motly-ts-parser": "^0.7.0"}}"#, 0),
        (r#"{"dependencies": {"@malloydata/motly-ts-parser": "^0.8.0"}}"#, 1),
        ("not JSON", 0),
        (r#"{"devDependencies": {"@malloydata/malloy": "0.0.431"}}"#, 1),
    ] {
        sandbox.write("package.json", package);
        assert_eq!(lint(""), code, "{package}");
    }
    sandbox.write(CONFIG, "target = spec");
    assert_eq!((lint(""), lint("--target 0.9")), (0, 1));
    sandbox.write(CONFIG, "target = 0.9");
    assert_eq!((lint(""), lint("--target spec")), (1, 0));
}
