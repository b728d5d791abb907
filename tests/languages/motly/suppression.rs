use crate::harness::batch::Batch;
use crate::harness::sandbox::Sandbox;
use crate::harness::table::{compare, findings};

#[test]
fn duplicates() {
    findings(
        "motly",
        &[
            ("a = [{ k = 1  k = 2 }]", "duplicate-key"),
            ("a: { x }  a: { y }", "duplicate-key"),
            ("a.f  a { f }", "duplicate-key"),
            ("a := 1  a := 2", "duplicate-key"),
            ("b = 1  a = 1  a := $b", "duplicate-key"),
            ("b { k = 1 }  c := $b { k = 2  k = 3 }", "duplicate-key"),
            ("a { x = 1 }  a { y = 1 }  a = 1  a", ""),
            ("b { k = 1  f  s: {} }  c := $b { k = 2  f  s: { t } }", ""),
            ("c := $b { k = 2 }  b { k = 1 }", ""),
            ("a = 1  a = @none  a = 2", ""),
            ("a = 1  -a  a = 2  b { k = 1  -...  k = 2 }", ""),
            ("a { k = 1 }  a: { k = 2 }", "discarded-properties"),
            ("a = 1  old := $a  a = 2", ""),
            ("a: { x }  old := $a  a: { y }", ""),
            ("a = [{ k = 1 }, { k = 1 }]", ""),
            ("a = Net Sales\nb = Total Sales", "accidental-flag accidental-flag"),
        ],
    );
}

#[test]
fn the_clone_boundary() {
    findings(
        "motly",
        &[
            ("h = 1  a { u = $^h }  c := $a", "clone-reference-out-of-scope"),
            ("a { h = 1  u = $^a.h }  c := $a", "clone-reference-out-of-scope"),
            ("h = 1  a { u = $^^h }  c := $a", "clone-reference-out-of-scope"),
            ("h = 1  a.b.u = $^^h  c := $a", "clone-reference-out-of-scope"),
            ("h = 1  a = [$^h]  c := $a", "clone-reference-out-of-scope"),
            ("h = 1  c := $a  a { k = [{ u = $^^^h }] }", "clone-reference-out-of-scope"),
            ("h = 1  b { x }  a := $b { u = $^h }  c := $a", "clone-reference-out-of-scope"),
            ("a { h = 1  b { u = $^h }  k = [{ u = $^^h }] }  c := $a  d := $c", ""),
            ("h = 1  a { x }  c := $a  a.u = $^h", ""),
            ("h = 1  a { u = $^h  u = @none }  c := $a", ""),
            ("a { h = 1  u = $a.h }  c := $a", ""),
            ("h = 1  a { u = $h }  c := $a", "clone-absolute-reference"),
        ],
    );
}

#[test]
fn references_report_each_cause_once() {
    findings(
        "motly",
        &[
            ("h = 1  u = $^h", ""),
            ("h = 1  u = $^^h", "unresolved-reference"),
            ("a { u = $x }  b = $a.u  c = $a.u.k", "unresolved-reference"),
            ("c := $x  l = $c.k  d := $c.k  e := $c", "unresolved-clone-reference"),
            ("a = $a", "circular-reference"),
            ("a := $a", "circular-reference"),
            ("a := $b  b := $c  c := $a  d = $a.k", "circular-reference"),
            ("a = $b.k  b = $a", "circular-reference"),
            ("a { up = $^ }", ""),
        ],
    );
}

