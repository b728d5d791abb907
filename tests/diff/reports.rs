//! The text and Markdown reports, and `--hide-values`.

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::{STACKS, folders, two_files};
use crate::harness::sandbox::Sandbox;

const BASE: &str = "\
server { port = 8080  password = hunter1 }
web := $server
users = [{ name = ann  role = hunter2 }, { name = hunter3  role = dev }]
";

fn tenants(count: usize) -> Sandbox {
    let names = Vec::from_iter((0..count).map(|it| format!("tenants/t{it}.motly")));
    let mut files =
        vec![("motly-config.motly", STACKS), ("base.motly", BASE), ("prod.motly", "-web")];
    files.extend(names.iter().map(|name| (&**name, "\n")));
    let base = BASE.replace("8080", "9090").replace("hunter1", "hunter4").replace("dev", "hunter5");
    let prod = "-web\nlimits { a = \"a text of some length, hunter6\"  b = \"and another that is just as long as that\" }";
    let edits = [
        ("base.motly", &*base),
        ("prod.motly", prod),
        ("tenants/t1.motly", "web.port = 8080"),
        ("tenants/new.motly", "\n"),
    ];
    folders(&files, &edits)
}

#[test]
fn text() {
    let run = tenants(20).run("diff old new").exits(1);
    insta::assert_snapshot!(run.stdout + &run.stderr);
}

#[test]
fn markdown() {
    insta::assert_snapshot!(
        tenants(20).run("diff old new --output-format markdown").exits(1).stdout
    );
}

#[test]
fn hidden_values_show_nowhere() {
    let sandbox = tenants(2);
    sandbox.write("new/tenants/t0.motly", "secret = \"hunter7");
    for format in ["text", "markdown", "json"] {
        let arguments = format!("diff old new --output-format {format}");
        sandbox.run(&arguments).says("hunter7").says("hunter1");
        let run =
            sandbox.run(&format!("{arguments} --hide-values")).exits(2).says("server.password");
        let run = run.says("new/tenants/t0.motly:1:10: error[syntax-error]");
        assert!(!(run.stdout + &run.stderr).contains("hunter"), "{format}");
    }
}

#[test]
fn of_a_long_text_the_edit_is_shown() {
    let text = |middle: &str| format!("a = \"{}{middle}{}\"", "é".repeat(500), "z".repeat(500));
    let run = two_files("motly", &text("OLD"), &text("NEW"), "").exits(1);
    let line = run.stdout.lines().nth(1).unwrap();
    assert!(
        line.contains("éOLDz") && line.contains("éNEWz") && line.chars().count() < 140,
        "{line}"
    );
}

#[test]
fn users_text_stays_text() {
    let value = r#""``` <b>x</b> [a](b) @team | *y* \n# z \u001b[31m ::error::x `""#;
    let (old, new) = (
        "a = 1\n`<i>` = [{ id = '`*' }]",
        format!("a = {value}\n`<i>` = [{{ id = '`*' `_\\`_` }}]"),
    );
    assert!(!two_files("motly", old, &new, "").exits(1).stdout.contains('\u{1b}'));

    let report = two_files("motly", old, &new, "--output-format markdown").exits(1).stdout;
    let (mut prose, mut code) = (String::new(), String::new());
    for event in Parser::new_ext(&report, Options::all()) {
        match event {
            Event::Text(text) => prose += &text,
            Event::Code(text) => code += &text,
            Event::Start(Tag::Heading { .. } | Tag::List(_) | Tag::Item) | Event::End(_) => {}
            other => panic!("{other:?} in\n{report}"),
        }
    }
    assert!(!prose.contains(['`', '<', '@', '*', '_']), "{prose}");
    assert!(code.contains(value), "{code}");
}

#[test]
fn a_long_markdown_report_is_cut_and_says_so() {
    let keys = |value: usize| String::from_iter((0..3000).map(|key| format!("k{key} = {value}\n")));
    let report = two_files("motly", &keys(1), &keys(2), "--output-format markdown").exits(1).stdout;
    let left_out = 3000 - report.matches("- Changed").count();
    assert!((50_000..65_536).contains(&report.len()));
    assert!(report.ends_with(&format!(
        "cut to fit a comment. `motly diff` shows {left_out} more changes.**\n"
    )));
}

#[test]
fn markdown_says_what_was_not_compared() {
    let run = two_files("motly", "a", "a =", "--output-format markdown").exits(2);
    assert!(run.stdout.contains("Not compared, because of errors: `new.motly`"));
}
