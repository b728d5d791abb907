mod properties;

use serde_json::json;

use crate::harness::sandbox::{Sandbox, data, run};
use crate::harness::table::{findings, fixes, layouts, syntax_errors, values};

#[test]
fn each_kind_of_value() {
    values(
        "moon",
        &[
            ("x:   it's \"fine\"  # c", r#""it's \"fine\"  ""#),
            ("x: a\\:b\\\nc", r#""a:b\nc""#),
            ("x: [\"a\\\"\n#\" `b` 'c']", r#"["a\"\n#","b","c"]"#),
            ("x: [true;false;true ]", r#"[true,false,"true "]"#),
            ("x: [-0x1f 017 +4 .5 5. 1e2 0.9 08]", "[-31,15,4,0.5,5.0,100.0,0.9,8]"),
            ("x: 9223372036854775808", "9.223372036854776e+18"),
            (
                "x: [1_0; 5in; -v; 2nd try; 1d; 1em; 0x1G; 0.9.1; .env]",
                r#"["1_0","5in","-v","2nd try","1d","1em","0x1G","0.9.1",".env"]"#,
            ),
            ("x: [-1m30s .5h 3µs 1ms]", "[-90000000000,1800000000000,3000,1000000]"),
            ("x: [08 High St; 0.9 .9 {a: 0.9 b: 1}]", r#"["08 High St",0.9,0.9,{"a":0.9,"b":1}]"#),
            ("x: 9999999h", r#""9999999h""#),
            ("x: [2i 1 -2.5i]", r#"["2i","1-2.5i"]"#),
            ("x: <<AB\n  ABC\n AB\nA\nAB\n", r#""  ABC\n AB\nA\n""#),
            ("x: <<A\nA\n", r#""""#),
            ("@h : {k: 1 k: 2} v: [@h] x:\n@v", r#"[{"k":2}]"#),
        ],
    );
    assert_eq!(data("moon", "@h: 1 a\\:b: @h 2s: 2"), json!({ "a:b": 1, "2s": 2 }));
}

#[test]
fn ordinary_files_are_clean() {
    findings(
        "moon",
        &[(
            "a: [0.5 10.9 0755 0.9s 1s; x; \"y\" [1][2]] # c\nb: one, two\nc: true false\nd: x\\ \n",
            "",
        )],
    );
}

#[test]
fn comments_suppress() {
    findings(
        "moon",
        &[
            ("a: 0.9; # motly: ignore[moon-leading-zero]\nb: 0.9", "leading-zero"),
            (
                "# motly: ignore[moon-single-quotes]\na: {\n  b: 'x'\n}\nc: [ # motly: ignore[moon-leading-zero]\n09\n]",
                "",
            ),
            (
                "@a: 1 # motly: ignore-file[moon-unused-hidden-item, moon-split-value]",
                "unused-suppression",
            ),
        ],
    );
}

#[test]
fn syntax_errors_say_what_is_wrong() {
    syntax_errors(
        "moon",
        &[
            ("u: http://h", "1 a colon makes a name of what comes before it"),
            ("u: see http://h", "1 a bare string cannot hold a colon"),
            ("a : 1", "1 a name cannot hold a space"),
            ("\"a\": 1", "1 a name cannot be quoted"),
            ("1: a", "1 `1` cannot be a name"),
            ("a: 12 eggs", "1 the value ends at `12`, but more follows"),
            ("a: 1.2.3", "1 the value ends at `1.2`, but more follows"),
            ("a: {b: 1, c: 2}", "1 Moon has no commas"),
            ("a: --x", "1 `-` is not a number"),
            ("a: 1e", "1 `1e` is not a number"),
            ("a: 0x1FFFFFFFFFFFFFFFF", "1 this number does not fit in 64 bits"),
            ("a: [1 2i]", "1 this is not a complex number"),
            ("a: [b: 1]", "1 a list holds values without names"),
            ("a: [1}", "1 `}` cannot close `[`"),
            ("a: {b: 1 # }", "1 this `{` is never closed"),
            ("a: \"x", "1 this string is never closed"),
            ("a: <<end\nend\n", "1 this does not open a heredoc"),
            ("a: <<END\n END\n", "1 this heredoc is never closed"),
            ("a: {@b: 1}", "1 an item inside an object cannot be hidden"),
            ("a:", "1 `a:` has no value"),
            ("a: #fff\nb: 1", "1 `a:` has no value"),
        ],
    );
}

#[test]
fn layout() {
    layouts(
        "moon",
        "",
        &[
            ("\u{feff}\n a:1   b:\n[ 1   2 ]\n\n\n@c :{ }", "a: 1\nb: [1 2]\n\n@c: {}\n"),
            ("a: {b: x;c: 1s d: [y;1s;true]}", "a: {b: x; c: 1s; d: [y; 1s true]}\n"),
            ("a: [ # c\n\n1 2 #d\n\n\n#e\n]", "a: [ # c\n  1\n  2 #d\n\n  #e\n]\n"),
            ("a: x  # c\nb: x#c\nc: true;# c\nd: x  ", "a: x  # c\nb: x#c\nc: true; # c\nd: x  \n"),
            ("a: {\nb: x }\nc: [y ]", "a: {\n  b: x ;\n}\nc: [y ]\n"),
            ("a: [<<E\n x\nE\n]", "a: [\n  <<E\n x\nE\n]\n"),
            ("a: x;\r\nb: 1s;\r\nc: y\r\nd: true", "a: x;\r\nb: 1s\r\nc: y\r\nd: true;\r\n"),
            ("a: [\r\nx; y]\r\nb: [z;]", "a: [\r\n  x;\r\n  y;\r\n]\r\nb: [z]\r\n"),
            ("m:{08: aug;0.9: x}", "m: {08: aug; 0.9: x}\n"),
            ("a:1\r\nb:\"x\ny\"", "a: 1\r\nb: \"x\ny\"\r\n"),
            ("a:  [1  2] # motly: fmt-skip\nb:  1", "a:  [1  2] # motly: fmt-skip\nb: 1\n"),
            (
                "a:{\n# motly: fmt-off\nb:  1\n# motly: fmt-on\nc:  1}",
                "a: {\n# motly: fmt-off\nb:  1\n# motly: fmt-on\n  c: 1\n}\n",
            ),
        ],
    );
}

#[test]
fn layout_keeps_both_readings() {
    layouts(
        "moon",
        "",
        &[
            (
                "a:{\nb:[1;  2]\nc:[0.9  1]  # c\nd:['x'  'y']\ne:[1,2]\nf:0.9\n}",
                "a: {\n  b:[1;  2]\n  c:[0.9  1]  # c\n  d:['x'  'y']\n  e:[1,2]\n  f: 0.9\n}\n",
            ),
            ("a:'x'#c\nb:[0.9;1]", "a: 'x'#c\nb: [0.9; 1]\n"),
        ],
    );
}

#[test]
fn layout_follows_the_options() {
    let sandbox = Sandbox::with(&[
        ("a.moon", "a: [first; second; third; fourth; fifth]\n"),
        (".editorconfig", "[*]\nindent_style = tab\nmax_line_length = 30\n"),
    ]);
    sandbox.run("fmt a.moon").exits(0);
    assert_eq!(sandbox.read("a.moon"), "a: [\n\tfirst\n\tsecond\n\tthird\n\tfourth\n\tfifth\n]\n");
}

#[test]
fn guesses_mend_the_file() {
    fixes(
        "moon",
        &[
            (
                "a: true # c\nb: [true false]\nc: {d: x }\n",
                "a: true; # c\nb: [true; false]\nc: {d: x}\n",
            ),
            ("a: [1, 2, 3]\nb: [x, y]\nc: [1;2]\n", "a: [1 2 3]\nb: [x; y]\nc: [1 2]\n"),
            (
                "a: -0.9\nb: 'say \"x\"'\nc: [1.2.3]\n",
                "a: -.9\nb: \"say \\\"x\\\"\"\nc: [\"1.2.3\"]\n",
            ),
        ],
    );
    assert_eq!(
        run("moon", "lint --fix", "a: [./x;y]\nb: 0.9\n").stdout,
        "a: [\"./x\" y]\nb: 0.9\n"
    );
}

#[test]
fn eval_takes_a_path_and_refuses_what_is_for_motly() {
    let sandbox = Sandbox::with(&[
        ("a.moon", "list: [{port: 0.9}]"),
        ("b.conf", "k: 1"),
        ("motly-config.motly", "languages { moon = [\"*.conf\"] }"),
    ]);
    assert_eq!(
        sandbox.run("eval a.moon --get list[0].port").exits(0).says("moon-leading-zero").stdout,
        "0.9\n"
    );
    sandbox.run("eval a.moon --get lsit").exits(1).says("did you mean `list`?");
    assert_eq!(sandbox.run("eval b.conf --to motly").exits(0).stdout, "k = 1\n");
    for arguments in
        ["eval a.moon b.conf", "eval a.moon --to tree", "eval no.moon", "why list a.moon"]
    {
        sandbox.run(arguments).exits(2);
    }
}

#[test]
fn every_syntax_error_is_reported_but_no_echo() {
    syntax_errors(
        "moon",
        &[
            (
                "a: 1 2\nb: ok\nc: {\n  @d: 1\n  e:\n}\n]\n",
                "1 the value ends at `1`, but more follows; 4 an item inside an object cannot be hidden; 5 `e:` has no value; 7 this `]` closes nothing",
            ),
            ("a: 1 2 3 4\n", "1 the value ends at `1`, but more follows"),
            ("a: [1 2\nb: 3\nc: 4\n", "1 this `[` is never closed"),
            ("a: [1 2}\nb: 3\nc: 4\n", "1 `}` cannot close `[`"),
            ("a: {b: [{\n", "1 this `{` is never closed"),
            (
                "a: {\n  b: 1 2\n",
                "1 this `{` is never closed; 2 the value ends at `1`, but more follows",
            ),
            (";\na: [\"b\nc: 1\n", "1 this `;` ends no value; 2 this string is never closed"),
        ],
    );
}
