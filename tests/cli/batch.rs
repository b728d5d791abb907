//! Which files are found, how they are read, and the exit codes.

use crate::harness::sandbox::{Run, Sandbox};

const MESSY: &str = "a=1\n";
const TIDY: &str = "a = 1\n";

#[test]
fn the_examples_are_formatted_and_clean() {
    let sandbox = Sandbox::with(&[]);
    for command in ["fmt --check", "lint --deny-warnings", "lint --deny-warnings --target 0.9"] {
        let run = Run::of(
            sandbox.command(command).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")),
            "",
        )
        .exits(0);
        assert!(!run.stderr.contains("No files"));
    }
}

#[test]
fn check_lists_files_in_order_and_writes_nothing() {
    let sandbox = Sandbox::with(&[
        ("z.motly", MESSY),
        ("b/y.motly", MESSY),
        (".hidden.motly", MESSY),
        ("ok.motly", TIDY),
        ("n.txt", MESSY),
    ]);
    let run = sandbox.run("fmt --check . z.motly ./b b/../z.motly").exits(1);
    assert_eq!(run.stdout.matches("z.motly").count(), 1);
    let run = sandbox.run("fmt --check").exits(1);
    assert_eq!(
        run.stdout,
        "Would reformat: .hidden.motly\nWould reformat: b/y.motly\nWould reformat: z.motly\n"
    );
    assert_eq!(run.stderr, "3 files would be reformatted, 1 file already formatted\n");
    assert_eq!(sandbox.read("z.motly"), MESSY);
    sandbox.run("fmt").exits(0).says("3 files reformatted");
    sandbox.run("fmt --check").exits(0);
    assert_eq!((sandbox.read("z.motly"), sandbox.read("n.txt")), (TIDY.into(), MESSY.into()));
}

#[test]
fn ignore_files_hold_in_walks_and_motlyignore_for_named_files_too() {
    let sandbox = Sandbox::with(&[
        (".gitignore", "build/\n"),
        ("sub/.motlyignore", "*.gen.motly\n!kept.gen.motly\n"),
        ("build/a.motly", MESSY),
        ("node_modules/a.motly", MESSY),
        ("sub/a.gen.motly", MESSY),
        ("sub/kept.gen.motly", MESSY),
    ]);
    assert_eq!(sandbox.run("fmt --check").stdout, "Would reformat: sub/kept.gen.motly\n");
    sandbox.run("fmt --check sub/a.gen.motly").exits(0).says("1 excluded");
    sandbox.run("fmt --check build/a.motly").exits(1);
}

#[test]
fn a_gitignore_above_the_repository_does_not_count() {
    let sandbox = Sandbox::with(&[
        (".gitignore", "*\n"),
        ("repository/.git/HEAD", ""),
        ("repository/a.motly", MESSY),
    ]);
    Run::of(sandbox.command("fmt --check").current_dir(sandbox.path("repository")), "").exits(1);
}

#[test]
fn a_bad_file_is_left_alone_and_the_others_go_on() {
    let sandbox =
        Sandbox::with(&[("a.motly", "a = {"), ("b.motly", MESSY), ("notes.txt", "buy more tea")]);
    sandbox
        .run("fmt a.motly b.motly gone.motly notes.txt")
        .exits(2)
        .says("a.motly:1:3")
        .says("gone.motly: no such file")
        .says("--language motly")
        .says("3 failed");
    assert_eq!(
        [sandbox.read("a.motly"), sandbox.read("b.motly"), sandbox.read("notes.txt")],
        ["a = {", TIDY, "buy more tea"]
    );
    sandbox.run("lint a.motly").exits(1);
    sandbox.run("lint a.motly gone.motly").exits(2);
    sandbox.run("fmt --check --language motly notes.txt").exits(1);
}

#[test]
fn warnings_fail_only_when_denied() {
    let sandbox = Sandbox::with(&[("a.motly", "a = true\n"), ("empty.motly", "")]);
    sandbox.run("lint").exits(0).says("2 files checked: 1 warning");
    sandbox.run("lint --deny-warnings").exits(1);
    sandbox.run("fmt --check").exits(0);
    sandbox.run("lint --no-such-flag").exits(2);
}

#[test]
fn standard_input() {
    let sandbox = Sandbox::with(&[]);
    assert_eq!(sandbox.pipe("fmt -", MESSY).exits(0).stdout, TIDY);
    assert_eq!(sandbox.pipe("fmt -", "a = [").exits(2).stdout, "");
    sandbox.pipe("fmt --check -", MESSY).exits(1);
    sandbox.pipe("lint --stdin-filename x/y.motly", "a a").exits(1).says("x/y.motly:1:3");
    sandbox.pipe("lint --stdin-filename y.motly z.motly", "").exits(2);
}

