//! The style and the messages, as users see them. Review changes with `cargo insta review`.

use crate::harness::sandbox::Sandbox;

/// Runs `arguments` on each `=== title` case, and gives all that it printed.
fn transcript(cases: &str, arguments: &str, code: i32) -> String {
    let sandbox = Sandbox::with(&[]);
    let outputs = cases.split("=== ").skip(1).map(|case| {
        let (title, text) = case.split_once('\n').unwrap();
        let text = text
            .replace("<NBSP>", "\u{a0}")
            .replace("<ACUTE>", "\u{301}")
            .replace("<ESC>", "\u{1b}")
            .replace("<PADDING>", &"x { }  ".repeat(50));
        let run = sandbox.pipe(&format!("{arguments} --stdin-filename case.motly -"), text);
        assert!(run.code <= code, "{title}: {run:?}");
        format!("=== {title}\n{}", run.stdout)
    });
    outputs.collect()
}

#[test]
fn style() {
    insta::assert_snapshot!(transcript(include_str!("inputs/style.txt"), "fmt", 0));
}

#[test]
fn syntax_errors() {
    insta::assert_snapshot!(transcript(include_str!("inputs/syntax-errors.txt"), "lint", 1));
}

#[test]
fn findings() {
    insta::assert_snapshot!(transcript(include_str!("inputs/findings.txt"), "lint", 1));
}

#[test]
fn schema_findings() {
    let sandbox = Sandbox::with(&[
        ("schema.motly", include_str!("inputs/schema.motly.txt")),
        ("app.motly", include_str!("inputs/app.motly.txt")),
    ]);
    insta::assert_snapshot!(sandbox.run("lint app.motly").exits(1).stdout);
}
