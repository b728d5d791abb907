//! The flags that let a team turn CI on in a repository with findings.

use serde_json::json;

use crate::harness::batch::Batch;
use crate::harness::generate;
use crate::harness::property::Property;
use crate::harness::rule_page::lint_rules;
use crate::harness::sandbox::Sandbox;

#[test]
fn each_finding_gets_the_narrowest_comment_that_works() {
    for (name, before, after) in [
        (
            "a.motly",
            "a {\r\n\tb = true  # why\r\n}",
            "a {\r\n\t# motly: ignore[bare-boolean]\r\n\tb = true  # why\r\n}",
        ),
        (
            "a.motly",
            "\u{feff}a { b = true  c = 01 }",
            "\u{feff}# motly: ignore[bare-boolean, lossy-number]\na { b = true  c = 01 }",
        ),
        ("a.motly", "a = 1  b = true\n", "a = 1  b = true  # motly: ignore[bare-boolean]\n"),
        (
            "a.motly",
            "a  b = true  c = 1\n",
            "# motly: ignore-file[bare-boolean]\na  b = true  c = 1\n",
        ),
        (
            "a.motly",
            "a = <<<\nx\n\u{202e}\n>>>\n",
            "# motly: ignore[invisible-character]\na = <<<\nx\n\u{202e}\n>>>\n",
        ),
        ("a.meld", "  {{a}}\n", ">> motly: ignore[meld-undefined-in-prose]\n  {{a}}\n"),
        ("a.motly", "#! schema=x-a", "#! schema=x-a\n# motly: ignore-file[unknown-schema-code]"),
        (
            "a.md",
            "> ```motly\n> a = true\n> ```",
            "> ```motly\n> # motly: ignore[bare-boolean]\n> a = true\n> ```",
        ),
        (
            "a.md",
            "```malloy\n# lsit\n```",
            "```malloy\n// motly: ignore[misspelt-tag]\n# lsit\n```",
        ),
        (
            "a.malloy",
            "#\" A.\n# a=\nrun: s -> v",
            "// motly: ignore[syntax-error]\n#\" A.\n# a=\nrun: s -> v",
        ),
    ] {
        let sandbox = Sandbox::with(&[(name, before)]);
        sandbox
            .run(&format!("lint {name} --add-ignores --deny-warnings"))
            .exits(0)
            .says("suppressed");
        assert_eq!(sandbox.read(name), after);
    }
    let sandbox = Sandbox::with(&[("a.motly", "a = true  b = [")]);
    sandbox.run("lint --add-ignores").exits(1).says("syntax-error");
    assert_eq!(sandbox.read("a.motly"), "a = true  b = [");
}

#[test]
fn the_bad_example_of_each_rule_can_be_ignored() {
    let stays = ["syntax-error", "merge-conflict", "limit-exceeded", "unused-suppression"];
    for rule in lint_rules().iter().filter(|it| !stays.contains(&&*it.name)) {
        let mut left = rule.lint(&rule.bad, "json --add-ignores").stderr;
        left.retain(|character| !character.is_whitespace());
        assert!(left.starts_with("[]"), "{}: {left}", rule.name);
    }
}

#[test]
fn ignores_change_no_value_and_keep_a_file_formatted() {
    let formatted =
        |seed| motly::format(&generate::motly::tangled(seed), &Default::default()).unwrap();
    Property::new(100, formatted).needing(40, "changed").check_together(|cases| {
        let batch = Batch::of("motly", cases);
        let left = batch.rules("--add-ignores --target 0.9 --ignore unused-suppression");
        for ((case, after), left) in cases.iter().zip(batch.texts()).zip(left) {
            let is_formatted =
                |text: &str| motly::format(text, &Default::default()).is_ok_and(|it| it == text);
            if case.assumes(is_formatted(&case.text), "it is not formatted") {
                case.count_if(after != case.text, "changed");
                assert_eq!(left, [""; 0], "{after}");
                assert_eq!(motly::evaluate(&case.text).ok(), motly::evaluate(&after).ok());
                assert!(is_formatted(&after), "{after}");
            }
        }
    });
}

#[test]
fn ignores_go_into_the_layer_that_has_the_finding() {
    let config = "stacks.s { layers = [\"base.motly\"]  each = \"t/*\" }";
    let files = [
        ("motly-config.motly", config),
        ("base.motly", "a = $b\n"),
        ("t/1", "b\n-c\n"),
        ("t/2", ""),
    ];
    let sandbox = Sandbox::with(&files);
    sandbox.run("lint --add-ignores --deny-warnings").exits(0).says("2 findings suppressed");
    assert_eq!(sandbox.read("base.motly"), "a = $b\n");
    assert_eq!(sandbox.read("t/2"), "# motly: ignore-file[unresolved-reference]\n");
    assert_eq!(sandbox.read("t/1"), "b\n# motly: ignore[delete-of-missing-key]\n-c\n");
}

#[test]
fn statistics_count_by_rule_and_quiet_drops_the_summary() {
    let sandbox = Sandbox::with(&[("a.motly", "a = true\nb = $c"), ("b.motly", "b = false\n")]);
    let expected = "2  warning  bare-boolean          2 fixable with --unsafe-fixes\n1  error    unresolved-reference\n";
    assert_eq!(sandbox.run("lint --statistics").exits(1).stdout, expected);
    let row = json!({ "rule": "bare-boolean", "severity": "warning", "count": 2, "safe_fixes": 0, "unsafe_fixes": 2 });
    assert_eq!(sandbox.run("lint --statistics --output-format json").json()[0], row);
    sandbox.run("lint --statistics --output-format sarif").exits(2);
    for command in ["lint", "fmt --check"] {
        let quiet = sandbox.run(&format!("{command} --quiet")).exits(1);
        assert_eq!((quiet.stdout, &*quiet.stderr), (sandbox.run(command).stdout, ""));
    }
    sandbox.run("lint -q gone.motly").exits(2).says("no such file");
}

#[test]
fn fmt_check_reports_in_the_formats_of_lint() {
    let sandbox = Sandbox::with(&[("a.motly", "a = 1\nb=2\n"), ("b.motly", "b\n")]);
    let run = sandbox.run("fmt --check --output-format github").exits(1);
    assert!(
        run.stdout.starts_with("::error file=a.motly,line=2,") && run.stdout.lines().count() == 1
    );
    assert_eq!(sandbox.run("fmt --check --output-format json b.motly").exits(0).json(), json!([]));
    sandbox.write("c.motly", "c = [");
    let run = sandbox.run("fmt --check --output-format json . gone.motly").exits(2);
    assert_eq!(run.each("rule"), ["unformatted", "syntax-error", "unusable-file"]);
    sandbox.run("fmt --output-format json").exits(2).says("--check");
    sandbox.write("motly-config.motly", "format = 1");
    assert_eq!(
        sandbox.run("fmt --check --output-format json").exits(2).each("path"),
        ["motly-config.motly"]
    );
}
