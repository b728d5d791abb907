//! What code hosts and CI systems need of a report.

use crate::harness::sandbox::{Run, Sandbox};

#[test]
fn paths_start_at_the_repository_however_the_file_is_named() {
    let sandbox = Sandbox::with(&[("repo/.git/HEAD", ""), ("repo/conf/a.motly", "a = 1\na = 2\n")]);
    let absolute = sandbox.path("repo/conf/a.motly");
    for format in ["github", "gitlab", "sarif"] {
        let report = |folder: &str, name: &str| {
            let mut command = sandbox.command(&format!("lint --output-format {format}"));
            Run::of(command.arg(name).current_dir(sandbox.path(folder)), "").exits(1)
        };
        let expected = report("repo", ".").says("conf/a.motly").stdout;
        for (folder, name) in [
            ("repo/conf", "a.motly"),
            ("repo/conf", "..//conf/./a.motly"),
            ("repo", absolute.to_str().unwrap()),
            ("", "repo"),
        ] {
            assert_eq!(report(folder, name).stdout, expected, "{format}: {name}");
        }
    }
    assert_eq!(sandbox.run("lint --output-format json").each("path"), ["repo/conf/a.motly"]);
}

#[test]
fn a_fingerprint_does_not_depend_on_how_a_message_names_a_schema() {
    let sandbox =
        Sandbox::with(&[(".git/HEAD", ""), ("conf/a.motly", "#! schema=x-a url=\"gone.motly\"\n")]);
    let fingerprints = |folder: &str| {
        let mut command = sandbox.command("lint --output-format gitlab");
        Run::of(command.current_dir(sandbox.path(folder)), "")
            .says("gone.motly")
            .each("fingerprint")
    };
    assert_eq!(fingerprints(""), fingerprints("conf"));
}

#[test]
fn failures_are_in_every_report_for_programs() {
    let sandbox = Sandbox::holding(&[
        ("latin.motly", &b"a = caf\xe9"[..]),
        ("bad/motly-config.motly", b"rules.nope = off"),
        ("ok.motly", b"a"),
    ]);
    for (arguments, path, rule) in [
        ("latin.motly", "latin.motly", "unusable-file"),
        ("gone.motly", "gone.motly", "unusable-file"),
        ("ok.motly --schema gone.motly", "gone.motly", "unusable-file"),
        ("bad", "bad/motly-config.motly", "invalid-configuration"),
        ("--config gone.motly", "gone.motly", "invalid-configuration"),
    ] {
        let report = |format: &str| {
            sandbox.run(&format!("lint {arguments} --output-format {format}")).exits(2)
        };
        for format in ["sarif", "github", "gitlab", "junit"] {
            let output = report(format).stdout;
            assert!(output.contains(path) && output.contains(rule), "{arguments}: {output}");
        }
        assert_eq!([report("json").each("path"), report("json").each("rule")], [[path], [rule]]);
        assert!(report("junit").stdout.contains("failures=\"1\""));
        assert_eq!(report("text").stdout, "");
    }
}

#[test]
fn each_sarif_rule_has_a_full_description() {
    let report = Sandbox::with(&[]).run("lint --output-format sarif").json();
    for rule in report["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap() {
        let length = |field: &str| rule[field]["text"].as_str().unwrap().len();
        assert!(length("fullDescription") > length("shortDescription"), "{rule}");
    }
}
