//! Runs over several files or standard input, and their exit codes.

use crate::harness::sandbox::{Run, Sandbox};

const MESSY: &str = "a=1\n";
const TIDY: &str = "a = 1\n";

#[test]
fn the_examples_are_formatted_and_clean() {
    // Under Wine, this adds the drive.
    let examples = std::path::absolute(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let sandbox = Sandbox::with(&[]);
    for command in ["fmt --check", "lint --deny-warnings", "lint --deny-warnings --target 0.9"] {
        let run = Run::of(sandbox.command(command).arg(&examples), "").exits(0);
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
