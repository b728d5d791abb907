use serde_json::json;

use crate::harness::sandbox::{Run, Sandbox};

/// Also checks that the result is formatted, and clean for the published loader.
#[track_caller]
fn convert(format: &str, text: &str) -> Run {
    let sandbox = Sandbox::with(&[]);
    let run = sandbox.pipe(&format!("convert - --from {format}"), text).exits(0);
    sandbox.pipe("fmt - --check", &run.stdout).exits(0);
    sandbox.pipe("lint - --deny-warnings", &run.stdout).exits(0);
    sandbox.pipe("lint - --target 0.9 --deny-warnings", &run.stdout).exits(0);
    run
}

#[track_caller]
fn converts_silently(format: &str, text: &str, expected: &str) {
    let run = convert(format, text);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), (expected, ""));
}

#[test]
fn lacl_keeps_comments_and_references() {
    converts_silently(
        "lacl",
        "//! top\nport [int] = 80 // plain\n\n# web\nlisten := port\nday [datetime] = 20300102\nnames:\n// first\n- a b\n",
        "# ! top\nport = 80  # plain\n\nweb: {\n  listen = $port\n  day = @2030-01-02\n  names = [\n    # first\n    \"a b\"\n  ]\n}\n",
    );
}

#[test]
fn moon_keeps_comments_and_references() {
    converts_silently(
        "moon",
        "a-b: [1 2] # pair\nc: { # inner\n  d: @a-b\n}\ne: <<X\none\n  two\nX\n# end",
        "`a-b` = [1, 2]  # pair\nc: {  # inner\n  d = $`a-b`\n}\ne = <<<\n  one\n    two\n>>>\n# end\n",
    );
    let hidden = convert("moon", "@h: 5\na: @h\nb: @h").says("no hidden items");
    assert_eq!(hidden.stdout, "a = 5\nb = $a\n");
}

#[test]
fn toml_keeps_comments_even_when_tables_move() {
    converts_silently(
        "toml",
        "[a.x] # one\nk = '#'\n[b]\n# two\n[a.y]\nat = 2030-01-02 03:04:05+01:00\n",
        "a: {  # one\n  x.k = \"#\"\n  # two\n  y.at = @2030-01-02T03:04:05+01:00\n}\nb: {}\n",
    );
}

#[test]
fn yaml_keeps_comments_and_aliases() {
    converts_silently(
        "yaml",
        "é: &e # one\n  k: 'é # no' # two\n  n: 0o17\nm:\n  n: !!str 1\n  <<: *e\nt: | # three\n  # no\n  | x # no\nl: *e\n",
        "é: {  # one\n  k = \"é # no\"  # two\n  n = 15\n}\nm := $é\nm { n = \"1\" }\n# three\nt = <<<\n  # no\n  | x # no\n>>>\nl = $é\n",
    );
    converts_silently("yaml", "---\na: |\n  | x # no\n---\n", "a = <<<\n  | x # no\n>>>\n");
    converts_silently("yaml", "a: &a !!str \"b # no\" # one", "a = \"b # no\"  # one\n");
    converts_silently("yaml", "# only\n", "# only\n");
}

#[test]
fn a_closing_bracket_may_line_up_with_its_key() {
    converts_silently(
        "yaml",
        "é:\n  test: [\n    \"CMD\",\n  ] # one\n  m: {\n    \"k\": [\n      []\n    ]\n  }\n  t: |\n    x\n    ]\n",
        "é: {\n  test = [\n    CMD\n    # one\n  ]\n  m.k = [[]]\n  t = <<<\n    x\n    ]\n  >>>\n}\n",
    );
    let broken = "a:\n  b: [\n    \"c\"\n  ]\n  d: ]";
    Sandbox::with(&[]).pipe("convert - --from yaml", broken).exits(1).says(":5:6");
}

#[test]
fn numbers_stay_as_typed() {
    let expected = "python = [3.10, 1.50e3, 0.5]\nconversion = 1.10\n";
    converts_silently("yaml", "python: [&a 3.10, 1.50e3, +.5]\nconversion: 1.10", expected);
    converts_silently("toml", "python = [3.10, 1.50e3, +0.5]\nconversion = 1.10", expected);
    converts_silently("yaml", "a: [80:80, 1.2.3, 1_a]", "a = [\"80:80\", \"1.2.3\", \"1_a\"]\n");
}

