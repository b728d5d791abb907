//! What counts as one change.

use super::{changes, two_files};

const JSON: &str = "--output-format json";

#[track_caller]
fn assert_changes(old: &str, new: &str, flags: &str, expected: &[&str]) {
    let run = two_files("motly", old, new, &format!("{JSON} {flags}"));
    assert_eq!(changes(&run), expected, "{old}\n{new}");
    run.exits(i32::from(!expected.is_empty()));
}

#[test]
fn another_way_to_write_the_same_values_is_no_change() {
    let old = "a { x = 1  y = text }\nb { x = 1  y = text }\nn = 1.0\nlist = [{ p = 1  q = 2 }]";
    for new in [
        "# note\nn = 1e0\nlist = [{ q = 2  p = 1 }]\nb.y = 'text'\nb.x = 1\na := $b",
        "\u{feff}a { x = 1  y = \"t\\u0065xt\" }\r\nb = $a\r\nn = 1\r\nlist = [{ p = 1  q = 2 }]\r\nz -z",
    ] {
        let run = two_files("motly", old, new, "").exits(0);
        assert_eq!((&*run.stdout, &*run.stderr), ("", ""));
        assert_eq!(two_files("motly", old, new, "--output-format markdown").exits(0).stdout, "");
        assert_changes(old, new, "", &[]);
    }
}

#[test]
fn a_change_is_at_the_deepest_path_that_both_sides_have() {
    let rows: &[(&str, &str, &[&str])] = &[
        ("a.b = 1", "a.b = 2", &["changed a.b 1 2"]),
        ("a = 1", "a = \"1\"", &["changed a 1 \"1\""]),
        ("a", "a  b { c = 1  d }", &[r#"added b null {"c":1,"d":{}}"#]),
        ("a.b  c", "a.b  c  -a", &[r#"removed a {"b":{}} null"#]),
        ("a = 1", "a.b = 1", &[r#"changed a 1 {"b":1}"#]),
        ("a", "a = [1]", &["changed a {} [1]"]),
        ("a = 1", "a = 1 { b = 2 }", &["added a.b null 2"]),
        ("a = 1 { b }", "a = 2 { b }", &["changed a.`=` 1 2"]),
        ("a { b }", "a = 2 { b }", &["added a.`=` null 2"]),
        ("`x y`.z = 1", "`x y`.z = 2", &["changed `x y`.z 1 2"]),
        ("a = 1  b = $a", "a = 2  b = $a", &["changed a 1 2", "changed b 1 2"]),
    ];
    for (old, new, expected) in rows {
        assert_changes(old, new, "", expected);
    }
}

#[test]
fn a_type_that_json_cannot_show_still_counts() {
    two_files("motly", "a = @2024-01-01", "a = \"2024-01-01\"", "")
        .exits(1)
        .says("a: @2024-01-01 → \"2024-01-01\"");
    two_files("motly", "a = @env.HOME", "a.env = HOME", "").exits(1).says("a: @env.HOME → {");
}

#[test]
fn a_variable_is_never_read() {
    let expected = [r#"changed a {"env":"HOME"} {"env":"MOTLY_CACHE_DIR"}"#];
    assert_changes("a = @env.HOME", "a = @env.MOTLY_CACHE_DIR", "", &expected);
}

#[test]
fn elements_are_matched_by_content_or_by_name() {
    let rows: &[(&str, &str, &[&str])] = &[
        ("a = [1, 2, 3]", "a = [0, 1, 2, 3]", &["added a[0] null 0"]),
        ("a = [1, 1, 2, 1]", "a = [1, 1, 1]", &["removed a[2] 2 null"]),
        ("a = [1, 2, 3]", "a = [1, 5, 3]", &["changed a[1] 2 5"]),
        ("a = [1, 2, 3]", "a = [3, 1, 2]", &["moved a[0] 3 3"]),
        ("a = [[1], [2]]", "a = [[1], [2, 3]]", &["added a[1][1] null 3"]),
        ("a = [{ x = 1  y = 1 }]", "a = [{ x = 1  y = 2 }]", &["changed a[0].y 1 2"]),
        (
            "a = [{ name = p  x = 1 }, { name = q  x = 1 }]",
            "a = [{ name = o }, { name = p  x = 2 }, { name = q  x = 3 }]",
            &[r#"added a[0] null {"name":"o"}"#, "changed a[1].x 1 2", "changed a[2].x 1 3"],
        ),
        (
            "a = [{ id = 1  name = p }]",
            "a = [{ id = 0  name = p }, { id = 1  name = q }]",
            &[r#"added a[0] null {"id":0,"name":"p"}"#, r#"changed a[1].name "p" "q""#],
        ),
        (
            "a = [{ name = p }]",
            "a = [{ name = q }]",
            &[r#"removed a[0] {"name":"p"} null"#, r#"added a[0] null {"name":"q"}"#],
        ),
        (
            "a = [{ name = p  x = 1 }, { name = p  x = 2 }]",
            "a = [{ name = p  x = 2 }]",
            &[r#"removed a[0] {"name":"p","x":1} null"#],
        ),
    ];
    for (old, new, expected) in rows {
        assert_changes(old, new, "", expected);
    }
}

#[test]
fn a_path_narrows_the_changes() {
    let (old, new) =
        ("a.x = 1  ab = 1  l = [1, 2]", "a.x = 2  ab = 2  l = [0, 1, 2]  n { p = 1  q = 2 }");
    assert_changes(old, new, "--path a", &["changed a.x 1 2"]);
    assert_changes(old, new, "--path n.q --path ab", &["added n.q null 2", "changed ab 1 2"]);
    assert_changes(old, new, "--path a --path a.x", &["changed a.x 1 2"]);
    assert_changes(old, new, "--path l[0]", &["added l[0] null 0"]);
    assert_changes(old, new, "--path l[1]", &[]);
    two_files("motly", old, new, "--path a.y").exits(0).says("nothing has the path `a.y`");
    two_files("motly", old, new, "--path a..").exits(2).says("is not a path");
}

#[test]
fn what_eval_refuses_cannot_be_compared() {
    for (text, rule) in [
        ("a = ", "syntax-error"),
        ("a = $b", "unresolved-reference"),
        ("a.b = $a", "circular-reference"),
    ] {
        two_files("motly", "a = 1", text, "").exits(2).says(rule).says("in `new.motly`");
        two_files("motly", text, "a = 1", "").exits(2).says(rule).says("in `old.motly`");
        two_files("motly", text, text, "").exits(2);
    }
}

#[test]
fn data_is_too_large_for_diff_exactly_when_it_is_for_eval() {
    let doubled = |operator: &str, start: &str, levels: usize| {
        let level = |n: usize| format!("n{} {{ a {operator} $n{n}  b {operator} $n{n} }}\n", n + 1);
        format!("n0 = \"{start}\"\n{}", String::from_iter((0..levels).map(level)))
    };
    let long = "x".repeat(100_000);
    for (text, is_refused) in [
        (doubled("=", "x", 40), true),
        (doubled("=", &long, 12), true),
        (doubled(":=", &long, 12), true),
        (doubled(":=", &long, 12) + "-n12 -n11 -n10 -n9 -n8 -n7 -n6 -n5 -n4", false),
        (doubled("=", "x", 8), false),
    ] {
        let evaluated = crate::harness::sandbox::run("motly", "eval", &text);
        assert_eq!(evaluated.stderr.contains("limit-exceeded"), is_refused);
        let run = two_files("motly", &text, &text, "").exits(if is_refused { 2 } else { 0 });
        assert_eq!(run.stderr.contains("limit-exceeded"), is_refused);
    }
}
