//! More findings of one rule than are listed.

use crate::harness::sandbox::run;

const LISTED: usize = 100_000;

/// A key, and as many duplicates of it as are listed.
fn duplicates() -> String {
    format!("{}\n", "a=1 ".repeat(LISTED + 1))
}

#[test]
fn the_rest_are_counted_and_the_report_says_so() {
    let text = format!("{}b=1 b=2 b=3\n", duplicates());
    let report = run("motly", "lint --deny-warnings --output-format concise", &text)
        .exits(1)
        .says(":2:5: ")
        .says("2 more findings of this rule from here on, past the limit of 100000")
        .says("100002");
    assert_eq!(report.stdout.matches("[duplicate-key]").count(), LISTED + 1);
    run("motly", "lint", &text).says("2 more findings of this rule");
}

#[test]
fn comments_apply_to_findings_that_are_not_listed() {
    let ignore = "# motly: ignore[duplicate-key]";
    let text = format!("{ignore}\nx {{ {} }}\nb=1\nb=2  {ignore}\n", duplicates());
    let lint = |text: &str| run("motly", "lint --deny-warnings --output-format json", text);
    assert!(lint(&text).exits(0).each("rule").is_empty());
    let report = lint(&format!("{text}b=3\nc=1  {ignore}\n")).exits(1).says("1 more finding of");
    assert_eq!(report.each("rule"), ["duplicate-key", "unused-suppression"]);
}

#[test]
fn the_summary_has_its_place_in_the_host_file() {
    let text = format!("# Title\n\n```motly\n{}b=1 b=2\n```\n", duplicates());
    let report = run("markdown", "lint --output-format concise", &text);
    let summary = report.stdout.lines().find(|line| line.contains("1 more finding")).unwrap();
    assert!(summary.contains(":5:5: "), "{summary}");
}
