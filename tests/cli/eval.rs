use serde_json::json;

use crate::harness::sandbox::{Run, Sandbox};

#[test]
fn values() {
    let sandbox = Sandbox::with(&[]);
    for (text, expected) in [
        (
            "z = 1  a = v { p }  f  d = @2024-01-15  e = @env.X",
            r#"{"z":1,"a":{"=":"v","p":{}},"f":{},"d":"2024-01-15","e":{"env":"X"}}"#,
        ),
        (
            "a = 1 { x }  a: { y }  b = 1 { x }  b := 2  c = v { x  -... }",
            r#"{"a":{"=":1,"y":{}},"b":2,"c":"v"}"#,
        ),
        ("a = 1 { x }  -a  a.b = 2", r#"{"a":{"b":2}}"#),
        (
            r#"s = ["\ud83d\ude00\q", '\'', <<<x>>>, 3em, -.5e1]"#,
            r#"{"s":["😀q","\\'","x","3em",-5]}"#,
        ),
        ("h = <<<\r\n    a\r\n  \r\n  b\r\n     c\r\n>>>", r#"{"h":"a\n\nb\n c\n"}"#),
        (
            "n = $r { y = 2  -z }  r = 0 { x = 1  y = 1  z }",
            r#"{"n":{"=":0,"x":1,"y":2},"r":{"=":0,"x":1,"y":1,"z":{}}}"#,
        ),
        (
            "a { x = 1 }  l = $a  m = $l.x  c := $l  a.x = 2",
            r#"{"a":{"x":2},"l":{"x":2},"m":2,"c":{"x":1}}"#,
        ),
        (
            "x = 1  a = [$^.x, { r := $x  s = $^^x }]  u := $^.x",
            r#"{"x":1,"a":[1,{"r":1,"s":1}],"u":1}"#,
        ),
        // A clone of something written later copies its final state, under the writes that follow.
        (
            "x := $y { b = 0  -c  d.e = 0 }  y { a = 1  b = 1  c  d { f } }  y.g",
            r#"{"x":{"a":1,"b":0,"d":{"f":{},"e":0},"g":{}},"y":{"a":1,"b":1,"c":{},"d":{"f":{}},"g":{}}}"#,
        ),
        (
            "x := $y  x.k = 1  c := $x  d := $x.k  e := $x.z  x.k = 2  y.z = 3",
            r#"{"x":{"z":3,"k":2},"c":{"z":3,"k":1},"d":1,"e":3,"y":{"z":3}}"#,
        ),
        ("x := $y  x: { k }  y = 1 { z }", r#"{"x":{"=":1,"k":{}},"y":{"=":1,"z":{}}}"#),
        (
            "x := $y { k.m.c := $^.z }  y.k.z = 1",
            r#"{"x":{"k":{"z":1,"m":{"c":1}}},"y":{"k":{"z":1}}}"#,
        ),
        ("a { b = 1 }  a := $a.b", r#"{"a":1}"#),
    ] {
        assert_eq!(sandbox.pipe("eval -", text).exits(0).json().to_string(), expected, "{text}");
        let flattened = sandbox.pipe("eval --to motly -", text).exits(0).stdout;
        assert_eq!(sandbox.pipe("eval -", &flattened).json().to_string(), expected, "{flattened}");
        sandbox.pipe("fmt --check -", &flattened).exits(0);
    }
}

#[test]
fn layers_get_and_the_environment() {
    let sandbox = Sandbox::with(&[
        ("a.motly", "db { port = 1  key = @env.KEY }  m = [[1, 2]]  l = $later"),
        ("b.motly", "db.port = 2  later.`x-y` = 3"),
    ]);
    let get = |path: &str| sandbox.run(&format!("eval a.motly b.motly --get {path}"));
    assert_eq!([get("db.port").json(), get("m[0][1]").json(), get("l.`x-y`").json()], [2, 2, 3]);
    get("db.prot").exits(1).says("did you mean `port`?");
    get("db..port").exits(2);
    assert_eq!(get("db --to motly").stdout, "port = 2\nkey = @env.KEY\n");
    assert_eq!(
        Run::of(sandbox.command("eval a.motly b.motly --get db.key --env").env("KEY", "s3"), "")
            .json(),
        "s3"
    );
    assert_eq!(get("db.key --env").says("`KEY` is not set").json(), json!({}));
    sandbox.write("c.motly", "\n-later");
    sandbox.run("eval a.motly b.motly c.motly").exits(1).says("a.motly:1:").says("c.motly:2:1");
    sandbox.run("eval a.motly gone.motly").exits(2);
}

#[test]
fn values_from_the_environment_are_held_against_the_schema() {
    let schema =
        "TYPES.Mode.VALUE = string { ENUM = [fast, safe] }\nREQUIRED { mode = Mode  n = integer }";
    let config = "stacks.web { layers = [\"bare.motly\"]  schema = \"s.motly\" }";
    let sandbox = Sandbox::with(&[
        ("s.motly", schema),
        ("motly-config.motly", config),
        ("a.motly", "#! url=\"s.motly\"\nmode = @env.MODE\nn = 1"),
        ("bare.motly", "mode = @env.MODE\nn = 1"),
        ("slip.motly", "n = one"),
        ("lost.motly", "#! url=\"gone.motly\"\nmode = @env.MODE"),
    ]);
    let eval = |arguments: &str, mode: Option<&str>| {
        let mut command = sandbox.command(&format!("eval --env {arguments}"));
        Run::of(command.envs(mode.map(|mode| ("MODE", mode))), sandbox.read("a.motly"))
    };
    for files in ["a.motly", "-", "a.motly bare.motly", "--stack web", "a.motly slip.motly"] {
        let right = eval(files, Some("safe")).exits(0);
        assert_eq!((right.json()["mode"].as_str(), right.stderr.as_str()), (Some("safe"), ""));
        let wrong = eval(files, Some("s3cret")).exits(0).says("warning[invalid-enum-value]");
        assert_eq!(wrong.json()["mode"], "s3cret");
        assert!(!wrong.stderr.contains("s3cret"), "{wrong:?}");
        eval(files, None).exits(0).says("`@env.MODE`, which is not set");
    }
    eval("a.motly --to motly", Some("s3cret")).exits(0).says("invalid-enum-value");
    assert_eq!(eval("a.motly --get n", None).exits(0).stderr, "");
    eval("lost.motly", Some("x")).exits(0).says("not checked against a schema").says("gone.motly");
    sandbox.write("motly-config.motly", "rules.invalid_enum_value = warning");
    eval("a.motly", Some("x")).exits(0).says("invalid-enum-value");
    sandbox.write("motly-config.motly", "exclude = 1");
    eval("a.motly", Some("x")).exits(0).says("motly-config.motly cannot be used");
}

#[test]
fn errors_stop_it_but_lint_findings_do_not() {
    let sandbox = Sandbox::with(&[]);
    assert_eq!(sandbox.pipe("eval -", "a = 1  a = 2").exits(0).json(), json!({ "a": 2 }));
    for text in
        ["a = $b  b = $a", "a := $b  b := $a", "a { b = $a }", "a = [", "a := $b", "a = 1 { `=` }"]
    {
        assert_eq!(sandbox.pipe("eval -", text).exits(1).says("error[").stdout, "", "{text}");
    }
    let tree = sandbox.pipe("eval --to tree -", "a = $^.b[0]  d = @2024-01-15").exits(1).json();
    assert_eq!(
        tree,
        json!({ "properties": { "a": { "linkTo": ["b", 0], "linkUps": 1 }, "d": { "eq": { "$date": "2024-01-15" } } } })
    );
}

/// A text of 64 KiB, 8,192 times over.
fn repeated_text(operator: &str) -> String {
    let levels =
        (0..13).map(|n| format!("k{} {{ a {operator} $k{n}  b {operator} $k{n} }}\n", n + 1));
    format!("k0 = {}\n{}", "x".repeat(64 << 10), levels.collect::<String>())
}

#[test]
fn output_is_bounded_in_bytes() {
    let sandbox = Sandbox::with(&[]);
    let wrapped: String = (0..1000).map(|n| format!("k{}: [@k{n}]\n", n + 1)).collect();
    for (arguments, text, limit) in [
        ("", repeated_text("="), "256 MiB"),
        ("--to tree", repeated_text(":="), "256 MiB"),
        ("--to motly", repeated_text(":="), "32 MiB"),
        ("--language moon", format!("k0: 1\n{wrapped}"), "256 MiB"),
    ] {
        let run = sandbox.pipe(&format!("eval - {arguments}"), text).exits(1);
        assert_eq!(run.says("limit-exceeded").says(limit).stdout, "");
    }
    assert_eq!(motly::evaluate(&repeated_text("=")).unwrap_err()[0].rule, "limit-exceeded");
    let why =
        |path: &str| sandbox.pipe(&format!("why - --path {path}"), repeated_text("=")).exits(0);
    why("k13").says("cannot be shown");
    why("k1").says(&format!("is {{\"a\":\"{}…", "x".repeat(194)));
}
