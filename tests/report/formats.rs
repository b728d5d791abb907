use serde_json::json;

use crate::harness::sandbox::Sandbox;

const TEXT: &str = "é = 1\né = 2  b = true\n";

#[test]
fn json_has_every_field() {
    let report =
        Sandbox::with(&[("a.motly", TEXT)]).run("lint --output-format json").exits(1).json();
    let at = |line: u32, column: u32| json!({ "line": line, "column": column });
    let expected = json!({
        "path": "a.motly",
        "rule": "duplicate-key",
        "severity": "error",
        "message": "`é` is set twice",
        "help": "remove one of them; the last one wins",
        "start": at(2, 1),
        "end": at(2, 2),
        "related": [{ "path": "a.motly", "message": "first set here", "start": at(1, 1), "end": at(1, 2) }],
        "fix": { "message": "drop the duplicate", "applicability": "unsafe", "edits": [{ "start": at(1, 1), "end": at(2, 1), "content": "" }] },
    });
    assert_eq!((&report[0], &report[1]["severity"]), (&expected, &json!("warning")));
}

#[test]
fn line_formats() {
    let sandbox = Sandbox::with(&[("a.motly", TEXT)]);
    let first_line = |format: &str| {
        sandbox
            .run(&format!("lint --output-format {format}"))
            .stdout
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(first_line("concise"), "a.motly:2:1: error[duplicate-key]: `é` is set twice");
    assert!(first_line("github").starts_with("::error file=a.motly,line=2,endLine=2,col=1,endColumn=2,title=motly (duplicate-key)::a.motly:2:1: `é` is set twice%0A"));
}

#[test]
fn gitlab_fingerprints_are_distinct_and_survive_moved_lines() {
    let sandbox = Sandbox::with(&[]);
    let fingerprints =
        |text: &str| sandbox.pipe("lint - --output-format gitlab", text).each("fingerprint");
    let first = fingerprints("a a a");
    assert_ne!(first[0], first[1]);
    assert_eq!(fingerprints("\n\na\na\na"), first);
}

#[test]
fn a_clean_run_gives_a_whole_report() {
    let sandbox = Sandbox::with(&[]);
    let report = |format: &str| sandbox.run(&format!("lint --output-format {format}")).exits(0);
    assert_eq!(
        [
            report("json").json(),
            report("gitlab").json(),
            report("sarif").json()["runs"][0]["results"].clone()
        ],
        [json!([]), json!([]), json!([])]
    );
    assert_eq!(
        roxmltree::Document::parse(&report("junit").stdout)
            .unwrap()
            .root_element()
            .attribute("failures"),
        Some("0")
    );
}

#[cfg(unix)]
#[test]
fn users_text_stays_text() {
    use crate::harness::sandbox::Run;
    let name = "::error::x,y\n::warning::<&\"\u{1b}[2J%0A.motly";
    let key = "`\\n::error::k ]]> <a> \u{1b}[31m \u{9b} \u{ffff} ##[error]`";
    let sandbox = Sandbox::with(&[(name, &format!("{key} = 1\n{key} = 2\n"))]);
    let report = |format: &str| {
        Run::of(
            sandbox
                .command(&format!("lint --output-format {format}"))
                .env("GITHUB_ACTIONS", "true"),
            "",
        )
        .exits(1)
    };
    for format in ["text", "concise", "json", "sarif", "github", "gitlab", "junit"] {
        let output = report(format).stdout;
        assert!(!output.contains(['\u{1b}', '\u{9b}']), "{format}");
        assert_eq!(
            output.lines().filter(|line| line.trim_start().starts_with("::")).count(),
            usize::from(format == "github"),
            "{format}"
        );
    }
    assert!(!report("text").stdout.contains("##["));
    assert!(report("github").stdout.starts_with("::error file=%3A%3Aerror%3A%3Ax%2Cy%0A%3A%3Awarning%3A%3A<&\"<U+001B>[2J%250A.motly,line=2,"));
    assert_eq!(report("json").each("path"), [name]);

    let junit = report("junit").stdout;
    let document = roxmltree::Document::parse(&junit).unwrap();
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(failure.attribute("message").unwrap().contains("]]> <a>"));
    assert_eq!(failure.parent().unwrap().attribute("line"), Some("2"));
}