#[test]
fn slips_and_their_look_alikes() {
    findings(
        "motly",
        &[
            ("a = b  c\nd = e f = 1\ng = \"h\" i\nj = k l { m }", ""),
            ("t = 30 seconds", "accidental-flag"),
            ("a = true story", "accidental-flag"),
            ("a = [null, \"true\"]  true", "bare-boolean"),
            ("a = [0, 0.5, -0.25, 9007199254740992, 1e308, 0e5, 0.1234567890123456789]", ""),
            (
                "a = [9007199254740993, 1e999, 1e-999, -007]",
                "lossy-number lossy-number lossy-number lossy-number",
            ),
            (r#"a = ["\"\\\n\/\u00e9", '\d']  `\`` = 1"#, ""),
            (r"`\d` = 1", "useless-escape"),
            ("a = [@2024-02-29, @2024-12-31T23:59:59.9-2359]", ""),
            (
                "a = [@2100-02-29, @2024-13-01, @2024-01-01T24:00, @2024-01-01T00:00+05:60]",
                "invalid-date invalid-date invalid-date invalid-date",
            ),
            ("a = \"👩\u{200d}💻 می\u{200c}خواهم\"", ""),
            ("# \u{202e}\na = 1", "invisible-character"),
            ("b  a = 1 -b", ""),
            ("a = # the port\n 80\nb = #todo\n 80", ""),
            ("channel = #general\npublic", "unquoted-string"),
            ("a = [\n  #fff,\n  #1a2b3c\n]", "unquoted-string unquoted-string"),
            ("a = [\n  #443,\n  #bad,\n  80\n]", ""),
            ("c := $later { -k }  later.k  l = $later { -k }", ""),
            ("a  -a  -a", "delete-of-missing-key"),
            ("b { x }  c := $b  c := $b", "discarded-properties"),
        ],
    );
}

#[test]
fn directives() {
    findings(
        "motly",
        &[
            ("#! schema=motly-config\n", ""),
            ("\u{feff}#! schema = \"motly-config\"  # why\n", ""),
            ("#!/usr/bin/env x\n#!important\n", ""),
            ("#! /usr/bin/env x\n", ""),
            ("#! schema=\n", "invalid-schema-directive"),
            ("#! url=[a]\n", "invalid-schema-directive"),
            ("#! schema\n", "invalid-schema-directive"),
            ("\n#! schema=app-config\n", "misplaced-schema-directive"),
        ],
    );
    let sandbox = Sandbox::with(&[
        ("sub/a.motly", "#! schema=app-config url=\"./s.motly\""),
        ("s.motly", ""),
    ]);
    assert_eq!(sandbox.run("lint --output-format json").each("rule"), ["schema-not-found"]);
    sandbox.write("sub/s.motly", "");
    sandbox.run("lint --deny-warnings").exits(0);
}

#[test]
fn suppression() {
    findings(
        "motly",
        &[
            ("# motly: ignore[bare-boolean] because\n# more\na = true\nb = true", "bare-boolean"),
            ("a {  # motly: ignore[bare-boolean, lossy-number]\n  b = true\n  c = 01\n}", ""),
            ("a = [\n  true,  # motly: ignore[bare-boolean]\n  true\n]", "bare-boolean"),
            ("h = staging-db  # motly: ignore[unquoted-string]", ""),
            ("a = true\n# motly: ignore-file[bare-boolean]", ""),
            ("a = true  # motly: ignore[lossy-number]", "bare-boolean unused-suppression"),
            ("a = true  # motly: ignore", "bare-boolean unused-suppression"),
            ("a = 1  # motly: ignore[no-such-rule]", "unused-suppression"),
            ("a = 3em  # motly: ignore[loader-exponent-string]", ""),
            (
                "# motly: fmt-of\n# motly: fmt-on\n# motly: a formatter",
                "unused-suppression unused-suppression",
            ),
            ("# motly: ignore-file[syntax-error]\na = [", "syntax-error"),
        ],
    );
}

#[test]
fn every_known_difference_of_the_loader() {
    let cases = [
        ("b { k }  c := $b { x = 1 }", "loader-clone-overrides"),
        ("h = 1  a { u = $^h }", "loader-reference-spelling"),
        ("r  n = $r { x = 1  y }", "loader-link-properties"),
        ("r  n = [$r {}]", "loader-link-properties"),
        ("r  n = $r  n.x = 1", "loader-link-properties"),
        ("r  n = $r  n { x }", "loader-link-properties"),
        ("r  n { x }  n = $r", "loader-link-properties"),
        ("r  n = $r  n: {}", "loader-link-properties"),
        ("a = 1  -a  a = 2", "loader-write-after-delete"),
        ("a  -a  a.b = 2", "loader-write-after-delete"),
        ("c = v { -... }", "loader-clear-value"),
        ("s = <<<text>>>", "loader-inline-heredoc"),
        ("n = [5e, 3px, 1e5x]", "loader-exponent-string"),
        ("a.x  l = $a  m = $l.x", "loader-path-through-link"),
        ("x = 1  a = [{ r := $x }]", "loader-clone-scope"),
        ("h = 1  u := $^.h", "loader-clone-scope"),
        ("x = 1  a = [$^.x]", "loader-relative-link"),
        ("l = $a.b  a { h = 1  b { u = $^.h } }", "loader-relative-link"),
        ("x := $y  y { z = 0  w = 1 }  c := $x", "loader-statement-order"),
        ("\u{feff}a", "loader-byte-order-mark"),
        ("api { timeout = $defaults.timeout }  web := $defaults  defaults { timeout = 30 }", ""),
        ("a { h = 1  b { u = $^.h } }  l = $a.b", ""),
        ("b { k }  c := $b  c { x = 1 }  n = 1  d := $n { x }", ""),
    ];
    let under_the_loader = |rows: &[(&str, &str)]| {
        let rules = Batch::of("motly", rows.iter().map(|(text, _)| text)).rules("--target 0.9");
        compare(rows, rules.iter().map(|rules| rules.join(" ")));
    };
    under_the_loader(&cases);
    findings("motly", &cases.map(|(text, _)| (text, "")));
    under_the_loader(&[("h = 1  a { u = $h }  c := $a", "")]);
}