#[test]
fn the_layout_is_one_that_a_person_would_keep() {
    converts_silently(
        "toml",
        "[tool.ruff.lint]\nselect = ['E']\n[deps]\nserde.workspace = true\nclap = { version = '4', features = ['derive'] }",
        "tool.ruff.lint.select = [E]\ndeps: {\n  serde.workspace = @true\n  clap: { version = \"4\"  features = [derive] }\n}\n",
    );
    converts_silently(
        "yaml",
        "run: |-\n  make\n  say \"a\" b",
        "run = \"\"\"make\nsay \"a\" b\"\"\"\n",
    );
    converts_silently("json", "{\n/* one\n * two\n */\n\"a\": 1}", "# one\n# two\na = 1\n");
}

#[test]
fn the_last_comment_of_a_block_stays_in_it() {
    let expected = "image: {\n  repo = x\n  # last\n}\n\n# next\nweb.port = 80\n";
    for (format, text) in [
        ("yaml", "image:\n  repo: x\n  # last\n\n# next\nweb:\n  port: 80"),
        ("toml", "[image]\nrepo = 'x'\n# last\n\n# next\n[web]\nport = 80"),
        (
            "json",
            "{\"image\": {\n    \"repo\": \"x\"\n    // last\n  },\n\n  // next\n  \"web\": {\"port\": 80}}",
        ),
        ("moon", "image: {\n  repo: x\n  # last\n}\n\n# next\nweb: {port: 80}"),
    ] {
        converts_silently(format, text, expected);
    }
    converts_silently(
        "yaml",
        "a:\n  - b: 1\n    # map\n  # list\n# file",
        "a = [\n  {\n    b = 1\n    # map\n  }\n  # list\n]\n# file\n",
    );
}

#[test]
fn a_merge_key_is_a_clone_where_that_is_exact() {
    for (text, expected) in [
        ("c: {<<: *b}", "c := $b\n"),
        ("c: {<<: *b, m: {y: 2}, z: 3}", "c := $b\nc {\n  m: { y = 2 }\n  z = 3\n}\n"),
        ("c: &c {<<: *b, k: 2}\nd: {<<: *c}", "c := $b\nc { k = 2 }\nd := $c\n"),
        ("c: &c {j: 2}\nd: {<<: [*b, *c]}", "c.j = 2\nd := $b\nd { j = $c.j }\n"),
        (
            "c: &c {i: 1, j: 1}\nd: {i: 2, <<: [*b, *c]}",
            "c: { i = 1  j = 1 }\nd := $b\nd { i = 2  j = $c.j }\n",
        ),
        ("c: {<<: *b, m: 2}", "c: { k = $b.k  m = 2 }\n"),
        ("c: [{<<: *b}]", "c = [{ k = $b.k  m = $b.m }]\n"),
        ("c: &c {l: *b}\nd: {<<: *c}", "c.l = $b\nd: { l = $c.l }\n"),
    ] {
        let text = format!("b: &b {{k: 1, m: {{x: 1}}}}\n{text}");
        converts_silently("yaml", &text, &format!("b: {{\n  k = 1\n  m.x = 1\n}}\n{expected}"));
    }
}

#[test]
fn references_that_the_loader_would_get_wrong_give_way() {
    let clone = "c: {a: &x {a: x}}\na: {c: &y {c: 1, <<: *x}}\ne: [&z {a: 1}, {<<: [*y, *z]}]";
    convert("yaml", clone).says("a.c: { a = $c.a.a  c = 1 }");
    let link = "a: &a {d: &d [&x {d: 1}], c: *d, e: {<<: *x}}\nc: {a: &y 2, d: [{a: *y, <<: *a}]}";
    convert("yaml", link)
        .says("  e: { d = 1 }")
        .says("the loader would get a link into or out of a list wrong");
}

#[test]
fn strings_survive_whatever_they_hold() {
    let strings = json!({
        "": ["", "true", "Null", "007", "3em", "a-b", "é", "\\", "'\\\"", "\u{0}\u{7f}", "\u{200b}\\", "😀"],
        "a.b`": " x\n", "=": "x\n>>>\n", "crlf": "x\r\n", "gap": "x\n \ny\n", "space": "x\n\u{a0}y\n", "lines": ["a\nb", "\"a\n\"\"\"\\n\\\"", " a\n\"\"", "a\n<<<<<<< b\n"], "fits": "x \n\n\ty\n\n",
    });
    let run = convert("json", &strings.to_string());
    assert_eq!(run.stderr, "");
    assert_eq!(motly::evaluate(&run.stdout).unwrap(), strings);
}

