mod properties;

use serde_json::json;

use crate::harness::sandbox::{Sandbox, data, run};
use crate::harness::table::{findings, fixes, layouts, syntax_errors, values};

#[test]
fn each_type_has_its_spellings() {
    values(
        "lacl",
        &[
            ("x =   two  \"words\" / 3  // note", r#""two  \"words\" / 3""#),
            ("x =", r#""""#),
            ("x: 12", r#""12""#),
            ("x [int] = -9_223_372_036_854_775_808", "-9223372036854775808"),
            ("x [float] = 1_0.2_5", "10.25"),
            ("x [bool] = false", "false"),
            ("x [version] = v4.1", r#""4.1.0""#),
            ("x [datetime] = 20280229", r#""2028-02-29""#),
            ("x [datetime] = 1745-0130", r#""17:45:00-01:30""#),
            ("x [datetime] = 2028-02-29 174501Z", r#""2028-02-29T17:45:01Z""#),
            ("x [duration] = 0.5_day", "43200000000000"),
            ("x [size] = 1.5KiB", "12288"),
            ("x [size] = 2kb", "2000"),
            ("x [int]:\n- 1\n\n// between\n- -2", "[1,-2]"),
            ("x:\ny = 1", "[]"),
        ],
    );
}

#[test]
fn operators_follow_the_table() {
    values(
        "lacl",
        &[
            ("x := 2 + 3 * 4 - 1 -1", "12"),
            ("x := (2 + 3) * -4", "-20"),
            ("x := 8 / 2 / 2", "2.0"),
            ("x := 1.5 / 3 + 1", "1.5"),
            (r#"x := "a//" + "\t\"\\""#, r#""a//\t\"\\""#),
            ("y [bool] = true\nn [bool] = false\nx := n * n + y", "true"),
            ("x := v2.5 - v1.1.0 + v1", r#""2.4.0""#),
            ("v1 = name\nx := v1", r#""name""#),
            ("x := 100s * 0.29", "29000000000"),
            ("x := 3 * 10ns / 4", "7"),
            ("x := 0.3s / 0.1", "3000000000"),
            ("x := 1hr / 30min", "2.0"),
            ("x := 1KiB - 24B + 0.5 * 3b", "8001"),
            ("d [datetime] = 2028-02-28\nx := d + 2day", r#""2028-03-01""#),
            ("d [datetime] = 2028-01-01T00:00Z\nx := d - 1ms", r#""2027-12-31T23:59:59Z""#),
            ("d [datetime] = 23:30\nx := d + 1hr", r#""00:30:00""#),
            ("l [int]:\n- 7\nx := l", "[7]"),
        ],
    );
}

#[test]
fn references_go_outwards_and_templates_take_their_place() {
    let text = "n = top\n# a\nbefore := n\nn = inner\n## b\nnear := n\nfar := root.n\n\
        @insert t\nlast := made.copy\n# c\nacross := a.b.near\n\
        @template t\n# made\ncopy := near\n@end\n";
    let b = json!({ "near": "inner", "far": "top", "made": { "copy": "inner" }, "last": "inner" });
    let a = json!({ "before": "top", "n": "inner", "b": b });
    assert_eq!(data("lacl", text), json!({ "n": "top", "a": a, "c": { "across": "inner" } }));
}

#[test]
fn comments_suppress() {
    findings(
        "lacl",
        &[
            ("a := 1 / 0 // motly: ignore[lacl-division-by-zero]\nb := 1 / 0", "division-by-zero"),
            ("// motly: ignore[lacl-bullet-as-sign]\nl:\n-1\n-2", ""),
            ("a-b = 1\n// motly: ignore-file[lacl-invalid-name]", ""),
            (
                "a = 1 // motly: ignore[lacl-overflow]\n// motly: fmt-on",
                "unused-suppression unused-suppression",
            ),
        ],
    );
    run("lacl", "eval", "a := 1 / 0 // motly: ignore[lacl-division-by-zero]").exits(1);
}

#[test]
fn syntax_errors_say_what_is_wrong() {
    syntax_errors(
        "lacl",
        &[
            ("a = 1\nwords\nb = 2", "2 this line is not a field, a section or a list item"),
            ("[main]", "1 LACL has no sections in brackets"),
            ("#", "1 this section has no name"),
            ("a [int = 1", "1 this is not a name and a type"),
            ("a := (1 + 2", "1 this `(` is never closed"),
            ("a := 1 +", "1 a value is missing after this"),
            ("a := two words", "1 an operator is missing before this"),
            ("a := \"open\\\"", "1 this string is never closed"),
            ("a := -b", "1 only a number can have a sign"),
            ("a := é", "1 `é` cannot stand in an expression"),
            ("a = 1\n- b\n- c", "2 this item belongs to no list"),
            ("@template t", "1 this template is never closed"),
            ("@end", "1 this `@end` closes no template"),
            ("@insrt t", "1 `@insrt` is no directive"),
            ("@insert[2] t", "1 only a schema can have a repeat count"),
            ("a = 1\n@schema", "2 `@schema` must come first"),
        ],
    );
}

#[test]
fn layout() {
    layouts(
        "lacl",
        "",
        &[
            ("", ""),
            (
                "\u{feff}\n  a[ int ]=1  //  x \n\n\n\tb:=( a+-1 )*2",
                "a [int] = 1  //  x\n\nb := (a + -1) * 2\n",
            ),
            (
                "a=1\n// why\n#s\n##t\nl :\n-x\n-\ne =",
                "a = 1\n\n// why\n# s\n## t\nl:\n- x\n-\ne =\n",
            ),
            ("@schema\n@insert [ 1 : ]t", "@schema\n@insert[1:] t\n"),
            ("u=http://h  // c\np=a//b\nl:\n-5", "u=http://h  // c\np = a//b\nl:\n-5\n"),
            ("a=1\r\nb=2", "a = 1\r\nb = 2\r\n"),
            ("a  =1 // motly: fmt-skip\nb  =2", "a  =1 // motly: fmt-skip\nb = 2\n"),
            (
                "// motly: fmt-off\n a  =1\n\n\n// motly: fmt-on\nb  =2",
                "// motly: fmt-off\n a  =1\n\n\n// motly: fmt-on\nb = 2\n",
            ),
        ],
    );
}

#[test]
fn guesses_mend_the_file() {
    fixes("lacl", &[("a-b [flaot] = 2\n### s\n", "a_b [float] = 2.0\n# s\n")]);
}

const SCHEMA: &str = "// Hosts.\n@schema\n@template host\n# _\nport = int\n@end\n\
    @template extras\ntags:\n- string\n@end\nwait = duration\n@insert[:1] extras\n# hosts\n@insert[1:2] host\n";

#[test]
fn schemas_give_types_and_the_mode_decides_about_the_rest() {
    let text =
        "wait = 2s\nextra = 1\n# hosts\n## a\nport = 1\n## b\nport := a.port + 1\n## c\nport = 3\n";
    let sandbox = Sandbox::with(&[("s.lacl", SCHEMA), ("d.lacl", text)]);
    let strict = sandbox.run("lint . --schema s.lacl --output-format json").exits(1);
    assert_eq!(strict.each("rule"), ["lacl-not-in-schema"; 2]);
    sandbox.run("eval d.lacl --schema s.lacl").exits(1);
    let eval = |mode: &str| {
        sandbox.run(&format!("eval d.lacl --schema s.lacl --schema-mode {mode}")).exits(0).json()
    };
    let mut expected =
        json!({ "wait": 2_000_000_000, "hosts": { "a": { "port": 1 }, "b": { "port": 2 } } });
    assert_eq!(eval("tolerant"), expected);
    expected["extra"] = json!("1");
    expected["hosts"]["c"] = json!({ "port": "3" });
    assert_eq!(eval("lax"), expected);
    sandbox.run("convert d.lacl --schema s.lacl --schema-mode tolerant").exits(0).says("left out");
}

#[test]
fn schemas_require_what_they_declare() {
    let sandbox = Sandbox::with(&[
        ("s.lacl", SCHEMA),
        ("motly-config.motly", "schemas { `*.lacl` = \"s.lacl\" }"),
    ]);
    let rules = |text: &str| {
        sandbox.write("d.lacl", text);
        sandbox.run("lint --schema-mode lax --output-format json").each("rule").join(" ")
    };
    assert_eq!(rules("wait = 1s\ntags:\n- x\n# hosts\n## a\nport = 1"), "");
    assert_eq!(rules("# hosts"), "lacl-missing-required lacl-missing-required");
    assert_eq!(rules("wait [int] = 1\ntags = x\nhosts = y"), ["lacl-type-error"; 3].join(" "));
    assert_eq!(rules("wait := 1\n# hosts\n## a\nport = x"), "lacl-type-error lacl-invalid-literal");
}

#[test]
fn a_section_takes_the_wildcard_that_fits_it() {
    let sandbox = Sandbox::with(&[
        ("s.lacl", "@schema\n# _\nwidth = int\n# _\nratio = float\n"),
        ("d.lacl", "# p\nratio = 0.5\n# q\nwidth = 3\n"),
    ]);
    let data = sandbox.run("eval d.lacl --schema s.lacl").exits(0).json();
    assert_eq!(data, json!({ "p": { "ratio": 0.5 }, "q": { "width": 3 } }));
}

#[test]
fn a_file_that_is_no_schema_is_never_shown() {
    let sandbox = Sandbox::with(&[
        ("other.lacl", "word = hunter2\n???"),
        ("d.lacl", "a = 1\n"),
        ("bad.lacl", "@schema\na = wrong"),
    ]);
    for command in ["lint", "eval", "convert"] {
        let run = sandbox
            .run(&format!("{command} d.lacl --schema other.lacl"))
            .exits(1)
            .says("`@schema`");
        assert!(!format!("{run:?}").contains("hunter2"));
        sandbox.run(&format!("{command} d.lacl --schema bad.lacl")).exits(1).says("bad.lacl:2:5");
        sandbox.run(&format!("{command} d.lacl --schema absent.lacl")).exits(2);
    }
}