#[test]
fn line_endings_are_kept_and_strings_are_not_touched() {
    let sandbox = Sandbox::with(&[]);
    for (input, expected) in [
        ("a{\r\nb=1}", "a {\r\n  b = 1\r\n}\r\n"),
        ("a=1 # c\rb=2", "a = 1  # c\rb = 2\r"),
        ("a='''x\r\ny'''\nb", "a = '''x\r\ny'''\nb\n"),
        (
            "a=\"\"\"x\ny\"\"\"\r\nb=<<<\nz\n>>>",
            "a = \"\"\"x\ny\"\"\"\r\nb = <<<\r\n  z\r\n>>>\r\n",
        ),
        (" \n\n", ""),
    ] {
        assert_eq!(sandbox.pipe("fmt -", input).exits(0).stdout, expected);
    }
}

#[test]
fn a_heredoc_with_lone_carriage_returns_is_refused_and_not_misread() {
    Sandbox::with(&[]).pipe("eval -", "h = <<<\r  x\r>>>\r").exits(1).says("LF or CRLF");
}

#[test]
fn the_case_of_an_extension_does_not_matter() {
    Sandbox::with(&[("A.MOTLY", "a a"), ("B.Malloy", "# b=")])
        .run("lint")
        .exits(1)
        .says("2 errors");
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn marked_encodings_read_the_same_and_are_rewritten() {
    let text = "é = \"😀\"  é = 2\n";
    let sandbox = Sandbox::with(&[("a.motly", text)]);
    let expected = sandbox.run("lint --output-format json").exits(1).json();
    assert_eq!(expected[0]["start"]["column"], 10);
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ] {
        sandbox.write("a.motly", bytes);
        assert_eq!(sandbox.run("lint --output-format json").json(), expected);
        sandbox.run("fmt --diff").exits(1).says("would be rewritten");
        sandbox.run("fmt").exits(0).says("to plain UTF-8");
        assert_eq!(sandbox.read("a.motly"), "é = \"😀\"\né = 2\n");
    }
}

#[test]
fn other_encodings_are_named_and_left_alone() {
    let sandbox = Sandbox::with(&[]);
    for (bytes, message) in [
        (
            &b"a=1\nb = \"caf\xe9\"\n"[..],
            "line 2, column 9: byte 0xE9 is not UTF-8 text, so the file is probably Windows-1252",
        ),
        (b"a\0=\x001\0\n\0", "UTF-16 without a byte-order mark"),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
        (b"\xff\xfea\0=", "cut off"),
    ] {
        sandbox.write("a.motly", bytes);
        sandbox.run("fmt").exits(2).says(message);
        sandbox.run("lint").exits(2).says(message);
        assert_eq!(std::fs::read(sandbox.path("a.motly")).unwrap(), bytes);
    }
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let sandbox = Sandbox::with(&[("a.motly", "a=1 a=2")]);
    let is_coloured = |arguments: &str, variables: &[(&str, &str)]| {
        Run::of(sandbox.command(arguments).envs(variables.iter().copied()), "")
            .stdout
            .contains('\u{1b}')
    };
    assert!(!is_coloured("lint", &[]));
    assert!(is_coloured("lint", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured("lint", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(!is_coloured("lint --color never", &[("CLICOLOR_FORCE", "1")]));
    assert!(is_coloured("fmt --diff --color always", &[("NO_COLOR", "1")]));
}

#[test]
fn a_closed_pipe_changes_nothing_but_the_output() {
    let sandbox = Sandbox::with(&[("a.motly", &"a = 1\n".repeat(5000))]);
    let mut child = sandbox.command("lint --output-format concise").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().starts_with("1 file checked: 4999 errors"));
}

#[test]
fn a_diff_is_exact() {
    let sandbox = Sandbox::with(&[("sub/a b.motly", "x\ny=1")]);
    let expected = "--- a/sub/a b.motly\t\n+++ b/sub/a b.motly\t\n@@ -1,2 +1,2 @@\n x\n-y=1\n\\ No newline at end of file\n+y = 1\n";
    assert_eq!(sandbox.run("fmt --diff").exits(1).stdout, expected);
    assert_eq!(
        Run::of(sandbox.command("fmt --diff").arg(sandbox.path("sub")), "").stdout,
        expected
    );
}

#[test]
fn completions_and_the_manual_know_every_flag() {
    let sandbox = Sandbox::with(&[]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        sandbox.run(&format!("completions {shell}")).exits(0).says("deny-warnings");
    }
    sandbox.run("man").exits(0).says(".SH \"MOTLY SCHEMA INFER\"").says("deny\\-warnings");
}