#[test]
fn every_loss_is_a_warning() {
    for (format, text, written, warning) in [
        ("json", r#"{"a": 9007199254740993}"#, "a = \"9007199254740993\"\n", "past 2^53"),
        ("json", r#"{"a": 1e-999}"#, "a = \"1e-999\"\n", "outside MOTLY's range"),
        ("json", r#"{"a": 0.12345678901234567891}"#, "a = 0.12345678901234568\n", "rounded"),
        ("json", r#"{"a": 9007199254740993.0}"#, "a = 9007199254740992.0\n", "rounded"),
        ("toml", "a = 0.123_456_789_012_345_678", "a = 0.12345678901234568\n", "rounded"),
        ("moon", "a: 0.12345678901234567891", "a = 0.12345678901234568\n", "rounded"),
        ("toml", "version = 1.10", "version = \"1.10\"\n", "last zero"),
        ("yaml", "py-versions: [3.9, 3.10]", "`py-versions` = [3.9, \"3.10\"]\n", "last zero"),
        ("yaml", "1\n---\n---\n2", "value = [1, 2]\n", "document is empty"),
        ("yaml", "a: [1_000, 0b11]", "a = [\"1_000\", \"0b11\"]\n", "1 more place"),
        ("yaml", "a: 22:22", "a = \"22:22\"\n", "YAML 1.1 reads it as a number"),
        ("yaml", "a: -0x1F", "a = \"-0x1F\"\n", "YAML 1.1 reads it as a number"),
        ("json", r#"{"a": null, "b": null}"#, "a = @none\nb = @none\n", "1 more place"),
        ("json", r#"{"a": 1, "a": 2}"#, "a = 2\n", "repeated"),
        ("json", "[1]", "value = [1]\n", "under the key `value`"),
        ("toml", "a = nan", "a = \"NaN\"\n", "NaN"),
        ("toml", "a = 01:02:03", "a = \"01:02:03\"\n", "needs a day"),
        ("yaml", "a: !Ref b", "a = b\n", "tag"),
        ("yaml", "a: no", "a = no\n", "YAML 1.1"),
        ("yaml", "a: 0644", "a = 644\n", "octal"),
        ("yaml", "[1, 2]: a", "`[1,2]` = a\n", "key is a string"),
        ("yaml", "1\n---\n2", "value = [1, 2]\n", "one document"),
        ("yaml", "a: [[&x 1]]\nb: *x", "a = [[1]]\nb = 1\n", "copy"),
        ("lacl", "a := 1 + 1", "a = 2\n", "no expressions"),
        ("lacl", "a [size] = 1B", "a = 8\n", "in bits"),
        ("lacl", "@template t\na = b\n@end\n@insert t", "a = b\n", "no templates"),
        ("moon", "a: 2us", "a = 2000\n", "in nanoseconds"),
        ("moon", "a: 2i", "a = \"2i\"\n", "complex"),
    ] {
        assert_eq!(convert(format, text).says(warning).stdout, written);
    }
}

#[test]
fn exit_codes_tell_content_from_usage() {
    let sandbox = Sandbox::with(&[
        ("a.json", "{\n\"é\" 1}"),
        ("a.toml", "é = 1"),
        ("a.yml", "é: 1\nb: ]"),
        ("b.yaml", "&a [*a]"),
        ("a.lacl", "a := b"),
        ("a.moon", "a: @b"),
        ("a.ini", "a = 1"),
        ("B.JSON", "\u{feff}{}"),
    ]);
    for place in ["a.json:2:5", "a.toml:1:1", "a.yml:2:4", "b.yaml:1:5", "a.lacl:1:6", "a.moon:1:4"]
    {
        let file = place.split(':').next().unwrap();
        assert_eq!(sandbox.run(&format!("convert {file}")).exits(1).says(place).stdout, "");
    }
    for arguments in ["a.ini", "-", "absent.json", "a.json --schema a.lacl"] {
        sandbox.run(&format!("convert {arguments}")).exits(2);
    }
    sandbox.run("convert a.ini --from toml").exits(0);
    sandbox.run("convert B.JSON").exits(0);
}

#[test]
fn commands_in_comments_do_not_carry_over() {
    let text = "a: .9 # motly: fmt-skip\nb: 0.9; # motly: ignore[moon-leading-zero]";
    let expected = "a = 0.9  # formerly motly: fmt-skip\nb = 0.9  # formerly motly: ignore[moon-leading-zero]\n";
    converts_silently("moon", text, expected);
}

#[test]
fn yaml_that_was_pasted_from_a_page_is_refused_with_its_cause() {
    for (text, cause) in
        [("a:\u{a0}1\nb: 2\n", "no-break space"), ("```yaml\na: 1\n```", "code fence")]
    {
        Sandbox::with(&[]).pipe("convert - --from yaml", text).exits(1).says(cause);
    }
}
